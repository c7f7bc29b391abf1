/** The ways to install, each tried from an empty folder outside the checkout. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "../cli/installation.ts";
import { Folder } from "../testing/cli.ts";
import { SOD } from "../testing/problems.ts";

/** A repository with the working tree's files, committed or not. */
async function cloneInto(folder) {
  const files = await folder.exec("git", "-C", ROOT, "ls-files", "--cached", "--others", "--exclude-standard");
  for (const file of files.trim().split("\n")) cpSync(join(ROOT, file), folder.at(file));
  await folder.exec("git", "init", "--quiet");
  await folder.exec("git", "add", ".");
  await folder.exec(
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "--message=test",
  );
}

/** Puts a major version of npm on a folder's PATH. `nodeFolder` holds a Node for it, if the usual one is too old. */
async function useNpm(folder, major, nodeFolder) {
  const putFirst = (path) => folder.env.PATH = [path, folder.env.PATH ?? Deno.env.get("PATH")].join(delimiter);
  const version = () => folder.exec("npm", "--version");
  const wanted = new RegExp(`^${major}\\.\\d+\\.\\d+$`, "m");
  if (nodeFolder) putFirst(nodeFolder);
  if (!wanted.test(await version())) {
    await folder.exec("npm", "install", "--prefix", folder.at("npm"), `npm@${major}`);
    putFirst(folder.at("npm/node_modules/.bin"));
  }
  const output = await version();
  assert.match(output, wanted);
  assert.doesNotMatch(output, /does not support Node/, "set NEW_NODE_BIN to the folder of a Node that it supports");
}

async function assertWorks(folder, program) {
  folder.command = [program];
  assert.match(await folder.run("verify sod standing-contact --figures svg"), /Passed[^]*Figures:/);
  assert.match(folder.text("out/verify/index.html"), /d3-contour\/ v/);
  await folder.run("solve riemann-3 --threads 2 --max-steps 5");
  assert.equal(folder.json("out/riemann-3/summary.json").steps, 5);
  await folder.run("new mine");
  await folder.run("validate missing.ivp", 2);
  // Its check loads mathjs.
  await folder.run("validate mhd");
}

Deno.test("installation", async (test) => {
  using clone = new Folder();
  await cloneInto(clone);

  await test.step("from the package", async () => {
    await clone.exec(Deno.execPath(), "task", "pack");
    using folder = new Folder({ "package.json": "{}" });
    await folder.exec("npm", "install", clone.at(`out/${clone.list("out")[0]}`));
    await assertWorks(folder, folder.at("node_modules/.bin/shockbench"));
    await folder.run(["bench", "--rounds", "1", "--filter", "precision, order 5, 50x50"]);
  });

  for (const [major, nodeFolder] of [[11], [12, Deno.env.get("NEW_NODE_BIN")]]) {
    await test.step(`from a git URL, with npm ${major}`, async () => {
      using folder = new Folder({ "package.json": "{}" });
      await useNpm(folder, major, nodeFolder);
      await folder.exec("npm", "install", "--allow-git=root", `git+file://${clone.path}`);
      await assertWorks(folder, folder.at("node_modules/.bin/shockbench"));
    });
  }

  await test.step("as a library, linked from another project", async () => {
    const program = `import { renderReport, verify } from "@shockbench/shockbench";
      console.log(renderReport(await verify(${JSON.stringify(SOD)})).includes("d3-contour/ v"));`;
    using folder = new Folder({ "deno.json": JSON.stringify({ links: [clone.path] }), "main.ts": program });
    assert.equal(await folder.exec(Deno.execPath(), "run", "--quiet", "--allow-read", "main.ts"), "true\n");
  });

  await test.step("with Deno alone", async () => {
    using folder = new Folder();
    clone.env = { DENO_INSTALL_ROOT: folder.at("tools") };
    await clone.exec(Deno.execPath(), "task", "install");
    await assertWorks(folder, folder.at("tools/bin/shockbench"));
  });
});
