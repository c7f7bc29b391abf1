/** The follower against a Slurm in memory. The real one is in e2e/slurm_bad_days.ts. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { Folder } from "../../testing/cli.ts";
import { FakeSlurm, leaveResults } from "../../testing/fake_slurm.ts";
import { ROOT } from "../installation.ts";
import { printTo } from "../terminal/output.ts";
import { NoAnswer, Refusal } from "./client.ts";
import { runArrays } from "./run_arrays.ts";

printTo({ standard() {}, error() {}, isTerminal: false });

function arrayIn(folder, name, changes = {}) {
  const basics = { tasks: 2, args: ["verify"], operands: [], options: [], resumes: true };
  return { ...basics, label: (task) => `shard ${task}`, folder: folder.at(`slurm/${name}`), ...changes };
}

async function follow(folder, slurm, changes = {}, options = {}) {
  let harvest;
  const work = { out: folder.path, arrays: [arrayIn(folder, "a")], plan: "plan", ...changes };
  await runArrays(work, options, (given) => void (harvest = given), slurm, slurm.clock);
  return harvest;
}

/** Follows until the first pause, and then fails as a follower with a fault would. */
async function abandon(folder, slurm, changes) {
  slurm.meanwhile = () => assert.fail("gone");
  await assert.rejects(follow(folder, slurm, changes), /gone/);
}

function assertWhole({ files, losses }) {
  assert.deepEqual([files.length, losses], [2, []]);
}

function submitted({ tasks }) {
  return tasks.map(({ job, index }) => `${job.id}_${index}`).join(" ");
}

function refuse() {
  throw new Refusal("no such partition");
}

Deno.test("a day without a controller is waited out, with pauses that grow to half a minute", async () => {
  using folder = new Folder();
  const slurm = new FakeSlurm();
  slurm.meanwhile = (seconds) => {
    slurm.isAway = seconds < 86_400;
    if (!slurm.isAway) slurm.end("COMPLETED", folder.at("slurm/a"));
  };
  assertWhole(await follow(folder, slurm));
  assert.deepEqual([submitted(slurm), slurm.cancelled], ["1_1 1_2", []]);
  assert.deepEqual(slurm.pauses.slice(1, 8).map(Math.round), [1100, 2200, 4400, 8800, 17_600, 30_000, 30_000]);
  assert.ok(!folder.list("slurm").includes("jobs.json"));
});

Deno.test("an unanswered sbatch is repeated only if it left no job", async () => {
  for (const leftJob of [true, false]) {
    using folder = new Folder();
    const slurm = new FakeSlurm();
    slurm.mishaps.push((submit) => {
      if (leftJob) submit();
      throw new NoAnswer("sbatch", "timed out");
    });
    slurm.meanwhile = () => slurm.end("COMPLETED", folder.at("slurm/a"));
    assertWhole(await follow(folder, slurm));
    assert.equal(submitted(slurm), "1_1 1_2");
  }
});

Deno.test("an sbatch that succeeds without a job is a refusal", async () => {
  using folder = new Folder();
  const slurm = new FakeSlurm();
  slurm.mishaps.push(() => undefined);
  await assert.rejects(follow(folder, slurm), { code: 2, message: /squeue shows no such job/ });
});

Deno.test("a refusal at the start fails at once, and takes back the other partition's job", async () => {
  using folder = new Folder();
  const slurm = new FakeSlurm();
  slurm.mishaps.push((submit) => submit(), refuse);
  const arrays = [arrayIn(folder, "a"), arrayIn(folder, "b")];
  await assert.rejects(follow(folder, slurm, { arrays }), { code: 2, message: /no such partition/ });
  assert.deepEqual([slurm.pauses, slurm.cancelled], [[], ["1"]]);
});

Deno.test("a refusal in a rerun leaves the jobs of the earlier command alone", async () => {
  using folder = new Folder();
  const slurm = new FakeSlurm();
  await abandon(folder, slurm);
  slurm.end("CANCELLED", undefined, 2);
  slurm.mishaps.push(refuse);
  slurm.meanwhile = (seconds) => seconds > 100 && slurm.end("COMPLETED", folder.at("slurm/a"));
  const { files, losses } = await follow(folder, slurm);
  assert.deepEqual([files.length, slurm.cancelled], [1, []]);
  assert.match(losses[0], /shard 2 is missing: its job ended as CANCELLED, and then sbatch refused/);
});

Deno.test("results get a minute from the sight of a task's end, whenever it may have left some", async () => {
  for (const state of ["COMPLETED", "FAILED", undefined]) {
    for (const [delay, losses] of [[55, 0], [200, 2]]) {
      using folder = new Folder();
      const slurm = new FakeSlurm();
      let back;
      slurm.meanwhile = (seconds) => {
        slurm.isAway = seconds > 5 && seconds < 600;
        if (slurm.isAway) slurm.end(state);
        else if (seconds >= 600) back ??= seconds;
        if (seconds > back + delay) { for (const task of [1, 2]) leaveResults(folder.at("slurm/a"), task); }
      };
      assert.equal((await follow(folder, slurm)).losses.length, losses, `${state} after ${delay} s`);
    }
  }
});

Deno.test("a task that always runs out of time is given up after 50 jobs, and a benchmark after one", async () => {
  for (const [resumes, jobs] of [[true, 50], [false, 1]]) {
    using folder = new Folder();
    const slurm = new FakeSlurm();
    slurm.meanwhile = () => slurm.end("TIMEOUT");
    const { losses } = await follow(folder, slurm, { arrays: [arrayIn(folder, "a", { tasks: 1, resumes })] });
    assert.deepEqual([losses.length, slurm.tasks.length], [1, jobs]);
  }
});

Deno.test("a rerun lets cancelled tasks finish saving before it submits, for the same work or another", async () => {
  for (const plan of ["plan", "other"]) {
    using folder = new Folder();
    const slurm = new FakeSlurm();
    await abandon(folder, slurm);
    await slurm.cancel({ id: "1" });
    slurm.meanwhile = (seconds) => {
      if (seconds < 30) return assert.equal(submitted(slurm), "1_1 1_2");
      for (const task of slurm.tasks.slice(0, 2)) task.state = "CANCELLED";
      slurm.end("COMPLETED", folder.at("slurm/a"));
    };
    assertWhole(await follow(folder, slurm, { plan }));
    assert.equal(submitted(slurm), "1_1 1_2 2_1 2_2");
  }
});

Deno.test("other work is refused while jobs run, and never takes their results; another time limit attaches", async () => {
  using folder = new Folder();
  const slurm = new FakeSlurm();
  await abandon(folder, slurm);
  const others = [{ tasks: 3 }, { args: ["sweep"] }].map((changes) => ({ arrays: [arrayIn(folder, "a", changes)] }));
  for (const changes of [{ plan: "other" }, { fresh: true }, ...others]) {
    await assert.rejects(follow(folder, slurm, changes), { code: 2, message: /job 1 is still at work.*scancel 1$/ });
  }
  await assert.rejects(follow(folder, slurm, {}, { time: "5" }), /gone/);
  assert.deepEqual([submitted(slurm), slurm.cancelled], ["1_1 1_2", []]);

  slurm.end("COMPLETED", folder.at("slurm/a"));
  slurm.meanwhile = () => slurm.end("CANCELLED");
  assert.deepEqual((await follow(folder, slurm, { plan: "other" })).files, []);
});

Deno.test("--fresh attaches to its own jobs, but takes up nothing once their end is reported", async () => {
  for (const [fresh, used, jobs] of [[true, "third", "2_1 2_2"], [false, "first", "2_2"]]) {
    using folder = new Folder();
    const slurm = new FakeSlurm();
    const into = (name, fresh) => ({ arrays: [arrayIn(folder, name)], fresh });
    await abandon(folder, slurm, into("first", true));
    slurm.end("COMPLETED", folder.at("slurm/first"), 1);
    slurm.meanwhile = () => slurm.end("OUT_OF_MEMORY");
    assert.equal((await follow(folder, slurm, into("second", true))).losses.length, 1);
    slurm.meanwhile = () => slurm.end("COMPLETED", folder.at(`slurm/${used}`));
    assertWhole(await follow(folder, slurm, into("third", fresh)));
    assert.equal(submitted(slurm), `1_1 1_2 ${jobs}`);
  }
});

Deno.test("the record of format version 1 still leads to its jobs; a newer or damaged one is refused", async () => {
  using folder = new Folder();
  cpSync(join(ROOT, "testing", "stored", "1", "slurm"), folder.at("slurm"), { recursive: true });
  const text = folder.text("slurm/jobs.json");
  const slurm = new FakeSlurm();
  // The second sbatch had not answered when the record was stored.
  slurm.tasks = JSON.parse(text).submissions.map(({ token, tasks: [index] }, k) => (
    { job: { id: String(k + 1) }, index, state: "RUNNING", command: `/${token}.sh` }
  ));
  slurm.meanwhile = () => slurm.end("COMPLETED", folder.at("slurm/a"));
  assertWhole(await follow(folder, slurm));
  assert.equal(submitted(slurm), "1_1 2_2");

  for (
    const [stored, message] of [
      ['{"formatVersion":2}', /jobs.json: its formatVersion is 2, which needs a newer Shockbench/],
      [text.slice(0, 40), /jobs.json: damaged: it is not valid JSON/],
      [text.replace('["a"]', '["../a"]'), /jobs.json: damaged at folders.0/],
    ]
  ) {
    folder.write("slurm/jobs.json", stored);
    await assert.rejects(follow(folder, slurm), { code: 2, message });
  }
});

Deno.test("a solver's jobs are attached to while they work, and are not trusted once they have ended", async () => {
  for (const [hasEnded, jobs] of [[false, "1_1 1_2"], [true, "1_1 1_2 2_1 2_2"]]) {
    using folder = new Folder();
    const slurm = new FakeSlurm();
    await abandon(folder, slurm, { isPerishable: true });
    if (hasEnded) slurm.end("COMPLETED", folder.at("slurm/a"));
    slurm.meanwhile = () => slurm.end("COMPLETED", folder.at(hasEnded ? "slurm/b" : "slurm/a"));
    assertWhole(await follow(folder, slurm, { isPerishable: true, arrays: [arrayIn(folder, "b")] }));
    assert.equal(submitted(slurm), jobs);
  }
});
