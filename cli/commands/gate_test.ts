import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { assertClose } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";

const wave = (expectations, keys = "meshes = 10, 20") =>
  `domain = [0, 1], cells = 20, end = 1, ${keys}
state wave { rho = 1 + 0.5 * sin(2*pi*(x - t)), u = 1, p = 1 }
initial { wave }, exact { wave }, boundary { all: periodic }
${expectations}`;
const density = (x) => 1 + 0.5 * Math.sin(2 * Math.PI * x);
const meanDensity = (a, b) => 1 + (Math.cos(2 * Math.PI * a) - Math.cos(2 * Math.PI * b)) / (4 * Math.PI * (b - a));
const centres = (n) => Array.from({ length: n }, (_, i) => (i + 0.5) / n);
const table = (places, rowAt, header = "x rho u p") => [header, ...places.map((x) => `${x} ${rowAt(x)}`)].join("\n");
/** With an error of this order. */
const ofOrder = (order, n) => table(centres(n), (x) => `${density(x) + n ** -order} 1 1`);
const averages = (n) => table(centres(n), (x) => `${meanDensity(x - 0.5 / n, x + 0.5 / n)} 1 1`);
const kinds = (folder) => folder.json("o/results.json").warnings.map(({ kind }) => kind);

Deno.test("states that are not physical are named and fail, and --check makes that the exit code", async () => {
  using folder = new Folder({ "<bad>.csv": table(centres(200), () => "7 0 -1") });
  const output = await folder.run("score sod <bad>.csv --alone --out o");
  assert.match(output, /pressure is not positive at 200 of 200 points, down to p = -1 at x = 0.0025/);
  assert.match(output, /FAILED problems\/tubes\/sod.ivp:\d+ \(your tables\): l1\(rho\) <= 0.0025[^]*\nFailed\./);
  await folder.run("score sod <bad>.csv --check --out o", 1);
});

Deno.test("rates and bounds are tested on the problem's meshes, and else on the finest tables with a warning", async () => {
  using folder = new Folder({
    "w.ivp": wave("expect { rate(l1(rho)) > 1.9, l1(rho) < 1.01 * dx^2 }"),
    ...Object.fromEntries([10, 20, 30].flatMap((n) => [[`a${n}`, ofOrder(2, n)], [`b${n}`, ofOrder(1, n)]])),
  });
  const details = () => folder.json("o/results.json").solvers[0].checks.map(({ detail }) => detail).join("\n");
  assert.match(await folder.run("score w.ivp a10 a20 b30 --strict --out o", 1), /no expectation was tested on b30/);
  assert.match(await folder.run("score w.ivp a10 a20 --strict --out o"), /\nPassed\. 2 checks made/);
  assert.match(details(), /on 10 = 0.01, l1\(rho\) on 20 = 0.0025; so 2 > 1.9/);
  assert.deepEqual(folder.json("o/results.json").cases, []);
  assert.match(folder.text("o/junit.xml"), /<testcase [^>]*rate[^>]* time="\d+\.\d+"><system-out>/);

  assert.match(await folder.run("score w.ivp a10 a30 --check --out o"), /Passed with warnings/);
  assert.match(details(), /on 30 = 0.00111111; so 2 > 1.9\n.*= 0.00111111 < 0.00112222/);
  assert.match(await folder.run("score w.ivp a10 a30 --strict --out o", 1), /--set meshes=10,30/);
  await folder.run("score w.ivp a10 a30 --strict --set meshes=10,30 --out o");

  assert.match(await folder.run("score w.ivp b10 b20 --check --out o", 1), /but needs 1 > 1.9/);
  assert.match(folder.text("o/summary.md"), /^# Shockbench score: w\n\n\*\*Failed\.\*\*/);
  assert.match(await folder.run("score w.ivp a20 --check --out o", 1), /it needs tables on 2 meshes[^]*Incomplete/);
  assert.match(folder.text("o/junit.xml"), /<testsuites [^>]*failures="1"/);
});

Deno.test("what a table cannot show never passes a gate", async () => {
  using folder = new Folder({
    "own.ivp": wave("expect { repairs == 0 }, regression { max(rho) < 2 }, expect default { max(rho) < 2 }"),
    "hidden.ivp": wave("let over(q) = q > 2 ? 1 : 0, measure { m = 2 * max(over(p)) }, expect { m == 0 }"),
    "on.ivp": wave("expect { on(10, max(rho)) < 2 }"),
    "rho": table(centres(20), density, "x rho"),
  });
  assert.match(await folder.run("score own.ivp rho --check", 1), /Not checked\..*Left out: 3 expectations/);
  assert.match(await folder.run("score hidden.ivp rho --check", 1), /rho has no p/);
  assert.match(await folder.run("score on.ivp rho --check", 1), /needs a table on 10 cells/);
});

Deno.test("perfect cell averages score as perfect with --averages, which is suggested where it fits", async () => {
  using folder = new Folder({
    "w.ivp": wave("expect { linf(rho) + linf(u) + linf(p) < 1e-14, drift(energy) < 1e-14 }"),
    "a20": averages(20),
    "p20": table(centres(20), (x) => `${density(x)} 1 1`),
    "nodes": table([0, 0.25, 0.5, 0.75, 1], (x) => `${density(x)} 1 1`),
  });
  assert.match(await folder.run("score w.ivp a20 --check --out o", 1), /a20 seems to hold cell averages.*--averages/);
  await folder.run("score w.ivp a20 --strict --averages");
  await folder.run("score w.ivp p20 --strict");
  assert.match(await folder.run("score w.ivp p20 --check --averages", 1), /seems to hold point values/);
  await folder.run("score w.ivp fv=a20 fd=p20 --strict --averages-for fv");
  assert.match(await folder.run("score w.ivp nodes --averages", 2), /nodes has its values at nodes/);
});

Deno.test("solvers keep their own rates, columns and verdicts, beside the schemes that --with picks", async () => {
  const files = [10, 20].flatMap((n) => [
    [`a/${n}.dat`, ofOrder(2, n)],
    [`b/n=${n}.dat`, ofOrder(1, n).replace("rho", "q1")],
  ]);
  using folder = new Folder({ "w.ivp": wave("expect { rate(l1(rho)) > 1.9 }"), ...Object.fromEntries(files) });
  const rates = () => folder.json("o/results.json").convergence.map(({ scheme, rows }) => [scheme, rows[1].rates.l1]);
  const both = "score w.ivp muscl=a/*.dat <b>=b/* --column <b>:rho=q1 --out o";
  assert.match(await folder.run(`${both} --check --with muscl,wenoz5`, 1), /muscl: passed; <b>: failed/);
  assert.deepEqual(rates().map(([name]) => name), ["muscl", "<b>", "muscl", "wenoz5"]);
  [2, 1].forEach((order, k) => assertClose(rates()[k][1], order, 1e-9));
  assert.doesNotMatch(folder.text("o/junit.xml"), /<b>/);

  await folder.run("score w.ivp a/10.dat b/n=10.dat a/20.dat b/n=20.dat --column rho=2 --alone --out o");
  assert.deepEqual(rates().map(([name, rate]) => `${name} ${rate.toFixed(6)}`), [
    "a/*.dat 2.000000",
    "b/n=*.dat 1.000000",
  ]);
  await folder.run("score w.ivp a/10.dat b/n=20.dat --column rho=2 --alone --out o");
  assert.deepEqual(kinds(folder), ["mixed-tables"]);
  assert.match(await folder.run("score w.ivp a=a/10.dat a=b/n=10.dat --column rho=2", 2), /both have 10 cells/);
  assert.match(await folder.run(`${both} --averages-for muscle`, 2), /did you mean "muscl"/);
});

Deno.test("totals weigh nodes by the trapezoid rule, and few digits are named as a cause", async () => {
  using folder = new Folder({
    "w.ivp": wave("expect { abs(total(rho * x^0) - 1) < 1e-14, drift(mass) < 1e-14 }", "meshes = 20"),
    "nodes": table([0, ...centres(20).map((x) => x + 0.025)], (x) => `${density(x)} 1 1`),
    "short": table(centres(20), (x) => `${(density(x + 0.01) + 2e-6).toPrecision(5)} 1 1`),
  });
  await folder.run("score w.ivp nodes --strict");
  assert.match(await folder.run("score w.ivp short --check", 1), /short has only about 5 digits, so its drift\(mass\)/);
});

Deno.test("without a truth, a gate still tests symmetry and the Runge rate", async () => {
  const bump = (x) => 2 + Math.cos(2 * Math.PI * x);
  using folder = new Folder({
    "p.ivp": `domain = [0, 1], cells = 20, meshes = 20, 40, 80, end = 1, initial { rho = 1, p = 1 }
      boundary { all: periodic }, expect { asymmetry(x) < 1e-14, abs(runge_rate(rho) - 3) < 1e-3 }`,
    ...Object.fromEntries([20, 40, 80].map((n) => [`t${n}`, table(centres(n), (x) => bump(x) + n ** -3, "x rho")])),
  });
  assert.match(await folder.run("score p.ivp t20 t40 t80 --strict"), /by the Runge formulae/);
  assert.match(await folder.run("score p.ivp t40 t80 --check", 1), /need three tables/);
});

Deno.test("a refused score leaves no earlier verdict, and another program's summary stays", async () => {
  using folder = new Folder({ "w.ivp": wave("expect { min(p) > 0 }"), "t": ofOrder(2, 20), "o/summary.md": "mine" });
  for (const refused of ["score w.ivp absent --check", "score --set end=1 w.ivp t --chek"]) {
    await folder.run("score w.ivp t --check");
    await folder.run(refused, 2);
    assert.ok(folder.list("out/score-w").every((name) => name.endsWith(".earlier")));
  }
  await folder.run("score w.ivp t --alone --out o");
  assert.match(await folder.run("score w.ivp t --check --out o", 2), /summary.md was not written by Shockbench/);
  assert.equal(folder.text("o/summary.md"), "mine");
});

Deno.test("our own field gets the measures that its run got, in a sphere and around a solid too", async () => {
  const measures = `end = 0.05, initial { rho = 1 + exp(-9 * x^2), p = rho }, exact { rho = 1, p = 1 }
    boundary { all: wall }, measure { a = l2(p), b = total(rho * u), c = variation(p), d = drift(energy), e1 = mean(x) }`;
  for (
    const shape of [
      "domain = [0, 1], cells = 30, geometry = spherical, measure { f = at(u, 0.3) }",
      "domain = [0, 1], [0, 1], cells = 16, 12, solid = x > 0.5 and y < 0.3, measure { f = asymmetry(y) }",
    ]
  ) {
    using folder = new Folder({ "p.ivp": `${shape}\n${measures}` });
    await folder.run("solve p.ivp --format csv --out s");
    await folder.run("score p.ivp s/final.csv --alone --out o");
    const [ours, theirs] = [folder.json("s/summary.json").measures, folder.json("o/results.json").tables[0].measures];
    assert.equal(Object.keys(ours).length, 6);
    for (const [name, value] of Object.entries(ours)) assertClose(theirs[name], value, 1e-14, name);
  }
});

slowTest("a table on whose mesh the named solution does not hold gets a warning", async () => {
  const rows = centres(8).flatMap((y) => centres(8).map((x) => `${2.4 * x - 1.2} ${2.4 * y - 1.2} 1`));
  using folder = new Folder({ even: `x y rho\n${rows.join("\n")}` });
  assert.match(await folder.run("score sedov even --alone"), /on a table's 8 × 8 cells, exact = sedov /);
});

Deno.test("uneven points are weighed by their stretches, as averages too, and may state a jump", async () => {
  const faces = Array.from({ length: 21 }, (_, k) => k / 20 + 0.08 * Math.sin(Math.PI * k / 20));
  const rows = faces.slice(1).map((b, k) => `${(faces[k] + b) / 2} ${meanDensity(faces[k], b)} 1 1`);
  using folder = new Folder({
    "w.ivp": wave("expect { linf(rho) < 1e-13, drift(mass) < 1e-14, abs(at(x, 0.3) - 0.3) < 1e-14 }", "meshes = 20"),
    "stretched": `# time = 0.9\nx rho u p\n${rows.join("\n")}`,
    "step.ivp": `domain = [0, 1], cells = 4, end = 1, state s { rho = x < 0.3 ? 2 : 1, p = 1 }
      initial { s }, exact { s }, boundary { all: free }, expect { linf(rho) == 0, abs(total(rho) - 1.3) < 1e-3 }`,
    "corners": "x rho\n0 2\n0.3001 2\n0.3001 1\n1 1",
  });
  await folder.run("score w.ivp stretched --averages --check --out o");
  assert.deepEqual(kinds(folder), ["other-time"]);
  await folder.run("score step.ivp corners --check");
});

Deno.test("averages conserve from either start, and a leak shows from both", async () => {
  const step = (cell) => table(centres(10), (x) => x < 0.3 ? 2 : x < 0.4 ? cell : 1, "x rho");
  using folder = new Folder({
    "s.ivp": `domain = [0, 1], cells = 10, end = 1, initial { rho = x < 0.33 ? 2 : 1, p = 1 }
      boundary { all: wall }, expect { drift(mass) < 1e-9 }`,
    "averaged": step(1.3),
    "centred": step(1),
    "leaking": step(1.2),
  });
  await folder.run("score s.ivp a=averaged b=centred --averages --check");
  assert.match(await folder.run("score s.ivp leaking --averages --check", 1), /drift\(mass\) .* = 0.0075188/);
});

Deno.test("a file that is cut inside its last number, or states a round time nearby, gets a warning", async () => {
  const text = table(centres(20), (x) => `${density(x)} 1 ${(1).toExponential(6)}`);
  using folder = new Folder({
    "w.ivp": wave("expect { l1(rho) < 0.1 }", "meshes = 20"),
    "whole": `# time = np.float64(1.0)\n${text}`,
    "cut": text.slice(0, -4),
    "late": `# time = np.float64(1.001)\n${text}`,
    "round": `# t = 1.0\n${text}`,
  });
  for (
    const [file, expected] of [["whole", []], ["cut", ["cut-short"]], ["late", ["other-time"]], [
      "round --set end=1.04",
      ["other-time"],
    ]]
  ) {
    await folder.run(`score w.ivp ${file} --alone --out o`);
    assert.deepEqual(kinds(folder), expected, file);
  }
});

Deno.test("a square field with its axes swapped gets a warning", async () => {
  const list = (valueAt) => centres(8).flatMap((y) => centres(8).map((x) => valueAt(x, y))).join("\n");
  using folder = new Folder({
    "p.ivp": `domain = [0, 1], [0, 1], cells = 8, 8, end = 1, state s { rho = 1 + x, p = 1 }
      initial { s }, exact { s }, boundary { all: free }`,
    "right": list((x) => 1 + x),
    "swapped": list((_, y) => 1 + y),
  });
  for (const [file, expected] of [["right", []], ["swapped", ["transposed"]]]) {
    await folder.run(`score p.ivp ${file} --alone --out o`);
    assert.deepEqual(kinds(folder), expected);
  }
});

Deno.test("uneven nodes count their intervals, and a pattern with = in it stays a path", async () => {
  const nodes = Array.from({ length: 21 }, (_, k) => (k / 20) ** 1.5);
  using folder = new Folder({
    "w.ivp": wave("expect { linf(rho) < 1e-14 }", "meshes = 20"),
    "N=20/out": table(nodes, (x) => `${density(x)} 1 1`),
  });
  await folder.run("score w.ivp N=2*/out --strict");
});

Deno.test("swapped arguments, two times in one file and a matrix are each named once", async () => {
  using folder = new Folder({
    "once": ofOrder(2, 20),
    "twice": `${ofOrder(2, 20)}\n${ofOrder(1, 20).replace(/.*\n/, "")}`,
    "matrix": `${"1 ".repeat(32)}\n`.repeat(32),
    "w.ivp": wave(""),
  });
  for (const problem of ["w.ivp", "sod"]) {
    assert.match(await folder.run(`score once ${problem}`, 2), /give the problem first/);
  }
  const output = await folder.run("score w.ivp twice", 2);
  assert.deepEqual([output.match(/is repeated/g).length, /several times/.test(output)], [1, true]);
  assert.match(await folder.run("score vortex matrix", 2), /numpy\.save/);
});

Deno.test("a pressure of 0 is physical where the truth has next to none, and only there", async () => {
  const hot = (cold) =>
    `domain = [0, 1], cells = 10, end = 0, boundary { all: free }, expect { l1(rho) < 0.01 }
    state s { rho = 1, p = x < 0.5 ? 2 : ${cold} }, initial { s }`;
  using folder = new Folder({
    "exact.ivp": `${hot(1e-9)}, exact { s }`,
    "table.ivp": `${hot(1e-9)}, reference = "fine"`,
    "warm.ivp": `${hot(2e-5)}, exact { s }`,
    fine: table(centres(80), (x) => `1 0 ${x < 0.5 ? 2 : 0}`),
    cold: table(centres(10), (x) => `1 0 ${x < 0.5 ? 2 : 0}`),
    hole: table(centres(10), (x) => `1 0 ${x < 0.4 ? 2 : 0}`),
    negative: table(centres(10), (x) => `1 0 ${x < 0.5 ? 2 : -1e-12}`),
  });
  for (const problem of ["exact.ivp", "table.ivp"]) {
    await folder.run(`score ${problem} cold --check`);
    assert.match(await folder.run(`score ${problem} hole --check`, 1), /not positive at 1 of 10 points/);
  }
  assert.match(await folder.run("score exact.ivp negative --check", 1), /not positive at 5 of 10 points/);
  assert.match(await folder.run("score warm.ivp cold --check", 1), /not positive at 5 of 10 points/);
});
