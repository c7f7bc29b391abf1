/** `--solver` with small shell scripts. The real solvers of `examples/` are in e2e/solvers_test.ts. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { Folder, waitFor, withoutTimes } from "../../testing/cli.ts";
import { SOD } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";
import { ROOT } from "../installation.ts";
import { solversOf } from "./solvers.ts";

/** A standing contact, of which the initial state is the solution. */
const STILL = `domain = [0, 1], cells = 20, meshes = 10, 20, end = 0.5, boundary { all: wall }
state flow { rho = 2 + sin(7 * x), p = 1 }, initial { flow }, exact { flow }
expect { l1(rho) < 1e-13, drift(mass) < 1e-14 }\n`;
const COPY = 'cp "$1/initial.csv" "$1/final.csv"\n';
const FILES = { "still.ivp": STILL, "copy.sh": COPY };
const SOLVER = ["--solver", "mine=sh copy.sh"];

const statuses = (folder) => folder.json("o/results.json").problems[0].cases[0].runs.map(({ status }) => status);

Deno.test("a solver starts where the user stands, and is judged against what it was handed", async () => {
  using folder = new Folder({ "it's here/still.ivp": STILL, "copy.sh": `${COPY}cp "$1/problem.json" seen.json` });
  for (const [flags, values] of [[[], "points"], [["--averages"], "averages"]]) {
    const output = await folder.run(["verify", "it's here", ...SOLVER, ...flags, "--strict", "--out", "$o o"]);
    assert.match(output, /^Passed\. mine on 1 problem/m);
    assert.equal(folder.json("seen.json").values, values);
  }
  assert.deepEqual(folder.list("$o o/cache/runs"), []);
});

Deno.test("drift is from the averages that were handed over, though the values at the centres would fit", async () => {
  using folder = new Folder({ ...FILES, "points.sh": 'cp points/final.csv "$1"' });
  await folder.run("solve still.ivp --set end=0 --out points");
  const command = ["verify", "still.ivp", "--set", "meshes=20", "--solver", "mine=sh points.sh"];
  await folder.run(command);
  assert.match(await folder.run([...command, "--averages"], 1), /FAILED .*drift\(mass\)/);
});

Deno.test("a solver is not held to what names a scheme, is a regression, or only a run can tell", async () => {
  const others = "scheme a { }, expect a { l1(rho) > 1 }, regression { max(p) < 0 }, expect { steps < 0, rough < 0 }";
  using folder = new Folder({ ...FILES, "still.ivp": STILL + others });
  assert.match(await folder.run(["verify", "still.ivp", ...SOLVER, "--strict"]), /Left out: 4 expectations/);
});

Deno.test("the catalogue fails a solver that does nothing, by conservation and against first order", async () => {
  using folder = new Folder(FILES);
  const output = await folder.run(["verify", "sod", "standing-contact", "odd-even", ...SOLVER, "--out", "o"], 1);
  assert.match(output, /FAILED .*sod.*total momentum changes only[^]*FAILED .*sod.*twice that of first order/);
  assert.deepEqual(folder.json("o/results.json").problems.map(({ verdict }) => verdict), [
    "failed",
    "passed",
    "failed",
  ]);
  assert.doesNotMatch(output, /odd-even.*first order/);
  // First order is so far off here that doing nothing would meet the bound.
  const loose = ["verify", "rayleigh-taylor", "--set=cells=16,64", ...SOLVER];
  assert.match(await folder.run(loose), /^Not checked/m);
});

for (
  const [what, script, cause] of [
    ["exits with an error", `${COPY}exit 3`, /exited with code 3/],
    ["crashes", "kill -s SEGV $$", /ended by SIGSEGV/],
    ["is not there", "./nowhere", /code 127, so its program was not found/],
    ["writes nothing", "true", /wrote no file final/],
    ["removes its folder", 'rm -r "$1"', /wrote no file final/],
    ["writes an empty file", 'touch "$1/final.csv"', /final\.csv.*empty/],
    ["writes NaN", `sed '4s/,1,0$/,NaN,0/' "$1/initial.csv" > "$1/final.csv"`, /final\.csv:4: .*NaN/],
    [
      "writes a negative pressure",
      `sed '4s/,1,0$/,-1,0/' "$1/initial.csv" > "$1/final.csv"`,
      /pressure is not positive/,
    ],
    ["leaves a variable out", 'cut -d, -f1-3 "$1/initial.csv" > "$1/final.csv"', /final\.csv has no p/],
    ["writes another mesh", 'cp other/final.csv "$1"', /has 20 cells, and not the 10/],
    ["stops early", '(echo "# t = 0.25"; cat "$1/initial.csv") > "$1/final.csv"', /states the time 0\.25/],
    ["prints without end", "yes", /printed over 100 MB/],
  ]
) {
  Deno.test(`a solver that ${what} fails that run alone`, async () => {
    const once = `grep -q '"cells": .20' "$1/problem.json" && exec sh copy.sh "$1"\necho "<b>said</b>"\n${script}`;
    using folder = new Folder({ ...FILES, "once.sh": once });
    if (script.includes("other/")) await folder.run("solve still.ivp --out other");
    const output = await folder.run(["verify", "still.ivp", "--solver", "mine=sh once.sh", "--out", "o"], 1);
    assert.match(output, cause);
    assert.deepEqual(statuses(folder), ["breakdown", "finished"]);
    assert.ok(folder.text("o/results.json").length < 100_000);
    if (script === "yes") return;
    assert.match(output, /\| <b>said<\/b>/);
    assert.match(folder.text("o/summary.md"), /^ {4}<b>said/m);
    for (const name of ["index.html", "junit.xml"]) assert.match(folder.text(`o/${name}`), /&lt;b&gt;said/, name);
    if (!script.startsWith("rm")) assert.ok(folder.list(/kept as (\S+)\./.exec(output)[1]).includes("problem.json"));
  });
}

Deno.test("a skipped run is no pass", async () => {
  using folder = new Folder({ ...FILES, "no.sh": "echo not today; exit 77" });
  const declining = ["--solver", "mine=sh no.sh"];
  const output = await folder.run(["verify", "still.ivp", "manufactured-1d", ...declining, "--out", "o"]);
  assert.match(output, /declined it, and said "not today"[^]*has a forcing[^]*^Incomplete.*1 declined, 1 not offered/m);
  assert.doesNotMatch(folder.text("o/junit.xml"), /<system-out>|<failure/);
  await folder.run("report o --strict", 1);

  const audit = ["audit", ...declining, "--order", "2", "--only", "mirror"];
  assert.match(await folder.run(audit), /^Incomplete\. .*declined all 4 problems/m);
  await folder.run([...audit, "--strict"], 1);

  const table = await folder.run(["compare", "muscl", ...declining, "--on", "still.ivp"]);
  assert.match(table, /declined[^]*^No ranking/m);
});

Deno.test("too few digits leave a requirement unjudged, and do not hide a real fault", async () => {
  const rounded = (factor) =>
    `awk -F, -v OFS=, -v OFMT=%.6g -v CONVFMT=%.6g 'NR > 1 { $(NF > 5 ? 3 : 2) *= ${factor} } 1' "$1/initial.csv" > "$1/final.csv"`;
  using folder = new Folder({ "right.sh": rounded(1.0000001), "wrong.sh": rounded(1.02) });
  const audit = (
    script,
  ) => ["audit", "--solver", `mine=sh ${script}`, "--order=1", "--averages", "--only=conservation"];
  assert.match(await folder.run(audit("right.sh")), /only about 6 digits[^]*^Incomplete/m);
  assert.match(await folder.run(audit("wrong.sh"), 1), /^Not sound/m);
  const output = await folder.run(["verify", "four-shapes", "--solver", "mine=sh right.sh"]);
  assert.match(output, /only about 6 digits[^]*^Incomplete/m);
});

Deno.test("a solver's results are never resumed, and shards of different solvers do not merge", async () => {
  using folder = new Folder({ ...FILES, "outer.sh": ". ./copy.sh", "too.ivp": STILL });
  const command = ["verify", "still.ivp", "too.ivp", "--solver", "mine=sh outer.sh"];
  await folder.run([...command, "--out", "whole", "--resume"]);
  for (const part of [1, 2]) await folder.run([...command, "--shard", `${part}/2`, "--out", `parts/${part}`]);
  await folder.run("report parts --out merged");
  assert.deepEqual(withoutTimes(folder.json("merged/results.json")), withoutTimes(folder.json("whole/results.json")));

  // The command does not name this file.
  folder.write("copy.sh", "exit 1");
  assert.match(await folder.run([...command, "--out", "whole", "--resume"], 1), /--resume does not apply/);
  folder.write("outer.sh", COPY);
  await folder.run([...command, "--shard", "2/2", "--out", "parts/2"]);
  assert.match(await folder.run("report parts --out merged", 2), /the files of its solver/);
});

Deno.test("a change is seen in any file that the command names, however it is spelt, and not in its log", () => {
  using folder = new Folder({ "my dir/sol ver": "1", "log": "1" });
  const fingerprints = () =>
    [
      `${folder.path}/my\\ dir/sol\\ ver`,
      `run --with="${folder.path}"/'my dir/sol ver'`,
      `cd "${folder.at("my dir")}" && './sol ver' >> ${folder.at("log")}`,
    ].map((command) => solversOf({ solver: [{ name: "a", command }] })[0].fingerprint);
  const before = fingerprints();
  folder.write("log", "2");
  assert.deepEqual(fingerprints(), before);
  folder.write("my dir/sol ver", "2");
  assert.ok(fingerprints().every((each, k) => each !== before[k]));
});

Deno.test("compare ranks solvers beside schemes, and fails only for one that finishes nothing", async () => {
  using folder = new Folder({ ...FILES, "tube.ivp": `${SOD}exact = riemann` });
  const both = ["--solver", "means=sh copy.sh", "--averages-for", "means", "--on", "tube.ivp,still.ivp", "--out", "o"];
  assert.match(await folder.run(["compare", "muscl", ...SOLVER, ...both]), /1 scheme and 2 solvers on 2 problems/);
  const { problems: [tube, still], schemes, warnings } = folder.json("o/results.json");
  assert.deepEqual(tube.entries.map(({ rank }) => rank), ["best", undefined, undefined]);
  assert.deepEqual(still.entries.slice(1).map(({ rank }) => rank), ["tied", "tied"]);
  assert.deepEqual([schemes.map(({ solver }) => solver?.averages), warnings], [[undefined, false, true], []]);
  assert.ok(tube.entries[1].case.runs[0].timing.startUp > 0);
  assert.match(folder.text("o/compare.csv"), /Start-up seconds/);
  // One program under both names: neither may gain by its kind of truth.
  await folder.run(["compare", ...SOLVER, ...both.slice(0, 4), "--random", "2", "--out", "o"]);
  const [, means] = folder.json("o/results.json").random.tallies;
  assert.ok(means.ties === 2 && Math.abs(means.ratios.mean - 1) < 1e-12, JSON.stringify(means));
  assert.match(
    await folder.run(["compare", ...SOLVER, "--solver", "no=false", "--random", "2"], 1),
    /no finished no run/,
  );
});

Deno.test("a command line that cannot mean what it says is refused", async () => {
  using folder = new Folder(FILES);
  for (
    const [args, message] of [
      [["audit"], /give a scheme, or --solver/],
      [["compare"], /give the schemes/],
      [["audit", "--solver", "python3 a.py --order=2"], /Expected NAME=COMMAND/],
      [["audit", "--solver", "a="], /Expected NAME=COMMAND/],
      [["audit", "--solver", "a=./a &"], /cannot end in &/],
      [["audit", "--solver", "a=python3", "a.py"], /in quotes/],
      [["audit", "muscl", "--averages"], /--averages needs --solver/],
      [["audit", ...SOLVER, "--solver", "b=b"], /takes one --solver/],
      [["audit", ...SOLVER, "--timeout", "0"], /seconds above 0/],
      [["audit", ...SOLVER, "--set", "cfl=0.3"], /--set changes a scheme/],
      [["verify", "sod", ...SOLVER, "--set", "cfl=0.3"], /--set cfl changes a scheme/],
      [["verify", "sod", ...SOLVER, "--with", "muscl"], /cannot be used with/],
      [["compare", ...SOLVER, ...SOLVER], /Two solvers are called mine/],
      [["compare", "--solver", "muscl=true", "--on", "sod"], /another name/],
      [["compare", ...SOLVER, "--averages-for", "mien"], /did you mean "mine"/],
    ]
  ) assert.match(await folder.run(args, 2), message);
});

Deno.test("a solver that was written for version 1 of the protocol gets what it got then", async () => {
  using folder = new Folder({ "keep.sh": `${COPY}cp "$1"/problem.json "$1"/initial.* .` });
  const stored = join(ROOT, "testing", "stored", "1", "solver");
  await folder.run(["verify", join(stored, "duct.ivp"), "--solver", "mine=sh keep.sh"]);
  for (const name of ["problem.json", "initial.csv", "initial.npy"]) {
    assert.deepEqual(folder.bytes(name), Deno.readFileSync(join(stored, name)), name);
  }
  assert.match(await folder.run(["report", join(stored, "verify.json")]), /^Passed\. mine on 1 problem/m);
});

/** It ignores SIGTERM, as does a child in the background that holds its output open. */
const STUBBORN = `trap '' TERM\nsleep 1000 &\necho $! $$ > pids\necho under way\nwait\n`;

async function assertEnded(folder) {
  const isAlive = async (pid) =>
    /^[^Z]/.test((await folder.spawn(["ps", "-o", "stat=", "-p", pid]).done).output.trim());
  for (const pid of folder.text("pids").trim().split(" ")) {
    await waitFor(`the end of ${pid}`, async () => !await isAlive(pid));
  }
}

slowTest("a solver's whole process group ends: at the time limit, at its own end, and with Shockbench", async () => {
  using folder = new Folder({ ...FILES, "hang.sh": STUBBORN, "leave.sh": STUBBORN.replace("wait\n", COPY) });
  const command = (script) => ["verify", "still.ivp", "--set=meshes=20", "--solver", `mine=sh ${script}`, "--out=o"];
  assert.match(await folder.run([...command("hang.sh"), "--timeout=1"], 1), /not ended after 1 s[^]*\| under way/);
  await assertEnded(folder);
  await folder.run(command("leave.sh"));
  await assertEnded(folder);
  for (const [signal, code] of [["SIGINT", 130], ["SIGKILL", 137]]) {
    folder.write("pids", "");
    const running = folder.start(command("hang.sh"));
    await waitFor("the solver", () => folder.text("pids"));
    running.kill(signal);
    assert.equal((await running.done).code, code);
    await assertEnded(folder);
    assert.ok(!folder.list("o").includes("results.json"));
  }
}, { needsShell: true });
