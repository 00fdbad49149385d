// The page's figures, measured inside Chromium on the built site.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { gzipSync } from "node:zlib";
import { inRoot } from "../tools/workspace.js";
import { LAPTOP, launch, press, sees } from "./support/browser.js";
import { check, example, paste } from "./support/your-code.js";
import { takeOverFrames } from "./support/live-scene.js";
import { serveSite } from "./support/server.js";

const [site, browser] = await Promise.all([serveSite(), launch()]);

/**
 * @param {string} hash @param {number} [bitsPerSecond] with 150 ms for each round trip, as on a slow phone
 * @returns {Promise<import("playwright-core").Page>} a page with a cold cache
 */
async function open(hash, bitsPerSecond) {
  await Promise.all(browser.contexts().map((context) => context.close()));
  const page = await browser.newPage({ viewport: LAPTOP, serviceWorkers: "block" });
  await page.addInitScript(() => {
    /** Resolves just after the next frame has been painted. */
    window.painted = () => new Promise((done) => requestAnimationFrame(() => {
      const channel = new MessageChannel();
      channel.port1.onmessage = () => done(performance.now());
      channel.port2.postMessage(0);
    }));
    window.appears = (selector) => new Promise((done) => {
      new MutationObserver(() => document.querySelector(selector) && done()).observe(document, { childList: true, subtree: true });
    }).then(window.painted);
    window.interactive = window.appears(".page");
    window.readable = window.appears(".lamps");
    window.stalls = [];
    new PerformanceObserver((list) => window.stalls.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
  });
  if (bitsPerSecond) {
    const network = { offline: false, latency: 150, downloadThroughput: bitsPerSecond / 8, uploadThroughput: -1 };
    await (await page.context().newCDPSession(page)).send("Network.emulateNetworkConditions", network);
  }
  await page.goto(site.url + hash);
  await page.locator(".page").waitFor();
  return page;
}

/** @param {number[]} values @param {number} [share] @returns {number} */
const quantile = (values, share = 0.5) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];

/** @param {() => Promise<number>} measure @returns {Promise<string>} */
async function medianOfFive(measure) {
  const times = [];
  for (let run = 0; run < 5; run++) times.push(await measure());
  return `${quantile(times).toFixed(0)} ms`;
}

/** @param {import("playwright-core").Page} page @returns {Promise<string>} since the last call */
async function longestStall(page) {
  const longest = await page.evaluate(() => Math.max(0, ...window.stalls.splice(0)));
  return longest === 0 ? "under 50 ms" : `${longest} ms`;
}

/** @param {import("playwright-core").Page} page @returns {Promise<number>} */
function wasmMegabytes(page) {
  return page.evaluate(async () => {
    const script = performance.getEntriesByType("resource").find(({ name }) => /ringside-\w+\.js/.test(name));
    return (await (await import(script.name)).default()).memory.buffer.byteLength / 1e6;
  });
}

async function firstLoad() {
  for (const hash of ["", "#/lessons/shared-count", "#/lab", "#/own"]) {
    site.requests.length = 0;
    await (await open(hash)).waitForLoadState("networkidle");
    const bytes = [...new Set(site.requests)].reduce((sum, name) => sum + gzipSync(readFileSync(inRoot("dist", name))).length, 0);
    console.log(`first load of ${hash || "the course"}: ${(bytes / 1000).toFixed(0)} kB gzipped`);
  }
  console.log(`interactive after: ${await medianOfFive(async () => (await open("")).evaluate(() => window.interactive))}`);
  site.state.compresses = true;
  for (const moment of ["readable", "interactive"]) {
    console.log(`at 1.6 Mbit/s, ${moment} after: ${await medianOfFive(async () => (await open("", 1.6e6)).evaluate((name) => window[name], moment))}`);
  }
  site.state.compresses = false;
}

async function yourCode() {
  const page = await open("#/own?v=1&example=plain.c");
  await check(page);
  const timedCheck = () => page.locator("button.check").evaluate(async (button) => {
    const [started, verdict] = [performance.now(), window.appears("[data-verdict]")];
    button.click();
    return (await verdict) - started;
  });
  for (const [name, source] of [["C, safe, 16 slots", example("plain.c").replace("SLOTS 4", "SLOTS 16")], ["C++, failing", example("template.hpp")]]) {
    const first = await medianOfFive(async () => {
      await page.goto("about:blank");
      await page.goto(`${site.url}#/own`);
      await paste(page, source);
      await page.waitForTimeout(500);
      await longestStall(page);
      return timedCheck();
    });
    let edits = 0;
    const again = await medianOfFive(async () => {
      await paste(page, `${source}// ${edits++}`);
      return timedCheck();
    });
    console.log(`your ring, ${name}: first verdict ${first}, after an edit ${again}, longest stall ${await longestStall(page)}`);
  }
}

async function steps() {
  for (const [name, run] of [["from reset", ""], ["after 10,000 steps", "m600" + "m6i".repeat(1343)]]) {
    const page = await open(`#/playground?v=1&slots=128&run=${run}`);
    const times = await page.evaluate(async () => {
      const measured = [];
      for (let step = 0; step < 100; step++) {
        await window.painted();
        // Pressing as a frame begins leaves out the wait for the display, which is not our work.
        const next = window.painted();
        const started = await new Promise((done) => requestAnimationFrame(() => {
          done(performance.now());
          document.dispatchEvent(new KeyboardEvent("keydown", { key: step % 7 === 6 ? "i" : "m" }));
        }));
        measured.push((await next) - started);
      }
      return measured;
    });
    console.log(`a step at 128 slots, ${name}: median ${quantile(times).toFixed(1)} ms, 95% within ${quantile(times, 0.95).toFixed(1)} ms`);
  }
}

async function searches() {
  const addresses = await (await open("#/lessons")).locator(".lesson-link").evaluateAll((links) => links.map((link) => link.hash));
  const times = [];
  for (const address of addresses) {
    for (const producer of ["main", "isr"]) {
      const page = await open(`${address}?v=1&producer=${producer}`);
      await press(page, "I think it cannot be broken");
      times.push({ address, ms: Number(await page.locator(".explanation [data-ms]").first().getAttribute("data-ms")) });
    }
  }
  const slowest = times.reduce((a, b) => (b.ms > a.ms ? b : a));
  console.log(`slowest lesson search: ${slowest.ms} ms (${slowest.address.split("/").at(-1)})`);
}

const AT_128_SLOTS = "#/lab?v=3&at=2000&clock=16000000";

/** @returns {Promise<number>} the CPU seconds that all of the browser's processes have used */
async function cpuSeconds() {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

async function liveScene() {
  for (const speed of ["1/4", "real time"]) {
    const page = await open(AT_128_SLOTS);
    await page.getByRole("combobox", { name: "Speed" }).selectOption(speed);
    await press(page, "Play");
    await page.waitForTimeout(2000);
    const cpuBefore = await cpuSeconds();
    const gaps = await page.evaluate(async () => {
      const times = [];
      while (times.length <= 600) times.push(await new Promise(requestAnimationFrame));
      return times.slice(1).map((time, at) => time - times[at]);
    });
    const cpuMs = (1000 * ((await cpuSeconds()) - cpuBefore)) / gaps.length;
    const rate = (1000 * gaps.length) / gaps.reduce((sum, gap) => sum + gap);
    console.log(`the scene at 128 slots, ${speed}: ${rate.toFixed(1)} frames/s, 99% within ${quantile(gaps, 0.99).toFixed(1)} ms, ${cpuMs.toFixed(1)} ms of CPU each, painting included`);
  }
}

/** An hour of the model's time, in 3,600 frames at ten times its speed. */
async function hourOfWatching() {
  const page = await open(AT_128_SLOTS);
  const pass = await takeOverFrames(page);
  await page.reload();
  await page.getByRole("combobox", { name: "Speed" }).selectOption("10×");
  await press(page, "Play");
  const session = await page.context().newCDPSession(page);
  for (const minutes of [10, 25, 25]) {
    await pass(minutes * 6000);
    await session.send("HeapProfiler.collectGarbage");
    const [{ usedSize }, { nodes }] = [await session.send("Runtime.getHeapUsage"), await session.send("Memory.getDOMCounters")];
    const reached = (await page.locator(".live-readout").innerText()).split(",")[0];
    console.log(`the scene after ${reached}: ${(await wasmMegabytes(page)).toFixed(2)} MB of wasm memory, ${(usedSize / 1e6).toFixed(2)} MB of JavaScript, ${nodes} nodes`);
  }
}

async function simulatedHour() {
  for (const [name, waitsForPaint] of [["simulated and plotted", false], ["on the screen", true]]) {
    const time = await medianOfFive(async () => (await open("#/lab?v=1&clock=16000000")).getByLabel("Run length").evaluate(async (field, paints) => {
      await new Promise((done) => setTimeout(done, 500));
      const plotted = new Promise((done) => new MutationObserver(done).observe(document.querySelector(".live-plot"), { childList: true, subtree: true }));
      const started = performance.now();
      field.value = "3600";
      field.dispatchEvent(new Event("change", { bubbles: true }));
      await (paints ? window.painted() : plotted);
      return performance.now() - started;
    }, waitsForPaint));
    console.log(`one hour, ${name}: ${time}`);
  }
}

async function longLogs() {
  const lines = readFileSync(inRoot("web/samples/18432khz.log"), "latin1").split(/(?<=\n)/);
  for (const count of [100_000, 1_000_000]) {
    let [megabytes, stall] = [0, ""];
    const time = await medianOfFive(async () => {
      const page = await open("#/board?v=1&step=compare");
      const ms = await page.locator("input[type=file]").evaluate(async (input, [sample, wanted]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Array.from({ length: wanted }, (_, n) => sample[n % sample.length]).join("")], "long.log"));
        input.files = transfer.files;
        await new Promise((done) => setTimeout(done, 200));
        window.stalls.length = 0;
        const [started, drawn] = [performance.now(), window.appears(".plot .level")];
        input.dispatchEvent(new Event("change", { bubbles: true }));
        return (await drawn) - started;
      }, [lines, count]);
      megabytes = await wasmMegabytes(page);
      stall = await longestStall(page);
      return ms;
    });
    console.log(`${count} lines compared and drawn: ${time}, ${megabytes.toFixed(0)} MB of wasm memory, longest stall ${stall}`);
  }
}

async function virtualBoard() {
  for (const speed of ["real time", "flat out"]) {
    const page = await open("#/virtual");
    await page.getByLabel("Speed").selectOption(speed);
    await sees(page, ".counts", "underruns: 1", 60_000);
    const { ratio, frames } = await page.evaluate(async () => {
      const emulated = () => parseFloat(document.querySelector(".emulated-time").textContent);
      const [from, started] = [emulated(), performance.now()];
      let count = 0;
      for (; performance.now() - started < 10_000; count++) await new Promise(requestAnimationFrame);
      return { ratio: (emulated() - from) / 10, frames: count / 10 };
    });
    console.log(`virtual board at 16 MHz, ${speed}: ${ratio.toFixed(2)}× real time, ${frames.toFixed(0)} frames/s`);
  }
}

console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}`);
const wanted = process.argv.slice(2);
for (const benchmark of [firstLoad, steps, searches, yourCode, liveScene, hourOfWatching, simulatedHour, longLogs, virtualBoard]) {
  if (wanted.length === 0 || wanted.includes(benchmark.name)) await benchmark();
}
await browser.close();
site.close();
