import assert from "node:assert/strict";
import { Folder, waitFor, withoutTimes } from "../../testing/cli.ts";
import { SOD, sodCellsLasting } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";

const FILES = {
  "tube.ivp": `${SOD}reference = 800\nexpect { min(p) > 1 }`,
  "bare.ivp": SOD,
  "wild.ivp": "scheme { method = linear, dt = 5 * dx }",
};

slowTest("a comparison ranks, keeps breakdowns as findings, resumes, and merges from shards", async () => {
  using folder = new Folder(FILES);
  const command = "compare paper5 muscl wild --on tube.ivp,bare";
  const output = await folder.run(`${command} --out all`);
  assert.match(output, /^tube +100 +\* \S+ +\d\S+ +broke down\nbare +100 +no truth +no truth +broke down$/m);
  assert.match(output, /paper5 is best on 1 of 1 ranked problem\. 3 schemes on 2 problems\. 2 cases broke down\./);
  assert.match(folder.text("all/index.html"), /no exact solution or reference, and so no error/);

  const all = folder.json("all/results.json");
  const [run] = all.problems[0].entries[1].case.runs;
  await folder.run("verify tube.ivp --with muscl", 1);
  assert.deepEqual(run.errors, folder.json("out/verify/results.json").problems[0].cases[0].runs[0].errors);
  assert.ok(run.errorByCoarserReference < run.errors.rho.l1 && run.timing.samples > 1);
  assert.ok(folder.text("all/compare.csv").includes(`\ntube,muscl,100,finished,${run.errors.rho.l1},`));

  for (const k of [1, 2]) assert.doesNotMatch(await folder.run(`${command} --shard ${k}/2`), /\* |best/);
  assert.match(await folder.run("report out/compare-shards/1-of-2", 2), /shard 2\/2 is missing/);
  await folder.run("report out/compare-shards");
  assert.deepEqual(withoutTimes(folder.json("out/report/results.json")), withoutTimes(all));

  assert.equal((await folder.run(`${command} --out all --resume`)).match(/kept from an earlier/g).length, 6);
  assert.deepEqual(withoutTimes(folder.json("all/results.json")), withoutTimes(all));
  assert.match(folder.text("all/index.html"), /4 of these 4 times come from an earlier invocation/);
});

slowTest("a study of orders shows each scheme's own, and says when a linear problem flatters one", async () => {
  using folder = new Folder({
    "upwind.ivp": "scheme { method = godunov, reconstruction = mp5, flux = hllc, cfl = 0.01 }",
  });
  const output = await folder.run("compare paper7 upwind --on spreading-wave --on density-wave");
  const orders = folder.json("out/compare/results.json").problems.map(({ entries }) =>
    entries.map(({ observedOrder }) => Math.round(observedOrder.order))
  );
  assert.deepEqual([orders[0], orders[1][1]], [[7, 2], 5]);
  assert.match(output, /^spreading-wave +80 ¶ .*\n[^]*¶ On this problem a scheme of high order takes shorter steps/m);
  assert.match(output, /^density-wave .* § \d.*\n.*§ .* The godunov method is second order/m);
});

slowTest("the step of a study follows the integrator, and so does the page's stability", async () => {
  using folder = new Folder({
    "fourth.ivp": "scheme { like = paper7, integrator = rk4 }",
    "volumes.ivp": "scheme { like = fvweno5, integrator = rk5 }",
  });
  const output = await folder.run("compare fourth volumes --on spreading-wave");
  const [{ entries }] = folder.json("out/compare/results.json").problems;
  assert.deepEqual(entries.map(({ observedOrder }) => Math.round(observedOrder.order)), [7, 5]);
  assert.deepEqual(entries.map((entry) => entry.case.settings.dt.match(/\(\d \/ \d\)/)[0]), ["(7 / 4)", "(5 / 5)"]);
  assert.doesNotMatch(output, /§/);
  assert.match(folder.text("out/compare/index.html"), /Stability in time.*rk4.*2\.828.*not SSP/s);
});

Deno.test("schemes of one name stay apart, equal ones tie, and users' names stay text", async () => {
  using folder = new Folder({
    "=<b>.ivp": "scheme { like = muscl }",
    "mine.ivp": "scheme muscl { like = muscl }",
    "a,b.ivp": `${SOD}exact = riemann`,
  });
  const output = await folder.run("compare muscl mine.ivp =<b>.ivp --on a,b.ivp");
  assert.match(output, /muscl \(schemes\/muscl.ivp\) +muscl \(mine.ivp\) +=<b>\na,b +100( += \S+){3}$/m);
  assert.match(folder.text("out/compare/compare.csv"), /^"a,b",'=<b>,100,tied,/m);
  assert.ok(!folder.text("out/compare/index.html").includes("=<b>"));
});

slowTest("a scheme whose flux is written for another law has no dispersion, and its rival keeps its own", async () => {
  using folder = new Folder({
    "own.ivp": `equations = burgers
let own(L, R) = [(L.u^2 + R.u^2) / 4 - max(abs(L.u), abs(R.u)) * (R.u - L.u) / 2]
scheme { like = muscl, flux = own }`,
  });
  for (const schemes of ["own muscl", "muscl own"]) {
    await folder.run(`compare ${schemes} --on burgers-shock --set meshes=100`);
    assert.match(folder.text("out/compare/index.html"), /data-name="dispersion-1"/, schemes);
  }
});

Deno.test("a warning marks its own scheme on every problem, and is printed once", async () => {
  using folder = new Folder();
  const output = await folder.run("compare paper5 muscl --on lax,toro-3 --set c1=0.06");
  assert.equal(output.match(/c1 has no effect .*\(scheme muscl\)/g).length, 1);
  assert.equal(output.match(/^\S+ +200 +\* \S+ +! \S+$/gm).length, 2);
});

Deno.test("a run that stops early is not ranked, and one that cannot be run fails the command", async () => {
  using folder = new Folder({ "tube.ivp": `${SOD}reference = 400, reference_cfl = 1e-12` });
  assert.match(await folder.run("compare muscl paper5 --on sod --max-steps 2"), /stopped +stopped\n[^]*No ranking/);
  assert.match(
    await folder.run("compare muscl --on tube.ivp", 1),
    /FAILED tube \(muscl\): the reference run broke down/,
  );
});

Deno.test("bad input is named before anything runs", async () => {
  using folder = new Folder({ ...FILES, "bad.ivp": "let f(a, b, c) = tan(b)\nscheme { reconstruction = f }" });
  for (
    const [args, message] of [
      ["musl", /musl: no such file or library scheme; did you mean "muscl"/],
      ["muscl MUSCL", /muscl and MUSCL are the same scheme/],
      ["wild ./wild.ivp", /the same scheme/],
      ["muscl --on sod lax", /lax is a problem, not a scheme; .* --on A,B/],
      ["muscl --on sod,", /empty name/],
      ["muscl --on sdo", /did you mean "sod"/],
      ["muscl --on wild.ivp", /wild.ivp:1:1: .*a scheme, but no problem/],
      ["bare.ivp --on sod", /bare.ivp:1:1: missing "scheme"/],
      ["muscl bad.ivp --on sod,lax", /^bad.ivp:1:18: [^]*$/],
      ["muscl --on sod,lax --by l1(w)", /^--by:1:4: unknown variable "w"/],
      ["muscl --on sod --by 3", /^--by:1:1: expected a measure/],
      ["muscl --on sod --by=", /^--by:1:1: expected a measure/],
      ["muscl --on sod --by l1(u),cells=3", /^--by:1:6: unexpected ","/],
      ["muscl --on sod --by rate(l1(u))", /^--by:1:1: a measure is taken on one run/],
      ["muscl --on sod --by runge(u)", /^--by:1:1: .*the Runge formulae need three/],
      ["muscl --on bare --by l1(u)", /needs something to compare with/],
      ["muscl sharp --random 2 --by l1(v)", /^--by:1:4: unknown variable "v"/],
      ["muscl sharp --random 0", /from 1 to 1000/],
      ["muscl sharp --random 2 --on sod", /cannot be used with/],
      ["muscl sharp --seed 2", /--seed needs --random/],
      ["muscl --random 2", /give two or more/],
      ["muscl --on sod --with sharp", /unknown option/],
    ]
  ) assert.match(await folder.run(`compare ${args}`, 2), message);
  assert.deepEqual(folder.list("out"), []);
});

Deno.test("a job script passes on the schemes and the problems", async () => {
  using folder = new Folder({ "it's.ivp": SOD });
  const script = await folder.run("compare muscl sharp --on it's.ivp,lax --slurm --dry-run");
  assert.match(script, /--array=1-4[^]* compare '--on=it'\\''s.ivp,lax' .* -- muscl sharp$/m);
  const random = await folder.run("compare muscl sharp --random 3 --seed 0 --by l1(u) --slurm --dry-run");
  assert.match(random, / compare '--by=l1\(u\)' --random=3 --seed=0 /);
});

slowTest("an interrupted comparison continues to the same results", async () => {
  using folder = new Folder({ "long.ivp": `${SOD}exact = riemann` });
  const command = `compare paper5 paper7 --on long.ivp --set cells=${await sodCellsLasting(1)} --threads 1`;
  await folder.run(`${command} --out whole`);
  const running = folder.start(`${command} --checkpoint-every 0`);
  const saved = () => folder.list("out/compare/cache").flatMap((code) => folder.list(`out/compare/cache/${code}`));
  await waitFor("a checkpoint", () => saved().some((name) => name.endsWith(".checkpoint")));
  running.kill("SIGINT");
  assert.equal((await running.done).code, 130);
  assert.match(await folder.run(`${command} --resume`), /continuing from/);
  assert.deepEqual(
    withoutTimes(folder.json("out/compare/results.json")),
    withoutTimes(folder.json("whole/results.json")),
  );
});
