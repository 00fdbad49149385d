import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import axe from "axe-core";
import { sample } from "../tools/workspace.js";
import { LAPTOP, PHONE, press, sees } from "./support/browser.js";
import { FIRST_SCREEN, stillCopy } from "./support/first-screen.js";
import { pageTest, untilDropped } from "./support/harness.js";
import { SCENES, stage } from "./support/scenes.js";

const pageOf = (scene) => scene.hash.replace(/\?.*/, "").replace(/(lessons\/).*/, "$1") + (scene.hash.includes("example=") ? scene.hash.slice(-4) : "");

for (const scene of sample(SCENES, pageOf)) {
  pageTest(`${scene.name}: axe finds nothing and nothing scrolls sideways, at either size, light or dark`, async ({ page, site }) => {
    await stage(page, site.url, scene);
    await page.evaluate(axe.source);
    for (const viewport of [LAPTOP, PHONE]) {
      await page.setViewportSize(viewport);
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
        assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), []);
      }
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
    }
  });
}

pageTest("the keyboard alone reaches a lesson and answers it", async ({ page, open }) => {
  await open("#/");
  for (const name of ["Break it", "Start with", "I think it cannot"]) {
    const isThere = () => page.evaluate((text) => document.activeElement.matches("a, button") && document.activeElement.textContent.startsWith(text), name);
    for (let tabs = 0; tabs < 60 && !(await isThere()); tabs++) await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await page.waitForTimeout(100);
  }
  await sees(page, "[role=status]", "You were right");
  await page.keyboard.press("m");
  await sees(page, "[role=status]", "Main loads tail");
});

pageTest("the first chapter's text and figure are there before any wasm, just as the course then draws them", async ({ page, open, site }) => {
  await open("");
  assert.equal(readFileSync(FIRST_SCREEN, "utf8"), await stillCopy(page), "run ./dev pictures opening");
  const places = () => Promise.all(["h1", ".lamps"].map((part) => page.locator(part).boundingBox()));
  const live = await places();
  await page.route(/\.wasm/, () => {});
  await page.goto(site.url, { waitUntil: "commit" });
  await sees(page, ".promise", "will work in a moment");
  assert.deepEqual(await places(), live);
});

const BUILDS = /^ringside-(\w+)_bg/;

pageTest("the course, a lesson and a lab each load only a build of their own", async ({ open, site }) => {
  for (const [address, build] of [["", "course"], ["?embed#/lessons/baseline", "lessons"], ["#/playground", "lessons"], ["#/lab/sound", "labs"], ["#/help", "whole"]]) {
    site.requests.length = 0;
    await open(address);
    assert.deepEqual(site.requests.flatMap((file) => file.match(BUILDS)?.[1] ?? []), [build]);
    assert.deepEqual(site.requests.filter((file) => /your-code.js|emulator/.test(file)), []);
  }
});

pageTest("chapter 6 comes with the whole build, at the same step", async ({ page, open, site }) => {
  await open("#/?v=1&step=four-rules");
  await page.getByRole("link", { name: "take the sketch" }).click();
  await sees(page, ".pane-title", "Colours.ino");
  assert.deepEqual(site.requests.flatMap((file) => file.match(BUILDS)?.[1] ?? []), ["course", "whole"]);
});

pageTest("going to another build's page shows no blank frame, and Back returns to the same place", async ({ page, open }) => {
  await open("");
  await press(page, "Find out why");
  await press(page, "Step main");
  await page.evaluate(() => {
    window.blankFrames = 0;
    const look = () => {
      if (!document.querySelector(".page h1")) window.blankFrames++;
      requestAnimationFrame(look);
    };
    look();
  });
  await page.getByRole("link", { name: "Lab", exact: true }).click();
  await sees(page, "h1", "longest stall");
  assert.equal(await page.evaluate(() => document.activeElement.tagName), "MAIN");
  await page.goBack();
  await sees(page, ".narration", "first byte");
  assert.equal(await page.evaluate(() => window.blankFrames), 0);
  await page.keyboard.press("m");
  await page.waitForURL(/did=mm$/);
});

const bundles = (site) => site.requests.flatMap((file) => file.match(/^texts\/(.*)\.txt/)?.[1] ?? []).toSorted();

pageTest("a page fetches only its own text, and the later chapters come while the first is read", async ({ page, open, site }) => {
  await open("#/lessons/shared-count");
  assert.deepEqual(bundles(site), ["lesson-shared-count", "ring", "variants"]);
  site.requests.length = 0;
  await open("");
  assert.deepEqual(bundles(site), ["first-chapter", "ring"]);
  await Promise.all([page.waitForResponse(/later-chapters/), press(page, "Find out why")]);
});

/** Holds back the requests that match, until the function that it gives is called. */
async function holdBack(page, pattern) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}

pageTest("a page stays as it is until the next one's text has come", async ({ page, open }) => {
  const release = await holdBack(page, /later-chapters|lesson-no-full-check/);
  await open("#/lessons/baseline");
  const title = await page.locator("h1").innerText();
  await page.locator(".next-step a").click();
  await page.keyboard.press("m");
  await sees(page, ".narration", "Main loads");
  assert.equal(await page.locator("h1").innerText(), title);
  assert.match(page.url(), /no-full-check$/);

  await open("#/?v=1&step=torn");
  await page.locator(".chapters .current").click();
  await press(page, "3 A queue");
  await page.waitForURL(/step=queue/);
  await sees(page, "h1", "The timer does not wait");
  release();
  await sees(page, "h1", "Room for several");
});

pageTest("text that is missing, or is another release's, is not shown, and the page says so", async ({ page, open, site }) => {
  site.edits.set("texts/variants.txt", (text) => `another${text}`);
  await open("#/lessons/shared-count");
  await sees(page, ".alert", "could not be loaded");

  site.edits.clear();
  site.edits.set("texts/later-chapters.txt", () => null);
  await open("#/?v=1&step=torn");
  await page.locator(".chapters .current").click();
  await press(page, "3 A queue");
  await sees(page, ".alert", "could not be loaded");
  site.edits.clear();
  await page.reload();
  await sees(page, "h1", "Room for several");
}, { expectsErrors: true });

pageTest("a build that cannot be loaded says so", async ({ page, open, site }) => {
  await open("");
  site.edits.set("ringside-whole.js", () => null);
  await page.getByRole("link", { name: "Board", exact: true }).click();
  await sees(page, ".alert", "could not be loaded");
  site.edits.clear();
  await page.reload();
  await sees(page, "a[aria-current]", "Board");
}, { expectsErrors: true });

pageTest("it works offline after one visit, and a new release replaces the old", async ({ page, open, site }) => {
  await open("");
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const [oldCache] = await page.evaluate(() => caches.keys());
  site.edits.set("index.html", (html) => html.replace("<title>", "<meta name=second-release><title>"));
  site.edits.set("service-worker.js", (script) => script.replace('VERSION = "', 'VERSION = "2'));
  await page.reload();
  assert.equal(await page.locator("meta[name=second-release]").count(), 1);
  await untilDropped(page, oldCache);

  site.state.isDown = true;
  await open("?embed#/virtual");
  assert.equal(await page.locator("meta[name=second-release]").count(), 1);
  await press(page, "Play");
  await sees(page, ".verdict", "match", 60_000);
}, { serviceWorkers: "allow" });

pageTest("?embed shows one lesson alone, and keeps doing so as it is played", async ({ page, open }) => {
  await open("?embed#/lessons/shared-count");
  await press(page, "Step main");
  assert.match(page.url(), /\?embed#\/lessons\/shared-count\?.*run=m/);
  assert.equal(await page.getByRole("link").count(), 0);
});

pageTest("a panic shows a message", async ({ page, open }) => {
  await open("#/playground");
  await page.evaluate(() => (document.createElement = Node.prototype.cloneNode = () => { throw new Error("out of elements"); }));
  await page.keyboard.press("m");
  await sees(page, "[role=alert]", /Ringside has stopped.*panicked/s);
}, { expectsErrors: true });
