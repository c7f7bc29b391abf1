import assert from "node:assert/strict";
import { loadProblem } from "../../cli/storage/load_problem.ts";
import { catalogue } from "../../cli/storage/problem_files.ts";
import { slowTest } from "../../testing/scope.ts";
import { assignShards, totalCost } from "./cases.ts";
import { casesOf } from "./suite.ts";

slowTest("shards cover the catalogue, the same way every time, at nearly equal cost", () => {
  const cases = casesOf({
    problems: catalogue().map((file) => ({ name: file.name, problem: loadProblem(file, { purpose: "again" }) })),
  });
  const whole = totalCost(cases);
  for (const count of [1, 2, 3, 5]) {
    const shards = assignShards(cases, count);
    assert.deepEqual(assignShards(cases, count), shards);
    const costs = Array.from({ length: count }, (_, k) => totalCost(cases.filter((_, n) => shards[n] === k + 1)));
    assert.ok(Math.max(...costs) < 1.1 * whole / count, String(costs));
  }
  assert.equal(new Set(assignShards(cases, 1000)).size > 50, true);
});
