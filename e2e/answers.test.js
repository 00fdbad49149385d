// How the answer about a whole program is shown.
import assert from "node:assert/strict";
import { LAPTOP, PHONE, press, sees } from "./support/browser.js";
import { pageTest } from "./support/harness.js";
import { check, editor, example, paste } from "./support/your-code.js";

const sketch = (declarations, handler, loop) =>
  `${declarations}\nvoid onEdge() {\n  ${handler}\n}\nvoid setup() {\n  Serial.begin(9600);\n  attachInterrupt(digitalPinToInterrupt(2), onEdge, RISING);\n}\nvoid loop() {\n  ${loop}\n}\n`;
const TORN = sketch("volatile unsigned int ticks;", "ticks++;", "Serial.println(ticks);");
const SAFE = TORN.replace("unsigned int", "byte");

const textOf = (page) => page.evaluate(() => JSON.parse(localStorage.getItem("ringside.draft")).files[0].text);

/** With nothing selected, as someone does who has only clicked in the editor. */
async function pasteAtTheCursor(page, text) {
  await editor(page).click();
  await editor(page).evaluate((element, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
  await page.waitForFunction((pasted) => localStorage.getItem("ringside.draft")?.includes(JSON.stringify(pasted).slice(1, -1)), text);
}

/** Whether it is on the screen, with nothing over it. */
const isInView = (locator) =>
  locator.first().evaluate((element) => {
    const { left, top, bottom } = element.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint(left + 8, y)));
  });

pageTest("a first paste replaces the untouched example, but one line only edits it, and a second paste adds", async ({ page, open }) => {
  await open("#/own");
  await pasteAtTheCursor(page, TORN);
  assert.equal(await textOf(page), TORN);
  await pasteAtTheCursor(page, SAFE);
  assert.equal((await textOf(page)).length, TORN.length + SAFE.length);
  await page.evaluate(() => localStorage.clear());
  await open("#/own");
  await pasteAtTheCursor(page, "noInterrupts();");
  assert.equal((await textOf(page)).replace("noInterrupts();", ""), example("pulses.ino"));
});

for (const [screen, viewport] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
  pageTest(`a rare problem is counted, shown with its three runs, and in view with its line on a ${screen}`, async ({ page, open }) => {
    await open("#/own");
    await paste(page, `${"// above\n".repeat(80)}${TORN}${"// below\n".repeat(80)}`);
    assert.equal(await check(page), "fails");
    await sees(page, ".verdict > p:first-child", "There is 1 problem, and it is rare.");
    await sees(page, ".problem", "will not explain a fault that is always there");
    await sees(page, ".excerpt", /line 90.*Serial\.println\(ticks\);/s);
    assert.equal(new Set(await page.locator(".three-runs dd").allInnerTexts()).size, 3);
    await sees(page, ".usual-causes", /Still misbehaving\?.*bounce/s);
    const inView = [".finding .verdict > p", ".excerpt", ...(viewport === LAPTOP ? [".harmed-line"] : [])];
    for (const selector of inView) assert.ok(await isInView(page.locator(selector)), selector);
    await press(page, "line 90");
    assert.ok(await editor(page).evaluate((element) => element === document.activeElement));
  }, { viewport });
}

pageTest("a safe program says what that covers, and each rule leads to its lesson", async ({ page, open }) => {
  await open("#/own");
  await paste(page, SAFE);
  assert.equal(await check(page), "safe");
  await sees(page, ".verdict.good", "does not cover your wiring");
  await sees(page, ".usual-causes", "INPUT_PULLUP");
  await page.locator("[data-shared=ticks]").getByRole("link", { name: "one store" }).click();
  await page.waitForURL(/#\/lessons\//);
});

pageTest("a condition is in the first sentence and is not green, until a comment answers it", async ({ page, open }) => {
  const discards = sketch("volatile byte count;", "count++;", "Serial.println(count);\n  if (digitalRead(4)) count = 0;");
  await open("#/own");
  await paste(page, discards);
  assert.equal(await check(page), "safe");
  await sees(page, ".verdict.warn > p:first-child", /^Safe, but only if \w/);
  assert.equal(await page.locator("[data-shared=count]").getAttribute("class"), "conditional");
  await paste(page, discards.replace("count = 0;", "$& // ringside: intended"));
  assert.equal(await check(page), "safe");
  await sees(page, ".verdict.good", "1 finding is set aside");
});

pageTest("an unknown says what to do next", async ({ page, open }) => {
  await open("#/own");
  await paste(page, "#include <Tachometer.h>\nTachometer wheel(2);\nvoid setup() { wheel.begin(); }\nvoid loop() { Serial.println(wheel.rpm()); }\n");
  assert.equal(await check(page), "unknown");
  await sees(page, ".verdict", /What to do next: \w/);
});
