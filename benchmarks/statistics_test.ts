import assert from "node:assert/strict";
import { benchCases } from "./cases.ts";
import { changesFrom, compareRuns, quartiles, summarise } from "./statistics.ts";
import { Workload } from "./workload.ts";

const definition = {
  name: "case",
  dimensions: 2,
  flow: "shocks",
  scheme: "order 9",
  size: "small",
  cells: [100, 50],
  threads: 1,
};
const samplesOf = (times, checksum = "same") =>
  times.map((seconds) => ({ name: "case", seconds, steps: 200, checksum, limited: 0 }));
const runOf = (times, checksum) => ({ cases: [summarise(definition, samplesOf(times, checksum))] });

Deno.test("the figures follow from the samples", () => {
  assert.deepEqual(quartiles([4, 1, 2, 3]), { lower: 1.75, median: 2.5, upper: 3.25 });
  const { nsPerCellStep, cellUpdatesPerSecond, grindTime } = runOf([0.125, 0.25, 0.375]).cases[0];
  assert.deepEqual([nsPerCellStep.median, cellUpdatesPerSecond.median, grindTime.median], [250, 4e6, 250 / 12]);
  assert.throws(() => summarise(definition, [...samplesOf([1]), ...samplesOf([1], "other")]), /different results/);
});

Deno.test("a regression is a slowdown beyond both the threshold and the noise", () => {
  const regressed = (before, after, checksum) => changesFrom(runOf(before), runOf(after, checksum), 0.1)[0].regressed;
  assert.equal(regressed([1, 1.01, 1.02], [1.2, 1.21, 1.22]), true);
  assert.equal(regressed([1, 1.01, 1.02], [1.05, 1.06, 1.07]), false);
  assert.equal(regressed([0.8, 1, 1.2], [1, 1.2, 1.4]), false);
  assert.equal(regressed([1, 1, 1], [0.5, 0.5, 0.5]), false);
  assert.equal(regressed([1, 1, 1], [9, 9, 9], "other"), false);
});

Deno.test("the run that computed something else is the one that is marked", () => {
  const { runs } = compareRuns([runOf([1], "odd"), runOf([1]), runOf([2])]);
  assert.deepEqual(runs.map(({ cases: [{ incomparable }] }) => incomparable), [
    "a different solution",
    undefined,
    undefined,
  ]);
});

Deno.test("every sample of a case does the same work from the same state", async () => {
  const workload = await Workload.prepare(benchCases({ filter: "1-D shocks, order 9, 512" })[0]);
  const works = [1, 2].map(() => (workload.reset(), workload.run(), workload.describe()));
  assert.deepEqual(works[1], works[0]);
  assert.ok(works[0].steps > 100 && works[0].limited > 0.01);
});
