import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { NO_COMPILER } from "../../testing/compilers.ts";
import { slowTest } from "../../testing/scope.ts";

const BENCH = ["bench", "--quick", "--backend", "wasm", "--filter", "precision, order 5, 50x50"];

slowTest("bench runs the gas as text, and a flux as text with the bits of the built-in one", async () => {
  using folder = new Folder();
  const checksums = async (filter) => {
    await folder.run(["bench", "--backend", NO_COMPILER ? "wasm" : "native", "--rounds", "1", "--filter", filter]);
    return folder.json("out/bench/results.json").cases.map(({ checksum }) => checksum);
  };
  const [builtIn, asText] = await checksums("2-D shocks, rusanov");
  assert.equal(asText, builtIn);
  assert.equal((await checksums("order 9 with the law as text")).length, 1);
});

slowTest("bench saves comparable results, judges them against earlier ones, and names damaged ones", async () => {
  using folder = new Folder();
  await folder.run([...BENCH, "--label", "first", "--out", "first"]);
  const first = folder.json("first/results.json");
  assert.deepEqual([first.formatVersion, first.label, first.machine.deno, first.cases.length], [
    1,
    "first",
    Deno.version.deno,
    1,
  ]);

  // Earlier results a millionfold off, so that the outcome does not depend on this machine's speed.
  const scaled = (factor, change = {}) => {
    const median = first.cases[0].nsPerCellStep.median * factor;
    return JSON.stringify({
      ...first,
      cases: [{ ...first.cases[0], nsPerCellStep: { lower: median, median, upper: median }, ...change }],
    });
  };
  folder.write("slow.json", scaled(1e6));
  folder.write("fast.json", scaled(1e-6, { checksum: "0" }));
  await folder.run([...BENCH, "--against", "slow.json", "--out", "second"]);
  assert.equal(folder.json("second/results.json").cases[0].checksum, first.cases[0].checksum);
  assert.match(await folder.run([...BENCH, "--against", "fast.json"], 1), /SLOWER; its bits changed[^]*^FAILED/m);
  assert.match(folder.text("out/bench-latest/index.html"), /FAILED[^]*SLOWER/);
  const unsure = [...BENCH, "--rounds", "1", "--against", "first"];
  assert.match(await folder.run(unsure), /inconclusive[^]*^INCONCLUSIVE/m);
  assert.doesNotMatch(await folder.run([...unsure, "--strict"], 1), /\bok\b|Passed/);

  // The compiler has gone since.
  const slow = JSON.parse(scaled(1e6)), [{ name }] = slow.cases;
  folder.write(
    "both.json",
    JSON.stringify({ ...slow, cases: [slow.cases[0], { ...slow.cases[0], name: `${name}, native` }] }),
  );
  folder.env.CC = "no-such-compiler";
  const lost = await folder.run([...BENCH, "--backend", "auto", "--against", "both.json", "--strict"], 1);
  assert.match(lost, /native .*could not be measured now\nINCONCLUSIVE. Not measured: 1 of 2 cases/);

  folder.write("odd.json", scaled(1, { checksum: "0" }));
  await folder.run("report first second odd.json");
  assert.match(folder.text("out/report/index.html"), /1 case of first #3 computed a different solution/);
  folder.write("cut.json", scaled(1).slice(0, 200));
  folder.write("text.json", scaled(1, { steps: "many" }));
  folder.write("newer.json", JSON.stringify({ ...first, formatVersion: 2 }));
  assert.match(await folder.run("report first cut.json", 2), /cut.json: damaged: it is not valid JSON/);
  assert.match(await folder.run("report text.json", 2), /text.json: damaged at cases.0.steps/);
  assert.match(await folder.run("report newer.json", 2), /needs a newer Shockbench/);
});

slowTest("bench covers both back ends, names the compiler, and notices a busy machine", async () => {
  using folder = new Folder();
  const hogs = Array.from(
    { length: navigator.hardwareConcurrency },
    () => folder.spawn(["sh", "-c", "while :; do :; done"]),
  );
  try {
    const output = await folder.run(["bench", "--rounds", "1", "--filter", "1-D shocks, muscl"]);
    assert.match(output, /warning: the machine was busy/);
  } finally {
    for (const hog of hogs) hog.kill("SIGKILL");
    await Promise.all(hogs.map(({ done }) => done));
  }
  const { cases, native, warnings } = folder.json("out/bench/results.json");
  assert.deepEqual(cases.map(({ backend }) => backend), NO_COMPILER ? ["wasm"] : ["wasm", "native"]);
  assert.deepEqual(warnings.map(({ kind }) => kind), ["busy-machine", "noisy-times"]);
  assert.match(folder.text("out/bench/index.html"), /the machine was busy/);
  if (!NO_COMPILER) assert.ok(folder.text("out/bench/index.html").includes(native.compiler) && native.lanes >= 2);
}, { needsShell: true });

slowTest("a yardstick needs whole runs, and one that fails is named before any time is spent", async () => {
  using folder = new Folder();
  assert.match(await folder.run("bench --yardstick true", 2), /needs --whole/);
  const args = ["bench", "--whole", "--backend", "wasm", "--yardstick", "exit 7"];
  assert.match(await folder.run(args, 2), /--yardstick "exit 7" ended with exit code 7/);
}, { needsShell: true });
