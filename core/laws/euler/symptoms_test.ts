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

const KEEPS_PRESSURE = "expect { linf(p) < 0.1 * max(p) }";
/** Each starts with no step in velocity to speak of, and has an exact solution whatever its pressure p0. */
const TURNS_COLD = {
  gravity: `domain = [-1, 1], end = 1, gravity = -x, boundary { all: exact }
    state gas { rho = 1/cos(t), u = -x*tan(t), p = p0/cos(t)^gamma }, initial { gas }, exact { gas }`,
  forcing: `domain = [0, 1], end = 0.3, forcing = manufactured, boundary { all: periodic }
    exact { rho = 1, u = t * sin(2*pi*x), p = p0 }`,
  inflow: `domain = [0, 1], [0, 1/32], end = 0.4, boundary { all: exact }
    state gas { rho = 1, u = 2, v = max(2*t - x, 0)^3, p = p0 }, initial { gas }, exact { gas }`,
};

Deno.test("gas that turns cold during a run keeps its pressure, or else gets a warning", async () => {
  for (const [cause, flow] of Object.entries(TURNS_COLD)) {
    const text = `let p0 = 1, cells = ${
      cause === "inflow" ? "64, 2" : 64
    }, scheme { like = wenoz5 }\n${flow}\n${KEEPS_PRESSURE}`;
    assert.deepEqual(await outcome(text, { p0: 1e-4 }), ["failed", "too-cold"], cause);
    assert.deepEqual(await outcome(text, { p0: 0.1 }), ["passed"], cause);
  }
});

Deno.test("so does an inflow that the error heats as soon as it enters", async () => {
  const text = `let p0 = 1, domain = [0, 1], [0, 1/32], cells = 64, 2, end = 0.4
    state gas { rho = 1, u = 2, v = 1 - cos(20 * max(2*t - x, 0)), p = p0 }, initial { gas }, exact { gas }
    boundary {\nbottom, top: periodic\nall: exact }, ${KEEPS_PRESSURE}`;
  for (const method of ["adaptive", "ldcu"]) {
    assert.deepEqual(await outcome(text, { p0: 1e-7, method }), ["failed", "too-cold"], method);
  }
});

Deno.test("so does gas that cools as it expands", async () => {
  // Its sound slows faster than its velocity evens out, from one sound speed for each cell at the start.
  const text =
    `let p0 = 1, gamma = 3, geometry = cylindrical, domain = [0, 1], cells = 64, end = 9, scheme { like = wenoz5 }
    state gas { rho = 1/(1 + t)^2, u = x/(1 + t), p = p0 * rho^gamma }, initial { gas }, exact { gas }
    boundary { right: exact }, ${KEEPS_PRESSURE}`;
  assert.deepEqual(await outcome(text, { p0: 1e-4 }), ["failed", "too-cold"]);
  assert.ok(!(await outcome(text, { p0: 1e-4, end: 0.1 })).includes("too-cold"));
});

Deno.test("cold gas gets no warning while it is not limited, nor for its shocks", async () => {
  assert.deepEqual(await outcome(`let p0 = 1e-6, cells = 64\n${TURNS_COLD.gravity}\n${KEEPS_PRESSURE}`), ["passed"]);
  for (const like of ["paper9", "muscl", "wenoz5"]) {
    const { warnings } = await verify(`domain = [-1, 1], cells = 40, end = 1, scheme { like = ${like} }
      initial { rho = 1, u = -sign(x), p = 1e-8 }, boundary { all: free }`);
    assert.doesNotMatch(warnings.join(), /speed of sound/, like);
  }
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
