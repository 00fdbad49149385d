import assert from "node:assert/strict";
import { pageTest } from "./support/harness.js";
import { editor } from "./support/your-code.js";

const PAGES = ["#/?v=1&step=opening", "#/?v=1&step=torn", "#/playground", "#/lessons", "#/lessons/shared-count", "#/own", "#/lab", "#/lab/receive", "#/lab/sound", "#/board", "#/virtual", "#/help"];

/** Runs in the page. Every rule that is in force and matches something, in the order of the cascade. */
function rulesInForce() {
  const inForce = (rules) => [...rules].flatMap((rule) => (rule.media ? (matchMedia(rule.media.mediaText).matches ? inForce(rule.cssRules) : []) : [rule]));
  const sheets = [...document.styleSheets].filter((sheet) => matchMedia(sheet.media.mediaText || "all").matches);
  const matches = ({ selectorText }) => selectorText && document.querySelector(selectorText.replace(/::[a-z-]+/g, ":is(*)"));
  // The editor writes a sheet of its own.
  return [...new Set(sheets.flatMap((sheet) => inForce(sheet.cssRules)).filter(matches).map((rule) => rule.cssText))].filter((rule) => !/ͼ|\.cm-|:hover|:focus/.test(rule));
}

async function stylesOf(page) {
  // On a busy machine, the editor colours the end of its text a little later.
  if (page.url().includes("#/own")) await editor(page).locator(".literal").first().waitFor();
  return page.evaluate(rulesInForce);
}

pageTest("a page has the same styles after a visit to every other", async ({ page, open }) => {
  const alone = new Map();
  for (const address of PAGES) {
    await open(address);
    alone.set(address, { title: await page.title(), rules: await stylesOf(page) });
  }
  await open(PAGES[0]);
  for (const isFirstRound of [true, false]) {
    for (const [address, { title, rules }] of [...alone].toReversed()) {
      await page.locator(".page").evaluate((left) => left.setAttribute("data-left", ""));
      await page.evaluate((hash) => (location.hash = hash), address);
      await page.waitForFunction((expected) => document.title === expected && document.querySelector(".page:not([data-left])"), title);
      if (!isFirstRound) assert.deepEqual(await stylesOf(page), rules, address);
    }
  }
});
