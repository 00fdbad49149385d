import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { buildPrintingExample } from "../tools/avr/firmware.js";
import { PHONE, enter, openFile, press, sees } from "./support/browser.js";
import { downloaded, pageTest } from "./support/harness.js";
import { CLIPBOARD, holding, pasteLog, scrubber, stallButton, tickShown } from "./support/live-scene.js";
import { runExperiment } from "./support/scenes.js";

const PATIENCE = 60_000;
const tailInSram = async (page) => Number((await page.locator(".sram .ring").getAttribute("aria-label")).match(/tail is (\d+)/)[1]);

pageTest("the experiment shows the old tail before the store and the new one after", async ({ page, open }) => {
  await open("#/virtual");
  await runExperiment(page);
  const [before, after] = [...(await page.locator(".experiment").innerText()).matchAll(/finds tail = (\d+)/g)].map((match) => Number(match[1]));
  assert.deepEqual([after, await tailInSram(page)], [(before + 1) % 128, (before + 1) % 128]);
  await press(page, "Play");
  await sees(page, ".verdict", /All \d+ records match/, PATIENCE);
});

pageTest("the shipped firmware underruns and matches, and one instruction publishes", async ({ page, open }) => {
  await open("#/virtual");
  await press(page, "Play");
  await sees(page, ".counts", /Emulated.*underruns: 1/, PATIENCE);
  await enter(page, "Modifier", "2");
  await sees(page, ".log-line", /take .* e2\+2 /, PATIENCE);

  await press(page, "Run to the publishing store");
  await sees(page, ".instruction.latest", /sts .*publishes/);
  await sees(page, ".cpu", "1: interrupts on");
  const before = await tailInSram(page);
  await press(page, "Step one instruction");
  await sees(page, ".narration", "tail has moved");
  assert.equal(await tailInSram(page), (before + 1) % 128);

  await press(page, "Raise the timer interrupt");
  await sees(page, ".cpu", "0: interrupts off");
  await press(page, "Step one instruction");
  await sees(page, ".isr .instruction.latest", "push");
  await press(page, "Next ring access");
  await sees(page, ".instruction.latest", /loads (head|tail)/);
  await sees(page, ".verdict", /All \d+ records match/);
  await page.getByLabel("Speed").selectOption("flat out");
  await press(page, "Reset");
  await sees(page, ".finding", "started again", PATIENCE);
});

const litParts = (page) => page.locator("wired-uno").evaluate(({ parts: { uno, button }, glow: { style } }) => ({
  d13: uno.led13,
  isPressed: button.pressed,
  colour: style.color.match(/\d+/g).map((byte) => Math.round(byte * style.opacity ** 2)),
}));

/** The drawn LED is lit by the pins, and the scene's by the trace or the chip's memory. The scene may be a moment behind. */
async function assertLedsAgree(page) {
  for (let tries = 1; ; tries++) {
    const inScene = (await page.locator(".paced .live-bulb").evaluate((bulb) => bulb.style.color)).match(/\d+/g);
    const { colour } = await litParts(page);
    if (colour.every((byte, at) => Math.abs(byte - inScene[at]) <= 2)) return;
    assert.ok(tries < 10, `${colour} and ${inScene}`);
    await page.waitForTimeout(100);
  }
}

pageTest("the drawn button stalls the firmware, and its saved trace is a match with that underrun in it", async ({ page, open }) => {
  await open("#/virtual");
  await press(page, "Play");
  await sees(page, ".live-sentence", "every 8.2 ms", PATIENCE);
  await holding(page, async () => {
    await sees(page, ".live-sentence", /Underrun!.*is now 3.*main is stalled/, PATIENCE);
    const { d13, isPressed } = await litParts(page);
    assert.deepEqual([d13, isPressed], [true, true]);
    await assertLedsAgree(page);
  });
  await sees(page, ".live-sentence", "every 12.3 ms", PATIENCE);
  assert.equal((await litParts(page)).d13, false);
  await scrubber(page).fill("100");
  await press(page, "Next underrun");
  const underrun = await tickShown(page);
  await sees(page, ".line-key", "An underrun");
  const capture = await downloaded(page, () => press(page, "Save the capture"));
  assert.match(capture, new RegExp(` ${underrun} empty `));
  assert.match(capture, / stall .* empty h\d+ t\d+ e3.* resume /s);

  await page.getByRole("link", { name: "Board", exact: true }).click();
  await press(page, "3 Compare");
  await pasteLog(page, capture);
  await sees(page, ".verdict.good", /All \d+ records match the model.*underruns: 2/);
  await sees(page, ".distance", /Each underrun is within [01]\.\d%/);
  await scrubber(page).fill("600");
  await press(page, "Next underrun");
  await sees(page, ".live-sentence", /Underrun!.*is now 3.*main is stalled/);
}, CLIPBOARD);

pageTest("the course's link runs the course's sketch, and the keyboard stalls it", async ({ page, open }) => {
  await open("#/?v=1&step=sketch");
  await page.getByRole("link", { name: "run this sketch" }).click();
  await sees(page, ".uno-name", "Colours.ino, emulated");
  await press(page, "Play");
  await sees(page, ".live-count", "15", PATIENCE);
  await stallButton(page).focus();
  await page.keyboard.down("Enter");
  await sees(page, ".live-sentence", "The ring is empty", PATIENCE);
  const emptiedAt = parseFloat(await page.locator(".emulated-time").innerText());
  await page.waitForFunction((since) => parseFloat(document.querySelector(".emulated-time").textContent) > since + 0.1, emptiedAt);
  await assertLedsAgree(page);
  assert.equal(await page.locator(".alert").count(), 0);
});

pageTest("on a phone, the board, the scene, the sentence and the buttons are in view together", async ({ page, open }) => {
  await open("#/virtual");
  await sees(page, ".live-sentence", "The timer", PATIENCE);
  const play = await page.getByRole("button", { name: "Pause" }).boundingBox();
  assert.ok(play.y + play.height <= PHONE.height, `${play.y}`);
}, { viewport: PHONE, reducedMotion: "no-preference" });

pageTest("a learner's own HEX runs, even if it enables the transmitter first", async ({ page, open }) => {
  await open("#/virtual");
  await openFile(page, "mine.hex", readFileSync(buildPrintingExample()));
  await sees(page, ".uno-name", "mine.hex");
  await page.getByLabel("Clock").selectOption("18.432 MHz");
  await sees(page, ".counts", /underruns: [1-9]/, PATIENCE);
  await sees(page, ".verdict", "match the model");
});

pageTest("a bad, oversized, crashed, stopped or silent program each get their own message", async ({ page, open }) => {
  await open("#/virtual");
  const END = ":00000001FF\n";
  const programs = [
    [":020000000000FE\n:02000200FFCF00\n" + END, "Line 2 has a wrong checksum"],
    [":0280000000007E\n" + END, "Line 1 puts data at address 0x8000"],
    [":020000000000FE\n" + END, "crashed"],
    [":02000000FFCF30\n" + END, "has stopped"],
    [":040000000000FECF2F\n" + END, "printed nothing"],
  ];
  for (const [hex, message] of programs) {
    await openFile(page, "mine.hex", hex);
    await sees(page, ".alert", message, PATIENCE);
  }
  await press(page, "Pause");
  await sees(page, ".narration", "Paused at");
});

pageTest("a site built without Node says how to get the emulator", async ({ page, open, site }) => {
  site.edits.set("emulator.js", () => null);
  await open("#/virtual");
  await sees(page, ".alert", "npm ci");
}, { expectsErrors: true });
