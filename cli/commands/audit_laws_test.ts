import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { slowTest } from "../../testing/scope.ts";
import { LAWS } from "../../dsl/laws/library.ts";
import { compileProblem } from "../../dsl/problem.ts";
import { LAW_FACTS, standardOf } from "../../verify/audit/standard.ts";

const WORDS_OF_THE_GAS = /density|pressure|Euler's|gamma|Lax's|sound wave/i;

function firstOrder(flux, law = "burgers") {
  return `equations = ${law}
let flat(a) = a
let own(L, R) = ${flux}
scheme { method = godunov, reconstruction = flat, flux = own, design_order = 1 }\n`;
}

const viscous = (speed) => `(L.flux + R.flux - ${speed} * (R.state - L.state)) / 2`;
const RUSANOV = viscous("max(abs(L.u), abs(R.u))");

/** A solver's probes include all that a scheme's do, but for the Courant numbers. */
function partsOf(equations) {
  const subject = { name: "mine", equations, solver: { averages: true }, claimedOrder: 2 };
  const { requirements, traits } = standardOf(subject), all = [...requirements.values()];
  const measured = Object.values(traits).filter(({ forSolvers }) => forSolvers !== null);
  return {
    probes: [
      ...all.flatMap((each) => each.demands(subject)).flatMap(({ probe, given }) => given ? [probe, given] : [probe]),
      ...measured.flatMap((trait) => trait.probes(subject)),
    ],
    sentences: [
      ...all.flatMap(({ statement, reason, cause }) => [statement, reason, cause(subject)]),
      ...Object.values(traits).map(({ meaning }) => meaning),
    ],
  };
}

Deno.test("every law of the library has probes that compile, each under a name of its own", () => {
  assert.deepEqual([...LAW_FACTS.keys()], [...LAWS.keys()]);
  for (const law of LAWS.keys()) {
    const texts = new Map();
    for (const { name, text } of partsOf(law).probes) {
      if (texts.has(name)) assert.equal(text, texts.get(name), name);
      else compileProblem({ file: `${law}: ${name}`, text, suite: "quick", set: [] }, "again");
      texts.set(name, text);
    }
  }
});

Deno.test("a law without a density is audited in its own words", () => {
  for (const law of ["advection", "burgers", "buckley-leverett", "kpp", "water"]) {
    const { probes, sentences } = partsOf(law);
    for (const text of [...sentences, ...probes.map(({ name }) => name)]) assert.doesNotMatch(text, WORDS_OF_THE_GAS);
  }
});

Deno.test("what does not go with a law is refused", async () => {
  using folder = new Folder({ "own.ivp": "equations mine { variables = q; flux = q^3 }\nscheme { like = muscl }" });
  assert.match(await folder.run("audit own.ivp", 2), /a law of its own.*--with own\.ivp.*compare own\.ivp --on/);
  assert.match(await folder.run("audit muscl --equations water --set g=1", 2), /so are the constants of water/);
  assert.match(await folder.run("audit kepes --equations water", 2), /written for the gas, and does not fit water/);
  assert.match(await folder.run("audit muscl --set equations=water", 2), /--equations NAME/);
  assert.match(await folder.run("audit muscl --equations advection --only entropy", 2), /no meaning for advection/);
});

slowTest("shards of a law's audit merge into a verdict, which lacks nothing without entropy", async () => {
  using folder = new Folder({ "up.ivp": firstOrder(viscous("1"), "advection") });
  for (const k of [1, 2]) {
    await folder.run(`audit up.ivp --only requirements --shard ${k}/2 --out s${k} --backend wasm`);
  }
  const output = await folder.run("report s1 s2");
  assert.match(output, /^Sound.* up on advection meets all 7 requirements/m);
  assert.match(output, /entropy has no meaning for advection/);
  assert.doesNotMatch(folder.text("out/report/summary.md"), WORDS_OF_THE_GAS);
});

slowTest("faults fail the requirement that they break, on the law that the file names", async () => {
  const wrongWeight = "let face(a, b, c) = b + 0.26 * (c - a)\n" +
    "equations = burgers\nscheme { method = godunov, reconstruction = face, flux = hll, design_order = 2 }";
  const faults = {
    entropy: firstOrder(viscous("abs(L.u + R.u) / 2")),
    mirror: firstOrder(viscous("(max(abs(L.u), abs(R.u)) + abs(L.u) / 10)")),
    order: wrongWeight,
  };
  using folder = new Folder({ "sound.ivp": firstOrder(RUSANOV) });
  await folder.run("audit sound.ivp --only entropy,mirror --backend wasm");
  for (const [name, text] of Object.entries(faults)) {
    folder.write("bad.ivp", text);
    const output = await folder.run(`audit bad.ivp --only ${name} --backend wasm`, 1);
    assert.match(output, new RegExp(`^Not sound\\. bad on burgers fails 1 requirement: ${name}`, "m"));
  }
});

slowTest("the systems' fluxes and exact solutions are their laws'", async () => {
  using folder = new Folder();
  for (const [law, part] of [["water", "flux"], ["mhd", "entropy"]]) {
    const output = await folder.run(`audit muscl --equations ${law} --only ${part} --backend wasm`);
    assert.match(output, new RegExp(`muscl on ${law} meets 1 requirement, and fails none`));
  }
});

slowTest("a solver is handed the law, and held to its flux", async () => {
  using folder = new Folder({
    "idle.sh": 'grep -q \'"equations": "water"\' "$1/problem.json" && cp "$1/initial.csv" "$1/final.csv"',
  });
  const output = await folder.run(
    ["audit", "--solver", "idle=sh idle.sh", "--equations=water", "--only=uniform,flux"],
    1,
  );
  assert.match(output, /^Not sound\. idle on water fails 1 requirement: flux/m);
  assert.match(output, /takes the problem's g,/);
}, { needsShell: true });
