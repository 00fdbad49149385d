// One browser and one host for a test file, and a fresh page for each test.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { LAPTOP, untilReady, launch } from "./browser.js";
import { serveSite } from "./server.js";

/** Few pages live long enough to repay the optimising of their wasm. */
const QUICK_WASM = "--js-flags=--no-wasm-tier-up --no-wasm-dynamic-tiering";

let browser, site;
before(async () => ([browser, site] = await Promise.all([launch([QUICK_WASM]), serveSite()])));
after(async () => {
  await browser.close();
  site.close();
});

/** Fails on any console error, and on any request to another origin. */
export function pageTest(name, body, { expectsErrors = false, ...options } = {}) {
  test(name, async (t) => {
    const context = await browser.newContext({ viewport: LAPTOP, serviceWorkers: "block", reducedMotion: "reduce", ...options });
    t.after(() => context.close());
    site.edits.clear();
    site.state.isDown = false;
    site.requests.length = 0;
    const [errors, strays] = [[], []];
    context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    context.on("weberror", (error) => errors.push(String(error.error())));
    context.on("request", (request) => request.url().includes(new URL(site.url).origin) || strays.push(request.url()));
    const page = await context.newPage();
    const open = async (address) => {
      await page.goto("about:blank");
      await page.goto(site.url + address);
      await untilReady(page);
    };
    await body({ page, open, site, t });
    assert.deepEqual([...(expectsErrors ? [] : errors), ...strays], []);
  });
}

export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return Buffer.concat(await (await download.createReadStream()).toArray()).toString("latin1");
}

/** Waits for a new release's service worker to drop the old one's cache. */
export async function untilDropped(page, oldCache) {
  for (let waits = 0; await page.evaluate((name) => caches.has(name), oldCache); waits++) {
    assert.ok(waits < 150, "the old release was never dropped");
    await page.waitForTimeout(100);
  }
}
