import assert from "node:assert/strict";
import { Folder } from "../testing/cli.ts";
import { assertClose, largestDifference } from "../testing/problems.ts";
import { LINE, readSample, rowsOf } from "../testing/table_samples.ts";

const POWERS = { cylindrical: 1, spherical: 2 };
const equalFaces = (cells, low = 0, high = 1) =>
  Array.from({ length: cells + 1 }, (_, k) => low + k * (high - low) / cells);
/** The mean of r to the power `n` over each cell's volume. */
const meansOf = (faces, power, n) => {
  const moment = (k, m) => (faces[k + 1] ** m - faces[k] ** m) / m;
  return faces.slice(1).map((_, k) => moment(k, power + n + 1) / moment(k, power + 1));
};
const textOf = (x, rho = x) => `x1v rho\n${rowsOf([x, rho]).join("")}`;

for (const [geometry, power] of Object.entries(POWERS)) {
  const read = (x, domain = [0, 1]) => readSample(textOf(x), { ...LINE, geometry, domain: [domain] });

  Deno.test(`${geometry} cells are known by their centroids, also rounded, reversed or stretched`, () => {
    for (const [cells, low] of [[2, 0], [3, 0], [20, 0], [2000, 0], [10, 0.25]]) {
      const faces = equalFaces(cells, low), x = meansOf(faces, power, 1);
      for (const given of [x, x.toReversed(), x.map((each) => each.toExponential(5))]) {
        const table = read(given, [low, 1]);
        assert.deepEqual([table.cells, table.points, table.uneven], [[cells], "cells", undefined]);
        assertClose(largestDifference(table.centroids.x, x), 0, 1e-12);
        assertClose(largestDifference(table.field.values.rho, x), 0, 1e-6);
      }
      assert.equal(read(meansOf(faces, 0, 1), [low, 1]).centroids, undefined);
    }
    for (const ratio of [1.01, 1.2, 0.9]) {
      const faces = equalFaces(30).map((_, k) => (ratio ** k - 1) / (ratio ** 30 - 1));
      for (const x of [meansOf(faces, power, 1), meansOf(faces, 0, 1)]) {
        assertClose(largestDifference(read(x).uneven.edges, faces), 0, 1e-12);
      }
    }
    assert.throws(() => read(meansOf(equalFaces(20), power, 1).toSpliced(7, 1)), /1 row is missing/);
  });

  Deno.test(`exact averages and exact values at ${geometry} centroids have no error`, async () => {
    const faces = equalFaces(20), x = meansOf(faces, power, 1);
    using folder = new Folder({
      "a.ivp": `domain = [0, 1], geometry = ${geometry}, cells = 20, end = 0, boundary { right: wall }
        state s { rho = 1 + x^2, p = 1 }, initial { s }, exact { s }, expect { linf(rho) < 1e-13, drift(mass) < 1e-13 }`,
      averages: textOf(x, meansOf(faces, power, 2).map((mean) => 1 + mean)),
      values: textOf(x, x.map((r) => 1 + r * r)),
    });
    assert.match(await folder.run("score a.ivp averages --averages --strict"), /at volume centroids/);
    await folder.run("score a.ivp values --strict");
  });
}

Deno.test("a profile at the centroids of rings judges a 2-D run as one at their midpoints does", async () => {
  const faces = equalFaces(100, 0, 1.5), rho = meansOf(faces, 1, 2).map((mean) => 1 + mean);
  using folder = new Folder({
    "a.ivp": `domain = [0, 1], [0, 1], cells = 8, 8, end = 0, boundary { all: free }
      initial { rho = 1 + x^2 + y^2, p = 1 }`,
    "centroids.txt": textOf(meansOf(faces, 1, 1), rho),
    "midpoints.txt": textOf(meansOf(faces, 0, 1), rho),
  });
  for (const name of ["centroids", "midpoints"]) {
    await folder.run(`solve a.ivp --set reference=${name}.txt --out ${name}-o`);
  }
  const [found, expected] = ["centroids", "midpoints"].map((name) =>
    folder.json(`${name}-o/summary.json`).errors.rho.l1
  );
  assertClose(found, expected, 1e-12);
});
