/** What needs no Slurm. The rest is in e2e/slurm_test.ts. */
import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { SOD } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";

const AWKWARD = `-it's a "$(touch hacked)" 100%j \`x\``;

slowTest("the script of a dry run works as printed, and awkward names stay data", async () => {
  using folder = new Folder({ [`${AWKWARD}.ivp`]: `${SOD}expect { min(p) > 0 }` });
  const options = [
    "--slurm",
    "--dry-run",
    `--out=o ${AWKWARD}`,
    `--set=title=${AWKWARD}`,
    "--account=a b\ntouch hacked",
    "--partition=p",
  ];
  const script = await folder.run(["verify", ...options, "--", `${AWKWARD}.ivp`]);
  assert.match(script, /^#!\/bin\/sh\n# Submitted with: sbatch .*--array=1-1 --partition=p '--account=a b/);
  assert.deepEqual(folder.list("."), [`${AWKWARD}.ivp`]);

  const plan = /slurm\/([\da-f]+-1)\//.exec(script)[1];
  folder.write(`o ${AWKWARD}/slurm/${plan}/script`, script);
  folder.env = { SLURM_ARRAY_TASK_ID: "1" };
  await folder.exec("sh", `o ${AWKWARD}/slurm/${plan}/script`);
  assert.equal(folder.json(`o ${AWKWARD}/slurm/${plan}/task-1/results.json`).problems[0].title, AWKWARD);
  assert.ok(!folder.list(".").includes("hacked"));
}, { needsShell: true });

slowTest("without Slurm the error says so", async () => {
  using folder = new Folder();
  folder.env = { PATH: folder.path };
  assert.match(await folder.run("verify sod --slurm", 2), /--slurm needs Slurm, but sbatch was not found/);
  assert.match(await folder.run("verify sod --partition short", 2), /--partition needs --slurm/);
});
