import assert from "node:assert/strict";
import { sees } from "./support/browser.js";
import { pageTest } from "./support/harness.js";
import { check, editor } from "./support/your-code.js";
import { zipped } from "./support/zip.js";

const SKETCH = zipped({
  "Fan-main/README.md": "A fan.",
  "Fan-main/Fan.ino": "#include <Tacho.h>\nvoid setup() { startTacho(); }\nvoid loop() { show(); }\n",
  "Fan-main/show.ino": "void show() { Serial.println(turns); }\n",
});
const LIBRARY = zipped({
  "Tacho/library.properties": "name=Tacho\n",
  "Tacho/src/Tacho.h": "extern volatile long turns;\nvoid startTacho();\n",
  "Tacho/src/Tacho.cpp": "#include <Arduino.h>\nvolatile long turns;\nvoid onTurn() { turns++; }\nvoid startTacho() { attachInterrupt(0, onTurn, RISING); }\n",
});

async function drop(page, name, bytes) {
  await editor(page).evaluate((element, [fileName, content]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(content)], fileName));
    element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, [...bytes]]);
}

pageTest("a dropped .zip opens as its sketch, a zipped library joins it, and a broken one changes nothing", async ({ page, open }) => {
  await open("#/own");
  await drop(page, "Fan-main.zip", SKETCH);
  await sees(page, ".files", /Fan\.ino.*show\.ino/);
  assert.equal(await page.locator(".tab").count(), 2);
  assert.equal(await check(page), "unknown");

  await drop(page, "Tacho.zip", LIBRARY);
  await sees(page, ".files", /Fan\.ino.*Tacho\.cpp/s);
  assert.equal(await check(page), "fails");
  await sees(page, ".finding", /turns.* can be torn/);

  const tabs = await page.locator(".tab").allInnerTexts();
  await drop(page, "Broken.zip", SKETCH.subarray(0, 40));
  await sees(page, ".alert", "Broken.zip");
  assert.deepEqual(await page.locator(".tab").allInnerTexts(), tabs);
});
