/** Schemes on the command line: new, list, validate and --with. */
import assert from "node:assert/strict";
import { Folder, waitFor, withoutTimes } from "../../testing/cli.ts";
import { SOD } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";

Deno.test("the starter scheme is valid, and runs in place of a problem's own", async () => {
  using folder = new Folder();
  await folder.run(["new", "my <limiter>", "--scheme"]);
  assert.match(
    await folder.run(["validate", "my <limiter>"]),
    /my <limiter>: godunov \(at most second order.*; order 2 on smooth flow\n/,
  );
  await folder.run(["solve", "sod", "--with", "my <limiter>"]);
  const { scheme, with: file, errors } = folder.json("out/sod/summary.json");
  assert.deepEqual([scheme.name, scheme.flux, file], ["my <limiter>", "hllc", "my <limiter>.ivp"]);
  assert.ok(errors.rho.l1 < 0.003);
  assert.match(folder.text("out/sod/index.html"), /in place of its own: my &lt;limiter&gt;.ivp.*let face_value/s);
});

Deno.test("the starter flux is valid, and agrees with the built-in HLL but for its speeds", async () => {
  using folder = new Folder();
  await folder.run("new mine --flux");
  assert.match(await folder.run("validate mine"), /mine: godunov .*flux = face_flux/);
  await folder.run("solve sod --with mine --out a");
  await folder.run("solve sod --with muscl --set flux=hll --out b");
  const [own, builtIn] = ["a", "b"].map((out) => folder.json(`${out}/summary.json`).errors.rho.l1);
  assert.ok(own !== builtIn && Math.abs(own / builtIn - 1) < 0.05, `${own} against ${builtIn}`);
});

Deno.test("validate gives a tableau's order and limits", async () => {
  using folder = new Folder({
    "mine.ivp": "scheme a {}, scheme b { integrator = [[1/2], [0, 1/2], [0, 0, 1], [1/6, 1/3, 1/3, 1/6]] }",
    "tube.ivp": `${SOD}scheme { like = muscl, integrator = ssp2 }`,
  });
  const output = await folder.run("validate mine tube");
  assert.match(output, /order 3, 3 stages; stable to 1.7321 on the imaginary axis .*; SSP coefficient 1\n/);
  assert.match(output, /order 4, 4 stages; stable to 2.8284 on the imaginary axis and 2.7853 on the real; not SSP/);
  assert.match(output, /default, in time: order 2, 2 stages; stable to 0 on the imaginary axis and 2 on the real/);
});

slowTest(
  "verify analyses the quasi-linear flux under a scheme's own integrator, and holds the kernels to that",
  async () => {
    using folder = new Folder({ "tube.ivp": `${SOD}scheme { integrator = rk4 }` });
    await folder.run("verify tube.ivp");
    const { verdict, analysis: { integrator, orders, checks } } = folder.json("out/verify/results.json");
    assert.deepEqual([verdict, integrator], ["unchecked", "rk4"]);
    assert.ok(checks.length > 0 && checks.every(({ outcome }) => outcome === "passed"));
    // Without viscosity the limit is 2√2 over the largest modified wavenumber, which at order 3 is 1.3722.
    assert.ok(Math.abs(orders[0].stableRegion[0].line - 2 * Math.SQRT2 / 1.3722) < 1e-3);
    assert.match(folder.text("out/verify/index.html"), /z<sup>4<\/sup>\/24 is the polynomial of the integrator rk4/);
  },
);

Deno.test("a name that the library gained later stays with a user's file", async () => {
  using folder = new Folder({ "hybrid.ivp": "scheme { like = muscl }" });
  for (const [name, method] of [["hybrid", "godunov"], ["teno6", "split"]]) {
    await folder.run(`solve sod --with ${name}`);
    assert.equal(folder.json("out/sod/summary.json").scheme.method, method);
  }
});

Deno.test("list shows the library, and what it prints is a scheme of the same bits", async () => {
  using folder = new Folder();
  assert.match(await folder.run("list --schemes"), /^wenoz7 +split +7 +WENO-Z of order 7$/m);
  folder.write("copy.ivp", await folder.run("list teno5"));
  await folder.run("solve lax --with copy --out a");
  await folder.run("solve lax --with TENO5 --out b");
  assert.equal(folder.text("a/final.csv"), folder.text("b/final.csv"));
});

Deno.test("a scheme and a problem in each other's place are named for what they are", async () => {
  using folder = new Folder({ "mine.ivp": "scheme { flux = hlcc }", "tube.ivp": SOD });
  assert.match(await folder.run("solve wenoz5", 2), /is a scheme of the library, not a problem/);
  assert.match(await folder.run("verify mine.ivp", 2), /^mine.ivp:1:1: this file has a scheme, but no problem/);
  assert.match(await folder.run("solve sod --with tube.ivp", 2), /^tube.ivp:1:1: missing "scheme"/);
  assert.match(await folder.run("solve sod --with wenoz", 2), /did you mean "wenoz5"/);
  assert.match(await folder.run("solve sod --with mp5 --scheme ninth", 2), /cannot be used with/);
  for (const command of ["validate mine", "sweep sod --vary cfl=0.1,0.2 --with mine"]) {
    assert.match(await folder.run(command, 2), /^mine.ivp:1:17: unknown value of flux "hlcc"; did you mean "hllc"/);
  }
});

Deno.test("no file can pose as a library scheme", async () => {
  using folder = new Folder({ "wenoz5.ivp": "", "sod.ivp": "" });
  assert.match(await folder.run("list sod"), /^title .*Sod/);
  folder.write("wenoz5.ivp", (await folder.run("list wenoz5")).replace("method = split", "method = godunov"));
  assert.match(
    await folder.run("solve lax --with wenoz5"),
    /^wenoz5 is the library's scheme; for your own file, write .\/wenoz5.ivp/,
  );
  assert.equal(folder.json("out/lax/summary.json").scheme.method, "split");
  assert.match(await folder.run("compare wenoz5.ivp --on toro-2"), /Cells +wenoz5 \(wenoz5.ivp\)$/m);
});

Deno.test("any scheme of a file can run, and --set reaches a constant of only some in a comparison", async () => {
  using folder = new Folder({
    "many.ivp": "let step = 0.4, scheme a { like = muscl, cfl = step }, scheme b { like = a, flux = roe }",
  });
  assert.match(
    await folder.run("solve sod --with many"),
    /has 2 schemes, and the first is taken; for another, write many.ivp:b/,
  );
  assert.match(await folder.run("solve sod --with many.ivp:c", 2), /many.ivp: unknown scheme "c"/);
  await folder.run("compare many:a many.ivp:b muscl --on toro-2 --set step=0.2");
  const schemes = folder.json("out/compare/results.json").schemes.map((
    { name, settings },
  ) => [name, settings.flux, settings.cfl]);
  assert.deepEqual(schemes, [["a", "hllc", 0.2], ["b", "roe", 0.2], ["muscl", "hllc", 0.4]]);
});

Deno.test("a scheme file is told of a function or a constant that it does not use", async () => {
  using folder = new Folder({
    "a.ivp": "let f(a) = a",
    "b.ivp": "let f(a) = a, let epsilon = 1, scheme { like = wenoz5 }",
  });
  assert.match(await folder.run("validate a", 2), /^a.ivp:1:1: missing "scheme"[^\n]*\n[^\n]*\n[^\n]*\n$/);
  for (const command of ["validate b", "solve sod --with b"]) {
    assert.match(
      await folder.run(command),
      /write reconstruction = f.*epsilon has no effect.*keeps its own constants/s,
    );
  }
});

Deno.test("in a folder, only validate reads the scheme files", async () => {
  using folder = new Folder({ "work/tube.ivp": SOD, "work/schemes/mine.ivp": "scheme { like = muscl }" });
  assert.match(await folder.run("verify work"), /1 problem in the quick suite/);
  assert.match(await folder.run("validate work"), /mine.ivp: valid.*tube.ivp: valid/s);
  assert.match(await folder.run("verify work/schemes", 2), /holds schemes, but no problem/);
});

slowTest("verify --with says what it leaves out, and its shards merge without the scheme's file", async () => {
  using folder = new Folder({ "mine.ivp": "scheme { like = sharp, cfl = 0.3 }" });
  const command = "verify sod toro-3 shear-layer density-wave --with mine.ivp --out";
  assert.match(await folder.run(`${command} whole`), /Left out: \d+ expectations? tied to a problem's own schemes/);
  for (const shard of [1, 2]) await folder.run(`${command} parts/${shard} --shard ${shard}/2`);
  folder.write("mine.ivp", "scheme { like = sharp, cfl = 0.35 }");
  await folder.run("report parts --out merged");
  assert.deepEqual(withoutTimes(folder.json("merged/results.json")), withoutTimes(folder.json("whole/results.json")));
  await folder.run(`${command} parts/2 --shard 2/2`);
  assert.match(await folder.run("report parts --out mixed", 2), /does not match/);
  assert.match(await folder.run("verify sod --with mine.ivp --slurm --dry-run"), /--with=mine.ivp/);
});

Deno.test("saved work is not used once the scheme's function has changed", async () => {
  const limiter = (weight) =>
    `let f(a, b, c) = b + ${weight} * minmod(b - a, c - b)\nscheme { method = godunov, reconstruction = f }`;
  using folder = new Folder({ "mine.ivp": limiter(0.5) });
  const sweep = "sweep sod --with mine --vary flux=hll,roe";
  await folder.run(sweep);
  assert.match(await folder.run(sweep), /kept from an earlier/);
  await folder.run("solve sod --with mine --max-steps 5");
  folder.write("mine.ivp", limiter(0.4));
  assert.doesNotMatch(await folder.run(sweep), /kept from an earlier/);
  assert.match(await folder.run("solve sod --with mine --resume", 2), /its "reconstruction's formula" differs/);
});

Deno.test("validate warns of a function that is unstable at any step, but leaves the step to the problem", async () => {
  using folder = new Folder({
    "down.ivp": "let f(a, b, c) = c, scheme { method = split, reconstruction = f, cfl = 0.9 }",
  });
  const output = await folder.run("validate down");
  assert.match(output, /warning: on values that alternate in sign/);
  assert.doesNotMatch(output, /cfl 0.9 is past/);
});

slowTest("--watch follows the scheme's file too", async () => {
  using folder = new Folder({ "schemes/mine.ivp": "scheme { like = muscl }" });
  const running = folder.start("solve sod --with schemes/mine.ivp --watch");
  await waitFor("the first run", () => running.output.includes("Watching"));
  folder.write("schemes/mine.ivp", "scheme { like = mp5 }");
  await waitFor("the second run", () => running.output.split("Watching").length > 2);
  assert.equal(folder.json("out/sod/summary.json").scheme.method, "split");
  running.kill("SIGINT");
  await running.done;
}, { needsShell: true });
