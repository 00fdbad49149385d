import { chromium } from "playwright-core";
import { run } from "../../tools/workspace.js";

export const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 844 };
export const PROJECTOR = { width: 1920, height: 1080 };
export const SIDEWAYS = { width: 640, height: 360 };
export const EMBED = { width: 900, height: 600 };

/** @param {string[]} [flags] @returns {Promise<import("playwright-core").Browser>} */
export function launch(flags = []) {
  const executablePath = process.env.CHROMIUM ?? run("sh", ["-c", "command -v chromium-headless-shell || command -v chromium"]).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", ...flags] });
}

/** The app sets the title once its pages are listening for keys. @param {import("playwright-core").Page} page @returns {Promise<void>} */
export async function untilReady(page) {
  await page.locator(".page").waitFor();
  while (!(await page.title()).includes("·")) await page.waitForTimeout(10);
}

/** @param {import("playwright-core").Page} page @param {string} name @returns {Promise<void>} */
export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).first().click();
}

/**
 * Waits until an element's text matches, and says what it held if it never does.
 * @param {import("playwright-core").Page} page @param {string} selector @param {string | RegExp} text @param {number} [timeout]
 */
export async function sees(page, selector, text, timeout = 15_000) {
  await page.locator(selector).filter({ hasText: text }).first().waitFor({ timeout }).catch(async () => {
    throw new Error(`expected ${text} in ${selector}, saw ${JSON.stringify(await page.locator(selector).allInnerTexts())}`);
  });
}

/** @param {import("playwright-core").Page} page @param {string} label @param {string} text */
export async function enter(page, label, text) {
  const field = page.getByRole("textbox", { name: label });
  await field.fill(text);
  await field.blur();
}

/** @param {import("playwright-core").Page} page @param {string} name @param {string | Buffer} content */
export function openFile(page, name, content) {
  return page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}
