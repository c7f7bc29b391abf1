/** Wherever the writing of a run stops, its folder holds files of one run alone. */
import assert from "node:assert/strict";
import { cpSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { Folder } from "../../testing/cli.ts";
import { SOD } from "../../testing/problems.ts";
import { FULL, scaledTest, slowTest } from "../../testing/scope.ts";

const TUBE = `${SOD}exact = riemann\nexpect { l1(rho) < 0.1 }\n`;
const SERIES = `${TUBE}snapshots = 0.05, 0.1\nhistory { mass = total(rho) }\n`;
const isOutput = (path) => /\.(json|html|xml|md|csv|svg|tex|vti|pvd)$/.test(path) && !/cache|written/.test(path);

/** The text of each file that a reader would take for a result. */
function outputOf(folder, out) {
  const names = readdirSync(folder.at(out), { recursive: true }).filter(isOutput).sort();
  return new Map(names.map((name) => [name, folder.text(`${out}/${name}`)]));
}

/**
 * Runs a command in this process. `before` is called whenever a file is about to take its place or to leave it, with
 * the folder just as a kill would leave it. It may throw, as a full disk does.
 */
async function runWatched(folder, args, code, before) {
  const { renameSync } = Deno;
  folder.prefersThisProcess = true;
  Deno.renameSync = (from, to) => {
    if (!/cache|checkpoint/.test(to)) before(basename(to));
    renameSync(from, to);
  };
  try {
    return await folder.run(args, code);
  } finally {
    Deno.renameSync = renameSync;
  }
}

const failAt = (name) => (next) => {
  if (next === name) throw new Error("No space left on device (os error 28)");
};

scaledTest("at no moment does a folder hold files of two runs", async () => {
  using folder = new Folder({ "a.ivp": TUBE, "series.ivp": SERIES });
  for (const cells of [40, 50]) {
    await folder.run(`solve a.ivp --set cells=${cells} --out field${cells}`);
    await folder.run(`verify a.ivp --set cells=${cells} --out run${cells}`);
  }
  const commands = [
    (cells) => `compare muscl --on a.ivp --set cells=${cells}`,
    (cells) => `solve series.ivp --format csv,vti --figures svg --set cells=${cells}`,
    (cells) => `report run${cells} --figures svg`,
    ...FULL
      ? [
        (cells) => `verify a.ivp --figures svg --set cells=${cells}`,
        (cells) => `sweep a.ivp --vary order=3,5 --set cells=${cells}`,
        (cells) => `score a.ivp field${cells}/final.csv`,
        (cells) => `report run${cells} run${90 - cells}`,
      ]
      : [],
  ];
  for (const [k, command] of commands.entries()) {
    const out = `o${k}`, moments = [];
    await folder.run(`${command(40)} --out ${out}`);
    const old = outputOf(folder, out);
    await runWatched(folder, `${command(50)} --out ${out}`, 0, () => moments.push(outputOf(folder, out)));
    const fresh = outputOf(folder, out);
    assert.ok(moments.length >= 3);
    for (const moment of moments) {
      const only = (run, other) =>
        [...moment].filter(([name, text]) => text === run.get(name) && text !== other.get(name)).map(([name]) => name);
      const [ofOld, ofFresh] = [only(old, fresh), only(fresh, old)];
      assert.ok(ofOld.length === 0 || ofFresh.length === 0, `${command(50)}: ${ofOld} beside ${ofFresh}`);
    }
    assert.deepEqual([...fresh.keys()], [...old.keys()]);
    assert.deepEqual(readdirSync(folder.at(out), { recursive: true }).filter((name) => /\.earlier$/.test(name)), []);
  }
});

Deno.test("a full disk leaves the earlier run whole, or else the new results, from which report makes the rest", async () => {
  using folder = new Folder({ "a.ivp": TUBE });
  await folder.run("compare muscl --on a.ivp --out o");
  const page = folder.text("o/index.html");
  const output = await runWatched(folder, "compare wenoz5 --on a.ivp --out o", 1, failAt("index.html"));
  assert.match(output, /cannot write o.index.html: no space left/);
  assert.deepEqual(folder.list("o"), ["cache", "compare.csv.earlier", "index.html.earlier", "results.json"]);
  assert.equal(folder.text("o/index.html.earlier"), page);
  await folder.run("report o --out o");
  assert.deepEqual(folder.list("o"), ["cache", "compare.csv", "index.html", "results.json"]);
  assert.match(folder.text("o/compare.csv"), /wenoz5/);
});

slowTest("results that do not fit on the disk leave the earlier run whole", async () => {
  using folder = new Folder({ "a.ivp": TUBE });
  await folder.run("compare wenoz5 --on a.ivp --out first");
  await folder.run("compare muscl --on a.ivp --out o");
  const before = outputOf(folder, "o");
  folder.command = ["sh", "-c", 'trap "" XFSZ; ulimit -f 8; exec "$@"', "sh", ...folder.command];
  assert.match(await folder.run("report first --out o", 1), /cannot write o.results.json/);
  assert.deepEqual(outputOf(folder, "o"), before);
}, { needsShell: true });

Deno.test("another command's reports do not stay beside new results", async () => {
  using folder = new Folder({ "a.ivp": TUBE, "o/compare.csv": "my own table" });
  await folder.run("verify a.ivp --out o");
  assert.match(await folder.run("sweep a.ivp --vary order=3 --out o"), /now end in .earlier: junit.xml, summary.md\./);
  assert.deepEqual([...outputOf(folder, "o").keys()], ["compare.csv", "index.html", "results.json", "sweep.csv"]);
});

Deno.test("figures that were cut short are replaced by the rerun, and edited ones still are not", async () => {
  using folder = new Folder({ "a.ivp": SOD });
  const solve = (cells, out) => `solve a.ivp --figures svg --set cells=${cells} --out ${out}`;
  await folder.run(solve(60, "whole"));
  // The tables hold times.
  const figuresOf = (out) =>
    new Map([...outputOf(folder, `${out}/figures`)].filter(([name]) => !name.endsWith(".tex")));
  // The first time there is no list yet, and the second time it is the earlier run's.
  for (const [cells, killed] of [[40, "first"], [50, "second"]]) {
    await runWatched(folder, solve(cells, "o"), 0, (next) => {
      if (next === "pressure.csv") cpSync(folder.at("o"), folder.at(killed), { recursive: true });
    });
    assert.ok(figuresOf(killed).has("density.svg"));
    assert.doesNotMatch(await folder.run(solve(60, killed)), /earlier run/);
    assert.deepEqual(figuresOf(killed), figuresOf("whole"));
    assert.deepEqual(
      folder.list(`${killed}/figures`).filter((name) => !name.endsWith(".tmp")),
      folder.list("whole/figures"),
    );
  }

  await runWatched(folder, solve(40, "o"), 1, failAt("written.json"));
  folder.write("o/figures/density.svg", "edited");
  assert.match(await folder.run(solve(60, "o"), 1), /were edited: o.figures.density.svg\. /);
  assert.equal(folder.text("o/figures/density.svg"), "edited");
});

Deno.test("figures that a run has no successor for come back, even after one that was cut short", async () => {
  using folder = new Folder({ "a.ivp": SOD });
  await folder.run("solve a.ivp --figures svg --set snapshots=0.1 --out o");
  const snapshot = folder.text("o/figures/density-t0_1.svg");
  await runWatched(folder, "solve a.ivp --figures svg --out o", 1, failAt("pressure.svg"));
  assert.ok(!folder.list("o/figures").includes("density-t0_1.svg"));
  assert.match(await folder.run("solve a.ivp --figures svg --out o"), /not in this report: .*density-t0_1.svg/);
  assert.equal(folder.text("o/figures/density-t0_1.svg"), snapshot);
});

Deno.test("solve names other runs' fields, and a resumed run does not claim a snapshot that was replaced", async () => {
  using folder = new Folder({ "a.ivp": SERIES, "b.ivp": `${SOD}snapshots = 0.01` });
  await folder.run("solve a.ivp --max-steps 60 --out o");
  assert.match(await folder.run("solve b.ivp --out o"), /not in this summary: o.snapshot-0002.csv\.$/m);
  assert.ok(!folder.list("o").includes("history.csv"));
  assert.match(await folder.run("solve a.ivp --resume --out o"), /no longer listed: o.snapshot-0001.csv\.$/m);
  assert.deepEqual(folder.json("o/summary.json").files, ["snapshot-0002.csv", "final.csv"]);
});

Deno.test("a resumed run takes back its snapshots from one that set them aside", async () => {
  using folder = new Folder({ "a.ivp": SERIES });
  await folder.run("solve a.ivp --max-steps 60 --out o");
  const [checkpoint, snapshot] = [folder.bytes("o/checkpoint.bin"), folder.text("o/snapshot-0002.csv")];
  await folder.run("solve a.ivp --set cells=50 --max-steps 1 --out o");
  assert.ok(!folder.list("o").includes("snapshot-0002.csv"));
  folder.write("o/checkpoint.bin", checkpoint);
  await folder.run("solve a.ivp --resume --out o");
  assert.equal(folder.text("o/snapshot-0002.csv"), snapshot);
});
