/** The tables of laws that are stated as text. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { initialState } from "../core/stepping/initial_state.ts";
import { DEFAULT_SCHEME } from "../dsl/keys.ts";
import { csvChunks } from "../reports/formats/csv.ts";
import { npyChunks } from "../reports/formats/npy.ts";
import { vtiChunks } from "../reports/formats/vti.ts";
import { Folder } from "../testing/cli.ts";
import { problemOf } from "../testing/problems.ts";
import { readSample } from "../testing/table_samples.ts";
import { setupOf } from "./reference.ts";

const LINE = "domain = [0, 4], cells = 4", PLANE = "domain = [0, 4], [0, 6], cells = 4, 6";

function setupFor(equations, initial, mesh = LINE) {
  const problem = problemOf(
    `${equations}\n${mesh}, end = 1, initial { ${initial} }, boundary { all: free }`,
    [],
    "again",
  );
  return setupOf({ cells: problem.cells, configOn: (cells) => problem.config(DEFAULT_SCHEME, cells) });
}

const WATER = setupFor("equations = water", "h = 1 + x");
const MHD = setupFor("equations = mhd, gamma = 2", "rho = 1, p = 1 + x, bx = 2, by = x");

const uniform = (header, row) => `x ${header}\n${[0.5, 1.5, 2.5, 3.5].map((x) => `${x} ${row}\n`).join("")}`;
const clawpack = (row) => `1 grid_number\n1 AMR_level\n4 mx\n0.0 xlow\n1.0 dx\n\n${`${row}\n`.repeat(4)}`;

function stateIn(...sample) {
  return Object.fromEntries(Object.entries(readSample(...sample).field.values).map(([name, [first]]) => [name, first]));
}

Deno.test("a law's own names come before those of coordinates and times, in every file that solve writes", () => {
  const names = ["r", "z", "x1", "time", "e", "u_1", "u1", "ψ"];
  const law = `equations { variables = ${names}; flux = [${names}]; speeds = [1] }`;
  for (const mesh of [LINE, PLANE]) {
    const setup = setupFor(law, names.map((name, k) => `${name} = ${-k} * x`).join(), mesh);
    const field = initialState(setup, false);
    for (const chunks of [csvChunks(field), npyChunks(field), vtiChunks(field, "r")]) {
      const { values } = readSample(Buffer.concat([...chunks].map((chunk) => Buffer.from(chunk))), setup).field;
      assert.deepEqual(Object.keys(values), names);
      names.forEach((name, k) => assert.equal(values[name][3] + 3.5 * k, 0, name));
    }
  }
});

Deno.test("conserved quantities give the variables, with the help of those that never change", () => {
  assert.deepEqual(stateIn(uniform("mass momentum_x", "2 6"), WATER), { h: 2, u: 3 });
  assert.deepEqual(stateIn(uniform("h mass hu hv", "2 7 6 -1"), WATER), { h: 2, u: 3, v: -0.5 });
  assert.deepEqual(WATER.idle(), { v: 0 });
  assert.deepEqual(MHD.idle(), { w: 0, bx: 2, bz: 0, psi: 0 });
  // The energy is 5 of heat, 10 of motion and 6.5 of the field.
  const plane = uniform("dens mom1 mom2 Etot Bcc2", "2 6 2 21.5 3");
  assert.deepEqual(stateIn(plane, MHD), { rho: 2, u: 3, v: 1, p: 5, by: 3 });
  assert.equal(stateIn(plane, setupFor("equations = mhd", "rho = 1, p = 1, bx = 2, by = x, bz = x")).p, undefined);
  assert.equal(stateIn(uniform("rho u v by energy", "2 3 1 3 2.5"), MHD).p, undefined);
  const cubed = "equations { variables = a; conserved { twice = 2*a }; recover { a = twice/2 }; flux = a }";
  assert.deepEqual(stateIn(uniform("twice", "-3"), setupFor(cubed, "a = 1")), { a: -1.5 });
});

Deno.test("other solvers' names and orders are read where they are sure", () => {
  const state = { rho: 1, u: 3, v: 4, w: 5, p: 2, bx: 6, by: 7, bz: 8 };
  assert.deepEqual(stateIn(uniform("rho press vel1 vel2 vel3 Bcc1 Bcc2 Bcc3", "1 2 3 4 5 6 7 8"), MHD), state);
  const burgers = setupFor("equations = burgers", "u = x");
  assert.deepEqual(stateIn(clawpack("-2"), burgers), { u: -2 });
  assert.deepEqual(stateIn(clawpack("2 6"), WATER), { h: 2, u: 3 });
  assert.deepEqual(stateIn(clawpack("2 6 1"), WATER), { h: 2, u: 3, v: 0.5 });
  assert.throws(() => readSample(clawpack("1 2 3"), burgers), /3 values, where the law "burgers" has 1/);
  assert.throws(() => readSample(clawpack("1 2 3 4 5 6 7"), MHD), /7 values, where the law "mhd" has 9/);
  assert.throws(() => readSample(uniform("Ux Uy", "1 2"), burgers), /no column for/);
  assert.throws(() => readSample(uniform("h v", "1 2"), WATER), /velocity along y, but no u/);
  assert.deepEqual(stateIn(uniform("h v", "1 2"), WATER, { u: "v" }), { h: 1, u: 2 });
});

Deno.test("score takes the law's names, and a total does without an idle variable", async () => {
  using folder = new Folder({
    "a.ivp": `equations = water, ${LINE}, end = 1, initial { h = 2, u = 3 }, exact { h = 2, u = 3 }
      boundary { all: periodic }, expect { l1(u) == 1, drift(momentum_x) > 0, drift(momentum) > 0, l1(v) == 0 }`,
    "a.dat": uniform("one two", "2 6.5"),
  });
  await folder.run("score a.ivp a.dat --column mass=one --column momentum_x=two --check --out .", 1);
  const outcomes = folder.json("results.json").solvers[0].checks.map(({ outcome }) => outcome);
  assert.deepEqual(outcomes, ["passed", "passed", "passed", "skipped"]);
  assert.match(await folder.run("score a.ivp a.dat --column rho=one", 2), /unknown quantity "rho"/);
});

Deno.test("a radial profile may be negative or 0, but needs a law that is the same in every direction", async () => {
  const radii = Array.from({ length: 40 }, (_, k) => (k + 0.5) / 40), bump = (r) => -Math.exp(-50 * r * r);
  const rest = `domain = [-1, 1], [-1, 1], cells = 8, 8, end = 0.1, reference = "r.dat"
    initial { a = -exp(-50 * (x^2 + y^2)) }, boundary { all: free }`;
  using folder = new Folder({
    "r.dat": `r a\n${radii.map((r) => `${r} ${bump(r)}\n`).join("")}`,
    "sound.ivp": `equations { variables = a, [u, v]; flux = [u, a, 0]; speeds = [-1, 1] }\n${rest}`,
    "wind.ivp": `equations { variables = a; flux = a }\n${rest}`,
  });
  await folder.run("validate sound.ivp");
  assert.match(await folder.run("validate wind.ivp", 2), /not the same in every direction/);
});
