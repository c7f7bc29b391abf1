/** Laws that are stated as text, through the library. */
import assert from "node:assert/strict";
import { compile, compileEquations, compileScheme, createConfig, renderReport, verify } from "../../mod.ts";
import { assertClose, solved } from "../../testing/problems.ts";

const DAM = `equations { like = water; let g = 1 }, domain = [-1, 1], cells = 100, end = 0.5
  initial { h = x < 0 ? 1 : 0.1 }, boundary { all: free }, scheme { like = muscl }\n`;
/** Stoker's depth between the fan and the bore, for depths of 1 and 0.1. */
const MIDDLE_DEPTH = 0.39617;
const RUSANOV =
  `let mine(L, R) = (L.flux + R.flux - max(abs(L.u) + sqrt(g*L.h), abs(R.u) + sqrt(g*R.h)) * (R.state - L.state)) / 2
  scheme { like = muscl, flux = mine }`;

const water = compileEquations("water", { set: { g: 1 } }), muscl = compileScheme("muscl");
const LINE = { domain: [[-1, 1]], cells: [100], end: 0.5, boundary: { all: "free" }, scheme: muscl };
const dam = (parts) => createConfig({ ...LINE, equations: water, initial: (x) => ({ h: x < 0 ? 1 : 0.1 }), ...parts });

Deno.test("a problem's law goes with its config, and code builds the same run", async () => {
  const config = compile(DAM), { field } = await solved(config);
  assert.deepEqual([config.equations.variables, Object.keys(field.values)], [["h", "u", "v"], ["h", "u", "v"]]);
  assertClose(field.values.h[65], MIDDLE_DEPTH, 0.003);
  assert.deepEqual((await solved(dam())).field.values, field.values);
  assert.equal(dam().scheme.flux, "hll");
  let snapshot;
  const finer = await solved({ ...config, cells: [200], snapshots: [0] }, {}, { onSnapshot: (at) => snapshot = at });
  assertClose(finer.field.values.h[130], MIDDLE_DEPTH, 0.002);
  assert.equal(snapshot.values.h[130], 0.1);
});

Deno.test("a flux is compiled for one law, with its constants", async () => {
  const { field } = await solved(dam({ scheme: { ...muscl, flux: "rusanov" } })), config = compile(DAM);
  const configs = [
    dam({ scheme: compileScheme(RUSANOV, { equations: water }) }),
    dam({ scheme: compileScheme(`equations = water\n${RUSANOV}`, { set: { g: 1 } }) }),
    { ...config, scheme: compileScheme(RUSANOV, { equations: config.equations }) },
  ];
  for (const each of configs) assertClose((await solved(each)).field.values.h[78], field.values.h[78], 1e-12);
  const onEarth = compileScheme(`equations = water\n${RUSANOV}`);
  assert.throws(() => dam({ scheme: onEarth }), /for the law "water" with other constants/);
  assert.throws(() => dam({ scheme: onEarth, equations: undefined }), /for the law "water", and not for "euler"/);
  const ofGas = compileScheme("let mean(L, R) = (L.flux + R.flux) / 2\nscheme { like = muscl, flux = mean }");
  assert.throws(() => dam({ scheme: ofGas }), /fluxFunction must be .* for these equations/);
});

Deno.test("a config is told what its law lacks", () => {
  const plane = { domain: [[0, 1], [0, 1]], cells: [8, 8] };
  const refusals = [
    [{ gravity: [-1] }, /"water" has no gravity/],
    [{ geometry: "spherical", domain: [[1, 2]] }, /has no spherical geometry/],
    [{ gamma: 1.4 }, /give gamma as it is compiled/],
    [{ equations: "water" }, /the very value that compileEquations/],
    [{ equations: compileEquations("isothermal"), scheme: { flux: "nosuch" } }, /flux must be one of/],
    [{ equations: compileEquations("mhd"), scheme: { flux: "roe" } }, /no "waves", which the flux roe needs/],
    [{ equations: compileEquations("water", { dimensions: 2 }) }, /compiled for 2-D, but the domain is 1-D/],
    [{ equations: compile(DAM).equations, ...plane }, /compiled for 1-D, but the domain is 2-D/],
    [{ initial: () => ({ h: 1, U: 1 }) }, /initial: unknown variable "U"/],
    [{ boundary: { all: () => ({ depth: 1 }) } }, /left boundary: unknown variable "depth"/],
    [{ forcing: () => ({ momentum_x: 1 }) }, /unknown term "momentum_x".*momentumX/],
  ];
  for (const [parts, message] of refusals) assert.throws(() => dam(parts), message);
  assert.throws(() => compileEquations("watter"), /did you mean "water"/);
});

Deno.test("a law is checked on the config's states, and compiled for its dimensions", async () => {
  const capped = compileEquations("equations { variables = u; flux = u^2/2; speeds = [min(u, 5)] }");
  createConfig({ ...LINE, equations: capped, initial: (x) => ({ u: x }) });
  assert.throws(() => createConfig({ ...LINE, equations: capped, initial: (x) => ({ u: 9 * x }) }), /equations.ivp:1:/);
  const equations = compileEquations("equations { variables = u; flux = 0*u; source = [dimensions] }");
  const { field } = await solved(createConfig({ ...LINE, cells: [8], equations, initial: () => ({}) }));
  assertClose(field.values.u[3], 0.5, 1e-12);
});

Deno.test("verify and its report follow the law", async () => {
  const verification = await verify(`${DAM}exact = riemann, expect { l1(h) < 0.01 }`, { threads: 1, backend: "wasm" });
  assert.equal(verification.verdict, "passed");
  assert.match(renderReport(verification), /l1\(h\)/);
});
