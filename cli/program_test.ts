import assert from "node:assert/strict";
import manifest from "../deno.json" with { type: "json" };
import { Folder } from "../testing/cli.ts";

Deno.test("the version is the package's, and every command has a task and a help with examples", async () => {
  using folder = new Folder();
  assert.equal(await folder.run("--version"), `${manifest.version}\n`);
  const commands = [...(await folder.run("--help")).split("Commands:")[1].split("  help")[0].matchAll(/^ {2}(\w+)/gm)];
  assert.ok(commands.length >= 9);
  for (const [, name] of commands) {
    assert.ok(manifest.tasks[name].endsWith(`cli/task.ts ${name}`), name);
    assert.match(await folder.run([name, "--help"]), new RegExp(`Examples:\\n {2}shockbench ${name}`));
  }
  assert.match(await folder.run("slove", 2), /Did you mean solve/);
});
