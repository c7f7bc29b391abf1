/** The library's laws: their figures beside an independent model's, the gas as text, and faults that are planted in each. */
import assert from "node:assert/strict";
import { ProblemError } from "../dsl/diagnostics.ts";
import { compileLawFile } from "../dsl/law_file.ts";
import { LAWS } from "../dsl/laws/library.ts";
import { solvedLaw, verified } from "../testing/laws.ts";
import { assertClose, catalogueText, largestDifference } from "../testing/problems.ts";
import { FULL, scaledTest } from "../testing/scope.ts";

function withSchemes(text, names) {
  const bare = text.replace(/^scheme .*/gm, "").replace(/^(expect|regression)[^{]*\{[^}]*\}/gm, "");
  return bare + names.map((name) => `scheme ${name} { like = ${name} }\n`).join("");
}

async function errorsOf(text, set = []) {
  const [{ cases }] = (await verified(text, set)).problems;
  return cases.map(({ runs }) => runs.map(({ errors }) => Object.values(errors)[0].l1));
}

/** L1 errors on 200 cells, from a model in NumPy that shares no code with ours. */
const MODEL = {
  "advection-shapes": { muscl: 0.111, wenojs5: 0.0632, wenoz5: 0.0513, mp5: 0.0436 },
  "burgers-shock": { muscl: 0.0042, wenojs5: 0.0072, wenoz5: 0.0070, mp5: 0.0048 },
  "buckley-leverett": { muscl: 0.0033, wenojs5: 0.0059, wenoz5: 0.0057, mp5: 0.0120 },
  "dam-break": { muscl: 0.0038, wenojs5: 0.0047, wenoz5: 0.0044, mp5: 0.0034 },
};

Deno.test("the rival schemes have the errors of an independent model, within 3%", async () => {
  for (const [name, figures] of Object.entries(MODEL)) {
    const errors = await errorsOf(withSchemes(catalogueText(name), Object.keys(figures)), ["meshes=200"]);
    Object.entries(figures).forEach(([scheme, figure], k) =>
      assertClose(errors[k][0] / figure, 1, 0.03, `${name}, ${scheme}`)
    );
  }
});

Deno.test("wenojs5 has that model's errors on an advected sine", async () => {
  const [errors] = await errorsOf(withSchemes(catalogueText("advection-sine"), ["wenojs5"]), [
    "meshes = 20, 40, 80, 160",
    "dt = dx^(5/3) / 2",
  ]);
  [7.6e-4, 2.28e-5, 7.0e-7, 2.19e-8].forEach((mean, k) => assertClose(errors[k] / 2 / mean, 1, 0.02));
});

Deno.test("the gas as text is the built-in gas: to round-off where nothing is limited, and within 2% under wenoz5", async () => {
  const smooth = `domain = [0, 1], [0, 2], cells = 20, 26, end = 0.2, gamma = 1.3, scheme { method = linear }
    initial { rho = 2 + sin(2 pi x + pi y), u = cos(pi y) / 3, v = sin(2 pi x) sin(pi y), p = 2 + cos(2 pi x) / 2 }
    boundary { left, right: periodic; all: wall }`;
  const [built, written] = await Promise.all(["gas", "euler"].map((law) => solvedLaw(smooth, [`equations=${law}`])));
  assert.equal(written.steps, built.steps);
  for (const name of ["rho", "u", "v", "p"]) {
    assertClose(largestDifference(written.field.values[name], built.field.values[name]), 0, 1e-13, name);
  }
  for (const name of ["sod", "lax", "toro-3"]) {
    const text = withSchemes(catalogueText(name), ["wenoz5"]);
    const [[[own]], [[ofText]]] = [await errorsOf(text), await errorsOf(text, ["equations=euler"])];
    assertClose(ofText / own, 1, 0.02, name);
  }
});

Deno.test("the inverse that is computed for four waves is the one that is written out", async () => {
  const text = catalogueText("sod-as-text"), set = ["like=mp5", "cells=50"];
  const [written, computed] = await Promise.all(
    [text, text.replace("equations = euler", "equations { like = euler; left_waves = none }")].map((each) =>
      solvedLaw(each, set)
    ),
  );
  for (const name of ["rho", "v"]) {
    assertClose(largestDifference(written.field.values[name], computed.field.values[name]), 0, 1e-11);
  }
});

/** Slips that leave a law at odds with itself. */
const SLIPS = {
  water: [["g*h^2/2", "g*h^2"], ["sqrt(g*h)", "sqrt(g*h) * 1.001"], ["[1, u + c, v]", "[1, u + c, 0]"], [
    "h*u*v]",
    "h*v*v]",
  ]],
  isothermal: [["rho*u*u +", "rho*u*u / 2 +"], ["[u - sound, u, u + sound]", "[u + sound, u, u - sound]"]],
  euler: [["(energy + p) * u", "energy * u"], ["(gamma - 1) * (energy", "gamma * (energy"], ["c*v]", "v]"]],
  mhd: [["gamma * p / 2 + magnetic", "gamma * p / 2"], ["energy - kinetic - magnetic", "energy - kinetic"]],
};

function planted(law, [from, to]) {
  const { text } = LAWS.get(law);
  assert.equal(text.split(from).length, 2, from);
  return text.replace(from, to);
}

Deno.test("every law of the library passes its check, and a slip in a system does not", () => {
  for (const [name, text] of LAWS) assert.equal(compileLawFile(text).law.name, name);
  for (const [law, slips] of Object.entries(SLIPS)) {
    for (const slip of slips) {
      assert.throws(() => compileLawFile({ file: "a.ivp", text: planted(law, slip) }), ProblemError, slip[1]);
    }
  }
});

/** Faults that leave a sound law, but another one. Only a problem with a truth can tell. */
const FAULTS = [
  ["advection", ["velocity_x * u", "1.001 * velocity_x * u"], "advection-sine"],
  ["burgers", ["u^2 / 2", "u^2 / 2.02"], "burgers-shock"],
  ["buckley-leverett", ["(1 - u)^2", "(1 - u)^2 * 1.05"], "buckley-leverett"],
  ["kpp", ["= cos(u)", "= -cos(u)"], "kpp-fan"],
  ["isothermal", ["sound = 1", "sound = 1.01"], "isothermal-collision"],
  ["mhd", ["u*by - v*bx", "u*by + v*bx"], "alfven-wave"],
  ["mhd", ["- bx * (u*bx + v*by + w*bz)", "- bx * (u*bx + v*by + 0.999 * w*bz)"], "alfven-wave"],
];

scaledTest("a fault that leaves a law consistent fails a problem of the catalogue", async () => {
  for (const [law, fault, problem] of FULL ? FAULTS : FAULTS.slice(0, 2)) {
    const block = /^equations [^]*/m.exec(planted(law, fault))[0];
    const verdict = await verified(catalogueText(problem).replace(/^equations = .*/m, () => block))
      .then(({ verdict }) => verdict, (error) => assert.ok(error instanceof ProblemError) ?? "failed");
    assert.equal(verdict, "failed", fault[1]);
  }
});
