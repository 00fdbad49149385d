// The page has a clang of its own, so it gets the reference cases too.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { referencePrograms, referenceRings } from "../tests/support/cases.js";
import { sample } from "../tools/workspace.js";
import { pageTest } from "./support/harness.js";
import { check, paste } from "./support/your-code.js";

const ROLES = ["", "main", "isr", "tx", "rx"];

/** The terminal finds these by itself. */
const headersBeside = (file) => readdirSync(dirname(file)).filter((name) => /\.h(pp)?$/.test(name)).map((name) => join(dirname(file), name));

pageTest("whole programs get their verdicts when they are pasted", async ({ page, open, t }) => {
  await open("#/own");
  for (const own of sample(referencePrograms(), (own) => `${dirname(own.path)} ${extname(own.path)} ${own.verdict}`)) {
    await t.test(own.name, async () => {
      await paste(page, readFileSync(own.path, "utf8"));
      const verdict = await check(page);
      assert.ok([own.verdict, ...(own.also ?? [])].includes(verdict), verdict);
      if (own.variable) assert.equal(await page.locator(`[data-shared=${own.variable}]`).getAttribute("class"), verdict);
    });
  }
});

pageTest("reference rings get their verdicts", async ({ page, open, t }) => {
  for (const own of sample(referenceRings(), (own) => `${own.cpu} ${own.role} ${own.verdict}`)) {
    await t.test(`${own.ring}, ${own.cpu}, ${own.role}`, async () => {
      await open("#/help");
      await page.evaluate(() => localStorage.clear());
      await open("#/own");
      await page.locator("input[type=file]").setInputFiles([...new Set([...own.files, ...headersBeside(own.glue)])]);
      await page.getByRole("button", { name: basename(own.files[0]), exact: true }).waitFor();
      if (await page.getByText("Check only a ring in it").count()) await page.getByText("Check only a ring in it").click();
      await page.getByLabel("Who puts items in").selectOption({ index: ROLES.indexOf(own.role) });
      await page.getByLabel("CPU").selectOption({ index: own.cpu === "avr" ? 0 : 1 });
      await paste(page, readFileSync(own.glue, "utf8"), "Glue");
      assert.equal(await check(page), own.verdict);
      if (own.verdict === "safe") assert.equal(await page.locator("[data-verdict]").getAttribute("data-capacity"), String(own.capacity));
    });
  }
});
