// `./dev pictures`. Arguments, if any, name the scenes to take; `readme` is the README's picture, and `preview` a shared link's.
import { writeFileSync } from "node:fs";
import { inRoot } from "../tools/workspace.js";
import { EMBED, LAPTOP, PHONE, PROJECTOR, SIDEWAYS, launch } from "./support/browser.js";
import { filmReadme } from "./support/film.js";
import { FIRST_SCREEN, stillCopy } from "./support/first-screen.js";
import { shootPreview } from "./support/preview.js";
import { SCENES, stage } from "./support/scenes.js";
import { serveSite } from "./support/server.js";

const isWanted = (name) => process.argv.length === 2 || process.argv.slice(2).includes(name);
const [site, browser] = await Promise.all([serveSite(), launch()]);
for (const [size, viewport] of Object.entries({ laptop: LAPTOP, phone: PHONE, projector: PROJECTOR, sideways: SIDEWAYS, embed: EMBED })) {
  const page = await browser.newPage({ viewport, reducedMotion: "reduce" });
  for (const scene of SCENES.filter(({ name }) => isWanted(name))) {
    await stage(page, site.url, scene);
    await page.mouse.move(0, 0);
    await page.evaluate(() => scrollTo(0, 0));
    for (const colorScheme of ["dark", "light"]) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: inRoot("screenshots", `${scene.name}-${size}-${colorScheme}.png`), fullPage: viewport === LAPTOP });
    }
    if (scene.name === "opening" && viewport === LAPTOP) writeFileSync(FIRST_SCREEN, await stillCopy(page));
  }
}
if (isWanted("preview")) await shootPreview(browser, site.url);
if (isWanted("readme")) await filmReadme(browser, site.url);
await browser.close();
site.close();
