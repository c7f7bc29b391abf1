/** An unstructured grid whose cells, or whose points, are those of a structured one. */
import type { Law } from "../../core/laws/law.ts";
import { OTHER_MESH, placeCells, type PlacedCells, placePoints } from "../cell_boxes.ts";
import { type OpenTable, pointsOf, refuse } from "../table.ts";
import { chooseArrays, tableOfArrays, type VtkArray, type VtkData } from "./vtk_arrays.ts";

/** The points of all cells in one list, and where each cell's end in it. */
export interface CellList {
  ends: Float64Array;
  corners: Float64Array;
}

export interface UnstructuredMesh extends VtkData {
  points?: VtkArray;
  cells: number;
  readCells(): CellList;
}

/** Those of a brick. */
const MOST_CORNERS = 8;

/** The length of the list that has these ends, if it can be one of rectangles or bricks. */
export function cornerCount(ends: Float64Array): number {
  ends.forEach((end, cell) => {
    const count = end - (ends[cell - 1] ?? 0);
    if (!Number.isInteger(count) || count < 1) refuse(`it is damaged: the offset of cell ${cell} is out of order`);
    if (count > MOST_CORNERS) refuse(`its cell ${cell} has ${count} points, and so is no rectangle; ${OTHER_MESH}`);
  });
  return ends.at(-1) ?? 0;
}

function coordinatesOf({ points }: UnstructuredMesh): Float64Array[] {
  if (points?.components !== 3) refuse("it is cut short or damaged: it lacks its points");
  pointsOf([points.count]);
  return [0, 1, 2].map((axis) => points.read(axis));
}

function placeOnCells(mesh: UnstructuredMesh): PlacedCells {
  const coordinates = coordinatesOf(mesh), { ends, corners } = mesh.readCells();
  if (cornerCount(ends) !== corners.length) refuse("it is damaged: its offsets do not fit its list of corners");
  return placeCells({
    cells: mesh.cells,
    coordinates,
    forEachCorner(visit) {
      for (let cell = 0, k = 0; cell < ends.length; cell++) while (k < ends[cell]) visit(cell, corners[k++]);
    },
  });
}

export function openUnstructured(mesh: UnstructuredMesh, law: Law): OpenTable {
  const countOf = (isOnCells: boolean) =>
    pointsOf([isOnCells ? mesh.cells : mesh.points?.count ?? 0]) || refuse("its mesh is empty");
  // Values at points need no cells, so those may be of any shape.
  const place = (isOnCells: boolean) => isOnCells ? placeOnCells(mesh) : placePoints(coordinatesOf(mesh));
  const { isOnCells } = chooseArrays(mesh, law);
  return {
    points: countOf(isOnCells),
    dimensions: () => place(isOnCells).dimensions,
    read(map, setup) {
      const chosen = chooseArrays(mesh, law, map),
        table = tableOfArrays(mesh, chosen, countOf(chosen.isOnCells), map, setup);
      const { values, faces } = place(chosen.isOnCells).placesIn(setup.domain.length);
      return { ...table, faces, values: { ...table.values, ...values } };
    },
  };
}
