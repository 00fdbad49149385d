import assert from "node:assert/strict";
import { test } from "node:test";
import { Chip } from "../web/emulator/chip.js";
import { SHIPPED, buildPrintingExample, imageOf, prebuilt } from "../tools/avr/firmware.js";
import { traceOnSimavr, wholeLines } from "../tools/emulator/simavr.js";
import { sign, tearItem } from "../tools/avr/tamper.js";
import { ringside } from "../tools/workspace.js";

const compare = (trace) => ringside(["compare", "-"], trace);
const sent = (chip) => wholeLines(Buffer.from(chip.takeSent()).toString("latin1"));
const start = (build) => new Chip(imageOf(prebuilt(build, "hex")), build.hz);

for (const build of SHIPPED) {
  test(`${build.name} for 30 emulated seconds in simavr`, async (t) => {
    const trace = traceOnSimavr(prebuilt(build, "hex"), build.hz, 30);

    await t.test("matches, with no record lost", () => {
      const { verdict, consumed, lost, findings, set_aside } = compare(trace);
      assert.deepEqual({ verdict, lost, findings, set_aside }, { verdict: "matches", lost: 0, findings: [], set_aside: [] });
      assert.ok(consumed > 3000);
    });

    await t.test("underruns within 2% of the timing model", () => {
      const seen = [...trace.matchAll(/ (\d+) empty /g)].map(([, tick]) => Number(tick));
      const { underruns } = ringside(["simulate", "--clock", String(build.hz), "--seconds", "30"]);
      assert.equal(seen.length, underruns.length);
      underruns.forEach(({ tick }, n) => assert.ok(Math.abs(seen[n] - tick) <= tick * 0.02, `${seen[n]} and ${tick}`));
    });

    await t.test("differs at the line that was tampered with", () => {
      const { text, line } = tearItem(trace, 700);
      assert.equal(compare(text).first_line, line);
    });

    await t.test("signs its lines as documented", () => {
      for (const line of trace.trim().split("\r\n")) assert.equal(line, sign(line.split("*")[0]));
    });

    await t.test("gives the same records on avr8js, timing aside", () => {
      const chip = start(build);
      chip.run(5 * build.hz);
      // Ticks, tail and the number of fill records depend on timing.
      const events = (text) => [...text.matchAll(/ (take|empty|play) (h\d+) t\d+ ([^*]+)/g)].map((match) => match.slice(1).join());
      const theirs = events(sent(chip));
      assert.ok(theirs.length > 400);
      assert.deepEqual(theirs, events(trace).slice(0, theirs.length));
    });
  });
}

test("records that cannot be sent are counted, and the pace is undisturbed", () => {
  const chip = start(SHIPPED[0]);
  chip.run(chip.hz / 2);
  const UBRR0L = 0xc4;
  const usual = chip.cpu.data[UBRR0L];
  chip.cpu.writeData(UBRR0L, 200);
  chip.run(chip.hz);
  chip.cpu.writeData(UBRR0L, usual);
  chip.run(2 * chip.hz);
  const trace = sent(chip);
  const { verdict, lost, findings } = compare(trace);
  const sequences = [...trace.matchAll(/^R2 (\d+) /gm)].map(([, sequence]) => Number(sequence));
  assert.ok(lost > 50);
  assert.equal(lost + sequences.length, sequences.at(-1) + 1);
  assert.deepEqual([verdict, ...new Set(findings.map((finding) => finding.kind))], ["matches", "lost-records"]);
  assert.match(trace, / 49\d empty /);
});

test("a modifier sent over the serial line is recorded, and the trace still replays", () => {
  const chip = start(SHIPPED[0]);
  for (const command of ["m3\n", "m999\n", "nonsense\n", "m255\r\n", "m0\n"]) {
    chip.run(0.7 * chip.hz);
    chip.receive(Buffer.from(command));
  }
  chip.run(chip.hz / 2);
  const trace = sent(chip);
  assert.deepEqual([...trace.matchAll(/ mod .*\+(\d+)/g)].map(([, value]) => value), ["3", "255", "0"]);
  assert.deepEqual(compare(trace).findings, []);
});

test("a wire from D2 to ground stalls main until the ring runs dry, and the trace still replays", () => {
  const chip = start(SHIPPED[0]);
  for (const [seconds, isHeld] of [[3.5, false], [1.2, true], [1.5, false]]) {
    chip.pins.holdButton(isHeld);
    chip.run(seconds * chip.hz);
  }
  const trace = sent(chip);
  const events = [...trace.matchAll(/ (play|empty|stall|resume) h\d+ t(\d+) e(\d+)/g)];
  assert.deepEqual(events.map(([, name, , every]) => name + every), ["play1", "empty2", "play2", "stall2", "empty3", "resume3", "play3"]);
  assert.equal(events[4][2], events[3][2], "tail moved during the stall");
  const { verdict, findings } = compare(trace);
  assert.deepEqual([verdict, findings], ["matches", []]);
});

test("the pins light D13 while the consumer rebuffers, and give the RGB LED the colour that was taken", () => {
  const chip = start(SHIPPED[0]);
  chip.run(chip.hz / 2);
  // avr8js cannot make a PWM period wholly low.
  assert.ok(chip.pins.d13IsLit && Math.max(...chip.pins.colour) <= 1);
  chip.run(chip.hz);
  assert.equal(chip.pins.d13IsLit, false);
  chip.run(1.1 * chip.hz);
  const taken = Buffer.from([...sent(chip).matchAll(/ (\w{6})\*/g)].at(-1)[1], "hex");
  assert.ok(chip.pins.d13IsLit && taken[2] > 10);
  chip.pins.colour.forEach((seen, at) => assert.ok(Math.abs(seen - taken[at]) <= 1, `${chip.pins.colour} and ${[...taken]}`));
});

test("C that prints from its ISR starves main on both emulators, and skips no rebuffer", () => {
  const hex = buildPrintingExample();
  const chip = new Chip(imageOf(hex), 18_432_000);
  chip.run(12 * chip.hz);
  for (const trace of [sent(chip), traceOnSimavr(hex, chip.hz, 12)]) {
    const { verdict, format, skipped_rebuffers } = compare(trace);
    assert.deepEqual([verdict, format, skipped_rebuffers], ["matches", "tutorial", 0]);
    const beforeUnderrun = trace.split("Queue is empty")[0].match(/Consumed/g).length;
    assert.ok(beforeUnderrun < 132, `${beforeUnderrun} items`);
  }
});
