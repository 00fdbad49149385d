import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { UNOPTIMISED, copyOfSources, inRoot, run, scratch } from "../tools/workspace.js";

test("core packages, and a project outside the checkout can use the package", (t) => {
  const target = scratch("package");
  run("cargo", ["package", "-p", "ringside-core", "--allow-dirty", "--target-dir", target]);
  const project = mkdtempSync(join(tmpdir(), "ringside-user-"));
  t.after(() => rmSync(project, { recursive: true }));
  const crate = readdirSync(join(target, "package")).findLast((name) => name.endsWith(".crate"));
  run("tar", ["-xzf", join(target, "package", crate), "-C", project]);
  mkdirSync(join(project, "src"));
  writeFileSync(
    join(project, "Cargo.toml"),
    `[package]\nname = "user"\nedition = "2024"\n[dependencies]\nringside-core.path = "${crate.replace(".crate", "")}"\n`,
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

test("cargo install --git gives a working ringside", () => {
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
});
