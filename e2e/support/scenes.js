// Each page in the states worth looking at, for the screenshots and the accessibility checks.
import { press, sees } from "./browser.js";

/** @typedef {{ name: string, hash: string, prepare?: (page: import("playwright-core").Page) => Promise<unknown> }} Scene */

/** @type {Scene[]} */
export const SCENES = [
  { name: "opening", hash: "#/" },
  { name: "walkthrough", hash: "#/?v=1&beat=4", prepare: (page) => press(page, "Next") },
  { name: "question", hash: "#/?v=1&beat=6", prepare: (page) => press(page, "It takes nothing and returns") },
  { name: "pacing", hash: "#/?v=1&beat=9" },
  { name: "closing", hash: "#/?v=1&beat=10", prepare: (page) => press(page, "Try every schedule").then(() => sees(page, ".verdict", "Safe")) },
  { name: "playground", hash: "#/playground?v=1&slots=8&run=m18im15i" },
  { name: "playground-128", hash: "#/playground?v=1&slots=128&producer=isr&pacing=on&run=i128m204" },
  { name: "lessons", hash: "#/lessons" },
  {
    name: "lesson",
    hash: "#/lessons/drop-oldest?v=1&producer=isr&run=i3m3i2m3",
    prepare: async (page) => {
      await press(page, "Broken");
      await press(page, "Hint");
      await sees(page, ".repair .verdict", "Safe");
    },
  },
  { name: "lesson-wide", hash: "#/lessons/wide-index?v=1&run=m8" },
  { name: "lesson-two-cores", hash: "#/lessons/two-cores?v=1&run=m6d" },
  { name: "lab", hash: "#/lab" },
  { name: "lab-pinned", hash: "#/lab?v=1&clock=18432000&pin.clock=16000000" },
  { name: "board", hash: "#/board" },
  { name: "board-differs", hash: "#/board", prepare: (page) => press(page, "One item altered").then(() => sees(page, ".verdict", "Differs")) },
  { name: "board-tutorial", hash: "#/board", prepare: (page) => press(page, "C, printing from the ISR").then(() => sees(page, ".verdict", "match")) },
  { name: "virtual-idle", hash: "#/virtual" },
  {
    name: "virtual",
    hash: "#/virtual",
    prepare: async (page) => {
      await press(page, "Run on a virtual board");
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
  await page.locator(".page").waitFor();
  await scene.prepare?.(page);
}
