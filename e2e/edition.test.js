// The readable edition, in a browser. web/edition/tests checks its words, links and anchors.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { inRoot, sample } from "../tools/workspace.js";
import { LAPTOP, PHONE, press, sees, untilReady } from "./support/browser.js";
import { pageTest } from "./support/harness.js";

const PAGES = readdirSync(inRoot("dist/read")).filter((name) => name.endsWith(".html"));
const MOST_BYTES = 60_000;

/** @param {string} name @returns {string} */
const source = (name) => readFileSync(inRoot("dist/read", name), "utf8");

/** Between them, these have most kinds of part. `./dev test all` takes every page and every figure. */
const VARIED = ["chapter-4.html", "class-sheet.html", "index.html", "tx-resend.html"];

/** @param {string} name @returns {string} */
const kindOf = (name) => (VARIED.includes(name) ? name : "any other");

/** @param {import("playwright-core").Page} page @returns {Promise<void>} */
const unfold = (page) => page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));

test("no page weighs more than 60 kB gzipped, with its style sheet and script", () => {
  const weight = (name) => gzipSync(source(name)).length;
  assert.ok(PAGES.length > 50);
  assert.deepEqual(PAGES.filter((name) => weight(name) + weight("edition.css") + weight("try-it.js") > MOST_BYTES), []);
});

for (const name of sample(PAGES, kindOf)) {
  pageTest(`${name}: axe finds nothing and nothing scrolls sideways, on a laptop in light and a phone in dark`, async ({ page, site }) => {
    await page.goto(`${site.url}read/${name}`);
    await unfold(page);
    await page.evaluate(axe.source);
    for (const [viewport, colorScheme] of [[LAPTOP, "light"], [PHONE, "dark"]]) {
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
      assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), []);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
    }
  });
}

pageTest("with scripts off, a reader gets from the app to a lesson, a definition and the answer", async ({ page, site }) => {
  await page.goto(site.url);
  await page.getByRole("link", { name: "can be read without it" }).click();
  await page.getByRole("link", { name: "My count of items drifts" }).click();
  await press(page, "producer");
  assert.match(await page.locator(":popover-open").innerText(), /puts items in/);
  await press(page, "Close");

  const why = page.getByText("This is called a lost update");
  assert.equal(await why.isVisible(), false);
  await page.getByText("The answer").first().click();
  assert.equal(await why.isVisible(), true);
  await page.getByRole("link", { name: "Try it" }).nth(1).click();
  assert.match(page.url(), /ringside\/#\/lessons\/shared-count\?v=1&producer=main&run=m15imi2&at=15$/);
}, { javaScriptEnabled: false });

pageTest("on paper the answers are unfolded, and the class sheet is one page and its answers another", async ({ page, site }) => {
  await page.emulateMedia({ media: "print" });
  await page.goto(`${site.url}read/shared-count.html`);
  assert.ok(await page.getByText("This is called a lost update").evaluate((why) => why.checkVisibility()));
  assert.equal(await page.getByRole("link", { name: "Try it" }).count(), 0);
  await page.goto(`${site.url}read/class-sheet.html`);
  for (const format of ["A4", "Letter"]) {
    assert.equal(String(await page.pdf({ format })).match(/\/Type \/Page\b/g).length, 2, format);
  }
}, { javaScriptEnabled: false });

/** Runs in the page. All that a picture says, in words and in paint. @param {Element} picture */
const drawn = (picture) => ({
  spoken: picture.querySelector("svg.ring").getAttribute("aria-label"),
  words: [...picture.querySelectorAll("svg.ring text, .variable, .item, .register")].map((part) => part.textContent),
  paints: [...picture.querySelectorAll(".paint")].map((part) => part.getAttribute("fill")),
});

const FIGURES = PAGES.flatMap((name) => Array.from(source(name).matchAll(/class="wide moment"/g), (_, at) => ({ name, at })));

for (const { name, at } of sample(FIGURES, (figure) => kindOf(figure.name))) {
  pageTest(`${name}, figure ${at + 1}: Try it loads the stage in its place, at the same moment`, async ({ page, site }) => {
    await page.goto(`${site.url}read/${name}`);
    await unfold(page);
    assert.deepEqual(site.requests.filter((file) => !/^read\/|^icon/.test(file)), []);
    const figure = page.locator("figure.moment").nth(at);
    const still = await figure.locator(".still").evaluate(drawn);
    await figure.getByRole("link", { name: "Try it" }).click();
    assert.deepEqual(await figure.locator("iframe").contentFrame().locator(".stage-picture").evaluate(drawn), still);
    assert.equal(await figure.locator(".still").isVisible(), false);
  });
}

pageTest("the stage in a figure starts again, takes the keys, and gives way to the picture", async ({ page, site }) => {
  await page.goto(`${site.url}read/chapter-1.html`);
  await page.getByRole("link", { name: "Try it" }).last().click();
  await sees(page.frameLocator("iframe"), ".narration", "nobody asked for");
  await press(page, "Run it from the start");
  const stage = await (await page.locator("iframe").elementHandle()).contentFrame();
  await untilReady(stage);
  await page.keyboard.press("m");
  await sees(stage, ".narration", "Main writes the first byte");
  await press(page, "Back to the picture");
  assert.equal(await page.locator("iframe").count(), 0);
  assert.equal(await page.evaluate(() => document.activeElement.textContent), "Try it");
});

pageTest("a lesson and a chapter each lead to their article, and back", async ({ page, open }) => {
  await open("#/lessons/two-values");
  await page.getByRole("link", { name: "Read this lesson as an article" }).click();
  await sees(page, "h1", "My clock sometimes jumps back");
  await page.getByRole("link", { name: "Open in the app" }).click();
  await sees(page, "h1", "Minutes and seconds");

  await open("#/?v=1&step=wrap");
  await page.locator(".chapters .current").click();
  await page.getByRole("link", { name: "Read this chapter as an article" }).click();
  await sees(page, ".place", "Chapter 3");
  await page.getByRole("link", { name: "Open in the app" }).click();
  await sees(page, "h1", "Room for several");
});

pageTest("Embed this gives HTML that shows the same moment in another page", async ({ page, open, site }) => {
  await open("#/lessons/shared-count");
  await press(page, "Step main");
  const sentence = await page.locator(".narration").innerText();
  await press(page, "Embed this");
  const html = await page.getByLabel("The HTML to embed").inputValue();
  await page.goto(`${site.url}read/glossary.html`);
  await page.setContent(html);
  const stage = page.frameLocator("iframe");
  assert.equal(await stage.locator(".narration").innerText(), sentence);
  assert.equal(await stage.locator(".masthead").count(), 0);
});
