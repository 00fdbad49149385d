import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inRoot, sample } from "../tools/workspace.js";
import { press, sees } from "./support/browser.js";
import { pageTest } from "./support/harness.js";

const KEY = "ringside.progress";
const CLAIM = "I think it cannot be broken";

pageTest("a lesson is solved by hand, and progress is saved", async ({ page, open }) => {
  await open("#/lessons/publish-early");
  assert.equal(await page.locator(".verdict, .explanation").count(), 0);
  await sees(page, ".diff ins", "tail = next;");
  await sees(page, ".changed", "tail = next;");
  await press(page, "Hint");
  await sees(page, ".hints", "Is it?");
  assert.equal(await page.locator(".verdict, .explanation").count(), 0);
  for (const key of "mmmmi") await page.keyboard.press(key);
  await sees(page, ".narration", "A torn item came out");
  await sees(page, ".ring", "torn");
  await sees(page, ".goal.won", "You broke it");
  assert.doesNotMatch(await page.locator("main").innerText(), /✗/);
  await press(page, "Swap the roles");
  await press(page, CLAIM);
  await sees(page, ".goal.won", "You were right");
  await open("#/lessons");
  await sees(page, ".lesson-link", /Publish first★ broken by hand/);
  await sees(page, ".title-row", /1 of \d+ answered/);
});

pageTest("“show me” plays to the fault in each kind of lesson that fails, and each repair checks safe", async ({ page, open }) => {
  await page.clock.install();
  await open("#/lessons");
  const expectedOf = (address) => readFileSync(inRoot("teaching/src", address.slice(1).replaceAll("-", "_"), "expected.txt"), "utf8");
  const faults = (address) => expectedOf(address).match(/ (fails|hangs) /g) ?? [];
  const links = await page.locator(".lesson-link").evaluateAll((links) => links.map((link) => [link.hash, link.parentElement.textContent]));
  const addresses = sample(links, ([address, group]) => `${group} ${faults(address)[0]}`).map(([address]) => address);
  let shown = 0;
  for (const address of addresses) {
    await open(address);
    const roles = page.getByRole("group", { name: "Who produces" }).getByRole("button");
    for (let role = 0; role < Math.max(await roles.count(), 1); role++) {
      if (await roles.count()) await roles.nth(role).click();
      await press(page, CLAIM);
      await sees(page, ".goal", /You were right|Not this time/);
      assert.equal(await page.getByRole("button", { name: CLAIM }).count(), 0);
      if (await page.locator(".goal.won").count()) continue;
      if (!(await page.locator(".repair details[open]").count())) await page.getByText("Show the repair").click();
      await sees(page, ".repair .verdict", "Safe.");
      await press(page, "Show me");
      for (let waits = 0; waits < 40 && !(await page.locator(".narration .fault").count()); waits++) await page.clock.runFor(2000);
      assert.equal(await page.locator(".narration .fault").count(), 1, address);
      shown++;
    }
  }
  assert.ok(shown > 0);
  assert.equal(shown, addresses.flatMap(faults).length);
});

pageTest("version 1 progress opens whole", async ({ page, open }) => {
  const saved = '{"version":1,"reads_c":true,"answered":["mirrored/isr","two-cores/main"],"broken":["two-cores/main"]}';
  await page.addInitScript(([key, text]) => location.host && localStorage.setItem(key, text), [KEY, saved]);
  await open("#/lessons");
  await sees(page, ".title-row", /2 of \d+ answered/);
  await sees(page, ".lesson-link", /two cores★/);
  await open("#/playground");
  await sees(page, ".line", "bool enqueue(Item item)");
});

pageTest("damaged storage is set aside, not lost", async ({ page, open }) => {
  await open("#/help");
  await page.evaluate((key) => localStorage.setItem(key, "{oops"), KEY);
  await open("#/lessons");
  await sees(page, ".alert", "set aside");
  assert.equal(await page.evaluate((key) => localStorage.getItem(`${key}.unreadable`), KEY), "{oops");
});

pageTest("blocked storage does not break the page", async ({ page, open }) => {
  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => { throw new DOMException("no", "SecurityError"); } }));
  await open("#/lessons/baseline");
  await press(page, CLAIM);
  await page.getByRole("link", { name: "Break it", exact: true }).click();
  await sees(page, ".title-row", /1 of \d+ answered/);
  await sees(page, ".alert", "does not let the page save");
});

pageTest("a version 1 choice of Rust stands", async ({ page, open }) => {
  await page.addInitScript(([key, text]) => location.host && localStorage.setItem(key, text), [KEY, '{"version":1,"reads_c":false,"answered":[],"broken":[]}']);
  await open("#/playground");
  await sees(page, ".line", "pub fn enqueue");
});

pageTest("the index says where to go next, and shows progress made in another tab", async ({ page, open, site }) => {
  await open("#/lessons");
  await sees(page, ".standing", "Start with “The good ring”");
  const other = await page.context().newPage();
  await other.goto(`${site.url}#/lessons/baseline`);
  await press(other, CLAIM);
  await sees(page, ".standing", "Carry on with “Never test for full”");
  await sees(page, ".up-next", "easy");
});

pageTest("a transmitter is broken by finishing bytes, with no compiler", async ({ page, open, site }) => {
  await open("#/lessons/tx-resend");
  await sees(page, ".port", /on.*item 2.*item 1.*sending/s);
  for (const key of "mmmmfifimmfi") await page.keyboard.press(key);
  await sees(page, ".goal", "You broke it");
  await sees(page, ".port .wrong", "item 1");
  await page.getByText("Show the repair").click();
  await sees(page, ".repair .verdict", "Safe");
  assert.deepEqual(site.requests.filter((file) => file.startsWith("compiler")), []);
});

pageTest("“Show me” needs no claim, and “Run main” makes a whole call", async ({ page, open }) => {
  await open("#/lessons/drop-oldest");
  await press(page, "Run main");
  await sees(page, ".timeline", "Step 6 of 6");
  await open("#/lessons/publish-early");
  await press(page, "Show me");
  await sees(page, ".narration .fault", "item");
  await open("#/lessons");
  await sees(page, ".title-row", /0 of \d+ answered/);
});
