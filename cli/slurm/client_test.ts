/** Slurm's commands, with small scripts in their place. */
import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { slowTest } from "../../testing/scope.ts";
import { denoCommand } from "../installation.ts";
import { tasksIn } from "./client.ts";
import { call } from "./process.ts";

const NEVER = new AbortController().signal;
const WITH_SHELL = { needsShell: true };

Deno.test("a listing is read with its clusters, its headings, jobs that are no arrays, and line breaks in paths", () => {
  const heading = "ARRAY_JOB_ID ARRAY_TASK_ID STATE COMMAND";
  const listing =
    `CLUSTER: x\n${heading}\n7 N/A RUNNING /a\n8 1 PENDING /b c\nd\n\nCLUSTER: y\n${heading}\n8 2 FAILED /e`;
  assert.deepEqual(tasksIn(listing), [
    { job: { id: "8", cluster: "x" }, index: 1, state: "PENDING", command: "/b c\nd" },
    { job: { id: "8", cluster: "y" }, index: 2, state: "FAILED", command: "/e" },
  ]);
});

slowTest("a command that hangs is given up, even if its child holds its output open", async () => {
  const untilUnread = "while echo waiting; do sleep 0.1; done";
  for (const script of [untilUnread, `(${untilUnread}) &`]) {
    assert.equal((await call("sh", ["-c", script], NEVER, 200)).end, "stopped");
  }
  assert.equal((await call("sh", ["-c", untilUnread], AbortSignal.timeout(50))).end, "stopped");
  assert.deepEqual(await call("sh", ["-c", "kill $$"], NEVER), {
    end: "stopped",
    output: "",
    error: "it was ended by SIGTERM",
  });
}, WITH_SHELL);

slowTest("the loader's variables are withheld only where Deno would refuse them", async () => {
  using folder = new Folder({
    "main.ts": `import { call } from ${JSON.stringify(import.meta.resolve("./process.ts"))};
      console.log((await call("env", [], new AbortController().signal)).output);`,
  });
  folder.env = { LD_LIBRARY_PATH: folder.path, SBATCH_WAIT: "1", SBATCH_WAIT_ALL_NODES: "1", SQUEUE_STATES: "PD" };
  for (const [permission, passed] of [["--allow-run", ["LD_LIBRARY_PATH"]], ["--allow-run=env", []]]) {
    const deno = denoCommand().map((word) => word === "--allow-run" ? permission : word);
    const output = await folder.exec(...deno, "main.ts");
    assert.deepEqual(Object.keys(folder.env).filter((name) => output.includes(`${name}=`)), [
      ...passed,
      "SBATCH_WAIT_ALL_NODES",
    ]);
  }
}, WITH_SHELL);
