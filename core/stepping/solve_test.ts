/** Invariants of whole runs, and faults that other solvers have shipped. */
import assert from "node:assert/strict";
import { compile, createConfig, solve } from "../../mod.ts";
import { driftOf } from "../../testing/gas.ts";
import {
  assertClose,
  catalogueText,
  errorsAgainstExact,
  largestDifference,
  SOD,
  solved,
  transposed,
} from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";
import { withGasLaw } from "../laws/euler/law.ts";
import { Simulation } from "./simulation.ts";

const sod = (x) => x < 0.5 ? { rho: 1, p: 1 } : { rho: 0.125, p: 0.1 };

slowTest("the implosion equals its transpose bit for bit", async () => {
  for (const rough of ["minmod2", "mp5"]) {
    const { field } = await solved(catalogueText("implosion"), {
      domain: "[0, 0.3], [0, 0.3]",
      cells: "32, 32",
      rough,
    });
    assert.deepEqual(field.rho, transposed(field.rho, field.grid));
    assert.deepEqual(field.u, transposed(field.v, field.grid));
  }
});

Deno.test("Sod along x and along y are transposes, on cells that are not square", async () => {
  const run = (cells, initial) =>
    solved(createConfig({ domain: [[0, 1], [0, 1]], cells, end: 0.2, initial, boundary: { all: "free" } }));
  const [alongX, alongY] = [(await run([200, 4], sod)).field, (await run([4, 200], (_, y) => sod(y))).field];
  assert.deepEqual(alongY.rho, transposed(alongX.rho, alongX.grid));
  assertClose(alongX.p[150], 0.30313, 1e-3);
});

Deno.test("a run between walls is half of the mirrored periodic run", async () => {
  for (const order of [3, 9, 11]) {
    const run = (low, cells, all) =>
      solved(
        createConfig({
          domain: [[low, 1]],
          cells: [cells],
          end: 1,
          initial: (x) => sod(Math.abs(x)),
          boundary: { all },
          scheme: { order },
        }),
      );
    assert.deepEqual((await run(0, 64, "wall")).field.rho, (await run(-1, 128, "periodic")).field.rho.slice(64));
  }
});

Deno.test("outflow leaves a constant state exactly as it is", async () => {
  const parts = {
    domain: [[0, 1], [0, 1]],
    cells: [21, 16],
    initial: () => ({ rho: 0.5313, u: 0.3, p: 0.4 }),
    boundary: { all: "free" },
  };
  const [before, after] = [
    await solved(createConfig({ ...parts, end: 0 })),
    await solved(createConfig({ ...parts, end: 0.25 })),
  ];
  assert.deepEqual({ ...after.field, time: 0 }, before.field);
});

Deno.test("shocks across seams conserve everything, and walls mass and energy, through repairs too", async () => {
  const initial = (x, y) =>
    Math.hypot(x - 0.9, y - 0.05) < 0.2 ? { rho: 1, u: -6, v: y && 2, p: 1000 } : { rho: 1e-3, u: 9, p: 1e-4 };
  for (const cells of [[101], [33, 20], [3, 40]]) {
    for (const all of ["periodic", "wall"]) {
      const config = createConfig({ domain: cells.map(() => [0, 1]), cells, end: 0.02, initial, boundary: { all } });
      const { field, statistics } = await solved(config);
      const { mass, momentum, energy } = driftOf(config, field);
      assert.ok(statistics.repairs.faces + statistics.repairs.cells > 0);
      assert.ok(
        Math.max(mass, energy, all === "periodic" ? momentum : 0) < 1e-14,
        `${all} ${cells}: ${[mass, momentum, energy]}`,
      );
    }
  }
});

Deno.test("the vortex's error on the corners is of the size of that in between", async () => {
  const errors = [];
  for (const end of [5, 10]) {
    const { field } = await solved(catalogueText("vortex"), { cells: "64, 64", end });
    errors.push(errorsAgainstExact(catalogueText("vortex"), field).rho.l1);
  }
  assert.ok(errors[1] < 3 * errors[0] && errors[1] < 0.1, String(errors));
});

slowTest("boundaries get the time of each stage: the double Mach shock meets the top at x = 3.053", async () => {
  const { field: { rho, grid } } = await solved(catalogueText("double-mach"));
  const passed = rho.slice(-grid.nx).reduce((total, value) => total + (value - 1.4) / (8 - 1.4), 0);
  // The top row's centre lies half a cell below the top, where the front is that much further back.
  assertClose(passed * grid.dx + grid.dy / 2 / Math.sqrt(3), 3.053, grid.dx);
});

Deno.test("exact boundaries keep the design order", async () => {
  const text = `domain = [0, 1], cells = 20, end = 0.3, boundary { all: exact }
    state wave { rho = 2 + sin(5*(x - t)), u = 1, p = 1 }, initial { wave }, exact { wave }
    scheme { method = linear, order = 5, dt = 0.2 * dx^2, damping = dt/dx }`;
  const errors = [];
  for (const cells of [20, 40]) errors.push(errorsAgainstExact(text, (await solved(text, { cells })).field).rho.l1);
  assert.ok(Math.log2(errors[0] / errors[1]) > 4.7, String(errors));
});

Deno.test("gravity accelerates a periodic gas freely, at constant pressure", async () => {
  const { field } = await solved(
    "domain = [0,1], [0,2], cells = 5, 4, end = 0.5, gravity = 2, -3, initial { rho = 2, p = 1 }, boundary { all: periodic }",
  );
  for (const [name, value] of Object.entries({ u: 1, v: -1.5, p: 1, rho: 2 })) {
    assertClose(field[name][7], value, 1e-13, name);
  }
});

Deno.test("steps land exactly on snapshots and on the end, without one too many", async () => {
  const constant =
    "domain = [0, 1], cells = 4, end = 1, initial { rho = 1, p = 1 }, boundary { all: free }, scheme { dt = 0.1 }";
  const { steps, field } = await solved(constant);
  assert.deepEqual([steps, field.time], [10, 1]);
  const times = [];
  await solved(SOD, { snapshots: "0, 1/30, 0.1, 0.2" }, { onSnapshot: ({ time }) => void times.push(time) });
  assert.deepEqual(times, [0, 1 / 30, 0.1, 0.2]);
});

Deno.test("a run restored at a snapshot, or at any step, continues to the same bits and statistics", async () => {
  const config = withGasLaw(compile(SOD, { set: { snapshots: 0.1 } }));
  const whole = await Simulation.start(config, { threads: 1 });
  const saves = [];
  while (!whole.finished) {
    if (whole.clock.time === 0.1 || whole.clock.steps % 40 === 1) saves.push(whole.save());
    whole.step();
  }
  assert.equal(saves.length, 4);
  for (const saved of saves) {
    const resumed = await Simulation.start(config, { threads: 1 }, saved);
    while (!resumed.finished) resumed.step();
    assert.deepEqual(resumed.field(), whole.field());
    assert.deepEqual({ ...resumed.clock, seconds: 0 }, { ...whole.clock, seconds: 0 });
  }
});

Deno.test("any number of threads gives the same bits and statistics", async () => {
  for (const [name, set] of [["sedov", { cells: "531, 45", end: 0.002 }], ["blast", { cells: 2500, end: 0.001 }]]) {
    const config = compile(catalogueText(name).replace(/asymmetry.*/, ""), { set });
    const runs = [];
    for (const threads of [1, 2, 5]) runs.push({ ...await solve(config, { threads, maxSteps: 60 }), seconds: 0 });
    assert.ok(runs[0].steps > 10);
    assert.deepEqual(runs[1], runs[0]);
    assert.deepEqual(runs[2], runs[0]);
  }
});

Deno.test("the shares count what the field shows", async () => {
  const { field: { region }, statistics: { final, mean, peak, history } } = await solved(catalogueText("riemann-3"), {
    cells: "45, 45",
  });
  assert.equal(final.rough, region.filter((flag) => flag === 1).length / region.length);
  assert.equal(final.contact, region.filter((flag) => flag === 2).length / region.length);
  assert.ok(0 < mean.limited && mean.limited < peak.limited && peak.limited < 1);
  assert.deepEqual([history[0].time, history.at(-1).time], [0, 0.3]);
  const everywhere = await solved(catalogueText("periodic-shocks"), { cells: "530, 120", end: 0, method: "ldcu" });
  assert.equal(everywhere.statistics.final.limited, 1);
});

Deno.test("a breakdown names its time, place and cause, and keeps the last good state", async () => {
  const { status, breakdown, field } = await solve(compile(SOD, { set: { method: "linear", cfl: 5 } }));
  assert.equal(status, "breakdown");
  assert.match(breakdown.cause, /density|pressure/);
  assertClose(breakdown.place[0], 0.5, 0.05);
  assert.equal(largestDifference(field.rho, (await solved(SOD, { end: breakdown.time })).field.rho), 0);
});

Deno.test("a collapsed time step is an error, not an endless run", async () => {
  for (const dt of ["1e-300", "1e-12", "dx - 1", "sqrt(-dx)"]) {
    const { status, breakdown } = await solve(compile(SOD, { set: { dt } }));
    assert.equal(status, "breakdown");
    assert.match(breakdown.cause, /time step/);
  }
});

Deno.test("a boundary state that turns invalid later stops the run there", async () => {
  const { breakdown } = await solve(
    compile(SOD.replace("all: free", "left: rho = 1, p = t < 0.1 ? 1 : -1, right: free")),
  );
  assert.match(breakdown.cause, /left boundary, pressure must be positive/);
  assertClose(breakdown.time, 0.1, 0.005);
});

Deno.test("a config's functions and the callbacks may be methods, and a snapshot has the gas's variables", async () => {
  class Watcher {
    #seen = [];
    backend = "wasm";
    onProgress({ fraction }) {
      if (fraction === 1) this.#seen.push("end");
    }
    onSnapshot({ rho, v }) {
      this.#seen.push([rho[0], v[0]]);
    }
    get seen() {
      return this.#seen;
    }
  }
  const { initial: _, ...rest } = compile(SOD, { set: { snapshots: 0.1, gamma: 1.5 } }), watcher = new Watcher();
  const methods = {
    initial() {
      return { rho: this.gamma, p: 1 };
    },
  };
  await solve(Object.assign(Object.create(methods), rest), watcher);
  assert.deepEqual(watcher.seen, [[1.5, 0], "end"]);
});
