// index.html shows a still copy of the course's first screen until the wasm has arrived.
import { inRoot } from "../../tools/workspace.js";

export const FIRST_SCREEN = inRoot("web/first-screen.html");

/** @param {import("playwright-core").Page} page on the course's first screen @returns {Promise<string>} */
export function stillCopy(page) {
  return page.locator("#app").evaluate((app) => {
    const copy = app.cloneNode(true);
    copy.querySelector(".page").removeAttribute("class");
    copy.querySelectorAll(".skip, .definition, style").forEach((part) => part.remove());
    copy.querySelectorAll("button:not(.menu, .term)").forEach((button) => button.setAttribute("aria-disabled", "true"));
    copy.querySelector(".promise").textContent = "The buttons will work in a moment. They need JavaScript and WebAssembly.";
    return `<!-- Written by ./dev pictures, from the page itself. -->\n${copy.innerHTML.replace(/<(?=div|main|header|svg|g[ >])/g, "\n<").trim()}\n`;
  });
}
