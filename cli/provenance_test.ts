import assert from "node:assert/strict";
import { copyOfSource } from "../testing/edited_copy.ts";
import { slowTest } from "../testing/scope.ts";

slowTest("results tell which code and lock file made them, and whether the checkout was changed", async () => {
  using folder = copyOfSource();
  const git = (...args) => folder.exec("git", "-c", "user.name=test", "-c", "user.email=test@example.org", ...args);
  const environment = async () => {
    await folder.exec(Deno.execPath(), "task", "--quiet", "solve", "sod");
    return folder.json("out/sod/summary.json").environment;
  };
  const add = (file, text) => folder.write(file, folder.text(file) + text);

  const bare = await environment();
  assert.equal(bare.Checkout, "no checkout");
  await git("init");
  await git("add", "--", ".", ":!out");
  await git("commit", "--message", "First");
  folder.write("mine.ivp", "a user's own file changes nothing");
  // As on a cluster, where Deno would refuse to pass this on to git.
  folder.env.LD_LIBRARY_PATH = folder.path;
  const clean = await environment();
  assert.deepEqual(clean, { ...bare, Checkout: "clean", Commit: (await git("rev-parse", "HEAD")).slice(0, 10) });

  add("core/config.ts", "// An edit.\n");
  const edited = await environment();
  assert.notEqual(edited.Code, clean.Code);
  assert.deepEqual(edited, { ...clean, Checkout: "changed", Code: edited.Code });
  add("deno.lock", "\n");
  assert.notEqual((await environment())["Lock file"], clean["Lock file"]);
});
