/** A rectilinear mesh with arrays on its cells or its points, as both of VTK's formats hold it. */
import type { Law } from "../../core/laws/law.ts";
import { OTHER_MESH } from "../cell_boxes.ts";
import { evenlySpaced, midpointsOf, pointsOfAxes } from "../coordinates.ts";
import type { ColumnMap } from "../find_columns.ts";
import { type OpenTable, pointsOf, refuse, refuseVolume, type Setup, type Table } from "../table.ts";
import { chooseArrays, type ChosenArrays, tableOfArrays, type VtkArray, type VtkData } from "./vtk_arrays.ts";

export interface Mesh extends VtkData {
  /** Points along x, y and z. */
  sizes: number[];
  axis(axis: number): Float64Array;
}

/** How far a line of a structured grid may stray from its axis, as a share of the mean cell. */
const STRAIGHT = 0.01;

export function uniformAxes(sizes: number[], origin: number[], spacing: number[]): Mesh["axis"] {
  return (axis) => evenlySpaced(sizes[axis], origin[axis], spacing[axis]);
}

/** `direction` is the matrix, by rows, that turns an image. */
export function checkUnturned(direction: number[]): void {
  if (direction.some((entry, k) => entry !== Number(k % 4 === 0))) refuse("its axes are turned; save it along x and y");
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
    refuse(`it is a structured grid whose lines do not run along x and y; ${OTHER_MESH}`);
  };
}

function cellsAlong({ sizes }: Mesh): number[] {
  return sizes.map((size) => Math.max(size - 1, 1));
}

function chooseData(mesh: Mesh, law: Law, map: ColumnMap = {}): ChosenArrays & { sizes: number[] } {
  const chosen = chooseArrays(mesh, law, map), sizes = chosen.isOnCells ? cellsAlong(mesh) : mesh.sizes;
  if (sizes.every((size) => size > 1)) refuseVolume(sizes);
  if (sizes[2] > 1) refuse("its data runs along z; save it along x, or in the plane of x and y");
  return { ...chosen, sizes };
}

function tableOf(mesh: Mesh, map: ColumnMap, setup: Setup): Table {
  const { law, domain } = setup, chosen = chooseData(mesh, law, map), { sizes, isOnCells } = chosen;
  if (domain.length === 2 && mesh.sizes[1] === 1) refuse("it holds 1-D data, but the problem is 2-D");
  if (domain.length === 1 && sizes[1] > 1) {
    refuse(`it holds 2-D data, of ${sizes[0]} × ${sizes[1]} points, but the problem is 1-D`);
  }
  const table = tableOfArrays(mesh, chosen, pointsOf(sizes), map, setup);
  const nodes = domain.map((_, axis) => mesh.axis(axis));
  const axes = nodes.map((line) => isOnCells && line.length > 1 ? midpointsOf(line) : line);
  return {
    ...table,
    values: { ...table.values, ...pointsOfAxes(axes) },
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
