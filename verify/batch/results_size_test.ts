import assert from "node:assert/strict";
import { euler } from "../../core/laws/euler/law.ts";
import { emptyField } from "../../core/mesh/field.ts";
import { gridOf } from "../../core/mesh/grid.ts";
import { verify } from "../../mod.ts";
import { Folder } from "../../testing/cli.ts";
import { problemOf, SOD } from "../../testing/problems.ts";
import { frameBytes } from "../measures/detail.ts";
import { frameOf } from "../measures/frames.ts";
import { fitted } from "./results_size.ts";

const NOISE = `domain = [0, 1], [0, 1], cells = 1024, 1024, end = 9, snapshots = 1, 2, 3, 4, 5, 6, 7, 8
initial { rho = 1, p = 1 }, boundary { all: periodic }`;

Deno.test("pictures lose detail only when there are too many of them", () => {
  const problem = problemOf(NOISE, [], "again");
  const detailOf = (count) => fitted(Array(count).fill({ problem, meshes: problem.meshes }))[0].detail;
  assert.deepEqual([1, 2, 6, 7, 1000].map((count) => detailOf(count).pixels), [1024, 512, 512, 256, 64]);
  assert.deepEqual([300, 1000].map((count) => detailOf(count).headlineAlone), [undefined, true]);
});

Deno.test("the estimates are not below what is stored", async () => {
  const field = emptyField(gridOf({ domain: [[0, 1], [0, 1]], cells: [300, 200] }), 0, ["rho", "u", "v", "p"]);
  ["rho", "u", "v", "p"].forEach((name, k) =>
    field.values[name].set(field.values.rho.map((_, cell) => 2 + Math.sin((k + 1) * cell * cell)))
  );
  field.region.set(field.region.map((_, cell) => 1.5 + 1.4 * Math.sin(7 * cell * cell)));
  const detail = { points: 2000, digits: 14, pixels: 1024 };
  const frame = frameOf(field, { law: euler(1.4), detail, truth: (x, y) => ({ rho: Math.sin(1e9 * x * y) }) });
  assert.deepEqual(Object.keys(frame.others), ["u", "v", "p", "mach", "error"]);
  assert.ok(JSON.stringify(frame).length < frameBytes([300, 200], detail));

  const wave = SOD.replace(
    /initial {[^}]*}/,
    "state s { rho = (2 + sin(x)/1e10)/1e9, u = -rho, p = rho }, initial { s }, exact { s }",
  );
  const [{ frames, truth }] =
    JSON.parse((await verify(wave, { set: { cells: 2000, end: 0 } })).json).problems[0].cases[0].runs;
  assert.ok(JSON.stringify([frames, truth]).length < frameBytes([2000], detail));
});

Deno.test("a batch whose results could not be written is refused before it runs", async () => {
  const schemes = Array.from({ length: 64 }, (_, k) => `scheme s${k} { }`).join("\n");
  const text = `${SOD}meshes = ${Array.from({ length: 16 }, (_, k) => 2 * k + 2)}\n${schemes}`;
  using folder = new Folder(Object.fromEntries(Array.from({ length: 18 }, (_, k) => [`many/${k}.ivp`, text])));
  assert.match(await folder.run("verify many", 2), /1152 cases would take about \d+ MB, more than the limit of 400 MB/);
  assert.deepEqual(folder.list("out"), []);
});
