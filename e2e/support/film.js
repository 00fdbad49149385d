// The README's moving picture: watch it, break it, check your own.
import { inRoot, run, scratch } from "../../tools/workspace.js";
import { holding, takeOverFrames } from "./live-scene.js";
import { check, showCulprit } from "./your-code.js";
import { stage } from "./scenes.js";

/** The moments of a step's motion that become frames. */
const MOTION_MS = [0, 140, 280, 420];

/** @param {import("playwright-core").Browser} browser @param {string} url @returns {Promise<void>} */
export async function filmReadme(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1100, height: 740 } });
  const frames = [];
  const hold = async (hundredths) => {
    const path = scratch(`frame-${frames.length}.png`);
    await page.screenshot({ path });
    frames.push(["-delay", String(hundredths), path]);
  };
  const step = async (key, hundredths) => {
    await page.keyboard.press(key);
    for (const ms of (await page.locator(".travel").count()) ? MOTION_MS : []) {
      await page.evaluate((time) => document.getAnimations().forEach((motion) => (motion.pause(), (motion.currentTime = time))), ms);
      await hold(12);
    }
    await page.evaluate(() => document.getAnimations().forEach((motion) => motion.cancel()));
    await hold(hundredths);
  };

  const pass = await takeOverFrames(page);
  const watch = async (count, ms) => {
    for (let frame = 0; frame < count; frame++) await pass(ms, ms / 4).then(() => hold(12));
  };
  await stage(page, url, { hash: "#/lab?v=3&at=560&slots=32", prepare: () => page.keyboard.press("p") });
  await pass(1000);
  await watch(8, 120);
  await holding(page, () => watch(19, 160).then(() => hold(220)));
  await pass(1600);
  await watch(14, 280);
  await stage(page, url, { hash: "#/lessons/publish-early?v=1&run=m2" });
  for (const key of "mmi") await step(key, key === "i" ? 260 : 110);
  await stage(page, url, { hash: "#/own?v=1&example=pulses.ino", prepare: check });
  await hold(280);
  await showCulprit(page);
  await page.locator(".playback").evaluate((part) => part.scrollIntoView());
  await page.waitForTimeout(700);
  await hold(320);
  run("convert", [...frames.flat(), "+dither", "+remap", "-fuzz", "4%", "-layers", "optimize", inRoot("docs/ringside.gif")]);
}
