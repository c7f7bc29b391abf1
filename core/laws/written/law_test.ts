/** How a law that is stated as text is solved: its indicator, its time step, its source and its repairs. */
import assert from "node:assert/strict";
import { assertMeets, configOf, ON_ONE_THREAD, solvedLaw } from "../../../testing/laws.ts";
import { largestDifference, warningsIn } from "../../../testing/problems.ts";
import { Simulation } from "../../stepping/simulation.ts";
import { runToEnd } from "../../stepping/solve.ts";

const ADAPTIVE = "scheme paper9 { like = paper9 }, scheme sharp { like = sharp }";

Deno.test("round-off in a variable that should be constant flags nothing", async () => {
  await assertMeets(`equations = water, domain = [0, 1], [0, 1], cells = 16, 16, end = 0.05, boundary { all: periodic }
    initial { h = 1 + 1e-15 * random(1), u = 1e-16 * random(2) }, ${ADAPTIVE}, expect { peak(limited) == 0 }`);
  for (const u of ["0", "7 + 1e-14 * random(1)"]) {
    await assertMeets(`equations = burgers, domain = [0, 1], cells = 40, end = 0.1, boundary { all: periodic }
      initial { u = ${u} }, ${ADAPTIVE}, expect { peak(limited) == 0, abs(max(u) - min(u)) < 1e-13 }`);
  }
});

Deno.test("a jump is limited alike in any units and on any level, also by a user's indicator", async () => {
  const text = `let size = 1, let level = 0, let bend(a, b, c) = abs(a - 2*b + c) / (a + b + c)
    equations = advection, domain = [0, 1], cells = 60, end = 0.3, boundary { all: periodic }
    initial { u = size * (level + (0.2 < x < 0.5)) }`;
  for (const scheme of [["like=paper9"], ["like=sharp"], ["indicator=bend", "c1=0.01"]]) {
    const shape = async (size, level) =>
      (await solvedLaw(text, [...scheme, `size=${size}`, `level=${level}`])).field.values.u.map((u) =>
        u / size - level
      );
    const plain = await shape(1, 0);
    assert.ok(Math.max(...plain) < 1.02 && Math.min(...plain) > -0.02);
    assert.deepEqual(await shape(2 ** -80, 0), plain);
    assert.ok(largestDifference(await shape(1, -40), plain) < 1e-9);
  }
});

Deno.test("a source of the state, the place and the time keeps the scheme's order", () =>
  assertMeets(`equations { variables = u; flux = u; flux_y = -u; source = (cos(2 pi (x + y)) + 2*t) * u }
    domain = [0, 1], [0, 1], cells = 16, 20, meshes = 32, 48, end = 0.1, boundary { all: periodic }
    exact { u = (2 + sin(2 pi (x - t))) * exp(t * cos(2 pi (x + y)) + t^2) }, initial { u = 2 + sin(2 pi x) }
    scheme { method = linear, order = 5, dt = dx^(5/3) }, expect { abs(rate(l1(u)) - 5) < 0.2 }`));

Deno.test("the step follows a stiff source, and a flow that is set going from rest", async () => {
  const rest = "domain = [0, 1], cells = 50, end = 1, boundary { all: periodic }";
  await assertMeets(`equations { variables = u; flux = u; source = 900 * (1 - u) }, ${rest}
    initial { u = x < 0.5 }, expect { max(abs(u - 1)) < 1e-12 }`);
  // Water in a rotating basin turns, and keeps its speed.
  await assertMeets(
    `equations { like = water; let g = 1e-6; source = [0, 20*h*v, -20*h*u] }, ${rest}, scheme { cfl = 0.1 }
    initial { h = 1, u = 1e-3 }, exact { h = 1, u = 1e-3 * cos(20 t), v = -1e-3 * sin(20 t) }, expect { linf(u) < 1e-6 }`,
  );
  for (
    const push of [
      "equations { like = burgers; source = 9 * sin(2 pi x) }",
      "equations = burgers, forcing { u = 9 * sin(2 pi x) }",
    ]
  ) {
    await assertMeets(`${push}, ${rest}, initial { u = 0 }, expect { 2 < max(u) < 2.6, repairs == 0 }`);
  }
});

Deno.test("advection along the diagonal is stable at the default step, and a longer one gets a warning", async () => {
  const text = `equations = advection, domain = [0, 1], [0, 1], cells = 24, 24, end = 5, boundary { all: periodic }
    initial { u = random(1) - 0.5 }, scheme ninth { method = linear }, scheme eleventh { method = linear, order = 11 }`;
  await assertMeets(`${text}, expect { max(abs(u)) < 0.5 }`);
  assert.match(warningsIn(text, ["cfl=0.45"])[0].cause, /past the stability limit 0.427 of order 9/);
});

Deno.test("an inflow that opens later is not stepped over, though both its states have the speed 0", () =>
  assertMeets(`equations = buckley-leverett, domain = [0, 1], cells = 100, end = 0.7, initial { u = 0 }
    boundary { left: u = t > 0.4; right: free }, expect { abs(total(u) - 0.3) < 0.01, max(u) < 1.01, min(u) > -0.01 }`));

Deno.test("a run that takes a step again continues from any checkpoint to the same bits", async () => {
  const config = configOf(`equations { like = burgers; source = t > 0.3 ? 200 * sin(2 pi x) : 0 }
    domain = [0, 1], cells = 40, end = 0.4, initial { u = 0.1 * (x < 0.3) }, boundary { all: periodic }`);
  const whole = await runToEnd(config, ON_ONE_THREAD);
  assert.ok(Math.max(...whole.field.values.u) < 13);
  for (const steps of [1, 3, 9]) {
    const early = await Simulation.start(config, ON_ONE_THREAD);
    for (let step = 0; step < steps; step++) early.step();
    const resumeFrom = { ...early.save(), snapshots: 0 };
    early.close();
    assert.deepEqual((await runToEnd(config, ON_ONE_THREAD, { resumeFrom, onPause() {} })).field, whole.field);
  }
});

Deno.test("the repairs keep a depth positive, and a breakdown names the variable", async () => {
  const text = `equations = water, domain = [-1, 1], cells = 100, end = 0.05, boundary { all: free }
    initial { h = 1, u = 9 * sign(x) }, exact = riemann`;
  // Without a bound on the speed of thin water, most of these runs never end.
  const schemes = `${ADAPTIVE}, scheme muscl { like = muscl }, scheme mp5 { like = mp5 }`;
  for (const speed of ["5", "9"]) {
    await assertMeets(`${text.replace("9", speed)}, ${schemes}, expect { min(h) > 0, l1(h) < 0.04, steps < 120 }`);
  }
  const { breakdown } = await runToEnd(
    configOf(text.replace(", u = 9 * sign(x) }, exact = riemann", " }, forcing { mass = -99 }")),
    ON_ONE_THREAD,
  );
  assert.match(breakdown.cause, /^h became -/);
});

Deno.test("every kind of scheme keeps a basin's water and its symmetry", () =>
  assertMeets(`equations = water, domain = [-1, 1], [-1, 1], cells = 20, 20, end = 0.4, boundary { all: wall }
    initial { h = hypot(x, y) < 0.5 ? 2 : 1 }, ${ADAPTIVE}
    scheme roe { like = muscl, flux = roe }, scheme global { like = mp5, splitting = global }, scheme aweno { like = aweno5 }
    expect { drift(mass) < 1e-14, asymmetry(x) == 0, asymmetry(y) == 0, asymmetry(diagonal) == 0 }`));
