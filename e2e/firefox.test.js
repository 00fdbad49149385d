// Playwright cannot drive a stock Firefox, so the page presses its own button and reports by a request.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "../tools/workspace.js";
import { serveSite } from "./support/server.js";

async function pressUntil(t, { address, button, part, words }) {
  const site = await serveSite();
  const probe = `<script>setInterval(() => {
    if (document.querySelector("${part}")?.textContent.includes("${words}")) fetch("firefox-saw-it");
    else [...document.querySelectorAll("button")].find(${button})?.click();
  }, 100)</script>`;
  site.edits.set("index.html", (html) => html + probe);
  const profile = mkdtempSync(join(tmpdir(), "ringside-firefox-"));
  // Everything but the site goes to a proxy that is the site too, so Firefox calls nobody.
  const port = Number(new URL(site.url).port);
  const proxy = { type: 1, http: "127.0.0.1", ssl: "127.0.0.1", http_port: port, ssl_port: port, failover_direct: false, allow_bypass: false };
  writeFileSync(join(profile, "user.js"), Object.entries(proxy).map(([key, value]) => `user_pref("network.proxy.${key}", ${JSON.stringify(value)});`).join("\n"));
  const program = process.env.FIREFOX ?? run("sh", ["-c", "command -v firefox || command -v firefox-esr"]).trim();
  const firefox = spawn(program, ["--headless", "--no-remote", "--profile", profile, site.url + address], { stdio: "ignore", env: { ...process.env, HOME: profile } });
  firefox.on("exit", () => rmSync(profile, { recursive: true, force: true, maxRetries: 5 }));
  t.after(() => (firefox.kill(), site.close()));
  for (let waits = 0; !site.requests.includes("firefox-saw-it"); waits++) {
    assert.ok(waits < 1800, `Firefox never showed “${words}”`);
    await sleep(100);
  }
}

test("the course runs in Firefox", (t) =>
  pressUntil(t, { address: "#/", button: `(own) => own.matches(".next")`, part: ".narration", words: "LED shows cyan" }));

test("Your code checks its example in Firefox", (t) =>
  pressUntil(t, { address: "#/own", button: `(own) => own.matches(".check") && own.textContent.startsWith("Check")`, part: "[data-verdict=fails]", words: "pulses" }));
