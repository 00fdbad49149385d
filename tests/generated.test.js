// Generated sketches, against their machine code. RINGSIDE_SKETCHES=2000 asks for the long run.
import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { test } from "node:test";
import { compareAll, counts, disagreementLines } from "./sketches/compare.js";
import { binary, scratch } from "../tools/workspace.js";

const COUNT = Number(process.env.RINGSIDE_SKETCHES ?? 40);

test("generated sketches get the verdict of their machine code, however they are written", async (context) => {
  const results = await compareAll(0, COUNT, { binary: binary(), folder: scratch("sketches"), jobs: availableParallelism() });
  context.diagnostic(counts(results));
  assert.deepEqual(results.flatMap(disagreementLines), []);

  const unknown = results.filter((result) => result.answer === "unknown").map((result) => result.seed);
  assert.ok(unknown.length <= COUNT / 20, `too many are unknown: ${unknown.join(" ")}`);
  const harmful = results.filter((result) => result.isHarmful).length;
  assert.ok(harmful > COUNT / 3 && harmful < (COUNT * 2) / 3, `${harmful} are harmful, and it should be about half`);
});
