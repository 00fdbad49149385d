// ./dev on machines that lack something, with stand-ins for their tools.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { ROOT, scratch } from "../tools/workspace.js";

const attempt = (script, env = {}) =>
  spawnSync("bash", ["-c", `. scripts/install.sh; apt_install() { echo "apt $*"; }; ${script}`], { cwd: ROOT, encoding: "utf8", env: { ...process.env, ...env } });

test("an apt system that is not Debian is sent to rustup", () => {
  writeFileSync(scratch("os-release"), "ID=ubuntu\nID_LIKE=debian\n");
  const { status, stdout, stderr } = attempt("install_debian_rust", { OS_RELEASE: scratch("os-release") });
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /rustup\.rs/);
});

test("an old Node.js is named", () => {
  mkdirSync(scratch("old-node"), { recursive: true });
  writeFileSync(scratch("old-node/node"), '#!/bin/sh\n[ "$1" = -p ] && echo 18 || echo v18.19.0\n', { mode: 0o755 });
  assert.match(attempt(`PATH=${scratch("old-node")}:$PATH; need_node`).stderr, /v18.19.0 is too old/);
});

test("FIREFOX and CHROMIUM stand in for the browsers' packages", () => {
  const asked = (env) => attempt("has() { false; }; need_browsers", { FIREFOX: "", CHROMIUM: "", ...env }).stdout;
  assert.match(asked({}), /firefox-esr/);
  assert.doesNotMatch(asked({ FIREFOX: "/opt/firefox", CHROMIUM: "/opt/chrome" }), /firefox|chromium/);
});

test("./dev test runs one part, or all, and names the parts for a wrong one", () => {
  const stubs = ["lint", "rust", "loom", "emulated", "oldest", "sweep", "browser"].map((part) => `test_${part}() { echo ${part} "$@"; };`).join("");
  const asked = (part) => attempt(`. scripts/tasks.sh; ${stubs} task_test ${part}`);
  assert.equal(asked("browser course").stdout, "browser course\n");
  assert.equal(asked("").stdout, "lint\nrust\nloom\nemulated\noldest\nsweep\nbrowser\n");
  assert.equal(asked("all browser; echo $RINGSIDE_ALL").stdout, "browser\n1\n");
  assert.match(asked("browsers").stderr, /no part named browsers.*lint rust/);
});

test("the first ./dev serve starts from a page whose only build is the course", () => {
  const page = attempt(". scripts/tasks.sh; course_alone").stdout;
  assert.deepEqual(page.match(/rel="rust".*? data-wasm-opt=/g), ['rel="rust" href="web/Cargo.toml" data-bin="ringside-course" data-cargo-no-default-features data-wasm-opt=']);
  assert.match(page, /still being built/);
});

test("Trunk comes from conda-forge if micromamba is there, and is built if not", () => {
  const asked = (tool) => attempt(`has() { [ $1 = ${tool} ]; }; micromamba() { echo "$@"; }; cargo_install() { echo cargo "$@" >&2; }; need_trunk`, { XDG_CACHE_HOME: scratch(tool) }).stderr;
  assert.match(asked("micromamba"), /-c conda-forge trunk=/);
  assert.match(asked("neither"), /cargo trunk --version/);
});

test("actionlint is built with Go where there is no micromamba", () => {
  const { stdout } = attempt('has() { false; }; go() { echo "go $* into $GOBIN"; }; need_actionlint', { XDG_CACHE_HOME: scratch("empty-cache") });
  assert.match(stdout, /^apt golang-go\ngo install github.com\/rhysd\/actionlint\/cmd\/actionlint@v[\d.]+ into .*tools\/bin\n$/);
});
