import assert from "node:assert/strict";
import { ringside } from "../tools/workspace.js";
import { enter, press, sees } from "./support/browser.js";
import { downloaded, pageTest } from "./support/harness.js";
import { OLD_NANO, OPTIBOOT, plugIn } from "./support/serial-bridge.js";

const EMULATOR_PATIENCE = 90_000;

async function startFlashing(page, open) {
  await open("#/board");
  await press(page, "Flash the firmware");
  await sees(page, ".sources", "replaces the sketch");
  await press(page, "Choose a port and flash");
}

pageTest("flashes optiboot in simavr, then follows the board through a modifier, a reset and an unplug", async ({ page, open, t }) => {
  const board = await plugIn(page, t, OPTIBOOT);
  await startFlashing(page, open);
  await sees(page, ".sources", "Writing", EMULATOR_PATIENCE);
  await sees(page, ".sources", "Flashed and verified", EMULATOR_PATIENCE);
  await sees(page, ".counts", "underruns: 1", EMULATOR_PATIENCE);
  await enter(page, "Modifier", "3");
  await sees(page, ".log-line", /take .* e2\+3 /, EMULATOR_PATIENCE);
  await sees(page, ".verdict", /All \d+ records match/);

  await press(page, "Pause");
  const paused = await page.locator(".counts").innerText();
  await page.evaluate(() => window.breakPort("FramingError"));
  await page.waitForTimeout(700);
  assert.equal(await page.locator(".counts").innerText(), paused);
  await press(page, "Play");
  await page.locator(".log-line").first().dispatchEvent("click");
  await sees(page, ".line-key", "checksum");
  await press(page, "Play");
  board.pressReset();
  await sees(page, ".finding", "started again", EMULATOR_PATIENCE);

  await page.evaluate(() => window.breakPort("NetworkError"));
  await sees(page, ".alert", "Your capture is kept");
  await press(page, "Connect");
  await sees(page, ".finding-list", /started again.*started again/, EMULATOR_PATIENCE);
  await press(page, "Disconnect");
  await sees(page, ".sources", "Plug in a board");
  const capture = await downloaded(page, () => press(page, "Save the capture"));
  const { verdict, consumed } = ringside(["compare", "-"], Buffer.from(capture, "latin1"));
  assert.deepEqual([verdict, capture.match(/R2 boot/g).length], ["matches", 3]);
  const shown = Number((await page.locator(".counts").innerText()).match(/out: (\d+)/)[1]);
  assert.ok([0, 1].includes(consumed - shown));
});

pageTest("flashes the old Nano bootloader, at its own baud rate", async ({ page, open, t }) => {
  await plugIn(page, t, OLD_NANO);
  await startFlashing(page, open);
  await sees(page, ".sources", "57600 baud");
  await sees(page, ".verdict", /All \d+ records match/, EMULATOR_PATIENCE);
});

pageTest("a busy port, and then no answer, each say what to do", async ({ page, open, t }) => {
  await plugIn(page, t, OPTIBOOT, () => []);
  await open("#/board?v=1&step=watch");
  await page.evaluate(() => (window.portIsBusy = true));
  await press(page, "Connect");
  await sees(page, ".alert", "Close the Arduino serial monitor");
  await startFlashing(page, open);
  await sees(page, ".alert", /No bootloader answered.*urboot/);
});

pageTest("the wrong chip is refused", async ({ page, open, t }) => {
  await plugIn(page, t, OPTIBOOT, (bytes) => bytes.map((byte) => (byte === 0x95 ? 0x94 : byte)));
  await startFlashing(page, open);
  await sees(page, ".alert", /1E 94 0F.*Nothing was written/);
});

pageTest("an unplug while writing says to flash again", async ({ page, open, t }) => {
  await plugIn(page, t, OPTIBOOT);
  await startFlashing(page, open);
  await sees(page, ".sources", "Writing", EMULATOR_PATIENCE);
  await page.evaluate(() => window.breakPort("NetworkError"));
  await sees(page, ".alert", /Plug it in again and flash again.*Python serial tool/);
});

pageTest("a port whose signals fail is flashed after the reset that opening it gives", async ({ page, open, t }) => {
  await plugIn(page, t, OPTIBOOT);
  await page.addInitScript(() => (window.portHasNoSignals = true));
  await startFlashing(page, open);
  await sees(page, ".sources", "Writing", EMULATOR_PATIENCE);
});

for (const [system, missing, busy] of [["X11; Linux x86_64", "brltty", "dialout"], ["Windows NT 10.0", "may need the CH340 driver", "driver from 2023"]]) {
  pageTest(`on ${system}, a missing port and one that will not open name that system's causes`, async ({ page, open, t }) => {
    await plugIn(page, t, OPTIBOOT);
    await open("#/board?v=1&step=watch");
    for (const [flags, words] of [[{ portIsMissing: true }, missing], [{ portIsMissing: false, portIsBusy: true }, busy]]) {
      await page.evaluate((own) => Object.assign(window, own), flags);
      await press(page, "Connect");
      await sees(page, ".alert", words);
    }
  }, { userAgent: `Mozilla/5.0 (${system})` });
}
