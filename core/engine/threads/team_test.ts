import assert from "node:assert/strict";
import { euler } from "../../laws/euler/law.ts";
import { footprintOf } from "../footprint.ts";
import { Layout } from "../layout.ts";
import { wasmKernels } from "../wasm/module.ts";
import { createMemory, Workspace } from "../workspace.ts";
import { CONTROL, LIST_FACES } from "./schedule.ts";
import { Team, WorkerFailure } from "./team.ts";

async function teamWith(script) {
  const law = euler(1.4);
  const layout = new Layout({
    law: footprintOf(law, 2),
    dimensions: 2,
    nx: 300,
    ny: 900,
    method: "adaptive",
    order: 5,
    rough: "minmod2",
    flux: "ldcu",
    hasGravity: false,
  }, 2);
  return Team.start(
    new Workspace(layout, await wasmKernels(law, layout), createMemory(layout), 0),
    new URL(`data:text/javascript,${encodeURIComponent(script)}`),
    4,
  );
}

Deno.test("a worker that cannot start is an error", () =>
  assert.rejects(teamWith(`throw new Error("no luck")`), /worker thread failed.*no luck/));

Deno.test("a worker that vanishes with a tile in hand is an error, not a hang", async () => {
  const team = await teamWith(`self.onmessage = ({ data: { control } }) => {
    self.postMessage("ready");
    for (;;) {
      const left = Atomics.load(control, ${CONTROL.bands});
      if (left > 0 && Atomics.compareExchange(control, ${CONTROL.bands}, left, left - 1) === left) return self.close();
    }
  };`);
  try {
    assert.throws(() => {
      for (let pass = 0; pass < 100_000; pass++) team.run(LIST_FACES, 0);
    }, WorkerFailure);
  } finally {
    team.close();
  }
});
