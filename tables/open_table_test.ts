/** Each format, and each file that is named instead. `e2e/readers_test.ts` has what VTK and NumPy themselves write. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import {
  boxesOf,
  clawpackPatch,
  flowOn,
  joined,
  LINE,
  npy,
  npz,
  PLANE,
  plutoTable,
  readSample,
  rowsOf,
  samplesOf,
  vti,
  vtu,
} from "../testing/table_samples.ts";

const { x, y, rho, u, v, p, mx, energy } = flowOn(LINE);
const ON_LINE = samplesOf(LINE), ON_PLANE = samplesOf(PLANE);
const edited = (sample, from, to) => joined(sample).toString("latin1").replace(from, to);
const densityIn = (...sample) => [...readSample(...sample).field.values.rho];

function assertRefused(cases) {
  for (const [content, expected, setup, map] of cases) assert.throws(() => readSample(content, setup, map), expected);
}

Deno.test("every format gives the same field, and its time", () => {
  for (const [setup, samples] of [[LINE, ON_LINE], [PLANE, ON_PLANE]]) {
    for (const [name, sample] of Object.entries(samples)) {
      const { field, cells, points, stated } = readSample(sample, setup);
      assert.deepEqual([cells, points], [setup.cells, "cells"], name);
      const variables = setup === LINE ? ["rho", "u", "p"] : ["rho", "u", "v", "p"];
      assert.deepEqual(Object.keys(field.values), variables, name);
      for (const each of variables) assert.deepEqual([...field.values[each]], flowOn(setup)[each], name);
      assert.equal(stated?.time, ["Clawpack", "PLUTO", "npy"].includes(name) ? undefined : 0.25, name);
    }
  }
});

Deno.test("--column chooses in every format, and negative values pass", () => {
  for (const [name, sample] of Object.entries(ON_LINE)) {
    const { columns } = readSample(sample);
    assert.deepEqual(densityIn(sample, LINE, { rho: columns.u ?? columns.mx }), columns.u ? u : mx, name);
    assert.throws(() => readSample(sample, LINE, { rho: "absent" }), /no column "absent"/, name);
  }
  assert.throws(() => readSample(ON_LINE["vti, raw"], LINE, { x: "1", rho: "2" }), /its mesh gives the coordinates/);
});

Deno.test("a time is taken from a comment only where it is the solution's", () => {
  const timeOf = (title) => readSample(`${title}\nx rho\n${rowsOf([x, rho]).join("")}`).stated;
  assert.deepEqual(timeOf("# data at time=1.80e+00  cycle=17"), { time: 1.8, within: 0.005 });
  assert.deepEqual(timeOf("# t = 0"), { time: 0, within: 0 });
  for (
    const title of ["Sod at t = 0.2.", "% dt=1e-3, CPU time: 4.5, Time: 2.0D-1", 'ZONE T="+0.2E+000"', "# time 0.20"]
  ) {
    assert.equal(timeOf(title)?.time, 0.2, title);
  }
  for (
    const title of ["# T = 300", "# time: 12:30:01", "# from t=0 to t=0.2", "# t = 0.6 ms", 'ZONE T="1"', "# runtime=3"]
  ) {
    assert.equal(timeOf(title), undefined, title);
  }
});

Deno.test("Clawpack's patches of one level are joined, and its time is read beside them", () => {
  const rows = rowsOf([rho, mx, energy]),
    patch = (low, level) => clawpackPatch([[2, low, 0.25]], rows.slice(4 * low, 4 * low + 2), level);
  const { field, stated } = readSample(patch(0.5) + patch(0), LINE, {}, {
    name: "run/fort.q0002",
    "fort.t0002": "  0.25000000E+00    time\n 3 meqn\n",
  });
  assert.deepEqual([[...field.values.p], stated], [p, { time: 0.25, within: 5e-9 }]);
  assert.deepEqual(densityIn(ON_PLANE.Clawpack.replace(/^(\S+ ){3}\S+$/gm, "$&\n0.5"), PLANE), flowOn(PLANE).rho);
  const shallowWater = clawpackPatch([[4, 0, 0.25]], rowsOf([u, rho]));
  assert.deepEqual(densityIn(shallowWater, LINE, { rho: "2" }), rho);
  assertRefused([
    [shallowWater, /hold 2 values, where the Euler equations in 1-D have 3/],
    [ON_LINE.Clawpack + patch(0, 2), /AMR output, with patches on levels 1 and 2/],
    [clawpackPatch([[4, 0, 0.25]], []), /binary fort.b/],
    [clawpackPatch([[4, 0, 0.25]], rows.slice(1)), /sample:1:1: this patch declares 4 cells, but holds 3/],
    [clawpackPatch([[3, 0, 0.25]], rows), /sample:10:1: this row is past the 3 cells/],
    [ON_LINE.Clawpack.replace("\n1.5 ", "\noops "), /sample:8:1: "oops" is not a number/],
    [patch(0), /2 rows are missing/],
    [ON_LINE.Clawpack, /1-D data, but the problem is 2-D/, PLANE],
  ]);
});

Deno.test("Clawpack's axes may have any name, and the first is x", () => {
  for (const [setup, samples] of [[LINE, ON_LINE], [PLANE, ON_PLANE]]) {
    for (const [x, y] of [["r", "z"], ["mu", "depth"], ["y", "x"], ["Radius (m)", "θ"]]) {
      const named = samples.Clawpack.replace(
        /\b([md]?)([xy])(low)?$/gm,
        (_, before, axis, after = "") => before + { x, y }[axis] + after,
      );
      assert.deepEqual([...readSample(named, setup).field.values.p], flowOn(setup).p, x);
    }
  }
  assertRefused([[ON_LINE.Clawpack.replace("mx", "mr"), /sample:1:1: the header of this patch has no rlow/]]);
});

Deno.test("the time 0 of a static Tecplot zone is no time, unless the zone starts a series", () => {
  const zone = (keys, values = rho) => `ZONE ${keys}\n${rowsOf([x, values]).join("")}`;
  const filler = "STRANDID=0, SOLUTIONTIME=0.0E+00", head = 'VARIABLES = "x" "rho"\n';
  for (const start of [head, head.replace(' "rho', '\n"rho')]) {
    const timeOf = (keys) => readSample(start + zone(keys)).stated?.time;
    assert.deepEqual(
      [filler, `T="0.25" ${filler}`, "STRANDID=0, SOLUTIONTIME=0.25", "STRANDID=1, SOLUTIONTIME=0"].map(timeOf),
      [undefined, 0.25, 0.25, 0],
    );
  }
  assert.deepEqual(densityIn(head + zone(filler, p) + zone("STRANDID=0, SOLUTIONTIME=0.25")), rho);
});

Deno.test("PLUTO's columns are named by its tab.out, and without it the pressure is taken only where it is certain", () => {
  const withTracer = plutoTable([x, y, rho, u, v, p, rho]);
  const list =
    "2 1.0e-01 1e-3 9 single_file little rho\n3 2.500000e-01 1e-3 20 single_file little rho vx1 vx2 prs tr1\n";
  const { columns, field, stated } = readSample(withTracer, LINE, {}, { name: "data.0003.tab", "tab.out": list });
  assert.deepEqual([columns.p, [...field.values.p], stated.time], ["prs", p, 0.25]);
  assert.deepEqual(Object.keys(readSample(withTracer).field.values), ["rho", "u"]);
  assert.deepEqual(Object.keys(readSample(ON_LINE.PLUTO, LINE, { x: "1", rho: "3" }).field.values), ["rho"]);
  assert.throws(() => readSample(plutoTable([x, rho, u, v, p])), /from 1 to 5: --column x=NUMBER --column rho=NUMBER/);
});

Deno.test("Tecplot's zones are joined or chosen by time, and may be cell-centred", () => {
  const rows = rowsOf([x, rho]),
    head = 'VARIABLES = "x" "rho"\n',
    zone = (keys, part) => `ZONE ${keys}\n${part.join("")}`;
  assert.deepEqual(densityIn(head + zone("I=2", rows.slice(2)) + zone("I=2", rows.slice(0, 2))), rho);
  const series = [[0, p], [0.25, rho], [0.5, p]].map(([time, values]) =>
    zone(`SOLUTIONTIME=${time}`, rowsOf([x, values]))
  );
  assert.deepEqual(densityIn(head + series.join("")), rho);
  const centred = zone("I=5, DATAPACKING=BLOCK, VARLOCATION=([2]=CELLCENTERED)", ["0 .25 .5 .75 1\n3*2 7\n"]);
  assert.deepEqual(densityIn(head + centred), [2, 2, 2, 7]);
  assert.deepEqual(densityIn(`VARIABLES="x" "rho(1)" "rho"\n${zone("", rowsOf([x, p, rho]))}`), rho);
  assertRefused([
    [head + zone("I=5, F=BLOCK", rows), /sample:2:1: this zone holds 8 values of the 10/],
    [head + zone("N=4, E=1, ZONETYPE=FEQUADRILATERAL", [...rows, "1 2 3 4"]), /finite elements/],
    [head + zone("I=2, J=2, K=2, F=BLOCK", rows), /3-D data/],
    [head + zone("", rows) + zone("", rows), /sample:8:1: the point x = 0.125 is repeated/],
  ]);
});

Deno.test("legacy VTK may give an extent, which counts from its origin", () => {
  const image = (mesh) =>
    `# vtk DataFile Version 5.1\nimage\nASCII\nDATASET STRUCTURED_POINTS\n${mesh}
SPACING 0.25 1 1\nORIGIN 0.5 -3 0\nCELL_DATA 8\nSCALARS rho double\n${flowOn(PLANE).rho.join(" ")}\n`;
  assert.deepEqual(densityIn(image("EXTENT -2 2 3 5 0 0"), PLANE), flowOn(PLANE).rho);
  assert.deepEqual(densityIn(edited(ON_LINE["legacy VTK as bytes"], "DIMENSIONS 5 1 1", "EXTENT 7 11 0 0 0 0")), rho);
  assertRefused([
    [image("EXTENT 0 4 3 5 0 0"), /does not fit the domain/, PLANE],
    [image("EXTENT -2 2 3 5"), /EXTENT is not 6 whole numbers/, PLANE],
    [image("EXTENT -2 2 3 5 0 0\nDIRECTION 0 1 0 1 0 0 0 0 1"), /axes are turned/, PLANE],
  ]);
});

Deno.test("unstructured cells are read where they are equal rectangles, or stretches that fill a line", () => {
  const boxes = boxesOf(PLANE), onPlane = (cells) => vtu(cells, { rho: cells.map((_, k) => k + 1) });
  assert.deepEqual(densityIn(onPlane(boxes.toReversed()), PLANE), [8, 7, 6, 5, 4, 3, 2, 1]);
  const brick = (corners, z) => [z, z + 1].flatMap((height) => corners.map(([x, y]) => [x, y, height]));
  assert.deepEqual(densityIn(onPlane(boxes.map((box) => brick(box, 0))), PLANE), [1, 2, 3, 4, 5, 6, 7, 8]);
  const { uneven, field } = readSample(onPlane([[[1], [0.25]], [[0], [0.25]]]));
  assert.deepEqual([[...uneven.edges], [...field.values.rho]], [[0, 0.25, 1], [2, 1]]);
  const withSolid = { ...PLANE, solidOn: () => (x, y) => x < 0.25 && y < 1 };
  assert.deepEqual(densityIn(onPlane(boxes.slice(1)), withSolid), [NaN, 1, 2, 3, 4, 5, 6, 7]);
  assertRefused([
    [onPlane(boxes.with(5, boxes[5].slice(1))), /cell 5, in \[0.25, 0.5\] × \[1, 2\], is no rectangle/, PLANE],
    [onPlane(boxes.with(0, boxes[0].with(2, [0.2, 1]))), /cell 0, .* is no rectangle/, PLANE],
    [onPlane(boxes.with(7, boxes[7].map(([x, y]) => [x, y / 2 + 0.75]))), /not uniform: cell 7/, PLANE],
    [onPlane(boxes.slice(1)), /1 point is missing/, PLANE],
    [onPlane([...boxes, boxes[0]]), /x = 0.125, y = 0.5 is repeated/, PLANE],
    [onPlane([0, 1].flatMap((z) => boxes.map((box) => brick(box, z)))), /3-D data/, PLANE],
    [onPlane(boxes), /varies along y, but the problem is 1-D/],
    [onPlane(boxesOf(LINE)), /1-D data, but the problem is 2-D/, PLANE],
    [onPlane(boxes).replace('ascii">0 1 2', 'ascii">99 1 2'), /cell 0 of its mesh lacks corners/, PLANE],
    [onPlane(boxes).replace('">4 8 ', '">4000000000 8 '), /cell 0 has 4000000000 points/, PLANE],
  ]);
});

Deno.test("values without coordinates lie at the cell centres, and what is assumed is said", () => {
  const column = (values) => `${values.join("\n")}\n`, plane = flowOn(PLANE).rho;
  for (const sample of [column(rho), `# density\n${column(rho)}`, `rho\n${column(rho)}`, npy([4], rho)]) {
    const { field, columns } = readSample(sample);
    assert.deepEqual([[...field.values.rho], columns.x], [rho, "cell centres (assumed)"]);
  }
  assert.match(readSample(column(plane), PLANE).format, /taken as 4 × 2 cells with x fastest/);
  const square = readSample(npy([2, 2], rho), { ...PLANE, cells: [8, 8] });
  assert.deepEqual([square.format, [...square.field.values.rho]], ["NumPy .npy, taken as (ny, nx)", rho]);
  assert.deepEqual(densityIn(npy([4, 2], [0, 4, 1, 5, 2, 6, 3, 7].map((k) => plane[k])), PLANE), plane);
  assertRefused([
    [column(rho), /4 values without coordinates fill no mesh/, PLANE],
    [`# pressure\n${column(p)}`, /no column for rho/],
    [column([4, ...rho]), /sample:1:1: this is the count/],
    [column(["1.x", ...rho]), /sample:1:1: column 1 is "1.x"/],
    [npy([2, 4], [...x, ...rho]), /2 columns without names; number them, from 1 to 2: --column x=NUMBER/],
    [npy([4], rho.with(2, NaN)), /rho is not a finite number at x = 0.625/],
  ]);
});

Deno.test("what cannot be read is named for what it is", () => {
  const xml = (type) => `<?xml version="1.0"?>\n<VTKFile type="${type}"></VTKFile>`;
  assertRefused([
    ["", /it is empty/],
    ["CDF\x01", /NetCDF/],
    [gzipSync("x rho"), /gzip; unpack it first/],
    [zipSync({ "xl/workbook.xml": new Uint8Array(1) }), /Excel/],
    [zipSync({ "a.csv": new Uint8Array(1) }), /ZIP archive without NumPy arrays/],
    ["MATLAB 5.0 MAT-file", /MATLAB/],
    ["SIMPLE  =   T", /FITS/],
    ["#!TDV112", /binary Tecplot/],
    ["\x89PNG\r\n", /PNG image/],
    ["shockbench checkpoint 1\n", /Shockbench checkpoint/],
    ['{"kind":"verify","formatVersion":1,"a":[1,2,3]}', /Shockbench results/],
    [" 0.25E+00  time\n 3  meqn\n", /fort.t/],
    [Buffer.from(Float64Array.from(rho).buffer), /binary data of no known format/],
    [Buffer.from(new Float64Array(99).map((_, k) => Math.sin(k)).buffer), /binary data of no known format/],
    [xml("PolyData"), /polygonal data/],
    [xml("Collection"), /\.pvd/],
    [xml("vtkMultiBlockDataSet"), /\.vtm/],
    [xml("PImageData"), /parallel VTK/],
    [xml("PUnstructuredGrid"), /parallel VTK/],
    [edited(ON_LINE["legacy VTK as text"], "RECTILINEAR_GRID", "POLYDATA"), /polygonal data/],
    [edited(ON_LINE["vti, zlib"], "ZLib", "LZ4"), /compressed with "vtkLZ4DataCompressor"/],
    [edited(ON_PLANE["vti, raw"], '2 0 0"', '2 0 2"'), /3-D data, of 4 × 2 × 2/, PLANE],
    [npz({ rho: npy([2, 2, 2], flowOn(PLANE).rho) }), /3-D data/, PLANE],
    ["x z rho\n0.5 0 1\n0.5 1 1", /if z varies, this is 3-D data/],
    [npy([], [], "'|O'"), /pickled/],
    [npy([2], rho, "'<c16'"), /type "<c16"/],
    [vti(LINE, { a: rho, b: p }, "raw"), /--column rho=NAME. It holds "a", "b"/],
  ]);
  assert.throws(() => readSample(new Uint8Array(64), LINE, {}, { name: "data.0001.dbl" }), /PLUTO's raw binary/);
});

Deno.test("a declared size is held against the limits and the file before anything is allocated", () => {
  const withSize = (archive, size) => (archive.writeUInt32LE(size, archive.indexOf("PK\x01\x02") + 24), archive);
  const bomb = () => npz({ rho: joined(npy([4], rho), new Uint8Array(1e6)) });
  assertRefused([
    [joined(npy([4], x), npy([4], rho)), /more bytes follow "array"/],
    ["VARIABLES = x, rho\nZONE I=30000000, F=BLOCK\n30000000*1 30000000*1", /more points than the file has characters/],
    [npy([3e7], rho), /needs 240000000 bytes, but 32 are left/],
    [withSize(bomb(), npy([4], rho).length), /inflates past its declared size/],
    [withSize(bomb(), 4e8), /declares 400000000 bytes/],
    [withSize(bomb(), 4e9), /would inflate to 4000000000 bytes, more than the limit/],
    [edited(ON_LINE["npz, stored"], "\0\0\xf8?", "\0\0\xf9?"), /does not match its checksum/],
    [edited(ON_LINE["vti, raw"], '"0 4 ', '"0 4000000000 '), /more than the limit of 34000000/],
    [edited(ON_LINE["vti, zlib"], '"0 4 ', '"0 30000000 '), /declares 32 bytes, where its mesh needs 240000000/],
    [edited(ON_LINE["vti, ascii"], '"0 4 ', '"0 30000000 '), /needs 59999999 bytes/],
    [edited(ON_LINE["legacy VTK as bytes"], "CELL_DATA 4", "CELL_DATA 4000000000"), /needs 16000000000 bytes/],
    [clawpackPatch([[1e5, 0, 1], [1e5, 0, 1]], ["1 0 0 1"]), /more than the limit/, PLANE],
    ["x rho\n0 1\n0.00000004 1", /24999999 rows are missing/],
  ]);
});
