// `./dev firmware`: rewrites everything that is committed but made from the firmware's source.
import { copyFileSync, writeFileSync } from "node:fs";
import { Chip } from "../web/emulator/chip.js";
import { SHIPPED, buildElf, buildPrintingExample, imageOf, prebuilt, toHex } from "./firmware.js";
import { listingOf } from "./listing.js";
import { traceOnSimavr, wholeLines } from "./simavr.js";
import { STAMP, currentStamp } from "./stamp.js";
import { tearItem } from "./tamper.js";
import { inRoot } from "./tools.js";

/** @param {string} name @param {string} text */
const writeSample = (name, text) => writeFileSync(inRoot("web/samples", `${name}.log`), text, "latin1");

for (const build of SHIPPED) {
  const elf = buildElf(build);
  copyFileSync(toHex(elf), prebuilt(build, "hex"));
  writeFileSync(prebuilt(build, "json"), JSON.stringify(listingOf(elf, build.hz)) + "\n");
}
writeFileSync(STAMP, JSON.stringify(currentStamp(), null, 2) + "\n");

const [uno, tutorial] = SHIPPED;
const short = traceOnSimavr(prebuilt(uno, "hex"), uno.hz, 6);
writeSample("16mhz", short);
writeSample("18432khz", traceOnSimavr(prebuilt(tutorial, "hex"), tutorial.hz, 20));
writeSample("torn-item", tearItem(short, 100).text);

const printing = new Chip(imageOf(buildPrintingExample()), tutorial.hz);
printing.run(4 * tutorial.hz);
writeSample("printing-c", wholeLines(Buffer.from(printing.takeSent()).toString("latin1")));
console.log("Wrote firmware/prebuilt and web/samples.");
