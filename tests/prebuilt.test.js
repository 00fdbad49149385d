import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { disassemble } from "../tools/avr/elf.js";
import { SHIPPED, buildElf, prebuilt, toHex } from "../tools/avr/firmware.js";
import { TIMER0_OVF, listingOf } from "../tools/avr/listing.js";
import { STAMP, currentStamp } from "../tools/avr/stamp.js";

const STALE = "the prebuilt firmware is stale: run ./dev firmware";
const stamp = JSON.parse(readFileSync(STAMP, "utf8"));

const otherCompilers = String(stamp.compilers) !== String(currentStamp().compilers) && "other compilers made the prebuilt files, so only the stamp vouches for them";

test("the prebuilt files were made from the present source", () => {
  const { sources, outputs } = currentStamp();
  assert.deepEqual({ sources: stamp.sources, outputs: stamp.outputs }, { sources, outputs }, STALE);
});

/** Either `cli`, or a write to SREG, which holds the I flag. */
const touchesInterrupts = ({ text }) => /^(cli|bclr 7|out 0x3f|sts 0x005F)/.test(text);

for (const build of SHIPPED) {
  test(`${build.name} builds, and publishes with one store`, () => {
    assert.equal(listingOf(buildElf(build), build.hz).produce.filter((line) => line.access === "stores tail").length, 1);
  });

  test(`${build.name} builds to the prebuilt bytes`, { skip: otherCompilers }, () => {
    const elf = buildElf(build);
    const listing = listingOf(elf, build.hz);
    assert.ok(readFileSync(toHex(elf)).equals(readFileSync(prebuilt(build, "hex"))), STALE);
    assert.ok(JSON.stringify(listing) === readFileSync(prebuilt(build, "json"), "utf8").trim(), STALE);
  });

  // Only the 328P can switch its brown-out detector off for sleep. The 328PB adds to the 328P, and takes no register away.
  test(`${build.name} suits the plain 328, since it never sleeps or writes MCUCR`, () => {
    const lines = [...disassemble(buildElf(build)).values()].flat();
    assert.deepEqual(lines.filter(({ text }) => /^(sleep|out 0x35|sts 0x0055)/.test(text)), []);
  });

  test(`${build.name} never disables interrupts once it has enabled them`, () => {
    const functions = disassemble(buildElf(build));
    const produce = functions.get("produce");
    assert.deepEqual(produce.filter((line) => touchesInterrupts(line) || /call/.test(line.text)), []);
    assert.deepEqual(functions.get(TIMER0_OVF).filter((line) => line.text === "cli"), []);
    for (const [name, lines] of functions) {
      const afterStartUp = lines.slice(lines.findIndex((line) => line.text === "sei") + 1);
      if (name !== "_exit") assert.deepEqual(afterStartUp.filter((line) => line.text === "cli"), [], name);
    }
  });
}
