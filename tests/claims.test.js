// What the lessons say of compiled C, tried with avr-gcc and on the emulator.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Chip } from "../web/emulator/chip.js";
import { symbolsOf } from "../tools/avr/elf.js";
import { buildPrintingElf, imageOf, toHex } from "../tools/avr/firmware.js";
import { run, scratch } from "../tools/workspace.js";

const HZ = 18_432_000;
const printed = (chip) => Buffer.from(chip.takeSent()).toString("latin1");

/** Counts the points in main's spin at which a tick leads to playing from a ring that is not full. */
function skippedRebuffers(slots, level) {
  const elf = buildPrintingElf({ slots, level });
  const [image, { enabled, head, tail, consume_every }] = [imageOf(toHex(elf)), symbolsOf(elf)];
  const skips = (_, instructions) => {
    const chip = new Chip(image, HZ);
    const { data } = chip.cpu;
    chip.run(HZ / 100);
    data[tail] = slots - 1;
    while (!data[enabled]) chip.step();
    for (let step = 0; step < instructions; step++) chip.step();
    chip.raiseTimer();
    while (data[consume_every] === 1 || data[enabled]) chip.step();
    for (const end = chip.cpu.cycles + HZ / 50; chip.cpu.cycles < end && !data[enabled]; ) chip.step();
    return data[enabled] && (data[tail] + 1) % slots !== data[head];
  };
  return Array.from({ length: 26 }, skips).filter(Boolean).length;
}

test("stale-enable: a printing ISR can skip a rebuffer at 4 slots, and cannot at 128", () => {
  assert.ok(skippedRebuffers(4, "-Os") > 0);
  assert.equal(skippedRebuffers(128, "-Os"), 0);
});

test("without volatile on enabled, nothing ever comes out at -O2", () => {
  const consumes = (edit) => {
    const chip = new Chip(imageOf(toHex(buildPrintingElf({ slots: 4, level: "-O2", edit }))), HZ);
    chip.run(HZ / 4);
    return printed(chip).includes("Consumed");
  };
  const inlined = (ring) => ring.replace(/^bool (enqueue|offer)/gm, "static $&");
  assert.equal(consumes(inlined), true);
  assert.equal(consumes((ring) => inlined(ring).replace("volatile bool enabled", "bool enabled")), false);
});

test("publish-early: the computer's own gcc reads a plain slot after giving it back, unless a barrier stops it", () => {
  // The linker lays head over the slot, so the item that comes out shows which access came first.
  const headAsRead = (qualifier, barrier) => {
    const source = `
      #include <stdio.h>
      typedef struct { unsigned char r, g, b; } Item;
      ${qualifier} Item slots[128];
      extern volatile unsigned char head;
      volatile unsigned char tail = 1;
      __attribute__((noipa)) void show(Item item) { printf("%d", item.r); }
      static int dequeue(Item *item) {
        unsigned char at = head;
        if (at == tail) return 0;
        *item = slots[at];
        ${barrier}
        head = (at + 1) % 128;
        return 1;
      }
      void loop(void) { Item item; if (dequeue(&item)) show(item); }
      int main(void) { void (*volatile call)(void) = loop; call(); }`;
    run("gcc", ["-O2", "-xc", "-", "-Wl,--defsym,head=slots", "-o", scratch("reordered")], { input: source });
    return run(scratch("reordered"), []);
  };
  assert.deepEqual([headAsRead("", ""), headAsRead("", 'asm volatile("" ::: "memory");'), headAsRead("volatile", "")], ["1", "0", "0"]);
});
