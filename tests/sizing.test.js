import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Chip } from "../web/emulator/chip.js";
import { symbolsOf } from "../tools/avr/elf.js";
import { buildC, imageOf, toHex } from "../tools/avr/firmware.js";
import { inRoot, ringside } from "../tools/workspace.js";

const HZ = 16e6;

/** The sender keeps the exact baud rate, and its first byte ends just after main's stall begins. */
function drops({ baud, stall, every = 1, bytes = 255, burst = Infinity, burstEvery = Infinity }, slots) {
  const defines = { SLOTS: slots, STALL_TICKS: stall * 250, READ_TICKS: every * 250, BYTES_PER_READ: bytes };
  const elf = buildC(Object.entries(defines).map(([name, value]) => `#define ${name} ${value}\n`).join("") + readFileSync(inRoot("tests/support/receiver.c")));
  const chip = new Chip(imageOf(toHex(elf)), HZ);
  while (!chip.cpu.interruptsEnabled) chip.step();
  const start = chip.cpu.cycles;
  for (let byte = 0, seconds = 0; seconds < 0.4; byte++) {
    seconds = ((byte % burst) * 10) / baud + (byte < burst ? 0 : (Math.floor(byte / burst) * burstEvery) / 1000);
    chip.run(start + seconds * HZ - chip.cpu.cycles);
    chip.usart.writeByte(byte & 0xff, true);
  }
  return chip.cpu.dataView.getUint16(symbolsOf(elf).dropped, true);
}

function size({ baud, stall, every = 1, bytes = "all", burst, burstEvery }) {
  const flags = { baud, "stall-ms": stall, "read-every-ms": every, "bytes-per-read": bytes, burst, "burst-every-ms": burstEvery };
  return ringside(["size", ...Object.entries(flags).filter(([, value]) => value).map(([flag, value]) => `--${flag}=${value}`)]);
}

const RECEIVERS = [
  { baud: 115200, stall: 20 },
  { baud: 115200, stall: 10 },
  { baud: 9600, stall: 10 },
  { baud: 38400, stall: 15, every: 1, bytes: 5 },
  { baud: 9600, stall: 50, every: 2, bytes: 1, burst: 200, burstEvery: 1000 },
];

for (const receiver of RECEIVERS) {
  test(`emulated, a ring that holds the backlog drops nothing, and a smaller one does: ${JSON.stringify(receiver)}`, () => {
    const { backlog } = size(receiver);
    assert.deepEqual([drops(receiver, backlog + 1), drops(receiver, backlog)], [0, 1]);
  });
}

test("emulated, a main that is too slow on average overflows the largest ring", () => {
  const receiver = { baud: 9600, stall: 10, every: 10, bytes: 1 };
  assert.equal(size(receiver).slots, null);
  assert.ok(drops(receiver, 256) > 0);
});

test("20 ms at 115200 baud is 231 bytes, in 256 slots", () => {
  const { backlog, slots } = ringside(["size", "--baud", "115200", "--stall-ms", "20"]);
  assert.deepEqual([backlog, slots], [231, 256]);
});
