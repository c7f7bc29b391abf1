/** Against real Slurm daemons. Most of the time is spent waiting, so the clusters run side by side. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { quote } from "../cli/slurm/script.ts";
import { Folder, waitFor, withoutTimes } from "../testing/cli.ts";
import { MAX_ARRAY_SIZE, startCluster } from "../testing/cluster.ts";
import { SOD, sodCellsLasting } from "../testing/problems.ts";
import { BAD_DAYS } from "./slurm_bad_days.ts";

const AWKWARD = `it's "100%j" $x`;
/** Two schemes, each of several seconds, and an expectation that needs both. */
const LONG = `${
  SOD.replace("100", await sodCellsLasting(6))
}exact = riemann, scheme a { }, scheme b { order = 3 }\nexpect a { l1(rho) < b.l1(rho) }`;
const SUBMIT = "verify long.ivp --slurm --checkpoint-every 0.2 --out";

async function ordinaryDay(test) {
  await using cluster = await startCluster();
  using folder = new Folder({ "long.ivp": LONG, [`${AWKWARD}.ivp`]: `${SOD}expect { min(p) > 0 }` });
  folder.env = cluster.env;
  const results = (out) => withoutTimes(folder.json(`${out}/results.json`));
  const filesIn = (out) => folder.list(out).length > 0 ? readdirSync(folder.at(out), { recursive: true }) : [];
  const logOf = (out, task) => folder.text(`${out}/${filesIn(out).find((name) => name.endsWith(`task-${task}.log`))}`);

  /** Submits the long problem, and waits until both of its tasks have a checkpoint. */
  async function underWay(out) {
    const running = folder.start(`${SUBMIT} ${out}`);
    await waitFor(
      "two checkpoints",
      () => filesIn(out).filter((name) => name.endsWith(".checkpoint")).length === 2,
      180,
    );
    return { running, job: /Submitted job (\d+)/.exec(running.output)[1] };
  }

  await folder.run("verify long.ivp --out whole");

  await test.step("a full array gives the results of an unsplit run, with the user's options and awkward names", async () => {
    const args = ["verify", "sod", "toro-3", `${AWKWARD}.ivp`, "--set", `title=${AWKWARD}`];
    await folder.run([...args, "--out", "local"]);
    const output = await folder.run([
      ...args,
      "--slurm",
      "--partition",
      "far",
      "--time",
      "7",
      `--sbatch=--comment=${AWKWARD}`,
      "--out",
      AWKWARD,
    ]);
    assert.deepEqual(results(AWKWARD), results("local"));
    const job = await cluster.exec("scontrol", "show", "job", `${/Submitted job (\d+)/.exec(output)[1]}_5`);
    for (const setting of ["Partition=far", "TimeLimit=00:07:00", `Comment=${AWKWARD}`]) {
      assert.ok(job.includes(setting), job);
    }
  });

  await test.step("a sweep runs as an array too", async () => {
    await folder.run("sweep sod --vary order=3,9 --out swept-here");
    await folder.run("sweep sod --vary order=3,9 --out swept --slurm");
    assert.deepEqual(results("swept"), results("swept-here"));
  });

  await test.step("so does a comparison, with a scheme from a user's file", async () => {
    folder.write("my schemes.ivp", "scheme a { like = muscl }, scheme b { like = a, flux = roe }");
    const command = ["compare", "my schemes.ivp:b", "wenoz5", "--on", "lax,toro-2", "--out"];
    await folder.run([...command, "compared-here"]);
    await folder.run([...command, "compared", "--slurm", "--shards", "2"]);
    assert.deepEqual(results("compared"), results("compared-here"));
  });

  await test.step("and an audit of a solver, with an awkward command", async () => {
    folder.write(`${AWKWARD}.sh`, 'cp "$1/initial.csv" "$1/final.csv"');
    const solver = ["--solver", `mine=sh ${quote(`${AWKWARD}.sh`)}`, "--averages", "--timeout", "50"];
    const command = ["audit", ...solver, "--only", "conservation,flux", "--out"];
    await folder.run([...command, "audited-here"], 1);
    await folder.run([...command, "audited", "--slurm", "--shards", "2"], 1);
    assert.deepEqual(results("audited"), results("audited-here"));
    assert.deepEqual(results("audited").requirements.map(({ outcome }) => outcome), ["passed", "failed"]);
  });

  await test.step("what Slurm would refuse is explained", async () => {
    assert.match(
      await folder.run(`verify sod --slurm --shards ${MAX_ARRAY_SIZE}`, 2),
      /MaxArraySize allows at most 5/,
    );
    assert.match(
      await folder.run("verify sod --slurm --partition nowhere", 2),
      /sbatch refused.*invalid partition/is,
    );
  });

  await test.step("a killed task is named, and never reads as a pass", async () => {
    const { running, job } = await underWay("killed");
    await cluster.exec("scancel", `${job}_2`);
    const { code, output } = await running.done;
    assert.equal(code, 1, output);
    assert.match(output, /shard 2\/2 is missing: its job ended as CANCELLED/);
    assert.deepEqual(folder.list("killed"), ["slurm"]);
  });

  await test.step("a requeued task and one that hits its time limit both resume, to the same results", async () => {
    const { running, job } = await underWay("resumed");
    // Slurm looks at time limits only every half minute, so the task is held until it has.
    const [pid] = (await cluster.exec("pgrep", "-f", "--", `--shard=2/2 .*${folder.at("resumed")}`)).split("\n").map(
      Number,
    );
    Deno.kill(pid, "SIGSTOP");
    await cluster.exec("scontrol", "requeue", `${job}_1`);
    await cluster.exec("scontrol", "update", `JobId=${job}_2`, "EndTime=now+1");
    // A requeued job is otherwise kept waiting for two minutes.
    await waitFor(
      "the requeue",
      async () => (await cluster.exec("squeue", "--noheader", `--jobs=${job}_1`, "--format=%T")).includes("PENDING"),
    );
    // Not `now`: slurmd takes a job that restarts in the second of its requeue for the killed one, and fails it.
    await cluster.exec("scontrol", "update", `JobId=${job}_1`, "StartTime=now+2");
    const { code, output } = await running.done;
    assert.equal(code, 0, output);
    assert.match(output, /shard 2\/2: TIMEOUT\n[^]*Submitted job \d+: shard 2\/2\n/);
    for (const task of [1, 2]) assert.match(logOf("resumed", task), /interrupted[^]*continuing from t = 0\.\d+/);
    assert.deepEqual(results("resumed"), results("whole"));
  });

  await test.step("Ctrl-C cancels the jobs", async () => {
    const { running, job } = await underWay("cancelled");
    running.kill("SIGINT");
    assert.equal((await running.done).code, 130);
    const states = () =>
      cluster.exec("squeue", "--noheader", "--array", "--states=all", `--jobs=${job}`, "--format=%T");
    await waitFor("the cancellation", async () => await states() === "CANCELLED\nCANCELLED\n");
  });

  await test.step("bench over two partitions gives one comparison, also after its first follower is killed", async () => {
    const command = [
      "bench",
      "--quick",
      "--filter",
      "precision, order 5, 50x50",
      "--slurm",
      "--partition",
      "near,far",
      "--out",
      "both",
    ];
    const killed = folder.start(command);
    await waitFor("both jobs", () => /Submitted job \d+: partition far/.test(killed.output), 180);
    killed.kill("SIGKILL");
    await killed.done;
    const output = await folder.run(command);
    assert.deepEqual(output.match(/Submitted|Attached/g), ["Attached", "Attached"]);
    const { runs } = folder.json("both/results.json");
    assert.deepEqual(runs.map(({ label, cases: [{ incomparable }] }) => [label, incomparable]), [
      ["near", undefined],
      ["far", undefined],
    ]);
  });
}

Deno.test("Slurm", async (test) => {
  const unchecked = { sanitizeOps: false, sanitizeResources: false, sanitizeExit: false };
  const days = Object.entries({ "an ordinary day": ordinaryDay, ...BAD_DAYS });
  await Promise.all(days.map(([name, fn]) => test.step({ name, fn, ...unchecked })));
});
