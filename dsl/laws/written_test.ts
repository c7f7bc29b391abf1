/** The language of laws, and what it says of their mistakes. */
import assert from "node:assert/strict";
import { assertMeets, configOf, solvedLaw } from "../../testing/laws.ts";
import { assertClose, errorsIn, problemOf, SOD, warningsIn } from "../../testing/problems.ts";
import { compileSchemeFile } from "../scheme_file.ts";
import { eigenvaluesOf } from "./eigenvalues.ts";

const LINE = "\ndomain = [0, 1], cells = 20, end = 0.1, boundary { all: free }\n";
const PLANE = "\ndomain = [0, 1], [0, 1], cells = 8, 8, end = 0.1, boundary { all: free }\n";
const scalar = (lines, rest = LINE) => `equations { ${lines} }${rest}initial { u = x }`;
const water = (lines, rest = LINE) =>
  `equations { like = water; ${lines} }${rest}initial { h = 1 + x, u = x, v = 0.3 }`;
const pair = (lines, rest = LINE) => `equations { variables = a, b; ${lines} }${rest}initial { a = x - 0.5, b = 1 }`;

const MISTAKES = [
  [scalar("flux = u"), /^1:1: this law is missing "variables"/],
  [scalar("variables = u"), /^1:1: this law is missing "flux"/],
  [scalar("variables = u; flx = u"), /^1:28: unknown key "flx"; did you mean "flux"/],
  [scalar("variables = u; flux = x * u"), /^1:35: "flux" cannot depend on x; only a law's "source" can/],
  [scalar("variables = u; flux = u; source = dx"), /^1:47: "source" cannot depend on dx/],
  [scalar("variables = u; flux = atan(u)"), /^1:35: the kernels lack "atan"/],
  [scalar("variables = u; flux = w"), /^1:35: unknown name "w"/],
  [scalar("variables = u, U; flux = u"), /^1:28: "U" is repeated.*case does not matter/],
  [scalar("variables = t; flux = t"), /^1:25: "t" cannot be a name here, since it is built in/],
  [scalar("variables = region; flux = 1"), /^1:25: "region" cannot be a name here/],
  [scalar("variables = u; let u = 1; flux = u"), /^1:32: "u" is a quantity of the law/],
  [`let ez = 1, ${scalar("variables = Ez, u; flux = [u, Ez]; speeds = -1, 1")}`, /^1:5: "Ez" is a quantity of the law/],
  [`equations { variables = E; flux = E }${LINE}initial { E = e^2 }`, /^3:15: "e" is ambiguous/],
  [
    `equations { variables = e; flux = e^1.5 }${LINE}initial { e = 1 }, measure { m = max(e^-x) }`,
    /^3:38: "e" is ambig/,
  ],
  [scalar("variables = u; k = 2; flux = u"), /^1:28: unknown key "k".*write let k = …/],
  [pair("flux = [b, a]; speeds = 1"), /^1:55: the speeds need both signed bounds/],
  [`${water("")}\nmeasure { m = total(mass) }`, /^4:21: unknown name "mass" here: only "drift" and "forcing"/],
  [scalar("variables = u + 1; flux = u"), /^1:25: expected a name/],
  [scalar("variables = a, b, c, d, f, g, h, i, j, k, l, m, n"), /^1:61: more than the limit of 12 variables/],
  [scalar("variables = u; positive = h; flux = u"), /^1:39: unknown variable "h"/],
  [scalar("variables = u; positive = u; flux = u").replace("u = x", "u = -x"), /^3:15: u must be positive/],
  [scalar("variables = u; flux = u; conserved { q = u }"), /^1:38: this block needs the block "recover"/],
  [scalar("variables = u; flux = u; conserved = u"), /^1:38: "conserved" is a block/],
  [
    scalar("variables = u; flux = u^2; speeds = u"),
    /^1:49: the speeds reach only .* the flux's derivative is .* at u = /,
  ],
  [scalar("variables = u; flux = sqrt(u - 0.5)"), /^1:35: this flux is NaN at u = 0.025/],
  [scalar("variables = [u]; flux = u", PLANE), /^1:26: in 2-D a vector needs two components/],
  [pair("flux = [b, a]"), /^1:1: this law is missing "speeds"/],
  [pair("flux = [b]; speeds = [-1, 1]"), /^1:38: "flux" needs 2 entries, for a, b, but has 1/],
  [pair("flux = [b, -a]; speeds = [-1, 1]"), /^1:31: the law is not hyperbolic: .* eigenvalues 0 ± 1 i at a = /],
  [pair("flux = [b, a^2/2]; speeds = [-sqrt(a), sqrt(a)]"), /^1:31: the law is not hyperbolic.* at a = -0.475, b = 1/],
  [
    pair("flux = [b, 4*a]; speeds = [-2, 1]"),
    /^1:62: the speeds reach only from -2 to 1, but the eigenvalues are -2, 2/,
  ],
  [
    pair("flux = [b, a]; speeds = [-1, 1]; waves = [[1, -1], [1, 2]]"),
    /^1:82: this is no eigenvector for its speed, 1:/,
  ],
  [
    pair("flux = [b, a]; speeds = [-1, 2]; waves = [[1, -1], [1, 1]]"),
    /^1:60: this speed is 2, but the eigenvalues are -1, 1/,
  ],
  [pair("flux = [a, b]; speeds = [1, 1]; waves = [[1, 1], [2, 2]]"), /^1:80: the waves are not independent/],
  [pair("flux = [b, a]; speeds = [-1, 1]; waves = [[1, -1], [1]]"), /^1:82: this wave needs 2 entries/],
  [
    pair("flux = [b, a]; speeds = [-1, 1]; waves = [[1, -1], [1, 1]]; left_waves = [[1, -1], [1, 1]]"),
    /^1:105: this is no row .* gives 2, and not 1/,
  ],
  [
    pair("flux = [b, a]; speeds = [-1, 1]; flux_y = [b, 9*a]", PLANE),
    /^1:\d+: along y, the speeds reach only .* Give "speeds_y"/,
  ],
  [water("speeds = [u - c, u + c]"), /^1:36: a law with "waves" needs 3 speeds/],
  [
    water("recover { h = mass, u = momentum_x, v = momentum_y / mass }"),
    /^1:51: "recover" does not undo "conserved": this gives u = /,
  ],
  [water("recover { h = mass, u = momentum_x / mass }"), /^1:27: "recover" is missing v/],
  [
    water("recover { u = momentum_x / h, h = mass, v = 0 }"),
    /^1:54: unknown name "h" here: "recover" sees the conserved/,
  ],
  [
    water("conserved { mass = h, u = h*u, q = h*v }; recover { h = mass, u = u/h, v = q/h }"),
    /^1:49: "u" is a variable already/,
  ],
  [
    water("conserved { momentum_x = h*u, mass = h, momentum_y = h*v }"),
    /^1:52: this stands in the place of h, .* in the order of the variables/,
  ],
  [water("", `${LINE}gravity = 1\n`), /^3:1: gravity belongs to the built-in gas/],
  [water("", `${LINE}geometry = spherical\n`), /^3:1: spherical geometry belongs to the built-in gas/],
  [water("", `${LINE}exact = sedov\n`), /^3:9: the law "water" has no solution "sedov"/],
  [water("waves = none", `${LINE}scheme { flux = roe }\n`), /^3:17: the flux roe needs a law with "waves"/],
  [water("", `${LINE}scheme { flux = kepes }\n`), /^3:17: the library's flux "kepes" is written for the gas/],
  [`equations = watr${LINE}`, /^1:13: unknown law "watr"; did you mean "water"/],
  [`equations = "water"${LINE}`, /^1:13: .*the library's law is water, without quotation marks/],
  [`equations = water\n${water("")}`, /^2:1: "equations" is repeated/],
];

Deno.test("each mistake in a law is one error, at its place", () => {
  const wrong = MISTAKES.map(([text, expected]) => [errorsIn(text), expected])
    .filter(([errors, expected]) => errors.length !== 1 || !expected.test(errors[0]));
  assert.deepEqual(wrong, []);
});

Deno.test("what is allowed but would mislead is a warning", () => {
  const causes = (text) => warningsIn(text).map(({ cause }) => cause).join("\n");
  const atRest = (lines) => water(lines).replace(", u = x, v = 0.3", "");
  assert.equal(causes(atRest("")), "");
  assert.match(causes(atRest("waves = none; speeds = [-c, c]")), /^the speeds reach only .* at h = /);
  assert.match(causes(`${water("")}\nlet g = 1`), /the law has a constant g of its own/);
  assert.match(causes(`${water("")}\ngamma = 2`), /gamma has no effect/);
  assert.match(causes(pair("flux = [b, a]; speeds = [-1, 1]", PLANE)), /has no vector/);
  assert.match(causes(scalar("variables = u; flux = u").replace("free", "wall")), /u passes through the wall/);
  assert.equal(causes(water("").replace("free", "wall")), "");
  const made = `equations = burgers${LINE}forcing = manufactured, exact { u = sin(2 pi x + t) }`;
  assert.match(causes(made), /the left side, which is free, does not fit the manufactured solution/);
  assert.equal(causes(made.replace("free", "periodic")), "");
  assert.match(causes(`${water("waves = none")}, scheme { basis = characteristic }`), /the law has no "waves"/);
  assert.equal(causes(`${water("")}, scheme { basis = characteristic }`), "");
});

Deno.test("a pulse in a source is a warning, and a slow push from rest is none", () => {
  const kinds = (text) => warningsIn(text).map(({ kind }) => kind);
  const pulse = (width) => scalar(`variables = u; flux = u; source = u * exp(-((t - 0.053) / ${width})^2)`);
  assert.deepEqual([kinds(pulse(0.001)), kinds(pulse(0.2))], [["short-pulse"], []]);
  assert.deepEqual(kinds(`equations = burgers${LINE}initial { u = 0 }, forcing { u = sin(20 pi t)^2 }`), []);
});

Deno.test("a state past the speed of light is no fault of a law, and a wrong recovery near rest still is", () => {
  const law = `equations { variables = p, [v]; positive = p; let c = sqrt(1/3)
    conserved { E = 4*p / (1 - v^2) - p, S = 4*p*v / (1 - v^2) }
    recover { p = (sqrt(4*E^2 - 3*S^2) - E) / 3, v = S / (E + p) }
    flux = [S, S*v + p]; speeds = [(v - c) / (1 - v*c), (v + c) / (1 + v*c)] }${LINE}`;
  for (const speed of [0.9, 0.9999]) {
    assert.deepEqual(warningsIn(`${law}initial { p = 1, v = ${speed} * sign(x - 0.5) }`), []);
  }
  assert.match(warningsIn(`${law.replace("3*S^2", "2*S^2")}initial { p = 1 }`)[0].cause, /"recover" does not undo/);
});

Deno.test("a constant that differs from a variable only in its case is the constant", async () => {
  const rest = `${LINE}initial { u = x < 0.5 }, expect { abs(total(u) - 0.7) < 1e-6, abs(mean(U) - 2) < 1e-14 }`;
  for (
    const law of [
      "let U = 2, equations { variables = u; flux = U*u }",
      "equations { let U = 2; variables = u; flux = U*u }",
    ]
  ) {
    await assertMeets(law + rest);
    assert.deepEqual(problemOf(law + rest).law.constants, { U: 2 });
  }
});

Deno.test("the asymmetry of a vector is that of its mirror image", async () => {
  const pulse = (place) =>
    `equations { variables = [u, v], p; flux = [p, 0, u]; speeds = [-1, 1] }${PLANE}
    initial { p = exp(-20 * ((x - ${place})^2 + (y - 0.5)^2)) }`;
  await assertMeets(
    `${pulse(0.5)}, expect { asymmetry(x) < 1e-14, asymmetry(y) < 1e-14, asymmetry(diagonal) < 1e-14 }`,
  );
  await assertMeets(`${pulse(0.4)}, expect { asymmetry(x) > 0.1, asymmetry(y) < 1e-14, asymmetry(diagonal) > 0.1 }`);
});

Deno.test("a law is the same from the library, from a file, restated, and under --set", async () => {
  const rest = `${LINE}initial { h = x < 0.5 ? g : 1 }`,
    { field } = await solvedLaw(`equations { like = water; let g = 2 }${rest}`);
  assert.ok(Math.max(...field.values.h) > 1.99);
  assert.deepEqual((await solvedLaw(`equations = water${rest}`, ["g=2"])).field, field);
  assert.deepEqual(
    (await solvedLaw(`let pull = 1, equations { like = water; let g = pull }${rest}`, ["pull=2"])).field,
    field,
  );
  const readLaw = (path) => ({ file: path, text: "let two = 2\nequations mine { like = water; let g = two }" });
  const { input, law } = problemOf(`equations = "mine.ivp"${rest}`, [], "verify", { readLaw });
  assert.deepEqual([law.name, law.constants, input.law.path], ["mine", { g: 2, two: 2 }, "mine.ivp"]);
  assert.match(errorsIn(`let g = 1, equations = water${rest}`, ["g=2"])[0], /"g" is ambiguous/);
});

Deno.test("the identity follows a law's formulas, and not their layout", () => {
  const identityOf = (lines, set) => problemOf(scalar(lines), set).identity({ settings: {} }, [20]);
  const plain = identityOf("let k = 1; variables = u; flux = k*u");
  assert.deepEqual(identityOf("variables = u\n  flux = k × u # linear\n let k = 1.0"), plain);
  assert.notDeepEqual(identityOf("let k = 1; variables = u; flux = k*u", ["k=2"]), plain);
  assert.notDeepEqual(identityOf("let k = 1; variables = u; flux = k*u*u"), plain);
});

Deno.test("the gas's fluxes become hll, and the settings say so", () => {
  const { schemes, referenceScheme } = problemOf(
    water("", `${LINE}scheme a { }, scheme b { like = muscl }, scheme c { flux = roe }\n`),
  );
  assert.deepEqual([...schemes.map(({ settings }) => settings.flux), referenceScheme.flux], [
    "hll",
    "hll",
    "roe",
    "hll",
  ]);
});

Deno.test("a user's flux sees the law's variables and constants, and the speeds between two states", async () => {
  const local =
    "let local(L, R) = (L.flux + R.flux - max(-L.slowest, L.fastest, -R.slowest, R.fastest) * (R.state - L.state)) / 2";
  const jump = `equations = buckley-leverett${LINE}initial { u = x < 0.5 }, scheme { like = muscl }\n${local}`;
  const [own, builtIn] = [await solvedLaw(jump, ["flux=local"]), await solvedLaw(jump, ["flux=rusanov"])];
  own.field.values.u.forEach((value, k) => assertClose(value, builtIn.field.values.u[k], 1e-14));
  assert.deepEqual(warningsIn(jump, ["flux=local"]), []);
  const ofRoot = `${scalar("variables = u; flux = u * sqrt(u)")}, scheme { flux = local }\n${local}`;
  assert.deepEqual(errorsIn(ofRoot), []);
  const named = `equations = water\n${
    local.replace(/max\(.*fastest\)/, "sqrt(g * max(L.h, R.h))")
  }\nscheme { flux = local }`;
  assert.equal(compileSchemeFile({ file: "a.ivp", text: named }).schemes[0].settings.flux, "local");
});

Deno.test("past four variables, left_waves serve as the inverse", () =>
  assertMeets(`equations {
    variables = a, b, c, d, f
    flux = [b, a, c/2, d/4, -f/4]; speeds = [-1, -1/4, 1/4, 1/2, 1]
    waves      = [[1, -1, 0, 0, 0], [0, 0, 0, 0, 1], [0, 0, 0, 1, 0], [0, 0, 1, 0, 0], [1, 1, 0, 0, 0]]
    left_waves = [[1, -1, 0, 0, 0] / 2, [0, 0, 0, 0, 1], [0, 0, 0, 1, 0], [0, 0, 1, 0, 0], [1, 1, 0, 0, 0] / 2]
  }
  domain = [-1, 1], cells = 100, end = 0.4, boundary { all: free }, scheme { like = muscl, flux = roe }
  initial { a = x < 0, c = x < 0 }
  exact { a = ((x < t) + (x < -t)) / 2, b = ((x < t) - (x < -t)) / 2, c = x < t/2 }
  # Each wave is limited by itself, and so makes no new extremum.
  expect { l1(a) < 0.03, l1(c) < 0.03, max(b) < 0.5 + 1e-14, min(b) > -1e-14 }`));

Deno.test("a file of an earlier release may use the new words as its own", () => {
  const text = `let equations = 0.1, let characteristics = 2, let dimensions = 3\n${SOD.replace("0.2", "equations")}`;
  assert.equal(configOf(text, ["equations=0.05"]).end, 0.05);
});

Deno.test("eigenvalues are found where real shifts stall", () => {
  const roots = eigenvaluesOf([[0, 1, 0], [0, 0, 1], [1, 0, 0]]).map(({ im }) => im).sort((a, b) => a - b);
  [-1, 0, 1].forEach((sign, k) => assertClose(roots[k], sign * Math.sqrt(3) / 2, 1e-9));
});
