import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { UNOPTIMISED, copyOfSources, inRoot, run, scratch } from "../tools/workspace.js";

/** @param {import("node:test").TestContext} t @returns {string} an empty folder outside the checkout */
function elsewhere(t) {
  const folder = mkdtempSync(join(tmpdir(), "ringside-user-"));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("core's package has its licences and readme, passes its doc tests, and serves a project outside the checkout", (t) => {
  const target = scratch("package");
  run("cargo", ["package", "-p", "ringside-core", "--allow-dirty", "--target-dir", target]);
  const project = elsewhere(t);
  const crate = readdirSync(join(target, "package")).findLast((name) => name.endsWith(".crate"));
  run("tar", ["-xzf", join(target, "package", crate), "-C", project]);
  const unpacked = join(project, basename(crate, ".crate"));
  for (const file of ["LICENSE-MIT", "LICENSE-APACHE", "core/README.md"]) {
    assert.equal(readFileSync(join(unpacked, basename(file)), "utf8"), readFileSync(inRoot(file), "utf8"));
  }
  assert.match(run("cargo", ["test", "--doc"], { cwd: unpacked }), /test result: ok\. [1-9]\d* passed/);
  mkdirSync(join(project, "src"));
  writeFileSync(
    join(project, "Cargo.toml"),
    `[package]\nname = "user"\nedition = "2024"\n[dependencies]\nringside-core.path = "${basename(unpacked)}"\n`,
  );
  writeFileSync(
    join(project, "src/main.rs"),
    `fn main() {
      let mut ring = ringside_core::Ring::<u16, 8>::new();
      let (mut producer, mut consumer) = ring.split();
      producer.enqueue(440).unwrap();
      print!("{:?}", consumer.dequeue());
    }`,
  );
  assert.equal(run("cargo", ["run", "--quiet"], { cwd: project }), "Some(440)");
});

test("cargo install --git gives a working ringside", (t) => {
  // A repository of its own, since the checkout may be shallow or have changes.
  const [root, cwd] = [scratch("installed"), copyOfSources("repository")];
  const git = (...args) => run("git", ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false", ...args], { cwd });
  git("init");
  git("add", ".");
  git("commit", "-m", "The sources");
  // Debian 12's cargo fails on any git source, inside its libgit2.
  const cargo = run("sh", ["-c", "rustup which cargo || command -v cargo"]).trim();
  const flags = ["--debug", "--locked", "--force", ...UNOPTIMISED, "--target-dir", scratch("install-target")];
  run(cargo, ["install", ...flags, "--git", pathToFileURL(cwd).href, "ringside-cli", "--root", root]);
  assert.match(run(join(root, "bin/ringside"), ["compare", inRoot("web/samples/16mhz.log")], { cwd: tmpdir() }), /records match/);
  // It includes one of Ringside's own headers, which must have come along.
  const verified = run(join(root, "bin/ringside"), ["verify", inRoot("web/your-code/examples/serial.c")], { cwd: tmpdir() });
  assert.match(verified, /^safe/);
  const sketchbook = elsewhere(t);
  copyFileSync(inRoot("web/your-code/examples/pulses.ino"), join(sketchbook, "pulses.ino"));
  const { status, stdout } = spawnSync(join(root, "bin/ringside"), ["verify", "pulses.ino"], { cwd: sketchbook, encoding: "utf8" });
  assert.equal(status, 1);
  assert.match(stdout, /`pulses` can lose an update/);
});
