// Links as the release at 802b9f1 wrote them. course.test.js has its walkthrough's, and lessons.test.js its progress.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inRoot } from "../tools/workspace.js";
import { sees } from "./support/browser.js";
import { pageTest } from "./support/harness.js";

const LETTERS = { main: "m", isr: "i", "second-core": "s", "second-producer": "r", "drain-0": "a", "drain-1": "b", "drain-2": "c", "drain-3": "d" };
const released = readFileSync(inRoot("cli/tests/released/commands.jsonl"), "utf8").trim().split("\n").map((line) => JSON.parse(line));

pageTest("a link to each schedule that broke a lesson then shows the same fault at the same step", async ({ page, open }) => {
  const broken = released.filter(({ command, printed }) => command.startsWith("check ") && printed.fault);
  assert.ok(broken.length > 15);
  await open("#/lessons");
  for (const { command, printed } of broken) {
    const [, lesson, , producer] = command.split(" ");
    const run = printed.schedule.map((step) => LETTERS[step]).join("").replace(/(.)\1+/g, (same) => same[0] + same.length);
    await page.evaluate((hash) => (location.hash = hash), `#/lessons/${lesson}?v=1&producer=${producer}&run=${run}`);
    await sees(page, ".narration", printed.fault.message);
    await sees(page, ".timeline", `Step ${printed.schedule.length} of ${printed.schedule.length}`);
    assert.equal(await page.locator(".alert").count(), 0, command);
  }
});

pageTest("a playground link and a lab link open on the same moment", async ({ page, open }) => {
  await open("#/playground?v=1&slots=8&pacing=on&names=rd-wr&producer=isr&run=i8m3s2&at=11");
  await sees(page, ".timeline", "Step 11 of 13");
  await sees(page, ".stage-picture .variables", /rd 0.*wr 7.*enabled true/s);
  await open("#/lab?v=1&clock=18432000&pin.clock=16000000");
  assert.equal(await page.getByLabel("Clock").inputValue(), "18432000");
  await sees(page, "button", "Unpin");
});
