/** What follows from the table of keys. */
import assert from "node:assert/strict";
import { compile, createConfig, solve, verify } from "../mod.ts";
import { errorsIn, problemOf, SOD, solved } from "../testing/problems.ts";
import { FIRST_KEYS, PROBLEM_KEYS, SCHEME_KEYS } from "./keys.ts";

const KEYS = Object.entries({ ...PROBLEM_KEYS, ...SCHEME_KEYS });
const SMALL = SOD.replace("100", "20");

/** For each key, a value that is valid in `SMALL`, and is not the one that it has there. */
function otherValue(key) {
  if (key.type === "law") return "gas";
  if (key.choices) return key.choices.findLast((word) => !["sedov", "characteristics"].includes(word));
  if (key.type === "condition") return "x > 0.9";
  if (key.type === "measure") return "max(p)";
  if (key.type === "function") return "muscl";
  if (key.type === "number") return [0.15, 1.5, 7].find((value) => key.range.holds(value) && value !== key.default);
  return { text: "other", interval: "[0, 2]", domain: "[0, 2]", counts: 30, mesh: 80, meshes: "10, 20" }[key.type] ??
    0.01;
}

function identityIn(text, set = []) {
  const { identity, schemes: [scheme], cells } = problemOf(text, set);
  return identity(scheme, cells);
}

Deno.test("a key changes a run's identity, or else leaves every bit of its solution alone", async () => {
  const { field } = await solved(SMALL);
  for (const [name, key] of KEYS) {
    const text = name === "forcing" ? `${SMALL}exact { rho = 1, p = 1 + t }` : SMALL;
    const identity = identityIn(text, [`${name}=${otherValue(key)}`]);
    if (key.changesSolution) assert.notEqual(identity[name], identityIn(text)[name], name);
    else {
      assert.deepEqual(identity, identityIn(SMALL), name);
      assert.deepEqual((await solved(SMALL, { [name]: otherValue(key) })).field, field, name);
    }
  }
});

Deno.test("the keys of figures take what they should, and a let of their name keeps it", () => {
  assert.deepEqual(problemOf(`${SMALL}show = mach, v`).show, ["mach", "v"]);
  assert.match(errorsIn(`${SMALL}show = mach, vorticty`)[0], /^9:14: .*did you mean "vorticity"/);
  for (const line of ["contours = 0", "contours = 2.5", "contours = 201", "range = [2, 1]", "show = 3"]) {
    assert.equal(errorsIn(SMALL + line).length, 1, line);
  }
  for (const name of ["show", "range", "contours", "rank"]) {
    assert.equal(problemOf(`let ${name} = 1\n${SMALL.replace("0.2", name)}`, [`${name}=0.5`]).end, 0.5);
  }
});

Deno.test("the identity changes with what decides the flow, and with nothing else", () => {
  const text = `${SOD.replace("0.125", "ρL")}let ρL = b\nlet b = 0.1\nlet bound = 0\nexpect { min(p) > bound }`;
  const identity = identityIn(text);
  for (const same of [text.replace("bound = 0", "bound = 1"), text.replace("1, p", "1.0 # note\n p")]) {
    assert.deepEqual(identityIn(same), identity);
  }
  assert.notDeepEqual(identityIn(text.replace("b = 0.1", "b = 0.2")), identity);
  const withArguments = (list) => identityIn(SOD.replace("p = 0.1", `p = 0.1, u = min(${list})`));
  assert.notDeepEqual(withArguments("2, x, -1"), withArguments("2, x -1"));
  for (const [name] of KEYS.filter(([, { type }]) => type === "formula")) {
    const withFactor = (factor) => identityIn(`${SOD}let k = ${factor}\nscheme { ${name} = k * dx }`);
    assert.notDeepEqual(withFactor(0.1), withFactor(0.2), name);
  }
});

Deno.test("a file and a config built in code have the same defaults, and the same ranges", async () => {
  const config = compile(SMALL);
  const { domain, cells, end, initial, boundary } = config;
  assert.deepEqual(createConfig({ domain, cells, end, initial, boundary }), config);
  for (const [name, key] of KEYS.filter(([, key]) => key.changesSolution && key.range && key.type !== "formula")) {
    const bad = key.range.holds(-1) ? Infinity : -1;
    const [error] = errorsIn(SMALL, [`${name}=${bad === -1 ? bad : "1/0"}`]);
    const refusal = { name: "RangeError", message: error.replace(/^\S+ /, "") };
    const value = key.type === "number" ? bad : [bad];
    const changed = {
      ...config,
      ...name in SCHEME_KEYS ? { scheme: { ...config.scheme, [name]: value } } : { [name]: value },
    };
    assert.ok(refusal.message.startsWith(`${name} must be`), error);
    assert.throws(() => createConfig(changed), refusal);
    await assert.rejects(solve(changed), refusal);
  }
  assert.throws(() => createConfig({ ...config, scheme: { rough: "weno" } }), /rough must be one of minmod2, mp5/);
});

Deno.test("results hold every setting of a scheme", async () => {
  const set = Object.fromEntries(Object.entries(SCHEME_KEYS).map(([name, key]) => [name, otherValue(key)]));
  const { settings } = JSON.parse((await verify(SMALL, { set })).json).problems[0].cases[0];
  assert.deepEqual(Object.entries(settings).map(String).sort(), Object.entries(set).map(String).sort());
});

Deno.test("the keys of format version 1 are all still there, and no other counts among them", () => {
  assert.equal(FIRST_KEYS.length, 22);
  assert.deepEqual(FIRST_KEYS.filter((name) => !(name in PROBLEM_KEYS || name in SCHEME_KEYS)), []);
});
