import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { publishEarlyTree } from "./support/mutant.js";
import { UNOPTIMISED, run, scratch } from "../tools/workspace.js";

test("swapping the two stores in core's enqueue changes the steps, with no other edit", () => {
  const target = scratch("mutant-target");
  run("cargo", ["build", "-p", "ringside-cli", ...UNOPTIMISED, "--target-dir", target], { cwd: publishEarlyTree() });
  const { stdout, status } = spawnSync(`${target}/debug/ringside`, ["check", "baseline"], { encoding: "utf8" });
  assert.equal(status, 1);
  assert.match(stdout, /3\. Main stores tail = 1/);
});
