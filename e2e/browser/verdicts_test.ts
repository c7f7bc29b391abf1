import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../../cli/installation.ts";
import { Folder } from "../../testing/cli.ts";
import { SOD } from "../../testing/problems.ts";
import { visit } from "./visit.ts";

const ON_DESKTOP = { screens: ["desktop"] };

/** A study of orders, since its step depends on the order. */
const WAVE = `domain = [0, 1], cells = 20, meshes = 10, 20, end = 0.05, boundary { all: periodic }
state wave { rho = 2 + sin(2 * pi * (x - t)), u = 1, p = 1 }
initial { wave }
exact { wave }
scheme { dt = dx^(order / 3) }`;

const BENCH = JSON.parse(Deno.readTextFileSync(join(ROOT, "testing", "stored", "1", "bench.json")));

/** The stored run under another label, with some of its cases. */
function benchRun(label, cases) {
  return JSON.stringify({ ...BENCH, label, cases, against: undefined, warnings: [] });
}

Deno.test("a smooth problem has a cost, and a heading stands only over what it names", async () => {
  using folder = new Folder({ "wave.ivp": WAVE, "bare.ivp": SOD });
  await folder.run("compare muscl --on wave.ivp --out smooth");
  await visit(folder.at("smooth"), async (reader, page) => {
    assert.equal(await page.title(), "Comparison of muscl on wave");
    assert.match((await reader.texts("#cost tbody tr")).join(), /^wave20 ¶\d/);
    assert.deepEqual(await reader.texts("#cost h3"), ["Error against time"]);
    assert.equal(await page.locator("#cost figure[data-name=wave]").count(), 1);
    assert.deepEqual(await reader.texts("#robustness h2"), ["Breakdowns and repairs"]);
  }, ON_DESKTOP);

  await folder.run("compare muscl --on bare.ivp --out bare");
  await visit(folder.at("bare"), async (reader, page) => {
    assert.deepEqual(await reader.texts("#cost :is(h2, h3)"), ["Processor time"]);
    assert.doesNotMatch(await page.textContent("main"), /Error against time|Each point is/);
  }, ON_DESKTOP);
});

Deno.test("benchmarks that share no case are not called the same, and the columns of a row agree", async () => {
  const [first] = BENCH.cases;
  // As a release stored two samples: the median of their rates is not the rate of their median.
  const uneven = {
    ...first,
    nsPerCellStep: { lower: 150, median: 200, upper: 250 },
    cellUpdatesPerSecond: { lower: 5e6, median: 6.67e6, upper: 8.33e6 },
  };
  using folder = new Folder({
    "a.json": benchRun("old", [uneven]),
    "b.json": benchRun("new", [{ ...first, name: "another case" }]),
  });
  assert.match(await folder.run("report a.json b.json --out apart"), /^No cases in common\./m);
  await visit(folder.at("apart"), async (reader, page) => {
    assert.equal(await page.title(), "Shockbench throughput: old and new");
    assert.match((await reader.texts(".verdict.warning")).join(), /^No cases in common\./);
    assert.deepEqual(await reader.texts(".verdict.passed"), []);
    const [, cost, throughput] = await reader.texts("#cases td");
    assert.deepEqual([cost, throughput].map(parseFloat), [200, 5]);
  }, ON_DESKTOP);

  assert.match(await folder.run("report a.json a.json b.json"), /^Not all comparable\..* new shares no case/m);
  assert.match(await folder.run("report a.json a.json"), /^Same results\. The runs share 1 of 1 case/m);
});

Deno.test("a sweep names its scheme and the settings that its cases share", async () => {
  using folder = new Folder({ "tube.ivp": `title = "Tube"\n${SOD}exact = riemann` });
  const sentence = /Tube, with paper5 \(adaptive, order 5, (?!.*cfl)[^)]*\)\./;
  assert.match(await folder.run("sweep tube.ivp --with paper5 --vary cfl=0.3,0.4 --out sweep"), sentence);
  await visit(folder.at("sweep"), async (reader, page) => {
    assert.equal(await page.title(), "Sweep of cfl: Tube, with paper5");
    assert.match((await reader.texts("main > p"))[1], sentence);
  }, ON_DESKTOP);
});
