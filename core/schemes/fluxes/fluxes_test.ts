/** What every flux must do, and what only some promise. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { createConfig } from "../../../mod.ts";
import { driftOf } from "../../../testing/gas.ts";
import { inKernel } from "../../../testing/in_kernel.ts";
import { FLUXES as TEXTBOOK } from "../../../testing/oracle/fluxes.ts";
import { conservedOf, physicalFlux } from "../../../testing/oracle/gas.ts";
import { assertClose, largestDifference, SEED, SOD, solved } from "../../../testing/problems.ts";
import { FLUXES } from "../../config.ts";
import { euler } from "../../laws/euler/law.ts";
import { boundFormulas } from "../../laws/law.ts";
import { fluxCalled } from "../face.ts";

const GAMMA = 1.4;

const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10);
const gas = fc.record({ rho: tenths(1, 50), u: tenths(-40, 40), v: tenths(-20, 20), p: tenths(1, 50) });
const PAIRS = await fc.sample(fc.tuple(gas, gas), { seed: SEED, numRuns: 500 });

function fluxesOf(name, pairs) {
  const formulas = boundFormulas(euler(GAMMA), 2);
  const formula = (values) =>
    fluxCalled(name, formulas)(...[0, 4].map((k) => formulas.atState(values.slice(k, k + 4))));
  return inKernel(formula, pairs.map((pair) => pair.flatMap((each) => conservedOf(each, GAMMA))));
}

async function assertFluxes(name, pairs, expected) {
  for (const [k, flux] of (await fluxesOf(name, pairs)).entries()) {
    const [left, right] = pairs[k].map((each) => conservedOf(each, GAMMA));
    assertClose(largestDifference(flux, expected(left, right)), 0, 1e-12, JSON.stringify(pairs[k]));
  }
}

for (const flux of FLUXES) {
  Deno.test(`${flux} is consistent, and is the textbook's flux`, async () => {
    await assertFluxes(flux, PAIRS.map(([same]) => [same, same]), (state) => physicalFlux(state, GAMMA));
    await assertFluxes(flux, PAIRS, (left, right) => TEXTBOOK[flux](left, right, GAMMA));
  });

  Deno.test(`${flux} is its own mirror image bit for bit, so that a wall passes only pressure`, async () => {
    const mirror = (state) => ({ ...state, u: -state.u });
    const pairs = [...PAIRS, ...PAIRS.map(([left]) => [left, mirror(left)])];
    const [fluxes, images] = [
      await fluxesOf(flux, pairs),
      await fluxesOf(flux, pairs.map((pair) => pair.map(mirror).reverse())),
    ];
    assert.equal(largestDifference(fluxes.flat(), images.flat().map((value, k) => k % 4 === 1 ? value : -value)), 0);
  });

  Deno.test(`${flux} conserves mass, momentum and energy`, async () => {
    const initial = (x, y) => x + 2 * y < 1.1 ? { rho: 1, u: 0.7, p: 9 } : { rho: 0.2, v: -1, p: 0.1 };
    const parts = { domain: [[0, 1], [0, 1]], cells: [15, 12], end: 0.2, initial, boundary: { all: "periodic" } };
    const config = createConfig({ ...parts, scheme: { method: "godunov", flux } });
    assert.ok(Math.max(...Object.values(driftOf(config, (await solved(config)).field))) < 1e-14);
  });
}

Deno.test("HLLC, Roe and LDCU hold a standing contact exactly, and the other two smear it", async () => {
  const contact = SOD.replace("p = 0.1", "p = 1");
  for (const flux of FLUXES) {
    const { field: { rho, u } } = await solved(contact, { method: "godunov", flux, reconstruction: "muscl" });
    const change = largestDifference(rho, rho.map((_, k) => k < 50 ? 1 : 0.125));
    assert.ok(
      flux === "hll" || flux === "rusanov" ? change > 0.1 : change === 0 && u.every((each) => each === 0),
      `${flux}: ${change}`,
    );
  }
});

Deno.test("Roe's flux keeps a standing shock, and opens the expansion shock that is its reverse", async () => {
  const [fast, slow] = ["rho = 1.4, u = 2, p = 1", "rho = 1.4 * 8/3, u = 0.75, p = 4.5"];
  const largestJump = async (left, right) => {
    const text = SOD.replace("rho = 1, p = 1", left).replace("rho = 0.125, p = 0.1", right);
    const { field: { rho } } = await solved(`${text}let flat(a) = a`, {
      method: "godunov",
      flux: "roe",
      reconstruction: "flat",
    });
    return largestDifference(rho.slice(1), rho.slice(0, -1)) / (1.4 * 5 / 3);
  };
  assertClose(await largestJump(fast, slow), 1, 1e-12);
  assert.ok(await largestJump(slow, fast) < 0.08);
});
