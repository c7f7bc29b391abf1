/** What keeps a doubtful result from reading as a clean pass. */
import assert from "node:assert/strict";
import { Folder, withoutTimes } from "../../testing/cli.ts";
import { catalogueText, SOD } from "../../testing/problems.ts";

const CHECKED = `${SOD}exact = riemann\nexpect { l1(rho) < 0.01 }\n`;
const FROZEN = catalogueText("cold-wave").replace("4e-4", "4e-9");

Deno.test("a warning reaches the terminal and every file, and fails only a strict run", async () => {
  using folder = new Folder({ "a.ivp": CHECKED });
  await folder.run("verify a.ivp --strict");
  assert.deepEqual(folder.json("out/verify/results.json").warnings, []);

  const output = await folder.run("verify a.ivp --set cells=101");
  assert.equal(output.match(/^a.ivp:5:9: warning: .*round-off decides.* Move the edge/gm).length, 1);
  assert.match(output, /^Passed with warnings. .* 1 warning./m);
  for (const file of ["index.html", "junit.xml", "summary.md", "results.json"]) {
    assert.match(folder.text(`out/verify/${file}`), /round-off decides[^]*Move the edge/, file);
  }
  assert.match(await folder.run("report out/verify"), /round-off decides/);
  await folder.run("report out/verify --strict", 1);

  assert.match(await folder.run("verify a.ivp --set cells=101 --strict", 1), /^Failed. .*does not meet --strict/m);
  assert.equal(folder.json("out/verify/results.json").verdict, "failed");
  assert.match(folder.text("out/verify/junit.xml"), /<testsuites [^>]*failures="1"/);
});

Deno.test("too many repairs are a warning of every command that runs, and of a reference too", async () => {
  using folder = new Folder({
    "cold.ivp": FROZEN,
    "judged.ivp": FROZEN.replace("exact { coasting }", "reference = 512"),
  });
  const doubt = /warning: the run on 512 cells needed \d+ positivity repairs.* in doubt/;
  assert.match(await folder.run("solve cold.ivp --set cells=512 --out a"), doubt);
  assert.match(await folder.run("sweep cold.ivp --vary cells=512 --out b"), doubt);
  assert.match(await folder.run("score cold.ivp a/final.csv --out c"), doubt);
  for (const [out, file] of [["a", "summary.json"], ["b", "results.json"], ["c", "results.json"]]) {
    assert.equal(folder.json(`${out}/${file}`).warnings[0].kind, "repairs");
    assert.match(folder.text(`${out}/index.html`), /positivity repairs, so its solution is in doubt/);
  }
  assert.match(await folder.run("sweep judged.ivp --vary order=9"), /warning: the reference on 512 cells needed/);
  await folder.run("solve toro-2 --out d");
  assert.deepEqual(folder.json("d/summary.json").warnings, []);
});

Deno.test("a resumed run remembers how cold its gas was", async () => {
  // It is coldest at the start, and the error then heats it.
  using folder = new Folder({
    "a.ivp": `domain = [-1, 1], cells = 64, end = 20, scheme { like = muscl }, boundary { all: exact }
      state gas { rho = 1/(1 + t), u = x/(1 + t), p = 1e-4 * rho^gamma }, initial { gas }, exact { gas }`,
  });
  await folder.run("solve a.ivp --out whole");
  await folder.run("solve a.ivp --out pieces --max-steps 150");
  await folder.run("solve a.ivp --out pieces --resume");
  const { warnings } = folder.json("whole/summary.json");
  assert.deepEqual(warnings.map(({ kind }) => kind), ["too-cold"]);
  assert.deepEqual(folder.json("pieces/summary.json").warnings, warnings);
});

Deno.test("shards merge into the same warnings as an unsplit run's", async () => {
  using folder = new Folder({ "cold.ivp": `${FROZEN.replace(/^expect[^]*/m, "")}zoom = [8, 9]` });
  await folder.run("verify cold.ivp --out whole");
  for (const k of [1, 2]) await folder.run(`verify cold.ivp --shard ${k}/2 --out parts/${k}`);
  await folder.run("report parts --out merged");
  assert.deepEqual(folder.json("whole/results.json").warnings.map(({ kind }) => kind), [
    "no-effect",
    "repairs",
    "too-cold",
    "repairs",
    "too-cold",
  ]);
  assert.deepEqual(withoutTimes(folder.json("merged/results.json")), withoutTimes(folder.json("whole/results.json")));
});

Deno.test("a scheme without an expectation is shown as unchecked, and --strict fails all that is left open", async () => {
  using folder = new Folder({
    "a.ivp": `${SOD}exact = riemann, scheme a { }, scheme b { order = 3 }, expect a { l1(rho) < b.l1(rho) }`,
    "bare.ivp": SOD,
  });
  assert.match(await folder.run("verify a.ivp"), /^NOT CHECKED a.ivp \(b\).*\nPartly checked. .*1 scheme not checked/m);
  assert.deepEqual(folder.json("out/verify/results.json").problems[0].uncheckedSchemes, ["b"]);
  assert.match(folder.text("out/verify/junit.xml"), /name="b: expectations"[^>]*><skipped/);
  assert.match(folder.text("out/verify/index.html"), /this scheme has no expectation/);
  for (const args of ["a.ivp", "bare.ivp", "sod --max-steps 2", "sod --shard 1/2"]) {
    assert.match(await folder.run(`verify ${args} --strict`, 1), /^FAILED --strict/m);
  }
});

Deno.test("each check says what it is held against", async () => {
  using folder = new Folder({
    "a.ivp":
      `${CHECKED}expect { drift(mass) < 1e-6, asymmetry(x) > 0, l1(rho) < max(rho) }, regression { l1(rho) < 0.01 }`,
    "b.ivp": `${SOD}reference = 400, scheme a { }, expect { l1(rho) < max(rho), max(p) == a.max(p) }`,
  });
  assert.match(await folder.run("verify a.ivp b.ivp"), /7 checks made, 3 of them against Shockbench's own results/);
  assert.deepEqual(
    folder.json("out/verify/results.json").problems.flatMap(({ checks }) => checks.map(({ basis }) => basis)),
    ["exact", "conservation", "symmetry", "stated", "regression", "other-run", "other-run"],
  );
  assert.match(folder.text("out/verify/index.html"), /own result: regression bound/);
});

Deno.test("a refused run leaves no earlier verdict in its place, and loses none", async () => {
  using folder = new Folder({ "a.ivp": CHECKED, "bad.ivp": "cells = " });
  const files = ["index.html", "junit.xml", "results.json", "summary.md"];
  for (
    const refused of ["verify bad.ivp", "verify missing.ivp", "verify a.ivp --threads 0", "verify --strikt", "report x"]
  ) {
    await folder.run("verify a.ivp --out o");
    assert.deepEqual(folder.list("o"), ["cache", ...files]);
    const results = folder.text("o/results.json");
    for (const _ of [1, 2]) await folder.run(`${refused} --out o`, 2);
    assert.deepEqual(folder.list("o"), ["cache", ...files.map((name) => `${name}.earlier`)], refused);
    assert.equal(folder.text("o/results.json.earlier"), results);
  }
  assert.match(await folder.run("report o/results.json.earlier --out o"), /^Passed/m);
  await folder.run("report o x --out o", 2);
  assert.ok(folder.list("o").includes("results.json"));

  folder.write("mine/summary.md", "my notes");
  await folder.run("verify bad.ivp --out mine", 2);
  assert.deepEqual(folder.list("mine"), ["summary.md"]);
});

Deno.test("a finished case is kept through any edit that asks for no new measure", async () => {
  const base = `${CHECKED}let level = 0.5, measure { heavy = total(rho > level) }, expect { max(p) < 2 }\n`;
  using folder = new Folder();
  const isKept = async (text, code = 0) => {
    folder.write("a.ivp", base);
    await folder.run("verify a.ivp --resume");
    folder.write("a.ivp", text);
    const kept = /kept from an earlier/.test(await folder.run("verify a.ivp --resume --out out/verify", code));
    await folder.run("verify a.ivp --out fresh", code);
    assert.deepEqual(
      withoutTimes(folder.json("out/verify/results.json")),
      withoutTimes(folder.json("fresh/results.json")),
    );
    return kept;
  };
  assert.ok(await isKept(`# a comment\ntitle = "New"\n${base}`));
  assert.ok(await isKept(base.replace("0.01", "1e-9"), 1));
  assert.ok(await isKept(base.replace("heavy", "dense").replace("max(p) < 2", "")));
  assert.ok(!await isKept(base.replace("level = 0.5", "level = 0.3")));
  assert.ok(!await isKept(base.replace("max(p)", "max(u)")));
  assert.ok(!await isKept(base.replace("exact = riemann", "reference = 400")));
  assert.ok(!await isKept(base.replace("0.125", "0.126")));
});

Deno.test("names that JavaScript's objects have too are ordinary names", async () => {
  const names = ["constructor", "prototype", "__proto__", "toString"];
  const text = names.map((name) => `scheme ${name} { }, measure { ${name} = max(p) }, expect { ${name} > 0.9 }`);
  using folder = new Folder({ "a.ivp": SOD + text.join("\n") });
  for (const k of [1, 2]) {
    await folder.run(`verify a.ivp --shard ${k}/2 --out parts/${k}`);
    await folder.run(`sweep a.ivp --vary order=3,5 --shard ${k}/2 --out rows/${k}`);
  }
  assert.match(await folder.run("report parts --strict"), /16 checks made/);
  assert.match(await folder.run("report rows --out swept"), /toString\n.*( +1\.01){4}\n/);
  for (const _ of [1, 2]) await folder.run("verify a.ivp --resume --strict");
});

Deno.test("a verdict that was set aside passes its mode and its link on to the next", async () => {
  using folder = new Folder({ "a.ivp": CHECKED });
  await folder.run("verify a.ivp --out o");
  Deno.chmodSync(folder.at("o/results.json"), 0o600);
  Deno.renameSync(folder.at("o/junit.xml"), folder.at("linked.xml"));
  Deno.symlinkSync("../linked.xml", folder.at("o/junit.xml"));
  await folder.run("verify missing.ivp --out o", 2);
  assert.deepEqual(folder.list("."), ["a.ivp", "linked.xml.earlier", "o"]);
  await folder.run("verify a.ivp --out o --set cells=10", 1);
  assert.deepEqual(folder.list("."), ["a.ivp", "linked.xml", "o"]);
  assert.match(folder.text("linked.xml"), /<failure/);
  assert.ok(Deno.lstatSync(folder.at("o/junit.xml")).isSymlink);
  assert.equal(Deno.statSync(folder.at("o/results.json")).mode & 0o777, 0o600);
});
