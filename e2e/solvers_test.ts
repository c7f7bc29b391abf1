/**
 * Real solvers under `--solver`: the examples, right and with planted bugs, and Shockbench's own library. NumPy is that of
 * Debian's python3, or of the Python that PYTHON names. `gate_test.ts` has the whole audit of the example in C.
 */
import assert from "node:assert/strict";
import { join } from "node:path";
import { denoCommand, ROOT } from "../cli/installation.ts";
import { quote } from "../cli/slurm/script.ts";
import { Folder } from "../testing/cli.ts";
import { inLanes } from "../testing/lanes.ts";
import { assertClose } from "../testing/problems.ts";

const PYTHON = Deno.env.get("PYTHON") ?? "/usr/bin/python3";
const EXAMPLES = {
  "solver.py": ["--solver", `numpy=${quote(PYTHON)} solver.py`, "--averages", "--order=2"],
  "solver.c": ["--solver", "weno=./solver", "--order=5"],
};

/** The requirement that must fail, the bug, and its edit of each example. */
const BUGS = [
  ["flux", "a 1% error in the energy flux", {
    "solver.py": ["(state[3] + p) * u]", "1.01 * (state[3] + p) * u]"],
    "solver.c": ["flux.q[3] += p * velocity;", "flux.q[3] = 1.01 * (flux.q[3] + p * velocity);"],
  }],
  ["flux", "Δx for Δy", {
    "solver.py": ['"top")) / spacings[1]', '"top")) / spacings[0]'],
    "solver.c": ["-1 / spacing[axis], sum(face", "-1 / spacing[0], sum(face"],
  }],
  ["conservation", "a wrong sign at the top wall", {
    "solver.py": ["np.array([1, -1, 1, 1])", 'np.array([1, 1 if name == "top" else -1, 1, 1])'],
    "solver.c": ["if (side.kind == WALL) line", "if (side.kind == WALL && !(axis && far)) line"],
  }],
  ["flux", "a γ that is always 1.4", {
    "solver.py": ['end = problem["gamma"],', "end = 1.4,"],
    "solver.c": ['atof(value_of(json, "gamma"))', "1.4"],
  }],
  ["flux", "a last step that passes the end", {
    "solver.py": ["min(COURANT / pace, end - time)", "COURANT / pace"],
    "solver.c": ["fmin(COURANT / pace, end - time)", "COURANT / pace"],
  }],
  ["conservation", "a periodic side that is one cell off", {
    "solver.py": ["return opposite[..., ::-1]", "return opposite"],
    "solver.c": ["ghost - outward * n;", "ghost - outward * (n - 1);"],
  }],
  ["mirror", "a reconstruction that treats left and right differently", {
    "solver.py": ["(centre - slope / 2)", "(centre - slope / 2.1)"],
    "solver.c": ["weno(minus[i + 3].q[k],", "weno(minus[i + 2].q[k],"],
  }],
  ["flux", "a wave speed without its absolute value", {
    "solver.py": ["abs(w[1 + axis]) + sound(w)", "w[1 + axis] + sound(w)"],
    "solver.c": ["fabs(s.q[1 + axis] / s.q[0])", "(s.q[1 + axis] / s.q[0])"],
  }],
  ["jumps", "an inflow that lacks its tangential velocity", {
    "solver.py": ["side.get(along, 0)", "0"],
    "solver.c": ['dimensions == 2 ? atof(value_of(text, "v")) : 0', "0"],
  }],
  ["order", "a wrong coefficient in the reconstruction", {
    "solver.py": ["abs(behind + ahead) / 2)", "abs(behind + ahead) / 2.2)"],
    "solver.c": ["0.6 * (1 + tau", "0.5 * (1 + tau"],
  }],
  ["order", "stages of first order in time", {
    "solver.py": ["(state + first + dt * rate(first)) / 2", "(state + first + dt * rate(state)) / 2"],
    "solver.c": ["{1, 1.0 / 4, 2.0 / 3}", "{1, 1.0 / 2, 1.0 / 2}"],
  }],
  ["uniform,flux", "a time step past the limit of stability", {
    "solver.py": ["COURANT = 0.45", "COURANT = 1.45"],
    "solver.c": ["COURANT 0.48", "COURANT 1.9"],
  }],
];

/** The features of the problems that show these requirements' bugs. The solver declines the others, which take far longer. */
const SHOWN_BY = { order: "[]", jumps: '["2-D","inflow"]' };

function confined([option, solver, ...others], features) {
  const guard = `grep -qF '"features": ${features}' "$1/problem.json" || exit 77; `;
  return [option, features ? solver.replace("=", () => `=${guard}`) : solver, ...others];
}

function newFolder() {
  const folder = new Folder();
  // NumPy's threads, and memory that goes back to the system after each array, would double the time.
  folder.env = { OPENBLAS_NUM_THREADS: "1", MALLOC_TRIM_THRESHOLD_: "99999999", MALLOC_MMAP_THRESHOLD_: "9999999" };
  return folder;
}

async function install(folder, file, [from, to] = ["", ""]) {
  const text = Deno.readTextFileSync(join(ROOT, "examples", file));
  assert.ok(from === "" || text.split(from).length === 2, `${file} must hold this once: ${from}`);
  folder.write(file, text.replace(from, to));
  if (file === "solver.c") await folder.exec("cc", "-O2", "-Wall", "-Werror", file, "-o", "solver", "-lm");
}

Deno.test("the example in Python is sound", async () => {
  using folder = newFolder();
  await install(folder, "solver.py");
  assert.match(await folder.run(["audit", ...EXAMPLES["solver.py"], "--only=requirements", "--strict"]), /^Sound\./m);
});

Deno.test("audit fails", (test) => {
  const planted = Object.keys(EXAMPLES).flatMap((file) => BUGS.map((bug) => [file, ...bug]));
  return inLanes(test, planted, newFolder, ([file, requirement, bug, edits], folder) => ({
    name: `${file} with ${bug}: ${requirement}`,
    async fn() {
      await install(folder, file, edits[file]);
      const output = await folder.run([
        "audit",
        ...confined(EXAMPLES[file], SHOWN_BY[requirement]),
        `--only=${requirement}`,
        "--threads=1",
      ], 1);
      assert.match(output, /^Not sound\./m);
      // A solver that the edit had merely broken would say nothing of the checks.
      const runs = folder.json("out/audit/results.json").probes.flatMap((probe) => probe.case.runs);
      assert.ok(runs.some(({ status }) => status === "finished"), output);
    },
  }));
});

Deno.test("the starter is sound in 1-D, which --strict does not accept", async () => {
  using folder = newFolder();
  await folder.run("new adapter --solver");
  const command = ["audit", "--solver", `mine=${quote(PYTHON)} -S adapter.py`, "--averages", "--order=1"];
  assert.match(await folder.run([...command, "--only=requirements"]), /^Sound in 1-D\./m);
  const { verdict, scope } = folder.json("out/audit/results.json");
  assert.deepEqual([verdict, scope], ["incomplete", "in 1-D"]);
  assert.match(await folder.run("report out/audit --strict", 1), /^Failed under --strict/m);
});

Deno.test("compare ranks both examples beside muscl, with their orders, overshoot and times", async () => {
  using folder = newFolder();
  for (const file of Object.keys(EXAMPLES)) await install(folder, file);
  const solvers = Object.values(EXAMPLES).flatMap((options) => options.slice(0, 2));
  await folder.run(["compare", "muscl", ...solvers, "--averages-for=numpy", "--on=density-wave,lax,toro-3", "--out=o"]);
  const [wave, ...tubes] = folder.json("o/results.json").problems;
  assert.deepEqual(wave.entries.map(({ rank }) => rank), [undefined, undefined, "best"]);
  assertClose(wave.entries[1].observedOrder.order, 2, 0.3);
  assert.ok(wave.entries[2].observedOrder.order > 3);
  // On Lax's tube the lead of the averages is only that of their truth.
  const [scheme, numpy] = tubes[0].entries.map(({ standings: [standing], rank }) => ({ ...standing, rank }));
  assert.ok(numpy.value < 0.9 * scheme.value && scheme.byAverages < numpy.value);
  assert.deepEqual([scheme.rank, numpy.rank], ["tied", "tied"]);
  for (const { entries } of tubes) {
    assert.ok(entries.some(({ rank }) => rank));
    for (const { case: { runs: [{ overshoot, timing }] } } of entries.slice(1)) {
      assert.ok(overshoot >= 0 && overshoot < 0.1 && timing.startUp > 0);
    }
  }
});

const OWN = [
  "--solver",
  `own=${[...denoCommand(), join(ROOT, "testing", "own_solver.ts"), "muscl"].map(quote).join(" ")}`,
];
const FEATURES = { gravity: "falling-along-y", planar: "sedov-spherical", solid: "obstacle" };

Deno.test("a folder states the whole problem: our own scheme, run from it, has the errors that it has here", async () => {
  using folder = new Folder();
  const problems = ["verify", ...Object.values(FEATURES), "reflection-along-y"];
  assert.match(await folder.run([...problems, ...OWN, "--strict", "--out=far"]), /^Passed\./m);
  await folder.start([...problems, "--with=muscl", "--out=near"]).done;
  const [far, near] = ["far", "near"].map((out) =>
    folder.json(`${out}/results.json`).problems.map(({ cases: [{ runs }] }) =>
      runs.map(({ errors, frames }) => [errors, frames.at(-1)?.rho])
    )
  );
  assert.deepEqual(far, near);
});

Deno.test("the catalogue fails a solver with half the gravity, no radial terms or no solids", async () => {
  using folder = new Folder();
  for (const [fault, problem] of Object.entries(FEATURES)) {
    folder.env = { FAULT: fault };
    assert.match(await folder.run(["verify", problem, ...OWN], 1), /FAILED .*(first order|crosses the sides)/);
  }
});
