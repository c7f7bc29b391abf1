import assert from "node:assert/strict";
import { posix } from "node:path";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { ProblemError } from "../../dsl/diagnostics.ts";
import { Folder } from "../../testing/cli.ts";
import { foamField, foamFile, polyMesh } from "../../testing/foam_samples.ts";
import { SEED } from "../../testing/problems.ts";
import { flowOn, joined, LINE, PLANE, readSample } from "../../testing/table_samples.ts";
import { Unreadable } from "../table.ts";

const XS = [0, 0.25, 0.5, 0.75, 1], GRADED = [0, 0.125, 0.25, 0.5, 1], IN_ORDER = [0, 1, 2, 3];
/** Two blocks side by side, the right one first. */
const TWO_BLOCKS = [2, 3, 6, 7, 0, 1, 4, 5];
const { rho, p } = flowOn(LINE);

function fieldsOf(setup, order, style = {}) {
  const flow = flowOn(setup), each = (name) => order.map((k) => flow[name][k]), own = { location: "0.25", ...style };
  return {
    "0.25/rho": foamField("rho", each("rho"), own),
    "0.25/U": foamField("U", order.map((k) => [flow.u[k], flow.v[k], 0]), own),
    "0.25/p": foamField("p", each("p"), own),
  };
}

function read(files, setup = LINE, name = "0.25/rho", map = {}) {
  const folder = { name: posix.basename(posix.dirname(name)), bytesOf: (path) => files[posix.join(name, "..", path)] };
  return readSample(files[name], setup, map, { name, folder });
}

function valuesOf({ field }) {
  return Object.fromEntries(Object.entries(field.values).map(([name, values]) => [name, [...values]]));
}

function assertFlow(table, setup) {
  const { rho, u, v, p } = flowOn(setup);
  assert.deepEqual([valuesOf(table), table.stated.time], [{ rho, u, ...setup === PLANE && { v }, p }, 0.25]);
}

const edited = (bytes, from, to) => joined(bytes.toString("latin1").replace(from, to));

Deno.test("any one field brings the others, and the mesh places them, in every encoding and order", () => {
  for (const style of [{}, { binary: [32, 64] }, { binary: [64, 32], isBig: true }]) {
    for (const [setup, ys, order] of [[LINE, [0, 1], [2, 0, 3, 1]], [PLANE, [0, 1, 2], TWO_BLOCKS]]) {
      const files = { ...fieldsOf(setup, order, style), ...polyMesh(XS, ys, order, style) };
      for (const name of ["rho", "U", "p"]) assertFlow(read(files, setup, `0.25/${name}`), setup);
      const packed = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`${name}.gz`, gzipSync(bytes)]));
      assertFlow(read(packed, setup, "0.25/p.gz"), setup);
    }
  }
  assert.deepEqual(
    [...read({ ...fieldsOf(LINE, IN_ORDER), ...polyMesh(GRADED, [0, 1], IN_ORDER) }).uneven.edges],
    GRADED,
  );
});

Deno.test("without the mesh, cell centres place the values, and without those they are one block", () => {
  const { x, y } = flowOn(PLANE), files = fieldsOf(PLANE, TWO_BLOCKS);
  assertFlow(read({ ...files, "0.25/C": foamField("C", TWO_BLOCKS.map((k) => [x[k], y[k], 0.5])) }, PLANE), PLANE);
  const [Cx, Cy] = [["Cx", x], ["Cy", y]].map(([name, values]) => foamField(name, TWO_BLOCKS.map((k) => values[k])));
  assertFlow(read({ ...files, "0.25/Cx": Cx, "0.25/Cy": Cy }, PLANE), PLANE);
  const centres = foamField("Cx", GRADED.slice(1).map((face, k) => (GRADED[k] + face) / 2));
  assert.deepEqual([...read({ ...fieldsOf(LINE, IN_ORDER), "0.25/Cx": centres }).uneven.edges], GRADED);

  const alone = read(fieldsOf(PLANE, [...x.keys()]), PLANE);
  assertFlow(alone, PLANE);
  assert.match(alone.format, /taken as one block of 4 × 2 cells/);
  const sides = (faces) => ({ "0.25/rho": foamField("rho", rho, {}, `value nonuniform List<scalar> ${faces}{1};`) });
  assert.equal(read(sides(2)).columns.x, "cell centres (assumed)");
  assert.throws(() => read(sides(3)), /a patch of 3 faces, and so is not one block of 4 cells/);
});

Deno.test("a blockMeshDict without its mesh must describe one uniform block", () => {
  const block = "hex (0 1 2 3 4 5 6 7) (4 2 1) simpleGrading (1 1 1)";
  const readWith = (blocks) =>
    read({
      ...fieldsOf(PLANE, [0, 1, 2, 3, 4, 5, 6, 7]),
      "system/blockMeshDict": foamFile(
        "dictionary",
        "blockMeshDict",
        `vertices ((0 0 0) (1 0 0) (1 2 0) (0 2 0)); blocks (${blocks}); edges ();`,
      ),
    }, { ...PLANE, cells: [8, 8] });
  assertFlow(readWith(`${block} // hex`), PLANE);
  assert.throws(() => readWith(block + block), /describes 2 blocks.*writeCellCentres/);
  assert.throws(() => readWith(block.replace("(1 1 1)", "(1 3 1)")), /a graded block/);
  assert.throws(() => readWith(block.replace("(0 1 2 3", "(2 3 0 1")), /does not run along x and y/);
  assert.throws(() => readWith(block.replace("(4 2 1)", "(2 2 2)")), /3-D data/);
});

Deno.test("fields may be uniform, renamed alike, chosen by --column, or in a region", () => {
  const uniform = { "0.5/rho": foamField("rho", "2"), "0.5/U": foamField("U", "(3 0 0)"), "0.5/p": foamField("p", p) };
  const table = read(uniform, { ...LINE, cells: [9] }, "0.5/rho");
  assert.deepEqual([valuesOf(table), table.stated.time], [{ rho: [2, 2, 2, 2], u: [3, 3, 3, 3], p }, 0.5]);
  const moved = (files, from, to) =>
    Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name.replace(from, to), bytes]));
  const files = fieldsOf(LINE, IN_ORDER);
  assertFlow(read({ ...moved(files, "0.25/", "a/tube-"), "a/p": foamField("p", "1") }, LINE, "a/tube-rho"), LINE);
  assert.deepEqual(valuesOf(read({ ...files, "0.25/copy": files["0.25/rho"] }, LINE, "0.25/copy")), { rho });
  assert.deepEqual(
    valuesOf(read({ ...files, "0.25/rho.air": foamField("rho.air", p) }, LINE, "0.25/U", { rho: "rho.air" })).rho,
    p,
  );
  const order = [3, 1, 0, 2],
    region = { ...fieldsOf(LINE, order, { location: "0.25/air" }), ...polyMesh(XS, [0, 1], order) };
  assertFlow(read(moved(region, "/", "/air/"), LINE, "0.25/air/rho"), LINE);
});

Deno.test("what does not fit, or is damaged, is refused with its file and its place", () => {
  const files = { ...fieldsOf(LINE, IN_ORDER), ...polyMesh(XS, [0, 1], IN_ORDER) }, own = files["0.25/rho"];
  const binary = foamField("p", p, { binary: [32, 64] });
  for (
    const [changes, expected, setup] of [
      [{ "0.25/p": foamField("p", p.slice(1)) }, /p has 3 values, where the mesh has 4 cells/],
      [{ "0.25/p": foamField("p", p, { location: "0.5" }) }, /time 0.25, but p beside it is of the time 0.5/],
      [{ "0.25/rho": edited(own, "\n1.5\n", "\noops\n") }, /in rho, at line 17, "oops" stands where a number should/],
      [{ "0.25/rho": edited(own, "\n1.5\n", "\n1.5 1\n") }, /"2.5" stands where the end of a list of 4 should/],
      [{ "0.25/rho": edited(own, "\n4\n", "\n4000000000\n") }, /declares 4000000000 items/],
      [{ "0.25/rho": edited(own, "zeroGradient", "processor") }, /reconstructPar/],
      [{ "0.25/rho": edited(own, "nonuniform", "#codeStream") }, /"#codeStream" stands where "uniform"/],
      [{ "0.25/rho": files["constant/polyMesh/owner"] }, /no field/],
      [{ "0.25/p": binary.subarray(0, binary.indexOf("4\n(") + 20) }, /in p, at byte \d+, the file is cut short/],
      [{ "0.25/p": gzipSync(binary).subarray(0, -20) }, /p is cut short or damaged/],
      [{ "constant/polyMesh/faces": undefined }, /polyMesh of its case has no faces/],
      [polyMesh([0, 0.5, 1], [0, 1, 2], IN_ORDER), /varies along y, but the problem is 1-D/],
      [polyMesh([0, 0.25, 1], [0, 1, 2], IN_ORDER), /not uniform/, PLANE],
      [polyMesh(XS.map((x) => 2 * x), [0, 1], IN_ORDER), /does not fit the domain/],
    ]
  ) assert.throws(() => read({ ...files, ...changes }, setup), expected);
});

Deno.test("a case with one byte changed is read or refused, and one that is cut short gives no other numbers", async () => {
  const cases = [{}, { binary: [32, 64] }].map((style) => (
    { ...fieldsOf(PLANE, TWO_BLOCKS, style), ...polyMesh(XS, [0, 1, 2], TWO_BLOCKS, style) }
  ));
  const choices = [
    fc.constantFrom(...cases),
    fc.constantFrom(...Object.keys(cases[0])),
    fc.nat(9999),
    fc.option(fc.nat(255), { freq: 3 }),
  ];
  let refused = 0;
  await fc.assert(
    fc.property(...choices.map(fc.noBias), (files, name, place, byte) => {
      const at = place % files[name].length,
        bytes = byte === null ? files[name].subarray(0, at) : joined(files[name]).fill(byte, at, at + 1);
      try {
        const table = read({ ...files, [name]: bytes }, PLANE);
        if (byte === null) assertFlow(table, PLANE);
      } catch (error) {
        assert.ok(error instanceof Unreadable || error instanceof ProblemError, error.stack);
        refused++;
      }
    }),
    { seed: SEED, numRuns: Number(Deno.env.get("MUTATIONS") ?? 300) },
  );
  assert.ok(refused > 100);
});

Deno.test("a time's folder, one of its files or all of them are one table, and a reference", async () => {
  const order = [3, 1, 0, 2],
    files = { ...fieldsOf(LINE, order), ...polyMesh(XS, [0, 1], order), "0.25/uniform/time": "" };
  using folder = new Folder({
    ...files,
    "a.ivp": `domain = [0, 1], cells = 4, end = 0.25, boundary { all: free }, initial { rho = 1, p = 1 }
      exact { rho = 0.75 + 2*x, u = x - 0.625, p = 8.25 - 2*x }, expect { linf(rho) + linf(u) + linf(p) == 0 }`,
    "b.ivp":
      `domain = [0, 1], cells = 4, end = 0.25, boundary { all: free }, initial { rho = 1, p = 1 }, reference = "0.25"`,
  });
  for (const operands of ["0.25", "0.25/U", "0.25/rho 0.25/p", "foam=0.25/*"]) {
    await folder.run(`score a.ivp ${operands} --check --out o`);
    assert.equal(folder.json("o/results.json").tables.length, 1);
  }
  folder.write("0.25/rho.old", files["0.25/rho"]);
  await folder.run("score a.ivp 0.25/rho 0.25/rho.old --alone --out o");
  assert.equal(folder.json("o/results.json").tables.length, 2);
  assert.match(await folder.run("score a.ivp .", 2), /give one time of this OpenFOAM case, such as 0.25/);
  await folder.run("solve b.ivp --out s");
  assert.equal(folder.json("s/summary.json").errors.rho.linf, 1.5);
});
