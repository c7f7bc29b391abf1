/** A rectilinear mesh with arrays on its cells or its points, as both of VTK's formats hold it. */
import type { Law } from "../../core/laws/law.ts";
import { evenlySpaced, midpointsOf, pointsOfAxes } from "../coordinates.ts";
import { byQuantity, type ColumnMap, type Heading, isRadius, quantityOf } from "../find_columns.ts";
import { TABLE_LIMITS } from "../limits.ts";
import type { StatedTime } from "../stated_time.ts";
import { type OpenTable, pointsOf, quoted, refuse, refuseVolume, type Setup, type Table } from "../table.ts";
import { findArrays } from "./named_arrays.ts";

/** Nothing is decoded until `read`. */
export interface VtkArray {
  name: string;
  components: number;
  count: number;
  read(component: number): Float64Array;
}

export interface Mesh {
  format: string;
  stated?: StatedTime;
  /** Points along x, y and z. */
  sizes: number[];
  axis(axis: number): Float64Array;
  onCells: VtkArray[];
  onPoints: VtkArray[];
}

interface Component extends Heading {
  array: VtkArray;
  index: number;
}

export const RESAMPLE = "resample it onto a uniform mesh, as ParaView's Resample To Image does, and save that as .vti";
/** How far a line of a structured grid may stray from its axis, as a share of the mean cell. */
const STRAIGHT = 0.01;

export function wholeNumber(what: string, text: string | undefined, most = Number.MAX_SAFE_INTEGER): number {
  if (!/^\d+$/.test(text ?? "")) refuse(`it is damaged: ${what} is ${quoted(text ?? "")}, and no whole number`);
  if (Number(text) > most) refuse(`${what} is ${text}, more than the limit of ${most}`);
  return Number(text);
}

export function checkArrayCount(count: number): void {
  if (count > TABLE_LIMITS.arrays) refuse(`it has more than the limit of ${TABLE_LIMITS.arrays} arrays`);
}

export function uniformAxes(sizes: number[], origin: number[], spacing: number[]): Mesh["axis"] {
  return (axis) => evenlySpaced(sizes[axis], origin[axis], spacing[axis]);
}

export function listedAxes(sizes: number[], arrays: (VtkArray | undefined)[]): Mesh["axis"] {
  return (axis) => {
    const array = arrays[axis];
    if (array?.count !== sizes[axis]) {
      refuse(`it is damaged: it lacks the ${sizes[axis]} coordinates along ${"xy"[axis]}`);
    }
    return array.read(0);
  };
}

/** The axes of a structured grid, whose points must lie on straight lines. */
export function axesOfPoints(sizes: number[], points: VtkArray | undefined): Mesh["axis"] {
  return (axis) => {
    const count = pointsOf(sizes);
    if (points?.count !== count || points.components !== 3) refuse(`it is damaged: it lacks its ${count} points`);
    const all = points.read(axis), size = sizes[axis], step = axis === 0 ? 1 : sizes[0];
    const line = new Float64Array(size).map((_, k) => all[k * step]);
    const room = STRAIGHT * Math.abs(line[size - 1] - line[0]) / size;
    if (all.every((value, k) => Math.abs(value - line[Math.floor(k / step) % size]) <= room)) return line;
    refuse(`it is a structured grid whose lines do not run along x and y; ${RESAMPLE}`);
  };
}

function componentsOf(arrays: VtkArray[], law: Law): Component[] {
  const components = arrays.flatMap((array): Component[] => {
    if (array.components === 1) return [{ text: array.name, array, index: 0 }];
    // As PLUTO calls its velocity.
    const stem = array.name.replace(/^[123]D_(\w+)_Field$/, "$1").replace(/^rho_?[uv]$/i, "mom").replace(/[([].*/, "");
    return Array.from({ length: array.components }, (_, index) => {
      const axis = array.components <= 3 ? "xyz"[index] : undefined;
      return {
        text: `${array.name}:${axis ?? index + 1}`,
        alias: axis ? stem + axis : "unknown",
        array,
        index,
      };
    });
  });
  // The mesh gives the coordinates, whatever arrays repeat them.
  return components.filter((each) => !isRadius(each) && !["x", "y"].includes(quantityOf(each, law) ?? ""));
}

function cellsAlong({ sizes }: Mesh): number[] {
  return sizes.map((size) => Math.max(size - 1, 1));
}

/** Cell data comes first, unless only the points have the headline variable. */
function chooseData(
  mesh: Mesh,
  law: Law,
  map: ColumnMap = {},
): { names: Component[]; sizes: number[]; isOnCells: boolean } {
  const [cells, points] = [mesh.onCells, mesh.onPoints].map((arrays) => componentsOf(arrays, law));
  if (cells.length + points.length === 0) refuse("it holds a mesh, but no values on it");
  const hasHeadline = (names: Component[]) =>
    names.some((name) => name.text === map[law.headline] || quantityOf(name, law, map) === law.headline);
  const isOnCells = hasHeadline(cells) || (cells.length > 0 && !hasHeadline(points));
  const sizes = isOnCells ? cellsAlong(mesh) : mesh.sizes;
  if (sizes.every((size) => size > 1)) refuseVolume(sizes);
  if (sizes[2] > 1) refuse("its data runs along z; save it along x, or in the plane of x and y");
  return { names: isOnCells ? cells : points, sizes, isOnCells };
}

function tableOf(mesh: Mesh, map: ColumnMap, { law, domain }: Setup): Table {
  if (map.x || map.y) refuse("its mesh gives the coordinates, so --column cannot name x or y");
  const { names, sizes, isOnCells } = chooseData(mesh, law, map), count = pointsOf(sizes);
  if (domain.length === 2 && mesh.sizes[1] === 1) refuse("it holds 1-D data, but the problem is 2-D");
  if (domain.length === 1 && sizes[1] > 1) {
    refuse(`it holds 2-D data, of ${sizes[0]} × ${sizes[1]} points, but the problem is 1-D`);
  }
  const found = findArrays(names, map, law, domain.length);
  const values = byQuantity(found, (column) => {
    const { array, index } = names[column];
    if (array.count === count) return array.read(index);
    refuse(`it is damaged: ${quoted(array.name)} has ${array.count} values, where its mesh has ${count}`);
  });
  const nodes = domain.map((_, axis) => mesh.axis(axis));
  const axes = nodes.map((line) => isOnCells && line.length > 1 ? midpointsOf(line) : line);
  return {
    format: `${mesh.format}, ${isOnCells ? "cell" : "point"} data`,
    stated: mesh.stated,
    columns: byQuantity(found, (column) => names[column].text),
    values: { ...values, ...pointsOfAxes(axes) },
    faces: axes[0] === nodes[0] ? undefined : nodes[0],
  };
}

export function openMesh(mesh: Mesh, law: Law): OpenTable {
  if (!mesh.sizes.every((size) => size >= 1)) refuse("its mesh has no points");
  return {
    points: pointsOf(chooseData(mesh, law).sizes),
    dimensions: () => chooseData(mesh, law).sizes[1] > 1 ? 2 : 1,
    read: (map, setup) => tableOf(mesh, map, setup),
  };
}
