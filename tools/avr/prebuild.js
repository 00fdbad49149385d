// `./dev firmware`: rewrites everything that is committed but made from the firmware's source.
import { copyFileSync, writeFileSync } from "node:fs";
import { Chip } from "../../web/emulator/chip.js";
import { buildSketch } from "./arduino.js";
import { SHIPPED, SKETCH, buildElf, buildPrintingExample, imageOf, prebuilt, toHex } from "./firmware.js";
import { listingOf, sketchRingOf } from "./listing.js";
import { traceOnSimavr, wholeLines } from "../emulator/simavr.js";
import { STAMP, currentStamp } from "./stamp.js";
import { tearItem } from "./tamper.js";
import { inRoot } from "../workspace.js";

/** @param {string} name @param {string} text */
const writeSample = (name, text) => writeFileSync(inRoot("web/samples", `${name}.log`), text, "latin1");

/** @param {Chip} chip @returns {string} */
const sentBy = (chip) => wholeLines(Buffer.from(chip.takeSent()).toString("latin1"));

for (const build of SHIPPED) {
  const elf = buildElf(build);
  copyFileSync(toHex(elf), prebuilt(build, "hex"));
  writeFileSync(prebuilt(build, "json"), JSON.stringify(listingOf(elf, build.hz)) + "\n");
}
const sketch = buildSketch(SKETCH.source);
copyFileSync(toHex(sketch), prebuilt(SKETCH, "hex"));
writeFileSync(prebuilt(SKETCH, "json"), JSON.stringify(sketchRingOf(sketch)) + "\n");
writeFileSync(STAMP, JSON.stringify(currentStamp(), null, 2) + "\n");

const [uno, tutorial] = SHIPPED;
const short = traceOnSimavr(prebuilt(uno, "hex"), uno.hz, 6);
writeSample("16mhz", short);
writeSample("18432khz", traceOnSimavr(prebuilt(tutorial, "hex"), tutorial.hz, 20));
writeSample("torn-item", tearItem(short, 100).text);

const stalled = new Chip(imageOf(prebuilt(uno, "hex")), uno.hz);
for (const [seconds, isHeld] of [[4, false], [1.5, true], [2.5, false]]) {
  stalled.pins.holdButton(isHeld);
  stalled.run(seconds * uno.hz);
}
writeSample("stalled", sentBy(stalled));

const printing = new Chip(imageOf(buildPrintingExample()), tutorial.hz);
printing.run(4 * tutorial.hz);
writeSample("printing-c", sentBy(printing));
console.log("Wrote firmware/prebuilt and web/samples.");
