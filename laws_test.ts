/** Laws other than the gas go all the way: from a problem's text through the kernels to checkpoints, tables and reports. */
import assert from "node:assert/strict";
import { loadCheckpoint, saveCheckpoint } from "./cli/storage/checkpoint.ts";
import { FieldFiles } from "./cli/storage/field_files.ts";
import { SolveFolder } from "./cli/storage/solve_folder.ts";
import { footprintOf } from "./core/engine/footprint.ts";
import { euler } from "./core/laws/euler/law.ts";
import { Simulation } from "./core/stepping/simulation.ts";
import { runToEnd } from "./core/stepping/solve.ts";
import { renderReport } from "./mod.ts";
import { readTableFile } from "./tables/files.ts";
import { Folder } from "./testing/cli.ts";
import { NO_COMPILER } from "./testing/compilers.ts";
import { ACOUSTICS, ADVECTION, assertMeets, configOf, solvedLaw, verified } from "./testing/laws.ts";
import { assertClose, largestDifference, problemOf } from "./testing/problems.ts";
import { slowTest } from "./testing/scope.ts";

const WASM = { threads: 1, backend: "wasm" };

const WAVES = `domain = [0, 1], [0, 2], cells = 16, 24, meshes = 16, 32, end = 0.1, boundary { all: periodic }
state waves { salt = 2 + sin(2 pi (x - t) + pi (y - t/2)) / 20, dye = 3 + cos(2 pi (x + t/2) - pi (y - 2 t)) / 10 }
initial { waves }, exact { waves }
scheme fifth { order = 5, flux = hll, dt = dx^(5/3) / 2 }
scheme second { method = godunov, flux = rusanov }`;

const STEPS = `domain = [0, 1], cells = 200, end = 0.3, boundary { all: periodic }
let pulse(s) = 0.2 < mod(s, 1) < 0.5 ? 1 : 0
state pulses { salt = 1 + pulse(x - t), dye = 2 - pulse(x + t/2) }
initial { pulses }, exact { pulses }, scheme { flux = hll }`;

Deno.test("advection of two variables converges at each method's order, and conserves both", () =>
  assertMeets(
    ADVECTION + `${WAVES}
    expect fifth { abs(rate(l1(salt)) - 5) < 0.2, abs(rate(l1(dye)) - 5) < 0.2, peak(limited) == 0 }
    expect second { 1.7 < rate(l1(salt)) < 2.5, 1.7 < rate(l1(dye)) < 2.5 }
    expect { drift(salt) < 1e-15, drift(dye) < 1e-15, abs(total(dye) - 6) < 1e-13 }`,
  ));

Deno.test("every limited method carries its jumps, and the adaptive ones limit only those", async () => {
  const methods = ["adaptive", "ldcu", "godunov", "split", "aweno", "sharp"];
  const schemes = methods.map((method) => `scheme ${method} { method = ${method}, flux = hll }`).join("\n");
  await assertMeets(
    ADVECTION + `${STEPS.replace("scheme { flux = hll }", schemes)}
    expect { l1(salt) < 0.03, l1(dye) < 0.03, drift(salt) < 1e-15 }
    # Minmod2 on every face makes no new extremum of a scalar. The corrections of aweno are not limited.
    expect ldcu, godunov, split { max(salt) < 2 + 1e-14, min(dye) > 1 - 1e-14 }
    expect adaptive, sharp { 0 < rough < 0.4, contact == 0 }`,
  );
});

Deno.test("its checkpoint continues to the same bits, on other threads too, and serves no other law", async () => {
  using folder = new Folder();
  const problem = problemOf(ADVECTION + WAVES),
    config = configOf(ADVECTION + WAVES),
    path = folder.at("checkpoint.bin");
  const identity = problem.identity(problem.schemes[0], problem.cells);
  const early = await Simulation.start(config, WASM);
  for (let step = 0; step < 5; step++) early.step();
  saveCheckpoint(path, identity, early, { frames: [], observations: [] });
  early.close();
  const resumeFrom = loadCheckpoint(path, identity);
  assert.deepEqual([resumeFrom.clock.steps, resumeFrom.conserved.length], [5, 2 * 16 * 24]);
  const resumed = await runToEnd(config, { ...WASM, threads: 2 }, { resumeFrom, onPause() {} });
  assert.deepEqual(resumed.field, (await runToEnd(config, WASM)).field);
  assert.throws(
    () =>
      loadCheckpoint(
        path,
        problemOf(ADVECTION.replace("2*dye", "dye") + WAVES).identity(problem.schemes[0], problem.cells),
      ),
    /"the law's flux_y" is .*2 \* dye/,
  );
});

Deno.test("its reports speak of its own variables, and never of the gas's", async () => {
  for (
    const [text, expected] of [[WAVES, /<option value="salt">[^]*L1 dye error/], [STEPS, /salt at t = 0.3/]]
  ) {
    const results = await verified(ADVECTION + text);
    const [{ cases: [{ runs }], convergence }] = results.problems;
    if (text === WAVES) assert.equal(convergence[0].rows[1].errors.l1, runs[1].errors.dye.l1);
    const page = renderReport({ json: JSON.stringify(results) }).replace(/<(script|style)[^]*?<\/\1>/g, "");
    assert.match(page, expected);
    assert.match(page, /L1 dye<[^]*L1 salt</);
    assert.deepEqual(page.match(/.{0,60}(\bgas\b|[Dd]ensity|[Pp]ressure|ρ|undefined)/g), null);
  }
});

Deno.test("its field files are read back bit for bit", async () => {
  using folder = new Folder();
  const config = configOf(ADVECTION + WAVES), { field } = await runToEnd(config, WASM);
  new FieldFiles(new SolveFolder({ out: folder.path }), ["csv", "vti", "npy"], config.law.headline, 0).finish(
    field,
    false,
  );
  assert.match(folder.text("final.csv"), /^x,y,dye,salt,region\n/);
  for (const format of ["csv", "vti", "npy"]) {
    assert.deepEqual(readTableFile(folder.at(`final.${format}`), {}, config).field.values, field.values, format);
  }
});

Deno.test("a second solve may write over the first one's files", async () => {
  using folder = new Folder();
  for (const more of ["2", "4 --resume"]) await folder.run(`solve dam-break --max-steps ${more}`);
  assert.equal(folder.json("out/dam-break/summary.json").steps, 4);
});

const STANDING = `domain = [0, 1], [0, 1], cells = 16, 16, meshes = 16, 32, end = 0.2, boundary { all: wall }
let w = sqrt(2) pi, let size = 0.05
state mode {
  a = size * sin(pi x) cos(pi y) sin(w t) / sqrt(2)
  b = size * cos(pi x) sin(pi y) sin(w t) / sqrt(2)
  level = 1 + size * cos(pi x) cos(pi y) cos(w t)
}
initial { mode }, exact { mode }`;

Deno.test("walls and the faces across y follow a law's vectors, wherever those stand", () =>
  assertMeets(
    ACOUSTICS + `${STANDING}
    scheme fifth { order = 5, flux = hll, dt = dx^(5/3) }, scheme second { method = godunov, flux = hll }
    expect fifth { rate(l1(a)) > 4.8, rate(l1(b)) > 4.8, rate(l1(level)) > 4.8 }
    expect second { rate(l1(a)) > 1.7, rate(l1(b)) > 1.7, rate(l1(level)) > 1.7 }
    expect { drift(amount) < 1e-15, drift(push) <= 1, abs(total(a * x) - total(b * y)) < 1e-15 }`,
  ));

const BANG = `end = 0.5, boundary { all: wall }, scheme { order = 5, flux = hll }
initial { level = hypot(x - 0.3, y - 0.6) < 0.22 ? 3 : 1, a = y / 9 }`;
const IN_SOLIDS = `${BANG}, domain = [-0.5, 1], [0, 1.25], cells = 24, 20, solid = x < 0 or y > 1`;

Deno.test("so do solids: a box of them is a box with walls", async () => {
  const [walled, solid] = await Promise.all(
    [`${BANG}, domain = [0, 1], [0, 1], cells = 16, 16`, IN_SOLIDS].map(async (text) =>
      (await solvedLaw(ACOUSTICS + text)).field.values
    ),
  );
  for (const name of ["a", "b", "level"]) {
    assertClose(largestDifference(solid[name].filter(Number.isFinite), walled[name]), 0, 0, name);
  }
});

Deno.test("a manufactured forcing comes from the law's own flux", () =>
  assertMeets(
    ACOUSTICS +
      `domain = [0, 1], [0, 1], cells = 12, 16, meshes = 12, 24, end = 0.1, boundary { all: exact }, forcing = manufactured
    exact { a = sin(3 x + t), b = cos(2 x - 4 y), level = 3 + sin(2 x + 3 y - t) }
    scheme { method = linear, order = 3 }
    expect { rate(l1(a)) > 2.7, rate(l1(b)) > 2.7, rate(l1(level)) > 2.7 }`,
  ));

const TURNING = `equations { like = water; source = [0, (1 + y) * h*v, -sin(x + t) * h*u] }
domain = [0, 1], [0, 1], cells = 21, 17, end = 0.1, initial { h = x + y < 0.8 ? 2 : 1 }, boundary { all: wall }
scheme { like = wenoz5 }`;

if (!NO_COMPILER) {
  slowTest("both back ends give such laws the same bits", async () => {
    for (const problem of [ADVECTION + STEPS, ACOUSTICS + IN_SOLIDS, TURNING]) {
      const [wasm, native] = [WASM, { backend: "native" }].map((options) => runToEnd(configOf(problem), options));
      assert.deepEqual((await native).field, (await wasm).field);
    }
  });
}

Deno.test("the graph shows which fluxes need no array of their own", () => {
  // The flux of mass is a momentum, and ρuv serves both axes.
  assert.deepEqual(footprintOf(euler(1.4), 2).fluxes, [
    [{ conserved: 1 }, { array: 0 }, { array: 1 }, { array: 2 }],
    [{ conserved: 2 }, { array: 1 }, { array: 3 }, { array: 4 }],
  ]);
  // A text's h*u is seen to be its momentum.
  const water = configOf(
    `equations = water, domain = [0, 1], cells = 8, end = 0, initial { h = 1 }, boundary { all: free }`,
  );
  assert.deepEqual(footprintOf(water.law, 2).fluxes.map(([ofMass]) => ofMass), [{ conserved: 1 }, { conserved: 2 }]);
});
