import assert from "node:assert/strict";
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { SHIPPED, prebuilt } from "../tools/avr/firmware.js";
import { traceOnSimavr } from "../tools/emulator/simavr.js";
import { tearItem } from "../tools/avr/tamper.js";
import { inRoot, scratch } from "../tools/workspace.js";
import { openFile, press, sees } from "./support/browser.js";
import { downloaded, pageTest } from "./support/harness.js";
import { CLIPBOARD, pasteLog as paste, scrubber, takeOverFrames, tickShown } from "./support/live-scene.js";

const trace = traceOnSimavr(prebuilt(SHIPPED[0], "hex"), SHIPPED[0].hz, 30);

pageTest("a fresh trace matches, and a tampered copy differs at the right line", async ({ page, open }) => {
  await open("#/board?v=1&step=compare");
  await paste(page, trace);
  await sees(page, ".verdict", /All \d{4} records match the model/);
  await sees(page, ".distance", /underrun is within [01]\.\d% of its predicted time/);
  await scrubber(page).fill("0");
  await sees(page, ".live-readout", "tick 16: rebuffering");

  const { text, line } = tearItem(trace, 2000);
  await paste(page, text);
  await sees(page, ".verdict", `Differs from the model at line ${line}`);
  await sees(page, ".verdict", "Expected item (0, 7, 208); saw item (230, 7, 208). Likely cause");
  await scrubber(page).fill("5");
  await press(page, `Line ${line}`);
  await sees(page, ".log-line.current", "E607D0");
  await sees(page, ".live-readout", "2001 out");
  assert.ok((await page.locator(".log-line").count()) <= 16);

  await paste(page, trace.repeat(3));
  await sees(page, ".counts", "underruns: 3");
}, CLIPBOARD);

pageTest("damage is kept apart from divergence, and trace text stays text", async ({ page, open }) => {
  await open("#/board?v=1&step=compare");
  const lines = trace.split("\r\n").slice(500, 525);
  lines[3] = "<img src=x onerror=alert(1)> " + lines[3].replace(" h", " h1");
  await openFile(page, "<b>.log", Buffer.from(`\uFEFFmy notes\r\n${lines.join("\r\n")}`, "utf16le"));
  await sees(page, ".verdict", "Every readable record matches, but the capture is damaged in 1 place");
  await sees(page, ".log-line", "<img src=x");
  await sees(page, "summary", "Lines set aside: 2");
  assert.equal(await page.locator(".result img, .result b").count(), 0);
});

pageTest("a dropped file is read, and input with no records is never a match", async ({ page, open }) => {
  await open("#/board");
  await page.getByText("HEX files and avrdude").click();
  const hex = await downloaded(page, () => page.getByRole("link", { name: "ringside-16mhz.hex" }).click());
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "firmware.hex"));
    return transfer;
  }, hex);
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  await sees(page, ".verdict", /Unreadable.*Intel HEX file/);
});

pageTest("a file over 64 MB is refused, and the comparison on show stays", async ({ page, open }) => {
  await open("#/board?v=1&step=compare");
  await press(page, "18.432 MHz");
  await sees(page, ".counts", /Emulated sample.*underruns: 2/);
  writeFileSync(scratch("huge.log"), "");
  truncateSync(scratch("huge.log"), (64 << 20) + 1);
  await page.locator("input[type=file]").setInputFiles(scratch("huge.log"));
  await sees(page, ".alert", "limit of 64 MB");
  await sees(page, ".verdict", "match the model");
});

pageTest("the tutorial's format is told apart, and a skipped rebuffer links to its lesson", async ({ page, open }) => {
  await open("#/board?v=1&step=compare");
  await press(page, "C, printing from the ISR");
  await sees(page, ".findings", "Not checked: timing");
  await page.locator("input[type=file]").setInputFiles(inRoot("board/tests/formats/trace-1.log"));
  await page.getByRole("link", { name: "Lesson:" }).click();
  assert.match(page.url(), /lessons\/stale-enable/);
});

pageTest("without Web Serial, the page says so and offers pasting", async ({ page, open }) => {
  await page.addInitScript(() => delete Navigator.prototype.serial);
  await open("#/board?v=1&step=watch");
  await sees(page, ".sources", "no Web Serial");
  assert.equal(await page.getByRole("button", { name: "Connect" }).count(), 0);
});

pageTest("the line that differs is in view as soon as the verdict is", async ({ page, open }) => {
  await open("#/board?v=1&step=compare");
  await press(page, "One item altered");
  await sees(page, ".log-line.current.violated", "✗");
  await page.waitForFunction(() => {
    const { x, y } = document.querySelector(".log-line.current").getBoundingClientRect();
    return document.elementFromPoint(x + 5, y + 5)?.closest(".log-line.current");
  });
});

pageTest("a trace plays beside the model, and stops on the wrong colour where they first differ", async ({ page, open }) => {
  const pass = await takeOverFrames(page);
  await open("#/board?v=1&step=compare");
  await press(page, "One item altered");
  await sees(page, ".live-sentence", "filling the ring");
  await pass(600);
  assert.ok((await tickShown(page)) > 100 && (await page.locator(".live-ghost").getAttribute("d")));
  await pass(3000);
  await sees(page, ".live-sentence", /differ here, at line \d+.*saw item \(230, 0, 100\)/);
  await sees(page, ".log-line.current", "E60064");
  assert.equal(await page.locator(".paced .live-bulb").evaluate((bulb) => bulb.style.color), "rgb(230, 0, 100)");
  const stopped = await tickShown(page);
  await press(page, "Play");
  await pass(300);
  assert.ok((await tickShown(page)) > stopped);
}, { reducedMotion: "no-preference" });

pageTest("choosing a line says what each of its fields means, in a trace of either version", async ({ page, open }) => {
  await open("#/board?v=1&step=compare");
  for (const [version, line, words] of [[1, "8 26 mod", /h0head is 0.*e2\+1.*once in 3 ticks/], [2, "2 21 stall", /stallPin D2 has been connected/]]) {
    await page.locator("input[type=file]").setInputFiles(inRoot(`board/tests/formats/trace-${version}.log`));
    await page.locator(".log-line", { hasText: line }).click();
    await sees(page, ".line-key", words);
    await sees(page, ".live-readout", `tick ${line.split(" ")[1]}:`);
  }
});

pageTest("the page leads through three steps, with the wiring drawn and the emulated board on offer at each", async ({ page, open }) => {
  await open("#/board");
  await page.locator(".wiring wokwi-arduino-uno svg").waitFor();
  for (const [title, onward] of [["Put the firmware", "On to step 2: Watch →"], ["Watch it run", "On to step 3: Compare →"], ["Compare its trace"]]) {
    await sees(page, "h1", title);
    assert.equal(await page.getByRole("link", { name: "No board?" }).getAttribute("href"), "#/virtual");
    if (onward) await press(page, onward);
  }
  await page.reload();
  await sees(page, "h1", "Compare its trace");
});

pageTest("a long log shows its progress, and the page can be left while it is read", async ({ page, open }) => {
  await open("#/board?v=1&step=compare");
  await openFile(page, "long.log", readFileSync(inRoot("web/samples/18432khz.log"), "latin1").repeat(400));
  await page.waitForFunction(() => document.querySelector("progress")?.value > 0);
  await page.getByRole("link", { name: "Help" }).click();
  await sees(page, "h1", "Help");
});
