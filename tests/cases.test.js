import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { casesIn, referencePrograms, referenceRings, verifyFlags } from "./support/cases.js";
import { inRoot, ringsideLater } from "../tools/workspace.js";

const verify = (flags, cwd) => ringsideLater(["verify", ...flags], cwd);

function assertMeets(report, own) {
  const { verdict, fault, warnings } = report;
  const allowed = [own.verdicts ?? own.verdict, own.also ?? [], own.or_warning && warnings.length ? "safe" : []].flat();
  assert.ok(allowed.includes(verdict), `${verdict}: ${fault?.message ?? report.reason}`);
  if (own.warnings === false) assert.deepEqual(warnings, []);
  if (verdict === "safe" && "capacity" in own) assert.equal(report.capacity, own.capacity);
  if (own.blames) assert.equal(report.schedule.find((step) => step.culprit).actor, own.blames);
  if (own.not_lesson) assert.notEqual(report.lesson, own.not_lesson);
  if (own.kinds) assert.ok(own.kinds.includes(fault.kind), fault.kind);
  if (own.variable) assert.equal(report.shared.find((row) => row.name === own.variable).verdict, verdict);
}

const TWO_AT_ONCE = { concurrency: 2 };

test("the page's examples", async () => {
  const verdicts = { "pulses.ino": "fails", "sketch.ino": "fails", "template.hpp": "fails", "plain.c": "safe", "serial.c": "safe" };
  for (const [name, verdict] of Object.entries(verdicts)) assertMeets(await verify([inRoot("web/your-code/examples", name)]), { verdict });
});

test("whole programs", TWO_AT_ONCE, (t) => Promise.all(referencePrograms().map((own) => t.test(`whole programs: ${own.name}`, async () => assertMeets(await verify([own.path]), own)))));

describe("rings", TWO_AT_ONCE, () => {
  for (const [name, own] of casesIn("hard-rings")) test(name, async () => assertMeets(await verify(own.args, inRoot("cases/hard-rings", name)), own));

  const rings = referenceRings();
  for (const own of rings) test(`${own.ring}, ${own.cpu}, ${own.role}`, async () => assertMeets(await verify([...verifyFlags(own), "--glue", own.glue]), own));

  test("three quarters of the rings need no glue, and a guess never gives a wrong verdict", TWO_AT_ONCE, async (t) => {
    const refused = new Set();
    await Promise.all(rings.map((own) => t.test(`${own.ring}, ${own.cpu}, ${own.role}`, async () => {
      const { verdict } = await verify(verifyFlags(own));
      if (verdict === "refused") refused.add(own.ring);
      else assert.equal(verdict, own.verdict);
    })));
    assert.ok(refused.size <= casesIn("rings").length / 4, [...refused].join(", "));
  });
});
