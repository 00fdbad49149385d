import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT, inRoot, run, scratch } from "../tools.js";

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
  const [root, url] = [scratch("installed"), pathToFileURL(ROOT).href];
  run("cargo", ["install", "--debug", "--locked", "--force", "--git", url, "ringside-cli", "--root", root, "--target-dir", scratch("other-target")]);
  assert.match(run(join(root, "bin/ringside"), ["compare", inRoot("web/samples/16mhz.log")], { cwd: tmpdir() }), /records match/);
});
