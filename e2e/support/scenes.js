// Each page in the states worth looking at, for the screenshots and the accessibility checks.
import { untilReady, press, sees } from "./browser.js";
import { check, editor, paste, showCulprit } from "./your-code.js";

/** @typedef {{ name: string, hash: string, prepare?: (page: import("playwright-core").Page) => Promise<unknown> }} Scene */

/** @param {import("playwright-core").Page} page @returns {Promise<void>} */
export async function runExperiment(page) {
  for (const step of ["Run to just before the store", "Interrupt before it", "Run that one instruction", "Interrupt after it"]) await press(page, step);
  await sees(page, ".experiment .done", "no third place");
}

/** @type {Scene[]} */
export const SCENES = [
  { name: "opening", hash: "#/?v=1&step=opening" },
  { name: "share", hash: "#/?v=1&step=share" },
  { name: "torn", hash: "#/?v=1&step=torn&did=mmi" },
  { name: "lock", hash: "#/?v=1&step=lock&did=mmi" },
  { name: "queue", hash: "#/?v=1&step=indices&did=p" },
  { name: "spare", hash: "#/?v=1&step=spare&did=pp" },
  { name: "territories", hash: "#/?v=1&step=territories&did=p" },
  { name: "half-written", hash: "#/?v=1&step=half-written&did=mim" },
  { name: "old-copy", hash: "#/?v=1&step=old-copy&did=mmi" },
  { name: "any-gap", hash: "#/?v=1&step=any-gap&did=mmmsss" },
  { name: "tail-first", hash: "#/?v=1&step=tail-first&did=mmi" },
  { name: "two-bytes", hash: "#/?v=1&step=two-bytes&did=m" },
  { name: "volatile", hash: "#/?v=1&step=volatile&did=pip" },
  { name: "argument", hash: "#/?v=1&step=closing" },
  { name: "question", hash: "#/?v=1&beat=6", prepare: (page) => press(page, "It takes nothing") },
  { name: "rules", hash: "#/?v=1&step=four-rules" },
  { name: "sweep", hash: "#/?v=1&step=checker", prepare: (page) => press(page, "Fire in every gap") },
  { name: "two-leds", hash: "#/?v=1&step=two-leds", prepare: (page) => page.locator(".live-scene").waitFor() },
  { name: "order", hash: "#/?v=1&step=order", prepare: (page) => press(page, "Check my order") },
  { name: "spot", hash: "#/?v=1&step=spot" },
  { name: "priorities", hash: "#/?v=1&step=priorities&did=ssr" },
  { name: "dma", hash: "#/?v=1&step=halves&did=xxi" },
  { name: "pacing", hash: "#/?v=1&beat=9" },
  { name: "closing", hash: "#/?v=1&beat=10", prepare: (page) => press(page, "Try every schedule").then(() => sees(page, ".verdict", "Safe")) },
  { name: "sketch", hash: "#/?v=1&step=sketch" },
  { name: "wire", hash: "#/?v=1&step=wire&did=pp" },
  { name: "polling", hash: "#/?v=1&step=polling&did=pp" },
  { name: "priming", hash: "#/?v=1&step=priming&did=pip" },
  { name: "receiving", hash: "#/?v=1&step=receiving&did=iiii" },
  { name: "playground", hash: "#/playground?v=1&slots=8&run=m18im15i" },
  { name: "playground-128", hash: "#/playground?v=1&slots=128&producer=isr&pacing=on&run=i128m204" },
  { name: "lessons", hash: "#/lessons" },
  {
    name: "lesson",
    hash: "#/lessons/drop-oldest?v=1&producer=isr&run=i3m3i2m2",
    prepare: async (page) => {
      await press(page, "Step main");
      await page.getByText("Show the repair").click();
      await sees(page, ".repair .verdict", "Safe");
    },
  },
  { name: "lesson-wide", hash: "#/lessons/wide-index?v=1&run=m8", prepare: (page) => press(page, "Hint") },
  { name: "lesson-counter", hash: "#/lessons/wide-counter?v=1&run=mi" },
  { name: "lesson-two-cores", hash: "#/lessons/two-cores?v=1&run=m6d" },
  { name: "lesson-serial", hash: "#/lessons/tx-resend?v=1&run=m4fifimfi" },
  { name: "own", hash: "#/own", prepare: (page) => editor(page).waitFor() },
  { name: "own-sketch", hash: "#/own?v=1&example=pulses.ino", prepare: (page) => check(page).then(() => showCulprit(page)) },
  { name: "own-inline", hash: "#/own?v=1&example=sketch.ino", prepare: (page) => check(page).then(() => showCulprit(page)) },
  { name: "own-fails", hash: "#/own?v=1&example=template.hpp", prepare: (page) => check(page).then(() => showCulprit(page)) },
  { name: "own-safe", hash: "#/own?v=1&example=serial.c", prepare: (page) => check(page).then(() => sees(page, ".playback", "Step main")) },
  { name: "own-error", hash: "#/own", prepare: (page) => paste(page, "int head;\nint put(int item) {\n  return tial + 1\n}").then(() => check(page)) },
  { name: "lab", hash: "#/lab" },
  { name: "lab-stalled", hash: "#/lab?v=3&at=480&slots=32&hand=stall:1@400" },
  { name: "lab-pinned", hash: "#/lab?v=1&clock=18432000&pin.clock=16000000" },
  { name: "sizing", hash: "#/lab/receive" },
  { name: "sizing-bursts", hash: "#/lab/receive", prepare: (page) => press(page, "Bursts, as from a GPS") },
  { name: "sound", hash: "#/lab/sound" },
  { name: "board", hash: "#/board" },
  { name: "board-watch", hash: "#/board?v=1&step=watch" },
  { name: "board-differs", hash: "#/board?v=1&step=compare", prepare: (page) => press(page, "One item altered").then(() => sees(page, ".verdict", "Differs")) },
  { name: "board-tutorial", hash: "#/board?v=1&step=compare", prepare: (page) => press(page, "C, printing from the ISR").then(() => sees(page, ".verdict", "match")) },
  { name: "virtual-idle", hash: "#/virtual", prepare: (page) => page.locator(".uno").waitFor() },
  { name: "virtual-sketch", hash: "#/virtual?v=1&program=sketch", prepare: (page) => press(page, "Play").then(() => sees(page, ".live-count", "15", 60_000)) },
  { name: "virtual-experiment", hash: "#/virtual", prepare: runExperiment },
  {
    name: "virtual",
    hash: "#/virtual",
    prepare: async (page) => {
      await press(page, "Play");
      await sees(page, ".counts", /items out: \d\d/, 60_000);
      await press(page, "Run to the publishing store");
      await sees(page, ".narration", "publishes");
    },
  },
  { name: "help", hash: "#/help" },
];

/** @param {import("playwright-core").Page} page @param {string} url @param {Scene} scene */
export async function stage(page, url, scene) {
  await page.goto("about:blank");
  await page.goto(url + scene.hash);
  await untilReady(page);
  await scene.prepare?.(page);
}
