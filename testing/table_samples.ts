/** One small flow in each format that `score` reads, and a way to read such bytes without a disk. */
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import { zipSync } from "fflate";
import { euler } from "../core/laws/euler/law.ts";
import { fitField } from "../tables/fit_field.ts";
import { openTable } from "../tables/open_table.ts";
import { decodeChunks } from "../tables/text/decode_chunks.ts";

export const LINE = { domain: [[0, 1]], cells: [4], boundary: {}, law: euler(1.5), end: 0.25 };
export const PLANE = { ...LINE, domain: [[0, 1], [0, 2]], cells: [4, 2] };

/** Values that single precision holds exactly, x fastest. */
export function flowOn({ domain, cells: [nx, ny = 1] }) {
  const each = (valueAt) => Array.from({ length: nx * ny }, (_, k) => valueAt(k));
  const flow = {
    x: each((k) => (k % nx + 0.5) / nx),
    y: each((k) => Math.floor(k / nx) + 0.5),
    rho: each((k) => 1 + k / 2),
    u: each((k) => k / 4 - 0.5),
    v: each((k) => domain.length === 2 ? 1 - k / 8 : 0),
    p: each((k) => 8 - k / 2),
  };
  const { rho, u, v, p } = flow;
  const energy = each((k) => 2 * p[k] + rho[k] * (u[k] ** 2 + v[k] ** 2) / 2);
  return { ...flow, mx: each((k) => rho[k] * u[k]), my: each((k) => rho[k] * v[k]), energy };
}

export function joined(...parts) {
  return Buffer.concat(parts.flat().map((part) => typeof part === "string" ? Buffer.from(part, "latin1") : part));
}

export function readSample(content, setup = LINE, map = {}, { name = "sample", folder, ...siblings } = {}) {
  const bytes = joined(content);
  const file = {
    name,
    folder,
    start: bytes.subarray(0, 4096),
    bytes: () => bytes,
    pieces: () => decodeChunks([bytes]),
    sibling: (wanted) => siblings[wanted],
  };
  return fitField(name, openTable(file, setup.law).read(map, setup), setup);
}

export function rowsOf(columns, format = String) {
  return columns[0].map((_, k) => `${columns.map((values, column) => format(values[k], column)).join(" ")}\n`);
}

function interleaved(...columns) {
  return columns[0].flatMap((_, k) => columns.map((values) => values[k]));
}

function doubles(values) {
  return Buffer.from(Float64Array.from(values).buffer);
}

export function npy(shape, values, descr = "'<f8'") {
  const header = `{'descr': ${descr}, 'fortran_order': False, 'shape': (${shape.map((n) => `${n},`).join("")}), }\n`;
  return joined("\x93NUMPY\x01\0", Uint8Array.of(header.length, 0), header, doubles(values));
}

export function npz(arrays, level = 6) {
  const members = Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes]);
  return Buffer.from(zipSync(Object.fromEntries(members), { level, mtime: new Date(2020, 0) }));
}

export function clawpackPatch(axes, rows, level = 1) {
  const labelled = (label, index) => axes.map((axis, k) => `${axis[index]}    ${label.replace("?", "xy"[k])}\n`);
  return [
    "1  grid_number\n",
    `${level}  AMR_level\n`,
    labelled("m?", 0),
    labelled("?low", 1),
    labelled("d?", 2),
    "\n",
    rows,
  ]
    .flat().join("");
}

/** As C's `%f` and `%12.6e` print them. */
export function plutoTable(columns) {
  const format = (value, column) => column < 2 ? value.toFixed(6) : value.toExponential(6).replace(/e(.)/, "e$10");
  return rowsOf(columns, format).map((row, k) => k % 4 === 3 ? `${row}\n` : row).join("");
}

function legacyVtk({ cells: [nx, ny] }, { rho, u, v, p }, isBinary) {
  const numbers = (values) => isBinary ? Buffer.from(Float32Array.from(values).buffer).swap32() : values.join(" ");
  const faces = [[0, 0.25, 0.5, 0.75, 1], ny ? [0, 1, 2] : [0], [0]];
  return joined(
    `# vtk DataFile Version 2.0\n# Athena++ data at time=2.500000e-01  cycle=7\n${isBinary ? "BINARY" : "ASCII"}\n`,
    `DATASET RECTILINEAR_GRID\nDIMENSIONS ${faces.map(({ length }) => length).join(" ")}`,
    faces.flatMap((axis, k) => [`\n${"XYZ"[k]}_COORDINATES ${axis.length} float\n`, numbers(axis)]),
    [`\nCELL_DATA ${nx * (ny ?? 1)}\nSCALARS rho float\nLOOKUP_TABLE default\n`, numbers(rho)],
    ["\nVECTORS vel float\n", numbers(interleaved(u, v, v))],
    [`\nFIELD more 1\npress 1 ${p.length} float\n`, numbers(p), "\n"],
  );
}

/** `kind` is ascii, base64, zlib or raw. */
export function vti({ cells: [nx, ny = 0] }, arrays, kind) {
  const sizes = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
  let appended = joined();
  const tags = Object.entries(arrays).map(([name, values]) => {
    const bytes = doubles(values),
      packed = deflateSync(bytes),
      tag = `<DataArray type="Float64" Name="${name}" format=`;
    if (kind === "ascii") return `${tag}"ascii">${values.join(" ")}</DataArray>`;
    const parts = kind === "zlib"
      ? [sizes(1, 32768, bytes.length, packed.length), packed]
      : [sizes(bytes.length), bytes];
    if (kind !== "raw") return `${tag}"binary">${parts.map((part) => part.toString("base64")).join("")}</DataArray>`;
    const offset = appended.length;
    appended = joined(appended, parts);
    return `${tag}"appended" offset="${offset}"/>`;
  });
  return joined(
    `<VTKFile type="ImageData"${kind === "zlib" ? ' compressor="vtkZLibDataCompressor"' : ""}>`,
    `<ImageData Origin="0 0 0" Spacing="0.25 1 1"><FieldData>`,
    `<DataArray type="Float64" Name="TimeValue" format="ascii">0.25</DataArray></FieldData>`,
    `<Piece Extent="0 ${nx} 0 ${ny} 0 0"><CellData>${tags.join("\n")}</CellData></Piece></ImageData>`,
    kind === "raw" ? ['<AppendedData encoding="raw">_', appended, "</AppendedData>"] : [],
    "</VTKFile>",
  );
}

/** The corners of each cell, x fastest. */
export function boxesOf(setup) {
  const { x, y } = flowOn(setup);
  const corners = setup.cells.length === 1 ? [[-1], [1]] : [[-1, -1], [1, -1], [1, 1], [-1, 1]];
  return x.map((_, k) => corners.map((signs) => signs.map((sign, axis) => [x[k] + sign / 8, y[k] + sign / 2][axis])));
}

/** No two cells share a point. */
export function vtu(boxes, arrays) {
  const tag = (name, values, width = 1) =>
    `<DataArray type="Float64" Name="${name}" NumberOfComponents="${width}" format="ascii">${
      values.join(" ")
    }</DataArray>\n`;
  const points = boxes.flat(), ends = boxes.map((_, k) => boxes.slice(0, k + 1).flat().length);
  return `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><FieldData>${tag("TimeValue", [0.25])}</FieldData>
<Piece NumberOfPoints="${points.length}" NumberOfCells="${boxes.length}">
<Points>${tag("Points", points.flatMap(([x, y = 0, z = 0]) => [x, y, z]), 3)}</Points>
<Cells>${tag("connectivity", [...points.keys()])}${tag("offsets", ends)}</Cells>
<CellData>${Object.entries(arrays).map(([name, values]) => tag(name, values)).join("")}</CellData>
</Piece></UnstructuredGrid></VTKFile>`;
}

function legacyCells(boxes, arrays) {
  const points = boxes.flat(), { length } = boxes[0];
  return `# vtk DataFile Version 2.0\ntime=0.25\nASCII\nDATASET UNSTRUCTURED_GRID
POINTS ${points.length} float\n${points.map(([x, y = 0]) => `${x} ${y} 0`).join("\n")}
CELLS ${boxes.length} ${boxes.length + points.length}
${boxes.map((box, k) => [length, ...box.map((_, corner) => k * length + corner)].join(" ")).join("\n")}
CELL_TYPES ${boxes.length}\n${boxes.map(() => length === 2 ? 3 : 9).join(" ")}\nCELL_DATA ${boxes.length}
${Object.entries(arrays).map(([name, values]) => `SCALARS ${name} float\n${values.join(" ")}\n`).join("")}`;
}

/** The flow of `LINE` or `PLANE`, whole, in every format. */
export function samplesOf(setup) {
  const flow = flowOn(setup), { x, y, rho, u, v, p, mx, my, energy } = flow, is2D = setup.domain.length === 2;
  const values = { rho, u, ...is2D && { v }, p }, all = { x, ...is2D && { y }, ...values };
  const [names, columns, shape] = [Object.keys(all), Object.values(all), setup.cells.toReversed()];
  const variables = `TITLE = "zone 1"\nVARIABLES = ${names.map((name) => `"${name}"\n`).join("")}`;
  const zone = `ZONE T="gas", SOLUTIONTIME=0.250\n I=4, J=${setup.cells[1] ?? 1}, K=1`;
  const arrays = Object.fromEntries(Object.entries(all).map(([name, each]) => [name, npy(shape, each)]));
  return {
    "numbered header": `# t = 0.250\n# ${names.map((name, k) => `${k + 1}:${name}(SI)`).join(" ")}\n${
      rowsOf(columns).join("")
    }`,
    "Clawpack": clawpackPatch(
      [[4, 0, 0.25], ...is2D ? [[2, 0, 1]] : []],
      rowsOf([rho, mx, ...is2D ? [my] : [], energy]),
    ),
    "PLUTO": plutoTable([x, y, rho, u, v, v.map(() => 0), p]),
    "Tecplot points": `${variables}${zone}, DATAPACKING=POINT\n${rowsOf(columns).join("")}`,
    "Tecplot blocks": `${variables}${zone}, F=BLOCK\n${columns.map((each) => each.join(", ")).join("\n")}\n`,
    "legacy VTK as text": legacyVtk(setup, flow, false),
    "legacy VTK as bytes": legacyVtk(setup, flow, true),
    ...Object.fromEntries(["ascii", "base64", "zlib", "raw"].map((kind) => [`vti, ${kind}`, vti(setup, values, kind)])),
    "vtu": vtu(boxesOf(setup), values),
    "legacy VTK, unstructured": legacyCells(boxesOf(setup), values),
    "npy": npy(shape, interleaved(...columns), `[${names.map((name) => `('${name}', '<f8')`).join(", ")}]`),
    "npz, stored": npz({ ...arrays, t: npy([], [0.25]) }, 0),
    "npz, deflated": npz({ ...arrays, time: npy([1], [0.25]) }),
  };
}
