// `./dev sweep`: the shipped firmware must pass, and a build that publishes early must not.
import { readFileSync } from "node:fs";
import { SHIPPED, buildElf, imageOf, prebuilt, toHex } from "../../tools/avr/firmware.js";
import { listingOf } from "../../tools/avr/listing.js";
import { publishEarlyTree } from "../support/mutant.js";
import { sweep } from "./sweeper.js";

for (const build of SHIPPED) {
  const listing = JSON.parse(readFileSync(prebuilt(build, "json"), "utf8"));
  const { points, missed, failures } = sweep(imageOf(prebuilt(build, "hex")), listing);
  const covered = `${listing.produce.length - missed.length} of ${listing.produce.length} instructions`;
  console.log(`${build.name}, emulated: ${points} points tried over ${covered}, ${failures.length} failed`);
  failures.slice(0, 10).forEach((failure) => console.log(`  ${failure}`));
  if (failures.length + missed.length > 0) process.exitCode = 1;
}

const elf = buildElf({ name: "publish-early", flags: [] }, publishEarlyTree());
const { points, failures } = sweep(imageOf(toHex(elf)), listingOf(elf, 16e6));
const damaged = failures.filter((failure) => failure.includes("expected"));
console.log(`test-only build that publishes early: ${points} points tried, ${damaged.length} caught it`);
console.log(`  ${damaged[0] ?? "The sweep should have caught it."}`);
if (damaged.length === 0) process.exitCode = 1;
