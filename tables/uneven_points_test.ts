import assert from "node:assert/strict";
import { assertClose, largestDifference } from "../testing/problems.ts";
import { LINE, npy, npz, readSample, rowsOf } from "../testing/table_samples.ts";
import { evenedOut } from "./even_out.ts";

const read = (x, rho = x.map((_, k) => k + 1)) => readSample(`x rho\n${rowsOf([x, rho]).join("")}`);
const centresOf = (faces) => faces.slice(1).map((face, k) => (faces[k] + face) / 2);
const STRETCHED = Array.from({ length: 21 }, (_, k) => (1.2 ** k - 1) / (1.2 ** 20 - 1));
const UNIFORM = Array.from({ length: 20 }, (_, k) => (k + 0.5) / 20);
const ANALYTIC = [[0, 4], [0.27, 4], [0.3, 3], [0.34, 2], [0.67, 2], [0.67, 1], [1, 1]];

Deno.test("the centres of stretched or refined cells give their faces back, in any order", () => {
  for (const faces of [STRETCHED, [0, 0.2, ...UNIFORM.slice(4).map((x) => x + 0.025)]]) {
    const centres = centresOf(faces), shuffled = [...centres.slice(5), ...centres.slice(0, 5)];
    for (const x of [centres, centres.toReversed(), shuffled]) {
      const { uneven, points, field, weightAt } = read(x, x);
      assert.deepEqual([points, [...uneven.x], [...field.values.rho]], ["cells", centres, centres]);
      assertClose(largestDifference(uneven.edges, faces), 0, 1e-14);
      assertClose(weightAt(3) * field.grid.dx, faces[4] - faces[3], 1e-14);
    }
  }
});

Deno.test("a file's own faces are used, even where the centres lie on a uniform mesh", () => {
  const faces = [0, 0.125, 0.25, 0.375, 0.75, 0.875, 1];
  const { uneven } = readSample(npz({ x: npy([7], faces), rho: npy([6], faces.slice(1)) }), LINE);
  assert.deepEqual([...uneven.edges], faces);
});

Deno.test("other points are nodes, and the two sides of a jump keep their order", () => {
  const overlapping = ANALYTIC.with(4, [0.6701, 2]).with(5, [0.6699, 1]);
  for (const rows of [ANALYTIC, ANALYTIC.toReversed(), overlapping]) {
    const { uneven, points, field } = read(rows.map(([x]) => x), rows.map(([, rho]) => rho));
    assert.deepEqual([points, [...field.values.rho]], ["nodes", [4, 4, 3, 2, 2, 1, 1]]);
    assertClose(largestDifference(uneven.edges, [0, 0.135, 0.285, 0.32, 0.505, 0.67, 0.835, 1]), 0, 1e-15);
  }
});

Deno.test("an analytic table is uneven though its x are round numbers", () => {
  for (const x of [[0, 0.25, 0.3, 0.35, 0.4, 0.45, 0.7, 0.7, 1], [0, 0.5, 0.5, 1], [0, 0.3001, 0.3001, 1]]) {
    assert.deepEqual([...read(x).uneven.x], x);
  }
  assert.throws(() => read([0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1]), /x = 0 is repeated/);
});

Deno.test("a damaged uniform table, or one that does not cover the domain, is not taken for uneven", () => {
  const mistakes = [
    [UNIFORM.toSpliced(7, 1), /1 row is missing/],
    [UNIFORM.toSpliced(7, 3, UNIFORM[8]), /2 rows are missing/],
    [UNIFORM.toSpliced(7, 0, UNIFORM[7]), /x = 0.375 is repeated/],
    [UNIFORM.with(7, 0.39), /x = 0.39 is no cell centre/],
    [UNIFORM.map((x) => 0.97 * x), /does not fit the domain/],
    [Array.from({ length: 60 }, (_, k) => ((k + 0.5) / 60).toFixed(2)), /does not fit the domain/],
    [centresOf(STRETCHED).slice(0, -1), /x runs from .* in uneven steps/],
    [STRETCHED.map((x) => 1.1 * x), /x runs from 0 to 1.1, in uneven steps/],
    [[...STRETCHED, ...STRETCHED], /sample:23:1: the point x = 0 is repeated/],
  ];
  for (const [x, expected] of mistakes) assert.throws(() => read(x), expected);
});

Deno.test("evening out keeps the mass of cells, and runs straight between nodes", () => {
  const massOf = ({ values: { rho }, grid }) => rho.reduce((sum, value) => sum + value * grid.dx, 0);
  const mass = STRETCHED.slice(1).reduce((sum, face, k) => sum + (k + 1) * (face - STRETCHED[k]), 0);
  assertClose(massOf(evenedOut(read(centresOf(STRETCHED)))), mass, 1e-4);
  const { values: { rho }, grid } = evenedOut(read(ANALYTIC.map(([x]) => x), ANALYTIC.map(([, rho]) => rho)));
  for (const [x, expected] of [[0.1, 4], [0.285, 3.5], [0.33, 2.25], [0.6699, 2], [0.6701, 1]]) {
    assertClose(rho[Math.floor(x / grid.dx)], expected, 1e-3);
  }
});
