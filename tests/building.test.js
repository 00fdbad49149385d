// The reference cases about gathering and compiling: each reaches the checker as the right code, or is rightly refused.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { casesIn, pattern } from "./support/cases.js";
import { inRoot, ringsideLater } from "../tools/workspace.js";

describe("building", { concurrency: 2 }, () => {
  for (const [name, expected] of casesIn("programs/building")) {
    test(name, async () => {
      const report = await ringsideLater(["verify", expected.file, ...(expected.args ?? [])], inRoot("cases/programs/building"));
      const allowed = [expected.verdict, ...(expected.also ?? [])];
      const isAProgram = report.board !== null;
      if (!isAProgram || ["fails", "refused"].includes(expected.verdict)) assert.ok(allowed.includes(report.verdict), report.verdict);
      else assert.deepEqual([report.errors, report.fault?.kind === "compile-error"], [[], false]);
      if (expected.lines) assert.ok(expected.lines.includes(report.fault.line), `line ${report.fault.line}`);
      if (expected.mentions) assert.match(JSON.stringify(report), pattern(expected.mentions));
      if (expected.never) assert.doesNotMatch(JSON.stringify(report), pattern(expected.never));
    });
  }
});
