import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inRoot } from "../tools/workspace.js";
import { LAPTOP, PHONE, press, sees } from "./support/browser.js";
import { downloaded, pageTest } from "./support/harness.js";

const title = (page) => page.locator("h1").innerText();
const chapter = async (page) => (await page.locator(".chapters .current").innerText()).replace("Chapter ", "");
const isOver = async (page) => (await page.locator(".next").count()) === 0;

pageTest("a clicker goes through every chapter, and each is then marked done", async ({ page, open }) => {
  await open("");
  const [chapters, places] = [new Set(), new Set()];
  for (let presses = 0; !(await isOver(page)); presses++) {
    assert.ok(presses < 400);
    await page.keyboard.press("PageDown");
    chapters.add(await chapter(page));
    for (const x of await page.evaluate(() => [...document.querySelectorAll(".next")].map((next) => next.getBoundingClientRect().x))) places.add(Math.round(x));
  }
  assert.ok(places.size <= 2, "the button that leads on moves about");
  const names = ["The problem", "The lock", "A queue", "Why it needs no lock", "Keeping a steady pace", "Take it with you", "Serial ports", "More than one interrupt"];
  assert.deepEqual([...chapters], names.map((name, at) => `${at + 1}: ${name}`));
  await page.locator(".chapters .current").click();
  assert.equal(await page.locator("#chapter-list button", { hasText: "done" }).count(), 8);
  await page.keyboard.press("Escape");
  const last = await title(page);
  for (let presses = 0; (await title(page)) === last; presses++) {
    assert.ok(presses < 30);
    await page.keyboard.press("PageUp");
  }
});

pageTest("random presses all through the course never reach a dead end", async ({ page, open }) => {
  await open("");
  let seed = 7;
  const random = (count) => (seed = (seed * 48271) % 0x7fffffff) % count;
  const step = () => page.evaluate(() => document.querySelector("h1").innerText);
  const controls = page.locator(".course button:visible:not([aria-disabled], [popovertarget], .term, .history *, .next, .take-away .pane *)");
  for (let beats = 0; !(await isOver(page)); beats++) {
    assert.ok(beats < 60);
    const before = await step();
    for (let presses = 0; presses < 5 && (await controls.count()); presses++) await controls.evaluateAll((all, pick) => all[pick % all.length]?.click(), random(1000));
    for (let presses = 0; !(await isOver(page)) && (await step()) === before; presses++) {
      assert.ok(presses < 20, `there is no way on from “${before}”`);
      await page.locator(".next").click();
    }
  }
  await sees(page, "h1", "Half at a time");
});

pageTest("a learner does every chapter by touch, as its text says", async ({ page, open }) => {
  await open("");
  const tap = (name) => page.getByRole("button", { name, exact: true }).first().tap();
  const tapTheEnd = async (slider) => slider.tap({ position: { x: (await slider.boundingBox()).width - 2, y: 10 } });
  const NAMES = { m: "Step main", i: "Fire interrupt", r: "Run main", p: "Put", t: "Take", s: "Step ISR", f: "Finish a byte", g: "Fire in every gap", 0: "It takes nothing", 1: "It takes an item" };
  const beats = [
    ["mmmi", "LED shows cyan"], ["mi", "nobody asked for"],
    ["mmimmm", "LED shows cyan"], ["mi", "wait for ever"], ["mmmmmm", "cannot store yellow"], ["rrri", "LED shows cyan"],
    ["pptt", "Item 2, the oldest"], ["pt", "head moves on to 3"], ["pp", "Item 5 goes into slot 0"], ["pp", "full"],
    ["pt", "Slot 0 is main's again"], ["mimi", "no territory"], ["mm0i", "takes item 3"], ["mmi", "copy does not show it"], ["e", "takes item 2"], ["g"],
    ["mmi", "torn item"], ["iimi", "a second time"], ["mii", "nobody has written"], ["ririi", "Main hangs"], [""], [""],
    ["ririr0i", "enabled false"], ["mmmr", "enabled"], ["ir", "publishes item 5"], ["iii1i", "consume_every to 2"], ["irrrrii", "takes item 6"], [""],
  ];
  const feedback = [];
  await tap("Find out why");
  for (const [taps, sentence] of beats) {
    for (const letter of taps) {
      if (letter === "e") await tapTheEnd(page.getByRole("slider", { name: "Position in the run" }));
      else await tap(NAMES[letter]);
      if (/\d/.test(letter)) feedback.push(await page.locator(".feedback > strong").innerText());
    }
    if (sentence) {
      await sees(page, ".narration", sentence);
      await page.locator(".done").waitFor();
    }
    if (await page.locator(".check").count()) {
      await tap("Try every schedule");
      await sees(page, ".verdict", /Safe\. .* \d+ states/);
      await sees(page, ".verdict", (await chapter(page)).startsWith("5") ? "with pacing" : "no pacing");
    }
    await tap("Next");
  }
  assert.deepEqual(feedback, ["Not quite. It takes an item.", "✓ Yes. It takes nothing.", "Not quite. It slows itself down."]);
  assert.equal(await downloaded(page, () => tap("Download")), readFileSync(inRoot("firmware/sketch/Colours/Colours.ino"), "latin1"));

  for (let screens = 0; screens < 5; screens++) await tap("Next");
  await sees(page, "h1", "Why it needs no lock");
  assert.equal(await page.locator(".story ol li").count(), 4);
  const serial = [["rrf", "finishes sending item 1"], ["rrfr", "writes item 4"], ["ri", "writes item 1"], ["i", "interrupt off"], ["rirr", "still full"], ["fififi", "interrupt off"], ["iiii", "drop item 4"]];
  for (const [taps, sentence] of serial) {
    await tap("Next");
    for (const letter of taps) await tap(NAMES[letter]);
    await sees(page, ".narration", sentence);
    await page.locator(".done").waitFor();
  }
}, { viewport: PHONE, hasTouch: true, isMobile: true });

pageTest("the first screen has no code and two ways in, and a learner who comes back lands where they were", async ({ page, open }) => {
  await open("");
  assert.equal(await page.locator(".line, .timeline, .memory-slots").count(), 0);
  assert.equal(await page.getByRole("link", { name: "My sketch misbehaves" }).getAttribute("href"), "#/own");
  await press(page, "Find out why");
  await page.getByRole("link", { name: "why a ring needs no lock" }).click();
  await sees(page, "h1", "Two territories");
  await open("");
  await sees(page, "h1", "Two territories");
});

pageTest("a miss is told what happened, and a caption waits for the prediction", async ({ page, open }) => {
  await open("#/?v=1&step=torn&did=mmmi");
  await sees(page, ".hint", "Too late: the colour was already whole");
  await open("#/?v=1&step=publish&did=m");
  await sees(page, ".narration", "make your prediction");
  await press(page, "It takes an item");
  await sees(page, ".narration", "publishes");
});

pageTest("Next shows the conclusion of a press that is still playing, and does not skip it", async ({ page, open }) => {
  await page.clock.install();
  await open("#/?v=1&step=priming&did=pip");
  await page.clock.pauseAt(Date.now() + 60_000);
  await press(page, "Run main");
  assert.equal(await page.locator(".done").count(), 0);
  await page.keyboard.press("PageDown");
  await sees(page, ".done", "priming the pump");
});

pageTest("the keyboard keeps its place when the next step has another layout", async ({ page, open }) => {
  await open("#/?v=1&step=spare&did=pp");
  await page.locator(".next").focus();
  await page.keyboard.press("Enter");
  await sees(page, "h1", "Two territories");
  await page.keyboard.press("Enter");
  await page.waitForURL(/step=territories&did=p$/);
});

pageTest("the chapter menu opens at its button", async ({ page, open }) => {
  for (const viewport of [LAPTOP, PHONE]) {
    await page.setViewportSize(viewport);
    await open("#/?v=1&step=torn");
    await page.locator(".chapters .current").click();
    const [button, list] = await Promise.all([".chapters .current", "#chapter-list"].map((part) => page.locator(part).boundingBox()));
    assert.ok(Math.abs(list.x - button.x) < 10 && Math.abs(list.y - button.y - button.height) < 10);
  }
});

pageTest("on a phone a wrong answer leaves the heading whole, and a reload keeps the listing", async ({ page, open }) => {
  await open("#/?v=1&step=spot");
  await press(page, "Next");
  await press(page, "head = after(at);");
  await sees(page, ".answer", "still breaks");
  const [heading, room] = await Promise.all(["h1", ".scroller"].map((part) => page.locator(part).boundingBox()));
  assert.ok(heading.y >= room.y - 1);
  await page.reload();
  await sees(page, "h1", "swap jobs");
  const [main, isr] = await Promise.all([".badge.main", ".badge.isr"].map((part) => page.locator(part).boundingBox()));
  assert.ok(isr.x < main.x, "the producer stands on the left");
}, { viewport: PHONE });

pageTest("the checker judges the last questions, and shows a wrong answer breaking, step by step", async ({ page, open }) => {
  await open("#/?v=1&step=order");
  const down = async (times) => {
    for (let moves = 0; moves < times; moves++) await press(page, "Move down: tail = next;");
    await press(page, "Check my order");
  };
  await down(0);
  await sees(page, ".answer", "does not compile");
  await press(page, "Move up: uint8_t next = after(at);");
  await down(3);
  await sees(page, ".narration .fault", "item");
  await page.getByRole("slider").fill("1");
  await sees(page, ".narration", "Main loads tail");
  await down(1);
  await sees(page, ".answer", "none breaks it");
  await press(page, "Next");
  await press(page, "slots[at] = item;");
  await sees(page, ".answer", "still breaks");
  await press(page, "if (next == tail) return false;");
  await sees(page, ".answer", "never looks full");
});

pageTest("reload and Back return to the same step", async ({ page, open }) => {
  await open("#/?v=1&step=room");
  for (const key of "mim") await page.keyboard.press(key);
  await page.waitForURL(/step=room&did=mim$/);
  await page.reload();
  await sees(page, ".narration", "Main loads head");
  await page.locator(".chapters .current").click();
  await press(page, "2 The lock");
  await page.goBack();
  await sees(page, ".narration", "Main loads head");
  await open("#/?v=1&step=room&did=xx");
  await sees(page, ".alert", "“did”");
});

pageTest("each link to the first release's walkthrough shows the step that it showed", async ({ page, open }) => {
  const sentences = ["Nothing has run", "sees an empty ring", "loads tail, which is 0", "stores r of item 1", "stores g of item 1", "stores b of item 1",
    "publishes item 1", "publishes item 2", "looks full", "takes item 3", "takes item 6"];
  for (const [beat, sentence] of sentences.entries()) {
    await open(`#/?v=1&beat=${beat}`);
    // Where a question is open, the caption waits for an answer.
    if (await page.locator(".question button").count()) await press(page, "It takes nothing");
    await sees(page, ".narration", sentence);
    assert.equal(await page.locator(".alert").count(), 0);
  }
});

pageTest("a new visitor reads coloured C with its declarations, and Rust is core's own source", async ({ page, open }) => {
  await open("#/?v=1&beat=6");
  await sees(page, ".latest", "tail = next;");
  await sees(page, ".shared", "volatile uint8_t head, tail;");
  await sees(page, ".pane.main", "uint8_t after(");
  await sees(page, ".line .keyword", "return");
  await press(page, "Rust");
  await sees(page, ".latest", "ring.store_tail(next);");
  const core = readFileSync(inRoot("core/src/queue.rs"), "utf8");
  const lines = await page.locator(".panes .line").allTextContents();
  assert.deepEqual(lines.filter((line) => !core.includes(line)), ["pub fn enqueue(…) {", "pub fn dequeue(…) {"]);
  await page.reload();
  await sees(page, ".latest", "ring.store_tail(next);");
});

pageTest("a variable in the text or the code lights up in the figure, and a term is one tap from its meaning", async ({ page, open }) => {
  await open("#/?v=1&step=empty&did=i");
  const lit = () => page.locator(".pointer").evaluateAll((all) => all.filter((own) => getComputedStyle(own).filter !== "none").map((own) => own.dataset.shows));
  assert.deepEqual(await lit(), []);
  await page.locator(".story [data-variable=head]").hover();
  assert.deepEqual(await lit(), ["head"]);
  await page.locator(".latest [data-variable=tail]").focus();
  assert.deepEqual(await lit(), ["tail"]);
  await sees(page, ".ring .test", "empty");
  await press(page, "consumer");
  await sees(page, ".definition:popover-open", "takes items out");
});

pageTest("an item travels from main to its slot, an interrupt stops main, and the row bends", async ({ page, open }) => {
  await open("#/?v=1&step=first-byte");
  await press(page, "Step main");
  const [start, end] = await page.locator(".travel circle").evaluate((dot) => [0, 500].map((time) => {
    dot.getAnimations().forEach((motion) => (motion.pause(), (motion.currentTime = time)));
    return dot.getBoundingClientRect().toJSON();
  }));
  const holds = (box, dot) => dot.x > box.x && dot.right < box.x + box.width && dot.y > box.y && dot.bottom < box.y + box.height + 8;
  assert.ok(holds(await page.locator(".badge.main").boundingBox(), start));
  assert.ok(holds(await page.locator(".slot.writing").boundingBox(), { ...end, x: end.x + 8, y: end.y + 8 }));
  await press(page, "Fire interrupt");
  await sees(page, ".badge.returned", "ISR");
  await open("#/?v=1&step=challenge&did=m");
  await press(page, "Step ISR");
  await sees(page, ".badge.main", "stopped");

  await open("#/?v=1&step=indices&did=pi");
  const shape = () => page.locator(".detailed").boundingBox().then((box) => box.height / box.width);
  assert.ok((await shape()) < 0.3);
  await press(page, "Next");
  await page.locator(".bending").waitFor({ state: "attached" });
  await page.locator(".bending").waitFor({ state: "detached" });
  assert.ok((await shape()) > 0.9);
}, { reducedMotion: "no-preference" });

pageTest("with motion reduced, a line shows where the item went", async ({ page, open }) => {
  await open("#/?v=1&step=second-byte&did=m");
  assert.ok(await page.locator(".trail").isVisible());
  await page.locator(".step").nth(1).click();
  await sees(page, ".narration", "Main loads tail");
});
