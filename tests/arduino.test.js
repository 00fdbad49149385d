// Arduino's real HardwareSerial, from the installed core.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { HARDWARE_SERIAL, verifySerial } from "../tools/avr/arduino.js";
import { scratch } from "../tools/workspace.js";

test("HardwareSerial is safe in both directions, with flush()", () => {
  for (const direction of ["tx", "rx"]) {
    const { verdict, capacity, scope } = verifySerial(direction, 4);
    assert.deepEqual([verdict, capacity], ["safe", 3]);
    assert.equal(scope.includes("main may flush"), direction === "tx");
  }
});

test("HardwareSerial fails without the two ATOMIC_BLOCKs in write()", () => {
  const [before, write] = readFileSync(HARDWARE_SERIAL, "utf8").split("size_t HardwareSerial::write");
  const guard = "ATOMIC_BLOCK(ATOMIC_RESTORESTATE)";
  assert.equal(write.split(guard).length, 3);
  writeFileSync(scratch("HardwareSerial.cpp"), `${before}size_t HardwareSerial::write${write.replaceAll(guard, "")}`);
  const { verdict, lesson } = verifySerial("tx", 4, scratch("HardwareSerial.cpp"));
  assert.deepEqual([verdict, lesson], ["fails", "tx-resend"]);
});
