import assert from "node:assert/strict";
import { createConfig } from "../../mod.ts";
import { errorsOf } from "../../testing/gas.ts";
import { assertClose, solved } from "../../testing/problems.ts";

const END = 0.5;

/** Gas with no pressure to speak of, in which each parcel keeps its velocity. The whole moves at `drift`. */
function coasting(s, t, drift) {
  const velocity = (start) => Math.sin(2 * Math.PI * start) / (2 * Math.PI);
  let start = s;
  for (let round = 0; round < 60; round++) start = s - t * (drift + velocity(start));
  return { rho: 1 / (1 + t * Math.cos(2 * Math.PI * start)), speed: drift + velocity(start) };
}

async function densityError({ axis = 0, flat = true, drift = 0, p = 1e-5, ...scheme }) {
  const flow = (x, y, t) => {
    const { rho, speed } = coasting([x, y][axis], t, drift);
    return { rho, ["uv"[axis]]: speed, p };
  };
  const { field } = await solved(createConfig({
    gamma: 5 / 3,
    domain: flat ? [[0, 1]] : [[0, 1], [0, 1]],
    cells: flat ? [128] : [2, 2].with(axis, 128),
    end: END,
    initial: flow,
    boundary: { all: "periodic" },
    scheme,
  }));
  return errorsOf(field, flow).rho.l1;
}

Deno.test("smooth cold flow stays smooth: with any limited scheme, along either axis, and in a moving frame", async () => {
  for (const scheme of [{}, { method: "ldcu" }, { rough: "mp5" }, { order: 5 }]) {
    for (const setting of [{}, { flat: false }, { flat: false, axis: 1 }, { drift: 0.3 }]) {
      assertClose(await densityError({ ...scheme, ...setting }), 0, 2e-3, JSON.stringify([scheme, setting]));
    }
  }
});

Deno.test("it does so at every pressure down to there", async () => {
  for (const p of [3e-4, 1e-4, 3e-5]) assert.ok(await densityError({ method: "ldcu", p }) < 2e-3, `p = ${p}`);
});
