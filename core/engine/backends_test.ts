import assert from "node:assert/strict";
import * as fc from "fast-check";
import { compileScheme, createConfig, solve } from "../../mod.ts";
import { NO_COMPILER } from "../../testing/compilers.ts";
import { inKernel } from "../../testing/in_kernel.ts";
import { assertClose, largestDifference, SEED } from "../../testing/problems.ts";
import { BACKEND, EMULATED, FULL, scaledTest, slowTest } from "../../testing/scope.ts";
import { exp, expm1, tanh } from "../graph/exp.ts";
import { log, log1p, power } from "../graph/log.ts";
import { listFunction } from "../graph/scalar.ts";
import { cos, sin } from "../graph/trig.ts";
import { ifAny, max, min, vec } from "../graph/vec.ts";
import { euler } from "../laws/euler/law.ts";
import { allKernels } from "./kernels/all.ts";
import { Layout, shapeOf } from "./layout.ts";
import { cSource } from "./native/emit.ts";

const SPECIAL = [0, -0, 1, -1, 0.1, 1 + 2 ** -30, 5e-324, -2e-308, 1.7e308, Infinity, -Infinity, NaN];
const PAIRS = SPECIAL.flatMap((a) => SPECIAL.map((b) => [a, b]));

function exponentOf(value) {
  if (!Number.isFinite(value)) return 1024;
  let exponent = -1023;
  while (2 ** (exponent + 1) <= Math.abs(value)) exponent++;
  return exponent;
}

/** Each as a graph, and as JavaScript computes it. */
const OPERATIONS = [
  [(a, b) => a.add(b), (a, b) => a + b],
  [(a, b) => a.sub(b), (a, b) => a - b],
  [(a, b) => a.div(b), (a, b) => a / b],
  [(a, b) => a.mul(b).sub(1 + 2 ** -29), (a, b) => a * b - (1 + 2 ** -29)],
  ...[3, -4, 2 ** -1022, 2 ** 1023, 2 ** -1074].map((by) => [(a) => a.div(by), (a) => a / by]),
  [(a) => a.add(2 ** 52).sub(2 ** 52), (a) => a + 2 ** 52 - 2 ** 52],
  [(a) => a.sqrt(), Math.sqrt],
  [(a) => a.abs(), Math.abs],
  [(a) => a.neg(), (a) => -a],
  [(a) => a.exponent(), exponentOf],
  [(a, b) => a.mul(b).exponent(), (a, b) => exponentOf(a * b)],
  [(a) => a.exponent().add(2 ** 52 + 3071).asExponent(), (a) => exponentOf(a) < -1022 ? -0 : -(2 ** exponentOf(a))],
  [min, (a, b) => b < a ? b : a],
  [max, (a, b) => a < b ? b : a],
  [(a, b) => a.above(b).select(a, -0), (a, b) => a > b ? a : -0],
  [(a, b) => a.atMost(b).not().select(7, b), (a, b) => a <= b ? b : 7],
  [(a, b) => a.equals(b).or(a.below(0).unless(b.below(0))).select(1, 0), (a, b) => +(a === b || (a < 0 && !(b < 0)))],
  [(a, b) => ifAny(a.equals(1), a.equals(1).select(b.sqrt(), a), a), (a, b) => a === 1 ? Math.sqrt(b) : a],
  // The root was first made inside the branch above.
  [(_, b) => b.sqrt(), (_, b) => Math.sqrt(b)],
  [(a, b) => {
    const product = a.mul(b);
    return ifAny(a.above(0), a.above(0).select(product, b), b).add(product);
  }, (a, b) => (a > 0 ? a * b : b) + a * b],
  ...SPECIAL.map((value) => [() => vec(value), () => value]),
];

for (const backend of ["wasm", "native"]) {
  const ignore = backend === "native" && NO_COMPILER;
  Deno.test(
    `every operation of ${backend} rounds as IEEE 754 says, at zeros and infinities too`,
    { ignore },
    async () => {
      for (const isLong of [false, true]) {
        const results = await inKernel(([a, b]) => OPERATIONS.map(([graph]) => graph(a, b)), PAIRS, backend, isLong);
        assert.deepEqual(results, PAIRS.map(([a, b]) => OPERATIONS.map(([, plain]) => plain(a, b))));
      }
    },
  );
}

Deno.test("every operation gives the same on plain numbers", () => {
  const all = listFunction(2, ([a, b]) => OPERATIONS.map(([graph]) => graph(a, b)));
  for (const [a, b] of PAIRS) assert.deepEqual([...all([a, b], 0, 1)], OPERATIONS.map(([, plain]) => plain(a, b)));
});

Deno.test("every elementary function has the same bits on both back ends", { ignore: NO_COMPILER }, async () => {
  const all = ([x, y]) => [exp(x), expm1(x), log(x), log1p(x), power(x, y), sin(x), cos(x), tanh(x)];
  const rows = [
    ...PAIRS,
    ...Array.from({ length: 999 }, (_, k) => [[1.51 * k - 750, k % 19 - 9], [k / 301, 0.7 * k]]).flat(),
    // Every exponent, in an order that gives neighbouring lanes different branches.
    ...Array.from({ length: 2098 }, (_, k) => [(1 + k / 2099) * 2 ** (k * 801 % 2098 - 1074), Math.sin(k)]),
  ];
  const expected = await inKernel(all, rows, "wasm");
  assert.deepEqual(await inKernel(all, rows, "native"), expected);
  for (const backend of ["wasm", "native"]) assert.deepEqual(await inKernel(all, rows, backend, true), expected);
});

/** Each step joins earlier values, so that many are needed at once. Branches nest, and share their values with the rest. */
function tangle(steps) {
  return (inputs) => {
    const values = [...inputs];
    for (const [kind, ...picks] of steps) {
      const [a, b, c] = picks.map((pick) => values[pick % values.length]);
      const many = values.slice(-18).map((value) => value.sub(c)), inner = max(...many).add(min(...many.toReversed()));
      const branch = () =>
        ifAny(a.above(b), a.above(b).select(ifAny(c.above(0), c.above(0).select(inner, a), a), b), b);
      const choices = [
        a.add(b),
        a.sub(b),
        min(a, b),
        max(a, 1),
        a.abs().sqrt(),
        a.div(b.abs().add(1)),
        a.below(c).select(a, 0),
      ];
      values.push(choices[kind] ?? branch());
    }
    return values;
  };
}

scaledTest("a long formula keeps its bits when it is reordered, cut into loops and spilled", async () => {
  const step = fc.tuple(fc.nat(8), fc.nat(999), fc.nat(999), fc.nat(999));
  const steps = fc.array(step, { minLength: 150, maxLength: 250 });
  const formulas = await Array.fromAsync(await fc.sample(steps, { seed: SEED, numRuns: FULL ? 6 : 1 }));
  // Neighbouring rows are alike, so that whole vectors skip branches.
  const rows = Array.from(
    { length: 203 },
    (_, i) => Array.from({ length: 9 }, (_, k) => Math.sin((k + 1) * i / 23 + k)),
  );
  for (const formula of formulas.map(tangle)) {
    const plain = listFunction(9, formula), expected = rows.map((row) => [...plain(row, 0, 1)]);
    for (const backend of NO_COMPILER ? ["wasm"] : ["wasm", "native"]) {
      assert.deepEqual(await inKernel(formula, rows, backend, true), expected);
    }
  }
});

slowTest("a formula may have more values than a function of WebAssembly has locals", async () => {
  const waves = (sine) => (x) => Array.from({ length: 200 }, (_, k) => sine(x, k + 1));
  const [results] = await inKernel(([x]) => waves((each, k) => sin(each.mul(k)))(x), [[0.3]], "wasm", true);
  assertClose(largestDifference(results, waves((x, k) => Math.sin(x * k))(0.3)), 0, 3e-16);
});

/** Cold, fast gas that tears a vacuum beside a blast, so that every kind of face and of repair occurs. */
function violent(x, y) {
  if (x + 0.3 * y < 0.3) return { rho: 1, u: -9 + Math.sin(7 * x + y), v: y, p: 1e-3 };
  return x > 0.8 - 0.2 * y ? { rho: 0.1, p: 300 } : { rho: y > 0.4 ? 5 : 1, u: 9, v: -y, p: 0.01 };
}

function configOf(scheme, cells, sides = "wall", physics = {}) {
  const domain = cells.map(() => [0, 1]);
  return createConfig({ domain, cells, end: 1, initial: violent, boundary: { all: sides }, scheme, ...physics });
}

/** Its solids are of every thickness, and spare the middle so that even one cell holds gas. */
const CLUTTERED = {
  solid: (x, y) => Math.hypot(x - 0.5, y - 0.5) > 0.36 && Math.sin(40 * x * x + 9 * y) > 0.7,
  gravityAt: (x, y) => [y, -1 - x],
  forcing: (x, y, t) => ({ mass: x * t, momentumY: y, energy: 1 + x }),
};

function coldStreams(x, y) {
  return { rho: 1 + y / 9, u: x + y / 5 < 0.5 ? 1 - x : -0.8, v: Math.sin(3 * y) / 9, p: 1e-3 };
}

const KINDS = [
  ["order 11", { order: 11 }, 1],
  ...FULL || BACKEND === "native"
    ? [
      ["order 9", {}, 2],
      ["sharp", compileScheme("sharp"), 2],
      ["sharp where cold streams collide", compileScheme("sharp"), 2, { initial: coldStreams }],
      ["order 5 under gravity", { order: 5, rough: "mp5" }, 2, { gravity: [0.7, -1.3] }],
      ["order 7 among solids, under forces", { order: 7 }, 2, CLUTTERED],
      ["a radial run of sharp", compileScheme("sharp"), 1, { ...CLUTTERED, geometry: "spherical" }],
      ["ldcu", { method: "ldcu" }, 2],
      ["wenoz5", compileScheme("wenoz5"), 2],
    ]
    : [],
];

for (const [name, scheme, dimensions, physics] of KINDS) {
  scaledTest(
    `${name} has the same bits and repairs on both back ends, on any grid`,
    async () => {
      const tiny = fc.integer({ min: 1, max: 19 });
      const meshes = dimensions === 1
        ? fc.tuple(fc.oneof(tiny, fc.integer({ min: 1017, max: 2100 })))
        : fc.tuple(tiny, tiny);
      // Tiles of the full width and height, and their edges.
      const large = dimensions === 1 ? [[1024], [2049]] : [[512, 3], [1025, 7], [9, 101], [3, 409], [67, 41]];
      let repairs = 0;
      const isSame = async (cells, sides, threads = 1) => {
        const run = async (backend, threads) => {
          const solution = await solve(configOf(scheme, cells, sides, physics), { backend, threads, maxSteps: 12 });
          assert.equal(solution.backend, backend);
          return { ...solution, seconds: 0, backend: undefined };
        };
        const expected = await run("wasm", 1);
        assert.deepEqual(await run("native", threads), expected);
        repairs += expected.statistics.repairs.faces + expected.statistics.repairs.cells;
      };
      if (EMULATED) return await isSame([21, 13], "wall");
      for (const [k, cells] of large.entries()) await isSame(cells, "wall", 1 + k % 3);
      const sides = fc.constantFrom("wall", "free", ...physics?.geometry ? [] : ["periodic"]);
      await fc.assert(fc.asyncProperty(meshes, sides, (cells, kind) => isSame(cells, kind)), {
        seed: SEED,
        numRuns: FULL ? 25 : 6,
      });
      assert.ok(repairs > 0);
    },
    { ignore: NO_COMPILER },
  );
}

slowTest("the widest tile gives the bits of narrow ones", async () => {
  for (const scheme of [{ order: 11 }, compileScheme("sharp")]) {
    const run = (threads) => solve(configOf(scheme, [1280, 47]), { threads, maxSteps: 2, backend: BACKEND });
    const [wide, narrow] = [await run(1), await run(2)];
    assert.deepEqual([wide.field, wide.statistics], [narrow.field, narrow.statistics]);
  }
});

function sourceOf(scheme, cells = [20, 20], threads = 1) {
  const law = euler(1.4);
  return cSource(
    allKernels(law, new Layout(shapeOf({ law, domain: [[0, 1], [0, 1]], cells, gravity: [], scheme }), threads), 4),
    { lanes: 4, writesAvx2: true },
  );
}

Deno.test("one C source serves every mesh and number of threads", () => {
  for (const scheme of ["paper9", "sharp", "aweno5"].map((name) => compileScheme(name))) {
    assert.equal(sourceOf(scheme, [1283, 7], 5), sourceOf(scheme));
  }
});

Deno.test("no text of a user's reaches the C source, not even from a config made in code", () => {
  const named = (name) =>
    compileScheme(
      `let ${name}(a, ${name}_b, c) = ${name}_b + (c - a) / 4\nscheme ${name}_s { reconstruction = ${name} }`,
    );
  assert.equal(sourceOf(named("system")), sourceOf(named("other")));
  const steps = [["cell", 0], ["constant", '0); system("id"'], ["+", 0, 1]];
  assert.doesNotMatch(sourceOf({ ...named("other"), reconstruction: { width: 1, steps } }), /system/);
});

Deno.test("an unknown back end is an error", () =>
  assert.rejects(solve(configOf({}, [8]), { backend: "gpu" }), /backend must be one of auto, wasm, native, not gpu/));
