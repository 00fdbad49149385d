// The picture that a chat or a forum shows for a link to the edition. Those take no SVG.
import { inRoot } from "../../tools/workspace.js";

const TITLE_BESIDE_THE_RING = `
  .masthead, section, footer, figcaption, .lead, .still .flow { display: none; }
  main { max-width: none; padding: 0 48px; }
  body { background: var(--card); }
  article { display: grid; grid-template-columns: 1fr 620px; gap: 32px; align-items: center; height: 630px; }
  article > header, article > figure.wide { display: block; width: auto; margin: 0; padding: 0; border: 0; }
  h1 { font-size: 50px; }
  .place { font-size: 22px; }`;

/** @param {import("playwright-core").Browser} browser @param {string} url the site's @returns {Promise<void>} */
export async function shootPreview(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 630 }, colorScheme: "light" });
  await page.goto(`${url}read/index.html`);
  await page.addStyleTag({ content: TITLE_BESIDE_THE_RING });
  await page.screenshot({ path: inRoot("web/edition/preview.png") });
}
