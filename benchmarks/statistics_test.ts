import assert from "node:assert/strict";
import { LIBRARY } from "../dsl/schemes/library.ts";
import { assertClose } from "../testing/problems.ts";
import { benchCases, nameOf } from "./cases.ts";
import { changesFrom, warningsOf } from "./judgement.ts";
import { compareRuns, marginOf, quartiles, summarise } from "./statistics.ts";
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
const samplesOf = (times, checksum = "same", crowding = 1) =>
  times.map((seconds) => ({ name: "case", seconds, cpuSeconds: seconds / crowding, steps: 200, checksum, limited: 0 }));
/** With one sample in each round. */
const runOf = (times, ...rest) => ({ rounds: times.length, cases: [summarise(definition, samplesOf(times, ...rest))] });

function caseWith(change, times, checksum) {
  const changed = { ...definition, ...change };
  return summarise({ ...changed, name: nameOf(changed, changed.backend) }, samplesOf(times, checksum));
}

const steady = (time) => [0.99, 1, 1.01].map((share) => share * time);

Deno.test("the figures follow from the samples", () => {
  assert.deepEqual(quartiles([4, 1, 2, 3]), { lower: 1.75, median: 2.5, upper: 3.25 });
  const { nsPerCellStep, cellUpdatesPerSecond, grindTime } = runOf([0.125, 0.25, 0.375]).cases[0];
  assert.deepEqual([nsPerCellStep.median, cellUpdatesPerSecond.median, grindTime.median], [250, 4e6, 250 / 12]);
  assert.equal(caseWith({ scheme: "paper9_rk4" }, [0.25]).grindTime.median, 250 / 16);
  assert.throws(() => summarise(definition, [...samplesOf([1]), ...samplesOf([1], "other")]), /different results/);
});

Deno.test("the margin is Student's, and covers the truth 95 times in 100", () => {
  assertClose(Math.log(marginOf([-0.1, 0, 0.1].map(Math.exp))), 4.303 * 0.1 / Math.sqrt(3), 1e-3);
  assert.equal(marginOf([1]), undefined);
  let seed = 1;
  const uniform = () => (seed = seed * 48271 % 2147483647) / 2147483647;
  const noise = () => Math.exp(0.2 * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()));
  for (const rounds of [2, 4, 12]) {
    const covered = Array.from({ length: 4000 }, () => Array.from({ length: rounds }, noise))
      .filter((times) => Math.abs(Math.log(times.reduce((a, b) => a * b))) / rounds <= Math.log(marginOf(times)));
    assertClose(covered.length / 4000, 0.95, 0.012);
  }
});

Deno.test("many samples that agree within their rounds do not hide the drift between them", () => {
  const cases = [
    summarise(definition, samplesOf([...Array(50).fill(1), ...Array(50).fill(1), ...Array(50).fill(1.5)])),
  ];
  assert.ok(compareRuns([{ rounds: 3, cases }]).runs[0].cases[0].margin > 1.7);
});

Deno.test("the margin of a ratio is taken within each round, so a drift that both share cancels", () => {
  const drift = [1, 1.5, 2], times = (cost) => drift.map((slowness) => cost * slowness);
  const cases = [
    caseWith({ scheme: "order 5" }, times(1)),
    caseWith({}, times(2)),
    caseWith({ threads: 2 }, times(1.25)),
  ];
  const [, ninth, threaded] = compareRuns([{ rounds: 3, cases, yardstick: { seconds: times(8) } }]).runs[0].cases;
  for (const [ratio, expected] of [[ninth.toFifth, 2], [ninth.toYardstick, 0.25], [threaded.speedUp, 1.6]]) {
    assertClose(ratio.value, expected, 1e-12);
    assertClose(ratio.margin, 1, 1e-12);
  }
  assert.ok(ninth.margin > 2);
});

Deno.test("the columns of a row agree: a ratio is that of the two times, and a throughput is one over its cost", () => {
  const [fifth, ninth, yardstick] = [[1, 1.2, 1.1, 2], [2.6, 2, 2.1, 2.2], [9, 7, 8, 6]];
  const cases = [caseWith({ scheme: "order 5" }, fifth), caseWith({}, ninth), caseWith({ threads: 2 }, fifth)];
  const [run] = compareRuns([{ rounds: 4, cases, yardstick: { seconds: yardstick } }]).runs;
  const [base, own, threaded] = run.cases, ratio = own.nsPerCellStep.median / base.nsPerCellStep.median;
  assertClose(own.toFifth.value, ratio, 1e-12);
  assertClose(threaded.speedUp.value, ratio, 1e-12);
  assertClose(own.toYardstick.value, 2.15 / run.yardstick.median, 1e-12);
  assertClose(base.cellUpdatesPerSecond.median * base.nsPerCellStep.median / 1e9, 1, 1e-12);

  // Its range still holds the whole interval of the rounds' own ratios.
  const ratios = ninth.map((time, round) => time / fifth[round]), mean = ratios.reduce((a, b) => a * b) ** (1 / 4);
  assertClose(own.toFifth.value / own.toFifth.margin, mean / marginOf(ratios), 1e-12);
  assert.ok(own.toFifth.value * own.toFifth.margin > mean * marginOf(ratios));
});

Deno.test("a case is ok only if it is surely within the threshold, whatever its bits", () => {
  const verdict = (before, after) => changesFrom(before, after, 0.1)[0].verdict;
  const earlier = runOf(steady(1));
  assert.deepEqual([0.5, 1.05, 1.09, 1.2].map((time) => verdict(earlier, runOf(steady(time)))), [
    "ok",
    "ok",
    "inconclusive",
    "slower",
  ]);
  assert.equal(verdict(earlier, runOf([1, 1.62, 2.6])), "inconclusive");
  assert.equal(verdict(runOf([0.7, 1, 1.4]), earlier), "inconclusive");
  assert.equal(verdict(earlier, runOf([1])), "inconclusive");
  assert.equal(verdict(earlier, runOf([50, 100, 200])), "slower");
  const [changed] = changesFrom(earlier, runOf(steady(100), "other"), 0.1);
  assert.deepEqual([changed.verdict, changed.remarks], ["slower", ["its bits changed"]]);
  assert.equal(verdict({ cases: [] }, earlier), "new");
  const lost = (wanted) => changesFrom(earlier, { cases: [] }, 0.1, wanted).map((each) => each.verdict);
  assert.deepEqual([lost(["case"]), lost(["other"])], [["missing"], []]);

  // A busy machine only ever adds time.
  const busy = (time) => runOf(steady(time), "same", 3);
  assert.deepEqual([1, 3, 100].map((time) => verdict(earlier, busy(time))), ["ok", "inconclusive", "slower"]);
  assert.equal(verdict(busy(3), runOf(steady(2))), "inconclusive");
});

Deno.test("a busy machine, noisy times and back ends that disagree are warnings", () => {
  const kinds = (run) => warningsOf(run).map(({ kind }) => kind);
  assert.deepEqual(kinds({ ...runOf(steady(1)), otherLoad: 0.05 }), []);
  assert.deepEqual(kinds({ ...runOf(steady(1)), otherLoad: 0.5 }), ["busy-machine"]);
  assert.deepEqual(kinds(runOf(steady(1), "same", 3)), ["busy-machine"]);
  // Short samples, of which the ticks missed a sixth.
  assert.deepEqual(kinds(runOf(Array(12).fill(0.026), "same", 1.2)), []);
  assert.deepEqual(kinds(runOf([0.87, 1, 1.13])), ["noisy-times"]);
  assert.deepEqual(kinds(runOf([1])), ["noisy-times"]);
  const cases = [caseWith({ backend: "wasm" }, steady(2), "one"), caseWith({ backend: "native" }, steady(1), "other")];
  assert.deepEqual(kinds({ rounds: 3, cases }), ["backends-differ"]);
});

Deno.test("every scheme of the library has a case on each back end", () => {
  const names = benchCases({}, ["wasm", "native"]).map(({ name }) => name);
  assert.equal(new Set(names).size, names.length);
  for (const scheme of LIBRARY.keys()) {
    const name = `2-D shocks, ${scheme.replace("paper", "order ")}, 384x384 cells, 1 thread`;
    assert.ok(names.includes(name) && names.includes(`${name}, native`), name);
  }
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
  const workload = await Workload.prepare(benchCases({ filter: "1-D shocks, order 9, 512" }, ["wasm"])[0]);
  const works = [1, 2].map(() => (workload.reset(), workload.run(), workload.describe()));
  assert.deepEqual(works[1], works[0]);
  assert.ok(works[0].steps > 100 && works[0].limited > 0.01);
});
