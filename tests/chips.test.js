import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { CHIPS, otherVectors, table } from "../tools/chips.js";
import { inRoot } from "../tools/workspace.js";

test("verify's tables of registers and vectors say what avr-libc says", () => {
  for (const chip of CHIPS) assert.equal(readFileSync(inRoot(`verify/chips/${chip}.txt`), "utf8"), table(chip), chip);
  assert.equal(readFileSync(inRoot("verify/chips/others.txt"), "utf8"), otherVectors());
});
