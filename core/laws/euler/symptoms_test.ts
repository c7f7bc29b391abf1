import assert from "node:assert/strict";
import { verify } from "../../../mod.ts";

/** A steady shear wave, whose pressure stays 1. */
const SHEAR = `domain = [0, 1], [0, 1/24], cells = 48, 2, end = 1 / mach, let mach = 80
initial { rho = gamma, u = mach / 10, v = mach * sin(2*pi*x), p = 1 }, boundary { all: periodic }
expect { max(abs(p - 1)) < 0.3 }`;

const ATMOSPHERE = `domain = [0, 1], cells = 100, end = 10, gravity = -1, let H = 0.25, let push = 0
initial { rho = exp(-x/H), u = push * sin(pi*x), p = H * rho }, boundary { all: wall }
expect { max(abs(p / rho / H - 1)) < 0.02 }`;

async function outcome(text, set) {
  const { verdict, warnings } = JSON.parse((await verify(text, { set })).json);
  return [verdict, ...warnings.map(({ kind }) => kind).filter((kind) => kind !== "repairs")];
}

Deno.test("hypersonic shear keeps its pressure, or else gets a warning", async () => {
  assert.deepEqual(await outcome(SHEAR), ["passed"]);
  assert.deepEqual(await outcome(SHEAR, { method: "ldcu", mach: 10 }), ["passed"]);
  assert.deepEqual(await outcome(SHEAR, { method: "ldcu" }), ["failed", "too-cold"]);
  const jump = SHEAR.replace("mach * sin(2*pi*x)", "10 * sign(x - 0.5)");
  assert.ok(!(await outcome(jump, { method: "ldcu" })).includes("too-cold"));
});

Deno.test("an atmosphere stays at rest, or else gets a warning", async () => {
  assert.deepEqual(await outcome(ATMOSPHERE), ["passed"]);
  assert.deepEqual(await outcome(ATMOSPHERE, { method: "ldcu" }), ["passed"]);
  assert.deepEqual(await outcome(ATMOSPHERE, { H: 0.05, cells: 70 }), ["failed", "lost-balance"]);
  assert.deepEqual(await outcome(ATMOSPHERE.replace("wall", "free"), { end: 1 }), ["failed", "lost-balance"]);
  // These are meant to move.
  assert.deepEqual(await outcome(ATMOSPHERE, { push: 0.2, end: 1 }), ["failed"]);
  assert.deepEqual(await outcome(ATMOSPHERE, { gravity: -1.5, end: 1 }), ["failed"]);
});

Deno.test("a gas that loses its balance under a steeply varying gravity gets a warning", async () => {
  const { warnings } = await verify(`domain = [0.3, 1], cells = 28, end = 2, gravity = -1 / x^2
    initial { rho = exp(1/x), p = rho }, boundary { all: wall }`);
  assert.match(warnings.join(), /began at rest in hydrostatic balance/);
});
