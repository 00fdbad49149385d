// usage: node tests/read-logs.js FOLDER
// Checks `ringside compare` against FOLDER/expected.json, which maps each log to its right reading.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { ringside } from "../tools/workspace.js";

const folder = process.argv[2];
for (const [log, expected] of Object.entries(JSON.parse(readFileSync(resolve(folder, "expected.json"), "utf8")))) {
  test(log, () => {
    const reading = ringside(["compare", resolve(folder, log)]);
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, reading[key]])), expected);
  });
}
