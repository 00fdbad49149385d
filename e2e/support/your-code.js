// Drives the Your code page.
import { readFileSync } from "node:fs";
import { inRoot } from "../../tools/workspace.js";
import { sees } from "./browser.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {string} name @returns {string} */
export const example = (name) => readFileSync(inRoot("web/your-code/examples", name), "utf8");

/** @param {Page} page @param {string} [label] @returns {import("playwright-core").Locator} */
export const editor = (page, label = "Your code") => page.getByRole("textbox", { name: label, exact: true });

/**
 * @param {Page} page @param {string} text @param {string} [label]
 * @param {KeyboardEventInit} [key] pressed before the page has had time to do anything else
 * @returns {Promise<void>}
 */
export async function paste(page, text, label, key) {
  await editor(page, label).focus();
  await page.keyboard.press("Control+a");
  await editor(page, label).evaluate((element, [pasted, pressed]) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    if (pressed) element.dispatchEvent(new KeyboardEvent("keydown", { ...pressed, bubbles: true, cancelable: true }));
  }, [text, key]);
}

/** @param {Page} page @returns {Promise<string | null>} */
export async function verdictOf(page) {
  const finding = page.locator(".finding [data-verdict], .finding .alert");
  return (await finding.getAttribute("data-verdict", { timeout: 120_000 })) ?? finding.textContent();
}

/** @param {Page} page @returns {Promise<string | null>} The verdict, or the message that came instead. */
export async function check(page) {
  await page.locator(".your-code button.check").click();
  return verdictOf(page);
}

/** @param {Page} page @returns {Promise<void>} */
export async function showCulprit(page) {
  await page.getByRole("button", { name: "Go to where it goes wrong" }).click();
  await sees(page, ".playback", "This is where it goes wrong");
}
