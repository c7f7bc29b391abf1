import assert from "node:assert/strict";
import { LIBRARY } from "../../dsl/schemes/library.ts";
import { Folder } from "../../testing/cli.ts";
import { slowTest } from "../../testing/scope.ts";

const FLAT = "let flat(a) = a\nscheme { method = godunov, reconstruction = flat, flux = hll }\n";

/** Van Leer's limiter, which is not in the library. */
const VAN_LEER = `let face(a, b, c) = (b - a) * (c - b) > 0 ? b + (b - a) * (c - b) / (c - a) : b
scheme { method = godunov, reconstruction = face, flux = roe }\n`;

function edited(name, from, to) {
  const { text } = LIBRARY.get(name);
  assert.ok(text.includes(from));
  return text.replace(from, to);
}

const kindsOf = (folder) => folder.json("out/audit/results.json").warnings.map(({ kind }) => kind);

Deno.test("a part of an audit is no verdict, and fails --strict", async () => {
  using folder = new Folder();
  assert.match(await folder.run("audit muscl --only uniform"), /^Incomplete\. muscl meets 1 requirement.*no verdict/m);
  assert.deepEqual(folder.list("out/audit"), ["cache", "index.html", "junit.xml", "results.json", "summary.md"]);
  assert.match(folder.text("out/audit/junit.xml"), /tests="8" failures="0"/);
  assert.match(await folder.run("report out/audit --strict", 1), /^Failed under --strict\./m);
  assert.match(folder.text("out/report/junit.xml"), /failures="1"/);
});

Deno.test("a failure says what was seen and what usually causes it, in every file", async () => {
  using folder = new Folder({
    "<b>.ivp":
      "let rising(a, b, c) = b + max(0, minmod(b - a, c - b)) / 2\nscheme { method = split, reconstruction = rising }",
  });
  const output = await folder.run(["audit", "<b>.ivp", "--only", "mirror", "--order", "1"], 1);
  const texts = ["index.html", "summary.md", "junit.xml"].map((name) => folder.text(`out/audit/${name}`));
  for (const text of [output, ...texts]) assert.match(text, /differs from its mirror image[^]*only positive slopes/);
  assert.match(output, /^Not sound\. <b> fails 1 requirement: mirror\./m);
  for (const text of texts) assert.doesNotMatch(text, /<b>\.ivp|of <b>/);
});

Deno.test("bad input is refused, and leaves no earlier verdict", async () => {
  using folder = new Folder({ "broken.ivp": "scheme { flux = nope }" });
  await folder.run("audit muscl --only uniform");
  assert.match(await folder.run("audit muscl --order 0", 2), /from 1 to 11/);
  assert.ok(!folder.list("out/audit").includes("junit.xml"));
  assert.match(await folder.run("audit muscl --only speed", 2), /Expected some of uniform, /);
  assert.match(await folder.run("audit muscl --set end=0.001", 2), /--set end: an audit's problems are fixed/);
  assert.match(await folder.run("audit muscl --set drift_speed=0", 2), /unknown key "drift_speed"/);
  assert.match(await folder.run("audit broken.ivp", 2), /^broken\.ivp:1:17: /m);
  assert.match(await folder.run("audit wenoz6", 2), /did you mean/);
});

Deno.test("shards merge into the whole audit", async () => {
  using folder = new Folder({ "flat.ivp": FLAT });
  const command = "audit flat.ivp --only conservation,mirror";
  await folder.run(command);
  for (const index of [1, 2]) assert.match(await folder.run(`${command} --shard ${index}/2`), /This is shard/);
  await folder.run("report out/audit-shards");
  const [whole, merged] = ["audit", "report"].map((name) => folder.json(`out/${name}/results.json`));
  assert.deepEqual(merged.requirements, whole.requirements);
  assert.deepEqual(merged.requirements.map(({ outcome }) => outcome), ["passed", "passed"]);
});

Deno.test("slips that can leave a scheme sound get a warning, and so does what the audit cannot hold it to", async () => {
  using folder = new Folder({
    "level.ivp": edited("wenoz5", "bend1^2", "(bend1 - 2*d)^2"),
    "leaky.ivp": edited("teno5", "tau / (beta0 + 4*epsilon)", "tau / (beta2 + 4*epsilon)"),
    "no-claim.ivp": VAN_LEER,
    "own-step.ivp": "scheme { like = muscl, dt = 5 * dy }",
  });
  for (const kind of ["level", "leaky", "no-claim", "own-step"]) {
    await folder.run(`audit ${kind}.ivp --only traits --shard 40/40 --out out/audit`);
    assert.deepEqual(kindsOf(folder), [kind]);
  }
  // That step would break every run.
  await folder.run("audit own-step.ivp --only conservation");
});

Deno.test("a Courant number that is stable in 1-D alone fails, and is named", async () => {
  using folder = new Folder();
  assert.match(
    await folder.run("audit muscl --set cfl=1 --only uniform", 1),
    /in 2-D, [^]*unstable.*Courant number 1 /,
  );
});

Deno.test("solve in an audit's folder leaves no verdict beside its own page", async () => {
  using folder = new Folder();
  await folder.run("audit muscl --only conservation");
  assert.match(
    await folder.run("solve sod --out out/audit"),
    /now end in .earlier: results.json, junit.xml, summary.md/,
  );
  assert.match(await folder.run("report out/audit/results.json.earlier"), /meets 1 requirement/);
});

Deno.test("verify --with points to the audit", async () => {
  using folder = new Folder();
  assert.match(await folder.run("verify sod --with muscl", 1), /the audit command/);
  assert.doesNotMatch(await folder.run("verify sod"), /audit/);
});

slowTest("a scheme that is not the library's is sound at its own order, and not at a higher one", async () => {
  using folder = new Folder({ "leer.ivp": VAN_LEER });
  assert.match(await folder.run("audit leer.ivp --order 2 --strict"), /^Sound\. leer meets all 8 .* order 2/m);
  assert.match(await folder.run("audit leer.ivp --order 3 --only order", 1), /formulas give order 2, and not the 3/);
});

slowTest("a limiter that clips extrema keeps its claim, and the verdict says where", async () => {
  using folder = new Folder();
  await folder.run("new koren --scheme");
  assert.match(
    await folder.run("audit koren.ivp --only requirements --strict"),
    /^Sound\..* order 3 .* away from extrema/m,
  );
});

slowTest("the traits are those that the literature knows", async () => {
  using folder = new Folder({ "flat.ivp": FLAT });
  const traitsOf = async (scheme) => {
    await folder.run(`audit ${scheme} --only traits`);
    return Object.fromEntries(folder.json("out/audit/results.json").traits.map((trait) => [trait.name, trait]));
  };
  const [hll, roe, weno] = [
    await traitsOf("flat.ivp"),
    await traitsOf("flat.ivp --set flux=roe"),
    await traitsOf("wenojs5"),
  ];
  assert.deepEqual([hll, roe].map(({ carbuncle }) => carbuncle.seen.split(":")[0]), ["none", "grows"]);
  assert.deepEqual([hll, roe].map(({ contact }) => contact.value > 0), [true, false]);
  assert.deepEqual([hll, weno].map(({ units }) => units.seen === "none"), [true, false]);
  // Even first order dips where the jump opened: by 0.226% in a separate code with HLL, three stages and cfl = 0.4.
  assert.ok(Math.abs(hll.overshoot.value / 0.00226 - 1) < 0.1, hll.overshoot.seen);
  assert.ok(hll["low-mach"].value > 0.5);
  // Von Neumann's limits with three stages: 1.256 for first order, and 1.435 for the upwind stencil of order 5.
  assert.deepEqual([hll, weno].map((traits) => traits["courant-1d"].value), [1.2, 1.4]);
  assert.deepEqual([hll, weno].map((traits) => Math.round(traits["nonlinear-order"].value)), [1, 5]);
});

slowTest("a trait that is at odds with the scheme gets a warning, once", async () => {
  using folder = new Folder({
    "wide.ivp": edited("muscl", "minmod(b - a, (c - a) / 4, c - b)", "minmod(2 * (b - a), (c - a) / 4, 2 * (c - b))"),
    "fromm.ivp": edited("muscl", "minmod(b - a, (c - a) / 4, c - b)", "(c - a) / 4"),
  });
  for (
    const [scheme, kinds] of [["wide.ivp", ["rings"]], ["fromm.ivp", []], ["fromm.ivp --set cfl=0.9", ["unstable"]]]
  ) {
    await folder.run(`audit ${scheme} --only traits`);
    await folder.run("report out/audit --out out/audit");
    assert.deepEqual(kindsOf(folder), kinds);
  }
});
