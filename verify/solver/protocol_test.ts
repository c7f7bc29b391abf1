import assert from "node:assert/strict";
import * as fc from "fast-check";
import { initialState } from "../../core/stepping/initial_state.ts";
import { DEFAULT_SCHEME } from "../../dsl/keys.ts";
import { assertClose, problemOf, SEED, SOD } from "../../testing/problems.ts";
import { asymmetryOf } from "../measures/measure.ts";
import { imbalanceOf } from "./balance.ts";
import { statementOf, statementText } from "./protocol.ts";
import { timeSolver } from "./timing.ts";

const PLANE = "domain = [0, 2], [-1, 1], cells = 8, 6, end = 0.1, initial { rho = 1, p = 1 }\n";

function configOf(text, set) {
  const problem = problemOf(text, set);
  return problem.config(DEFAULT_SCHEME, problem.cells);
}

const stated = (text) => statementOf("a", configOf(text), false);

Deno.test("a statement has every side, and a feature for all that goes beyond a plain tube", () => {
  assert.deepEqual(JSON.parse(statementText(stated(`${SOD}gamma = 5/3`))), {
    formatVersion: 1,
    name: "a",
    equations: "euler",
    gamma: 5 / 3,
    domain: [[0, 1]],
    cells: [100],
    end: 0.2,
    sides: { left: "free", right: "free" },
    values: "points",
    features: [],
  });
  const { sides, features, gravity } = stated(
    `${PLANE}gravity = 0, -2, solid = x > 1.5, boundary { left: rho = 2, u = 3, p = 4; right: free; all: periodic }`,
  );
  assert.deepEqual(sides, { left: { rho: 2, u: 3, v: 0, p: 4 }, right: "wall", bottom: "periodic", top: "periodic" });
  assert.deepEqual([features, gravity], [["2-D", "inflow", "gravity", "solid"], [0, -2]]);
  const sphere = stated(`${SOD.replace("all:", "right:")}geometry = spherical`);
  assert.deepEqual([sphere.features, sphere.sides.left], [["spherical"], "wall"]);
});

Deno.test("what the file cannot state is named, and is never passed off as something simpler", () => {
  for (
    const [lines, obstacle] of [
      ["forcing { energy = 1 }, boundary { all: free }", /forcing/],
      ["gravity = 0, y, boundary { all: free }", /gravity varies/],
      ["boundary { top: rho = 1 + t, p = 1; all: free }", /top side depends on the time/],
      ["boundary { top where x < t: wall; all: free }", /top side depends on the time/],
      ["boundary { top where x < 1: wall; all: free }", /top side varies/],
      ["boundary { left: rho = 2 + y, p = 1; all: free }", /left side varies/],
      ["boundary { left: rho = 1, p = 2 + x; all: free }", /left side varies/],
    ]
  ) assert.match(stated(PLANE + lines), obstacle);
});

Deno.test("averages are those of the conserved quantities, and a solid cell has none", () => {
  const text = `domain = [0, 1], cells = 8, end = 1, solid = x > 0.9, boundary { all: wall }
initial { rho = 2 + sin(2*pi*x), u = 1 / rho, p = 1 }`;
  const [points, averages] = [false, true].map((wanted) => initialState(configOf(text), wanted));
  for (let i = 0; i < 7; i++) {
    const wave = Math.sin(2 * Math.PI * (i + 0.5) / 8);
    assertClose(points.values.rho[i], 2 + wave, 1e-15);
    assertClose(averages.values.rho[i], 2 + wave * Math.sin(Math.PI / 8) / (Math.PI / 8), 1e-14);
    assertClose(averages.values.rho[i] * averages.values.u[i], 1, 1e-14);
  }
  for (const { region, values } of [points, averages]) assert.deepEqual([region[7], values.p[7]], [3, NaN]);
});

Deno.test("averages keep a problem's symmetries exactly, and invent none", async () => {
  const square = (inside) =>
    configOf(`domain = [-1, 1], [-1, 1], cells = 8, 8, end = 1, boundary { all: wall }
initial { where ${inside}: rho = 3, u = x, v = y, p = 2; otherwise: rho = 1, p = 1 }`);
  await fc.assert(
    fc.property(fc.integer({ min: 301, max: 899 }), (thousandths) => {
      const radius = thousandths / 1000, field = initialState(square(`hypot(x, y) < ${radius}`), true);
      for (const mirror of ["x", "y", "diagonal"]) assert.equal(asymmetryOf(field, { name: "rho" }, mirror), 0);
      assertClose(field.values.rho.reduce((a, b) => a + b) / 16, 4 + 2 * Math.PI * radius ** 2, 2e-3);
    }),
    { seed: SEED, numRuns: 2 },
  );
  // The centres of the cells are symmetric here, and the cells are not.
  assertClose(asymmetryOf(initialState(square("-0.5 < x < 0.55"), true), { name: "rho" }, "x"), 0.4 / 3, 1e-9);
});

Deno.test("a total is balanced against the flux through the sides, wherever that is known", () => {
  const imbalance = (text, change = () => {}) => {
    const config = configOf(text), [initial, final] = [0, 1].map(() => initialState(config, false));
    change(final.values);
    return imbalanceOf(config, statementOf("a", config, false), initial, final);
  };
  // The pressures at the ends add (1 − 0.1) × 0.2 of momentum, which one cell of density 1 takes here.
  const right = imbalance(SOD, ({ u }) => u[20] = 0.18 * 100);
  assertClose(right.momentum, 0, 1e-15);
  assert.ok(right.mass === 0 && right.energy > 1);
  assert.ok(imbalance(SOD).momentum > 0.1);
  assert.deepEqual(imbalance(SOD, ({ p }) => p[0] += 1e-6), {});
  const closed = SOD.replace("free", "wall");
  assert.deepEqual(Object.keys(imbalance(closed, ({ p }) => p[0] = 2)), ["mass", "energy"]);
  assert.deepEqual(Object.keys(imbalance(`${closed}gravity = 1`)), ["mass"]);
});

Deno.test("a solver's time is the least of its runs less its start-up, and none where that hides it", async () => {
  const timed = (startUps, wholes) =>
    timeSolver((share) => Promise.resolve((share < 1 ? startUps : wholes).shift()), wholes.shift());
  assert.deepEqual(await timed([0.25, 0.125, 0.5], [0.5, 0.375, 0.5]), { seconds: 0.25, samples: 3, startUp: 0.125 });
  assert.deepEqual(await timed([30], [50]), { seconds: 20, samples: 1, startUp: 30 });
  assert.deepEqual(await timed([30], [31]), { seconds: NaN, samples: 1, startUp: 30 });
  assert.deepEqual(await timed([NaN], [2]), { seconds: NaN, samples: 1, startUp: NaN });
});
