/** Where a task's relative paths start. */
import assert from "node:assert/strict";
import { join } from "node:path";
import manifest from "../deno.json" with { type: "json" };
import { Folder } from "../testing/cli.ts";
import { slowTest } from "../testing/scope.ts";
import { ROOT } from "./installation.ts";

const CONFIG = join(ROOT, "deno.json");
const TASK = [Deno.execPath(), "task", "--quiet"];

const from = (place, ...command) => ["sh", "-c", 'cd "$0" && exec "$@"', place, ...command];

Deno.test("every command's task finds out where it was started", () => {
  const commands = Object.values(manifest.tasks).filter((command) => command.includes("deno run "));
  assert.ok(commands.length > 0);
  for (const command of commands) assert.match(command, /^TASK_CWD=.* --allow-env( |=TASK_CWD,INIT_CWD[ ,])/);
});

slowTest("paths start where the user stands, whatever INIT_CWD was inherited", async () => {
  const odd = " two  blanks, * and ρ ";
  using folder = new Folder({ [`${odd}/keep`]: "" });
  using stale = new Folder();
  for (const [k, inherited] of [stale.path, stale.at("gone"), ROOT, ""].entries()) {
    folder.env = { INIT_CWD: inherited };
    await folder.exec(...TASK, "--config", CONFIG, "new", `config${k}`);
    assert.match(folder.text(`config${k}.ivp`), /initial/);
  }
  folder.env = { INIT_CWD: stale.path };
  await folder.exec(...from(odd, ...TASK, "--cwd", ROOT, "shockbench", "new", "moved"));
  assert.deepEqual(folder.list(odd), ["keep", "moved.ivp"]);
  assert.match(await folder.exec(...from(join(ROOT, "cli"), ...TASK, "validate", "starters/1d.ivp")), /1d.ivp/);
  assert.match(await folder.exec(...from(ROOT, ...TASK, "validate", "cli/starters/1d.ivp")), /1d.ivp/);
  assert.deepEqual(stale.list("."), []);
}, { needsShell: true });

slowTest("a task that another task calls after a cd starts there", async () => {
  const tasks = { outer: `cd inner && deno task --quiet --config '${CONFIG}' new tube` };
  using folder = new Folder({ "deno.json": JSON.stringify({ tasks }), "inner/keep": "" });
  await folder.exec(...TASK, "outer");
  assert.deepEqual(folder.list("inner"), ["keep", "tube.ivp"]);
}, { needsShell: true });

slowTest("without a shell to ask, a task starts at INIT_CWD", async () => {
  using folder = new Folder({ "inner/keep": "" });
  folder.env = { PATH: folder.at("inner"), INIT_CWD: folder.path };
  assert.match(await folder.exec(...TASK, "--config", CONFIG, "new", "tube"), /^Wrote[^\n]*\n$/);
  assert.deepEqual(folder.list("."), ["inner", "tube.ivp"]);
});
