// The oracle of the generated sketches, on sketches whose truth is plain.
import assert from "node:assert/strict";
import { test } from "node:test";
import { filesOf, MAIN_TAB, planOf, TWINS } from "./sketches/grammar.js";
import { WHOLE_PLACEMENTS } from "./sketches/locks.js";
import { cachedHarm, findHarm } from "./sketches/oracle.js";

const harmIn = (type, turn) =>
  findHarm({
    [MAIN_TAB]: `volatile ${type} n; void tick() { n++; }
      void setup() { attachInterrupt(0, tick, RISING); }
      void loop() { ${type} copy; ${turn} Serial.println(copy); }`,
  });

test("a wide counter tears at its carry, and a byte does not", () => {
  assert.ok(harmIn("uint16_t", "copy = n;").interrupts >= 253);
  assert.equal(harmIn("uint8_t", "copy = n;"), null);
});

test("an update is lost between two locks, unless the second is the instruction after sei", () => {
  assert.notEqual(harmIn("uint8_t", "cli(); copy = n; sei(); digitalWrite(1, 1); cli(); n = 0; sei();"), null);
  assert.equal(harmIn("uint8_t", "cli(); copy = n; sei(); cli(); n = 0; sei();"), null);
});

test("a masked source cannot interrupt", () => {
  assert.equal(harmIn("uint32_t", "detachInterrupt(0); copy = n; n = 0; attachInterrupt(0, tick, RISING);"), null);
});

test("no generated sketch is harmed under a whole lock, and a twin has its sketch's truth", () => {
  for (let seed = 0; seed < 6; seed++) {
    const plan = planOf(seed);
    assert.equal(cachedHarm(filesOf({ ...plan, placement: Object.keys(WHOLE_PLACEMENTS)[seed % 3] })), null, `seed ${seed}`);
    assert.equal(cachedHarm(filesOf(TWINS.refactored(plan))) === null, cachedHarm(filesOf(plan)) === null, `seed ${seed}`);
  }
});
