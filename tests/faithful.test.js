// Each place where plain avr8js departs from the datasheet, and Chip does not.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Chip } from "../web/emulator/chip.js";
import { buildC, imageOf, toHex } from "../tools/avr/firmware.js";

const [GPIOR0, GPIOR1, GPIOR2] = [0x3e, 0x4a, 0x4b];
const start = (source) => new Chip(imageOf(toHex(buildC(`#include <avr/interrupt.h>\n${source}`))), 16e6);

function afterRunning(source) {
  const chip = start(source);
  chip.run(20_000);
  return { sent: [...chip.takeSent()], marks: [GPIOR0, GPIOR1, GPIOR2].map((register) => chip.cpu.data[register]) };
}

test("main gets exactly one instruction after sei, and one after each reti", () => {
  // The transmitter always has room, so its interrupt is always pending.
  const { sent } = afterRunning(`
    ISR(USART_UDRE_vect) { loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = GPIOR0; loop_until_bit_is_set(UCSR0A, UDRE0); }
    int main(void) {
      UCSR0B = _BV(TXEN0) | _BV(UDRIE0);
      asm volatile("sei \\n sbi 0x1e, 0 \\n sbi 0x1e, 1 \\n sbi 0x1e, 2 \\n cli");
      for (;;) {}
    }`);
  assert.deepEqual(sent, [1, 3, 7]);
});

test("reaching a vector takes four cycles", () => {
  const chip = start("EMPTY_INTERRUPT(TIMER0_OVF_vect) int main(void) { TIMSK0 = _BV(TOIE0); sei(); for (;;) {} }");
  chip.run(1000);
  const before = chip.cpu.cycles;
  chip.raiseTimer();
  assert.deepEqual([chip.address, chip.cpu.cycles - before], [0x40, 4]);
});

test("the transmitter holds two bytes, and loses a third", () => {
  const { sent, marks } = afterRunning(`int main(void) {
    UCSR0B = _BV(TXEN0);
    UDR0 = 1; GPIOR0 = UCSR0A;
    UDR0 = 2; GPIOR1 = UCSR0A;
    UDR0 = 3;
    loop_until_bit_is_set(UCSR0A, TXC0);
    UCSR0A = 0; UDR0 = 4; GPIOR2 = UCSR0A;
    for (;;) {}
  }`);
  assert.deepEqual([sent, marks], [[1, 2, 4], [0x20, 0x00, 0x60]]);
});

test("the interrupt for an empty data register comes again until it is switched off", () => {
  const { marks } = afterRunning(`
    ISR(USART_UDRE_vect) { if (++GPIOR0 == 5) UCSR0B &= ~_BV(UDRIE0); }
    int main(void) { UCSR0B = _BV(TXEN0) | _BV(UDRIE0); sei(); for (;;) {} }`);
  assert.equal(marks[0], 5);
});

test("writing UCSR0B keeps a byte that has been received", () => {
  const chip = start(`int main(void) {
    UCSR0B = _BV(RXEN0);
    loop_until_bit_is_set(UCSR0A, RXC0);
    UCSR0B |= _BV(TXEN0); GPIOR0 = UCSR0A & _BV(RXC0);
    for (;;) {}
  }`);
  chip.run(1000);
  chip.receive([7]);
  chip.run(5000);
  assert.equal(chip.cpu.data[GPIOR0], 0x80);
});
