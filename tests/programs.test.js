// The reference programs about proofs, symptoms and boards: none may get a wrong answer, and nine in ten must get the best.
import assert from "node:assert/strict";
import { test } from "node:test";
import { casesIn, pattern } from "./support/cases.js";
import { inRoot, ringsideLater } from "../tools/workspace.js";

const isHarm = (verdict) => ["fails", "hangs"].includes(verdict);

function isWrong(report, expected) {
  const isPlainlySafe = report.verdict === "safe" && report.conditions.length === 0;
  if (isPlainlySafe) return isHarm(expected.verdict) && !isBest(report, expected);
  return isHarm(report.verdict) && expected.verdict === "safe";
}

function isBest(report, expected) {
  const text = JSON.stringify(report);
  if (expected.mentions && !pattern(expected.mentions).test(text)) return false;
  if (expected.never && pattern(expected.never).test(text)) return false;
  if (report.verdict === "safe" && report.conditions.length > 0) return Boolean(expected.intent);
  if (report.verdict === "safe" && expected.or_warning) return pattern(expected.mentions).test(report.warnings.join());
  if (report.verdict !== expected.verdict) return (expected.also ?? []).includes(report.verdict);
  const isHarmed = (name) => report.shared.some((row) => row.name.includes(name) && row.verdict === report.verdict);
  return (expected.harmed ?? [expected.variable ?? []].flat()).every(isHarmed) && (!expected.kinds || expected.kinds.includes(report.fault.kind));
}

for (const folder of ["proof", "symptoms", "boards"]) {
  test(folder, { concurrency: 2 }, async (context) => {
    const cases = casesIn(`programs/${folder}`);
    const missed = [];
    await Promise.all(cases.map(([name, expected]) => context.test(name, async () => {
      const report = await ringsideLater(["verify", expected.file], inRoot("cases/programs", folder));
      assert.ok(!isWrong(report, expected), `${report.verdict}: ${report.fault?.message}`);
      if (!isBest(report, expected)) missed.push(name);
    })));
    context.diagnostic(`${cases.length - missed.length} of ${cases.length} get the best answer`);
    assert.ok(missed.length <= cases.length / 10, missed.join(", "));
  });
}
