import assert from "node:assert/strict";
import { player } from "../figures/player.ts";
import { timesText } from "./labels.ts";

Deno.test("a figure and its slider state a time as it was written, and round only one that was computed", () => {
  const times = [0.1, 0.1000001, 0.10002, 3 * 0.05, Math.PI, 1e6 + 0.25];
  const labels = ["0.1", "0.1000001", "0.10002", "0.15", "3.14159", "1.00000025e+6"];
  assert.deepEqual(times.map((time) => timesText([time])), labels.map((label) => `t = ${label}`));
  assert.equal(/data-times="(.*?)"/.exec(player(times).text)[1], labels.join(" "));
});

Deno.test("two runs that ended at nearly the same time are told apart", () => {
  assert.equal(timesText([0.2, 0.2]), "t = 0.2");
  assert.equal(timesText([0.2, 0.2 - 1e-7 / 3]), "t = 0.2 and 0.1999999667");
});
