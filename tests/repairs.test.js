// The repairs of generated sketches, on their machine code. RINGSIDE_SKETCHES=500 asks for the long run.
import assert from "node:assert/strict";
import { test } from "node:test";
import { MAIN_TAB } from "./sketches/grammar.js";
import { flawOf, tryRepair } from "./sketches/repairs.js";
import { binary, scratch } from "../tools/workspace.js";

const COUNT = Number(process.env.RINGSIDE_SKETCHES ?? 20);

test("each repair builds with avr-gcc, is safe on machine code, and does the same", async (context) => {
  const results = [];
  for (let seed = 0; seed < COUNT; seed++) results.push(await tryRepair(seed, binary(), scratch("repairs")));
  assert.deepEqual(results.filter((result) => result.flaw), []);

  const failing = results.filter((result) => result.fails);
  const left = failing.filter((result) => !result.isRepaired).map((result) => result.seed);
  context.diagnostic(`${failing.length - left.length} of ${failing.length} are repaired; not ${left.join(" ")}`);
  assert.ok(failing.length > COUNT / 4 && left.length <= failing.length / 3, `no repair for ${left.join(" ")}`);
});

test("a flawed repair is noticed", () => {
  const sketch = (turn) => ({
    [MAIN_TAB]: `volatile int n; void tick() { n++; }
      void setup() { attachInterrupt(0, tick, RISING); }
      void loop() { ${turn} }`,
  });
  const flaw = (turn) => flawOf(sketch("Serial.println(n);"), sketch(turn));
  assert.equal(flaw("cli(); int copy = n; sei(); Serial.println(copy);"), null);
  assert.match(flaw("int copy = n; Serial.println(copy);"), /still shows harm/);
  assert.match(flaw("cli(); int copy = n; n = 0; sei(); Serial.println(copy);"), /something else/);
  assert.match(flaw("cli(); Serial.println(n); sei();"), /held off/);
  assert.match(flaw("Serial.println(copy);"), /does not build/);
});
