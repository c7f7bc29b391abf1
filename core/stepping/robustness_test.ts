/** Hard problems. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { compileScheme, createConfig, solve } from "../../mod.ts";
import { asymmetryOf, driftOf } from "../../testing/gas.ts";
import {
  assertClose,
  catalogueText,
  errorsAgainstExact,
  largestDifference,
  SEED,
  SOD,
  solved,
} from "../../testing/problems.ts";
import { BACKEND, FULL, scaledTest } from "../../testing/scope.ts";
import { FLUXES, ORDERS } from "../config.ts";

/** Set RIEMANN_PROBLEMS=10000 for the long run. */
const PROBLEMS = Number(Deno.env.get("RIEMANN_PROBLEMS") ?? (FULL ? 300 : BACKEND === "native" ? 60 : 20));

function assertPositive({ rho, p }) {
  assert.ok([...rho, ...p].every((value) => value > 0 && value < Infinity));
}

const decades = fc.integer({ min: -600, max: 600 }).map((hundredths) => 10 ** (hundredths / 100));
const mach = fc.tuple(fc.constantFrom(-1, 0, 1), fc.integer({ min: -20, max: 17 })).map(([sign, tenths]) =>
  sign * 10 ** (tenths / 10)
);
const state = fc.tuple(decades, mach, mach, decades).map(([rho, u, v, p]) => ({
  rho,
  u: u * Math.sqrt(p / rho),
  v: v * Math.sqrt(p / rho),
  p,
}));
const papers = fc.record({ order: fc.constantFrom(...ORDERS), rough: fc.constantFrom("minmod2", "mp5") });
const settingWith = (scheme) =>
  fc.record({ gamma: fc.constantFrom(1.05, 1.4, 5 / 3, 3), all: fc.constantFrom("free", "wall", "periodic"), scheme });

async function assertSurvives(states, cells, { gamma, all, scheme }, mayBreakDown = false) {
  const speed = Math.max(...states.map(({ rho, u, v, p }) => Math.hypot(u, v) + Math.sqrt(gamma * p / rho)));
  const initial = (x, y) => ({ ...states[Number(x > 0.5) + 2 * Number(y > 0.5)], ...cells.length === 1 && { v: 0 } });
  const config = createConfig({
    gamma,
    domain: cells.map(() => [0, 1]),
    cells,
    end: 0.4 / speed,
    initial,
    boundary: { all },
    scheme,
  });
  const { field, status, breakdown } = await solve(config, { threads: 1, maxSteps: 20_000 });
  assert.ok(status === "finished" || (mayBreakDown && breakdown), breakdown?.cause ?? status);
  assertPositive(field);
  const { mass, energy } = driftOf(config, field);
  if (all !== "free") assert.ok(Math.max(mass, energy) < 1e-12, `drift ${[mass, energy]}`);
}

function assertAllSurvive(scheme, cells, numRuns, mayBreakDown) {
  const states = fc.tuple(...Array(2 ** cells.length).fill(state));
  const property = fc.asyncProperty(
    states,
    settingWith(scheme),
    (each, rest) => assertSurvives(each, cells, rest, mayBreakDown),
  );
  return fc.assert(property, { seed: SEED, numRuns: Math.ceil(numRuns) });
}

Deno.test("a vacuum that opens on a seam is repaired as one in the middle is", async () => {
  for (const axis of [0, 1]) {
    const cells = axis === 0 ? [40, 3] : [3, 40];
    const run = (shift) => {
      const initial = (...place) => {
        const isLow = (place[axis] + shift) % 1 < 0.5;
        return { rho: isLow ? 1 : 1e-4, p: isLow ? 1e-6 : 1e-9, [["u", "v"][axis]]: isLow ? 3 : -20 };
      };
      const parts = { domain: [[0, 1], [0, 1]], cells, end: 1, initial, boundary: { all: "periodic" } };
      return solve(createConfig({ ...parts, scheme: { rough: "mp5", cfl: 0.7 } }), { maxSteps: 30, backend: BACKEND });
    };
    const [onSeam, inMiddle] = [await run(0), await run(0.5)];
    assert.ok(onSeam.statistics.repairs.cells > 0);
    assert.deepEqual(onSeam.field.rho.toSorted(), inMiddle.field.rho.toSorted());
  }
});

for (const [name, scheme] of [["the paper's scheme", papers], ["sharp", fc.constant({ method: "sharp" })]]) {
  scaledTest(
    `under ${name}, ${PROBLEMS} random Riemann problems over twelve decades finish, positive and conservative`,
    () => assertAllSurvive(scheme, [100], PROBLEMS),
  );

  scaledTest(
    `under ${name}, so do random problems of four quadrants`,
    () => assertAllSurvive(scheme, [24, 21], PROBLEMS / 10),
  );
}

scaledTest(
  "any mix of parts finishes them too, or breaks down with its last state positive and conservative",
  async () => {
    const mix = fc.record({
      method: fc.constantFrom("adaptive", "ldcu", "godunov", "split", "aweno", "sharp"),
      flux: fc.constantFrom(...FLUXES),
      reconstruction: fc.constantFrom("muscl", "wenoz5", "teno5", "mp9", "aweno5").map((name) =>
        compileScheme(name).reconstruction
      ),
    });
    await assertAllSurvive(mix, [100], PROBLEMS / 5, true);
    await assertAllSurvive(mix, [24, 21], PROBLEMS / 20, true);
  },
);

Deno.test("a strong rarefaction stays positive, and reaches its star pressure", async () => {
  const text = SOD.replace("rho = 1, p = 1", "rho = 0.1, u = -1, p = 0.1").replace(
    "rho = 0.125, p = 0.1",
    "rho = 1, p = 1",
  );
  const { field } = await solved(text, { cells: 400, end: 0.1 });
  assertPositive(field);
  assertClose(field.p[130], 0.155007, 0.002);
});

Deno.test("a Mach 1000 stream against a wall makes the strong-shock density", async () => {
  const text =
    "domain = [0, 1], cells = 200, end = 0.002, initial { rho = 1.4, u = 1000, p = 1 }, boundary { left: rho = 1.4, u = 1000, p = 1, right: wall }";
  assertClose((await solved(text)).field.rho[160], 6 * 1.4, 0.05);
});

Deno.test("a hypersonic jet into gas at rest sets the time step, and stays symmetric", async () => {
  const { field } = await solved(`gamma = 5/3, domain = [0, 1], [-0.5, 0.5], cells = 48, 48, end = 0.001
    initial { rho = 0.5, p = 0.4127 }
    boundary { left where abs(y) < 0.05: rho = 5, u = 800, p = 0.4127; all: free }`);
  assertPositive(field);
  assert.equal(asymmetryOf(field, "y"), 0);
  assert.ok(field.u[24 * 48 + 20] > 700);
});

Deno.test("a point blast with a pressure ratio of 1e20 stays positive, symmetric and conservative", async () => {
  const initial = (x, y) => ({ rho: 1, p: Math.hypot(x, y) < 0.01 ? 1e10 : 1e-10 });
  const config = createConfig({
    domain: [[-1, 1], [-1, 1]],
    cells: [41, 41],
    end: 1e-4,
    initial,
    boundary: { all: "wall" },
  });
  const { field } = await solved(config);
  assertPositive(field);
  assert.deepEqual(["x", "y", "diagonal"].map((mirror) => asymmetryOf(field, mirror)), [0, 0, 0]);
  assert.ok(driftOf(config, field).energy < 1e-14);
});

Deno.test("units do not matter: scaling by powers of two scales every bit", async () => {
  const run = (mass, speed, length) => {
    const initial = (x, y) =>
      x + y < 0.6 * length
        ? { rho: mass, v: speed, p: 100 * mass * speed ** 2 }
        : { rho: mass / 8, p: mass * speed ** 2 / 10 };
    const parts = {
      domain: [[0, length], [0, length]],
      cells: [24, 24],
      end: 0.05 * length / speed,
      boundary: { all: "wall" },
    };
    return solved(createConfig({ ...parts, initial, scheme: { rough: "mp5" } }));
  };
  const plain = await run(1, 1, 1);
  for (const [mass, speed, length] of [[2 ** -80, 2 ** 20, 2 ** 62], [2 ** 50, 2 ** -12, 2 ** -30]]) {
    const scaled = await run(mass, speed, length);
    assert.equal(largestDifference(scaled.field.rho.map((rho) => rho / mass), plain.field.rho), 0);
    assert.deepEqual(scaled.statistics.repairs, plain.statistics.repairs);
  }
});

Deno.test("a jump in velocity alone rings by under 1% when it is shear, and 3.5% when it is compression", async () => {
  for (const size of [1e-3, 0.1, 1]) {
    const { field: { v } } = await solved(catalogueText("shear-layer"), { shear: size });
    assert.ok(Math.max(...v.map(Math.abs)) - size < 0.01 * 2 * size, `shear ${size}`);
    const text = `${
      SOD.replace("rho = 1,", `rho = 1, u = ${size},`).replace("rho = 0.125, p = 0.1", `rho = 1, u = ${-size}, p = 1`)
    } exact = riemann`;
    const { field } = await solved(text, { cells: 200 });
    assert.ok(Math.max(...field.u.map(Math.abs)) - size < 0.035 * 2 * size, `compression ${size}`);
    assert.ok(errorsAgainstExact(text, field, ["cells=200"]).u.l1 < 0.02 * size);
  }
});

Deno.test("a step does not jump over an inflow that starts later", async () => {
  const cold = "domain = [0, 1], cells = 100, end = 1, initial { rho = 1, p = 1e-6 }";
  const inflows = [["left where 0.1 < t < 0.3: rho = 1, u = 1, p = 0.01; all: wall", 1.2], [
    "left: rho = 1, u = sin(2 pi t)^2, p = 1e-6; all: wall",
    1.5,
  ]];
  for (const [lines, mass] of inflows) {
    const { field: { rho } } = await solved(`${cold}, boundary { ${lines} }`);
    assertClose(rho.reduce((a, b) => a + b) / 100, mass, 0.03, lines);
  }
});

Deno.test("a cold gas falls freely, without repairs", async () => {
  const text = `domain = [0, 1], cells = 100, end = 1, gravity = 1, boundary { all: periodic }
    state falling { rho = 1 + 0.5 * sin(2 pi (x - t^2/2)), u = t, p = 1e-4 }, initial { falling }, exact { falling }`;
  const { field, statistics } = await solved(text);
  assert.deepEqual(statistics.repairs, { faces: 0, cells: 0, steps: 0 });
  assert.ok(errorsAgainstExact(text, field).rho.l1 < 1e-5);
});
