// The two programs that the course hands out.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Chip } from "../web/emulator/chip.js";
import { buildSketch } from "../tools/avr/arduino.js";
import { SKETCH, buildElf, imageOf, prebuilt, toHex } from "../tools/avr/firmware.js";

const [PORTB, OCR2B, OCR0B, OCR0A] = [0x25, 0xb4, 0x48, 0x47];
const programs = {
  sketch: () => buildSketch(SKETCH.source),
  Rust: () => buildElf({ name: "colours", flags: ["--example", "colours"] }),
};

for (const [name, build] of Object.entries(programs)) {
  test(`the ${name} to take away shows every colour in order, four a second, on the emulator`, () => {
    const chip = new Chip(imageOf(toHex(build())), 16e6);
    chip.run(chip.hz / 8);
    // Twenty colours take the ring past full and round its wrap.
    for (let n = 0; n < 20; n++) {
      chip.run(chip.hz / 4);
      const { data } = chip.cpu;
      const expected = [230 + 40 * n, 50 + 70 * n, 60 + 110 * n].map((byte) => byte % 256);
      assert.deepEqual([data[OCR2B], data[OCR0B], data[OCR0A], data[PORTB] >> 5], [...expected, (n + 1) % 2], `colour ${n}`);
    }
  });
}

test("stalled from D2, the prebuilt sketch shows the 15 colours in its ring on the pins, and then stands still", () => {
  const chip = new Chip(imageOf(prebuilt(SKETCH, "hex")), 16e6);
  chip.run(3.125 * chip.hz);
  chip.pins.holdButton(true);
  const shown = Array.from({ length: 18 }, () => (chip.run(chip.hz / 4), chip.pins.colour));
  // A colour that was already waiting for room still goes in.
  assert.ok([15, 16].includes(new Set(shown.map(String)).size), shown.join(" "));
  const thirteenth = [230 + 40 * 12, 50 + 70 * 12, 60 + 110 * 12].map((byte) => byte % 256);
  shown[0].forEach((seen, at) => assert.ok(Math.abs(seen - thirteenth[at]) <= 2, `${shown[0]} and ${thirteenth}`));
});
