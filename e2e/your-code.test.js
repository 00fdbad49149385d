import assert from "node:assert/strict";
import { mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { inRoot, scratch } from "../tools/workspace.js";
import { PHONE, enter, openFile, press, sees } from "./support/browser.js";
import { downloaded, pageTest, untilDropped } from "./support/harness.js";
import { check, editor, example, paste, showCulprit, verdictOf } from "./support/your-code.js";

const [COUNTED, PLAIN] = [example("template.hpp"), example("plain.c")];
const REPAIRED = `#include <util/atomic.h>\n${COUNTED.replace(/count = count . 1;/g, "ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { $& }")}`;
const isChecker = (file) => /compiler|verifier|your-code-worker/.test(file);
const draft = (page) => page.evaluate(() => localStorage.getItem("ringside.draft"));

async function linkOf(page) {
  await press(page, "Share");
  const link = await page.getByLabel("The link", { exact: true }).inputValue();
  await press(page, "Share");
  return link;
}

pageTest("a pasted template fails, is stepped to its lost update, is repaired, and travels by link", async ({ page, open, site }) => {
  await open("#/own");
  await paste(page, COUNTED);
  await sees(page, "button.check", /downloads 2\d MB/);
  assert.deepEqual(site.requests.filter(isChecker), []);
  assert.equal(await check(page), "fails");
  await sees(page, ".glue", /guessed.*Queue<uint8_t, 4>.*push/s);
  await sees(page, ".finding", "Keep a count");

  while (!(await page.locator(".playback .verdict.bad").count())) {
    const before = await page.locator(".playback .timeline").innerHTML();
    await press(page, "Redo");
    await page.waitForFunction((old) => document.querySelector(".playback .timeline").innerHTML !== old, before);
  }
  await sees(page, ".playback .pane.main :is(.latest, .paused)", "count = count");
  await sees(page, ".playback .variables", "count");
  const [sentence, failingLink] = [await page.locator(".narration").innerText(), await linkOf(page)];

  await paste(page, REPAIRED);
  assert.equal(await page.locator("[data-verdict]").count(), 0, "an old verdict never stands beside new code");
  assert.equal(await check(page), "safe");
  const safeLink = await linkOf(page);
  await page.reload();
  await sees(page, ".source", "ATOMIC_BLOCK");
  await sees(page, "button.check", /^Check$/);

  const saved = await draft(page);
  await page.goto(failingLink);
  await sees(page, "h1", "Shared code");
  await paste(page, "// my notes");
  assert.equal(await draft(page), saved);

  const fresh = await (await page.context().browser().newContext({ serviceWorkers: "block" })).newPage();
  site.requests.length = 0;
  await fresh.goto(failingLink);
  await sees(fresh, "button.check", "downloads");
  assert.deepEqual(site.requests.filter(isChecker), []);
  assert.equal(await check(fresh), "fails");
  await sees(fresh, ".narration", sentence);
  await fresh.goto(safeLink);
  await sees(fresh, ".source", "ATOMIC_BLOCK");
  assert.equal(await check(fresh), "safe");
  await fresh.context().close();
});

pageTest("the sketch that the page starts on fails, has its lines marked, and is repaired with one button", async ({ page, open }) => {
  await open("#/own");
  assert.equal(await check(page), "fails");
  await sees(page, ".finding", "pulses can lose an update: line 15 reads it, and line 16 then stores it.");
  await sees(page, "[data-shared=pulses]", /main, onPulse.*fails/s);
  assert.deepEqual(await page.locator(".harmed-line").allInnerTexts(), ["  unsigned int counted = pulses;", "  pulses = 0;"]);
  assert.equal(await page.locator(".shared-name").count(), 4);
  await showCulprit(page);
  await sees(page, ".playback .pane.main .latest", "pulses = 0;");
  await sees(page, ".playback .byte-row", "pulses");
  await press(page, "Apply the repair");
  await sees(page, "[data-verdict=safe]", "pulses");
  assert.match(await draft(page), /noInterrupts/);
  await press(page, "Watch the same interrupt come again ↓");
  await sees(page, ".playback .pane.main", "noInterrupts");
  await press(page, "Undo the repair");
  await sees(page, "[data-verdict=fails]", "pulses");
  assert.doesNotMatch(await draft(page), /noInterrupts/);
});

pageTest("the board picker changes the verdict on a wide counter, and says so", async ({ page, open }) => {
  await open("#/own");
  await paste(page, example("pulses.ino").replace("  pulses = 0;\n", ""));
  assert.equal(await check(page), "fails");
  await sees(page, ".finding", "safe on an ESP32, and torn on an Uno");
  await page.getByLabel("Board").selectOption("ESP32");
  assert.equal(await check(page), "safe");
});

pageTest("a folder is checked without its vendor's sources, and leaves the draft alone", async ({ page, open }) => {
  const folder = scratch("project");
  const files = { "Core/Src/main.c": readFileSync(inRoot("cases/boards/hal-receive-counted.c")), "Drivers/STM32F4xx_HAL_Driver/Src/stm32f4xx_hal.c": "#error" };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(`${folder}/${name}`), { recursive: true });
    writeFileSync(`${folder}/${name}`, text);
  }
  await open("#/own");
  await paste(page, "// mine");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open a folder")]);
  await chooser.setFiles(folder);
  await sees(page, ".source", "HAL_UART_RxCpltCallback");
  assert.equal(await check(page), "fails");
  await press(page, "My draft");
  await sees(page, ".source", "// mine");
});

pageTest("a library's folder joins a draft that includes it, and a folder of programs asks which", async ({ page, open }) => {
  const openFolder = async (folder) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open a folder")]);
    await chooser.setFiles(inRoot("cases/programs/building", folder));
  };
  await open("#/own");
  await paste(page, readFileSync(inRoot("cases/programs/building/installed-library/Arduino/flow/flow.ino"), "utf8"));
  await openFolder("installed-library/Arduino/libraries/Counter");
  await sees(page, ".source", /sketch\.ino.*Counter\.cpp/s);
  assert.equal(await check(page), "fails");
  await openFolder(".");
  await sees(page, ".source", "Which one do you want to check?");
  await press(page, "pio-uno");
  await sees(page, ".source", "lcd.print(counterTake())");
  assert.equal(await check(page), "fails");
});

pageTest("each example gets its verdict, and the changes that they suggest break them", async ({ page, open }) => {
  const verdicts = { "plain.c": "safe", "pulses.ino": "fails", "serial.c": "safe", "sketch.ino": "fails", "template.hpp": "fails" };
  assert.deepEqual(readdirSync(inRoot("web/your-code/examples")).sort(), Object.keys(verdicts));
  for (const [name, verdict] of Object.entries(verdicts)) {
    await open(`#/own?v=1&example=${name}`);
    assert.equal(await check(page), verdict, name);
  }
  await open("#/own");
  await paste(page, PLAIN.replace("slots[at] = byte;\n    tail = next;", "tail = next;\n    slots[at] = byte;"));
  assert.equal(await check(page), "fails");
  await paste(page, example("serial.c").replace("    uint8_t next", "    uint8_t idle = head == tail;\n$&").replace("UCSR0B |=", "if (idle) $&"));
  assert.equal(await check(page), "fails");
});

pageTest("the keyboard alone checks a ring on a phone, and schedules it by hand", async ({ page, open }) => {
  await open("#/own");
  await paste(page, PLAIN);
  await page.keyboard.press("Control+Enter");
  assert.equal(await verdictOf(page), "safe");
  for (let tabs = 0; (await page.evaluate(() => document.activeElement.textContent)) !== "Step through it ↓"; tabs++) {
    assert.ok(tabs < 20, "Tab is trapped");
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  await sees(page, ".narration", "Nothing has run");
  for (const key of "mmmmmmi") await page.keyboard.press(key);
  await sees(page, ".narration", /The ISR.*item 1/);
}, { viewport: PHONE });

pageTest("a compile error is marked at its line in its own file, and users' text stays text", async ({ page, open }) => {
  await open("#/own");
  await openFile(page, "<img src=x>.h", Buffer.from("\uFEFF// é\r\n#error <img src=x>\r\n", "utf16le"));
  await openFile(page, "ring.c", PLAIN);
  assert.equal(await check(page), "refused");
  await press(page, "<img src=x>.h, line 2");
  await sees(page, ".source .cm-line:has(.cm-lintRange-error)", "#error <img src=x>");
  assert.equal(await page.locator("main img:not(.cm-widgetBuffer)").count(), 0);
  await openFile(page, "ring.elf", Buffer.from([0x7f, 0x45, 0x4c, 0x46, 0, 0, 1]));
  await sees(page, ".alert", "ring.elf could not be opened, because it is not text");
  await openFile(page, "huge.c", " ".repeat(20_000_001));
  await sees(page, ".alert", "limit of 20 MB");
  assert.equal(await page.locator(".tab").count(), 2);
});

pageTest("dropped files are opened, and code with no ring in it is refused with a start for the glue", async ({ page, open }) => {
  await open("#/own");
  await editor(page).evaluate((element) => {
    const dataTransfer = new DataTransfer();
    ["a.c", "b.h"].forEach((name) => dataTransfer.items.add(new File([`int in_${name[0]};`], name)));
    element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await sees(page, ".files", /a\.c.*b\.h/);
  assert.equal(await check(page), "refused");
  await sees(page, ".glue", "Put the item in");
  await editor(page, "Glue").press("Control+a");
  await page.keyboard.press("Delete");
  assert.equal(await check(page), "refused");
  await sees(page, ".glue", "Put the item in");
});

pageTest("a file opened beside an example goes to the draft, so the example is not what is checked", async ({ page, open }) => {
  await open("#/own?v=1&example=plain.c");
  await openFile(page, "mine.hpp", COUNTED);
  await sees(page, ".origins [aria-current]", "My draft");
  assert.deepEqual([await page.locator(".tab").allInnerTexts(), await check(page)], [["mine.hpp"], "fails"]);
  await editor(page).press("Control+End");
  await page.keyboard.type("// typed without a pause");
  await page.reload();
  await sees(page, ".source", "// typed without a pause");
});

pageTest("a repair of a lesson counts, but not by changing the question", async ({ page, open }) => {
  await open("#/lessons/publish-early");
  await press(page, "I think it cannot be broken");
  await page.getByRole("link", { name: "Repair it yourself" }).click();
  assert.equal(await check(page), "fails");
  await showCulprit(page);
  await page.getByLabel("Who puts items in").selectOption("The ISR");
  assert.equal(await check(page), "safe");
  await sees(page, ".finding", "counts as a repair only");
  await page.getByLabel("Who puts items in").selectOption("Main");
  const source = await page.evaluate(() => JSON.parse(localStorage.getItem("ringside.draft.lesson.publish-early.main")).files[0].text);
  await paste(page, source.replace(/( +tail = next;.*\n)((?: +slots.*\n)+)/, "$2$1"));
  assert.equal(await check(page), "safe");
  await sees(page, ".finding", "You repaired it");
  assert.equal(await draft(page), null);
  await page.getByRole("link", { name: "All lessons" }).click();
  await sees(page, ".lesson-link[href$=publish-early]", "repaired");
});

pageTest("a failed download and a cancelled search lose nothing, and can be tried again", async ({ page, open, site }) => {
  const [version] = readdirSync(inRoot("dist/compiler"));
  site.edits.set(`compiler/${version}/llvm.core.wasm.part-a`, () => "<html>Sign in to this network</html>");
  await open("#/own");
  await paste(page, PLAIN.replace("#define SLOTS 4", ""));
  await enter(page, "Defines", "-DSLOTS=256");
  assert.match(await check(page), /could not be downloaded/);
  site.edits.clear();
  await page.getByRole("button", { name: "Try again" }).click();
  await sees(page, ".finding", /Searching: \d{5,} states/, 60_000);
  await press(page, "Cancel");
  await enter(page, "Defines", "SLOTS=2");
  assert.equal(await check(page), "safe");
});

pageTest("too little memory gets a message", async ({ page, open, site }) => {
  site.edits.set("your-code-worker.js", (script) => `WebAssembly.Instance = function () { throw new RangeError("Out of memory"); };${script}`);
  await open("#/own?v=1&example=plain.c");
  assert.match(await check(page), /too little memory/);
  await sees(page, "button.check", "Try again");
});

pageTest("the compiler is not in the first visit, and once fetched it outlives a release and works offline", async ({ page, open, site }) => {
  await open("#/own?v=1&example=plain.c");
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  assert.deepEqual(site.requests.filter(isChecker), []);
  assert.equal(await check(page), "safe");
  const [oldCache] = await page.evaluate(() => caches.keys());
  site.requests.length = 0;
  site.edits.set("service-worker.js", (script) => script.replace('VERSION = "', 'VERSION = "2'));
  await page.reload();
  await untilDropped(page, oldCache);
  assert.deepEqual(site.requests.filter((file) => file.startsWith("compiler")), []);
  site.state.isDown = true;
  await open("#/own?v=1&example=sketch.ino");
  assert.equal(await check(page), "fails");
}, { serviceWorkers: "allow" });

pageTest("a ring too long for a link travels as a file, and a damaged link or draft says so", async ({ page, open }) => {
  await open("#/own");
  const noise = Array.from({ length: 3000 }, (_, line) => `// ${Math.sin(line)}`).join("\n");
  await paste(page, `${PLAIN}${noise}`);
  await press(page, "Share");
  await sees(page, ".share", "too long for a link");
  const file = await downloaded(page, () => press(page, "Save as a file"));
  await paste(page, "// mine");
  await openFile(page, "ringside-ring.json", file);
  await sees(page, ".source", "ring_put");
  assert.match(await draft(page), /mine/);

  await open("#/own?v=1&ring=eJyrVipLLSrOzM9TsjLU");
  await sees(page, ".alert", "damaged or cut short");
  await sees(page, ".source", "// mine");
  await page.evaluate(() => localStorage.setItem("ringside.draft", '{"version":4}'));
  await open("#/own");
  await sees(page, ".alert", "newer release");
  assert.equal(await page.evaluate(() => localStorage.getItem("ringside.draft.unreadable")), '{"version":4}');
});

pageTest("a link of draft format 2 stands at the same access of the same run", async ({ page, open }) => {
  const files = [{ name: "sketch.ino", text: example("sketch.ino") }];
  const shared = { version: 2, files, glue: null, cpu: "avr", role: null, defines: "", run: ["miV0.miV0.miV0.m2iV0.m2iV0.m3iV0.m3B0.3.", 7] };
  await open(`#/own?v=2&ring=${deflateSync(JSON.stringify(shared)).toString("base64url")}`);
  await check(page);
  await sees(page, ".playback", "Main loads readings[0], which is 0");
});

pageTest("built without Node, the page says what is missing", async ({ page, open, site }) => {
  site.edits.set("your-code.js", () => null);
  await open("#/own");
  await sees(page, ".alert", "Install Node.js");
}, { expectsErrors: true });

test("no file is above 10 MB, and the licences are there", () => {
  const sizes = readdirSync(inRoot("dist"), { recursive: true }).map((file) => statSync(inRoot("dist", file)).size);
  assert.ok(Math.max(...sizes) < 10e6);
  assert.match(readFileSync(inRoot("dist/licences.txt"), "utf8"), /@codemirror\/view.*avr8js.*LLVM Exceptions/s);
});

pageTest("Ctrl+Enter checks what was pasted an instant before it", async ({ page, open }) => {
  await open("#/own");
  await paste(page, PLAIN, "Your code", { key: "Enter", ctrlKey: true });
  assert.equal(await verdictOf(page), "safe");
});
