/** The places of cells that a file gives by their corners, in any order. They must be rectangles along the axes. */
import { brief } from "../core/mesh/grid.ts";
import { SLACK } from "./lattice.ts";
import { refuse, type Table } from "./table.ts";

export interface CornerMesh {
  cells: number;
  /** x, y and z of each point. */
  coordinates: Float64Array[];
  /** It may visit a corner several times. */
  forEachCorner(visit: (cell: number, point: number) => void): void;
}

/** The ends of each cell along one axis. */
interface Extents {
  low: Float64Array;
  high: Float64Array;
}

export const OTHER_MESH = "run on a uniform mesh, or write a table of x, y and the values at the cell centres of one";
/** How far a corner may stray from a rectangle's, as a share of its side. */
const SQUARE = 0.01;
/** The share of the mesh's size by which single precision may blur a plane. */
const FLAT = 1e-6;

const least = (values: Float64Array) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values: Float64Array) => values.reduce((a, b) => Math.max(a, b), -Infinity);

function extentsOf({ cells, coordinates, forEachCorner }: CornerMesh): Extents[] {
  return coordinates.map((along) => {
    const low = new Float64Array(cells).fill(Infinity), high = new Float64Array(cells).fill(-Infinity);
    forEachCorner((cell, point) => {
      low[cell] = Math.min(low[cell], along[point]);
      high[cell] = Math.max(high[cell], along[point]);
    });
    const bad = low.findIndex((each, cell) => !Number.isFinite(high[cell] - each));
    if (bad >= 0) refuse(`it is damaged: cell ${bad} of its mesh lacks corners, or has one that is no finite point`);
    return { low, high };
  });
}

/** Along each axis, whether one cell lies beyond another. In a wedge, cells differ in thickness and are still one layer. */
function layeredAxes(extents: Extents[]): boolean[] {
  const blur = FLAT * Math.max(...extents.map(({ low, high }) => most(high) - least(low)));
  return extents.map(({ low, high }) => {
    const [bottom, firstTop, lastBottom] = [least(low), least(high), most(low)];
    return lastBottom - bottom > blur && lastBottom >= firstTop - SLACK * (firstTop - bottom);
  });
}

/** 1 or 2. */
function dimensionsOfLayers([alongX, alongY, alongZ]: boolean[]): number {
  if (alongX && alongY && alongZ) refuse("it holds 3-D data, and problems are 1-D or 2-D; save a slice in x and y");
  if (alongZ) refuse("its data runs along z; save it along x, or in the plane of x and y");
  return alongY ? 2 : 1;
}

export function checkDimensions(found: number, wanted: number): void {
  if (found > wanted) refuse("its data varies along y, but the problem is 1-D, along x");
  if (found < wanted) refuse("it holds 1-D data, but the problem is 2-D");
}

function describeCell(extents: Extents[], cell: number): string {
  const ranges = extents.map(({ low, high }) => `[${brief(low[cell])}, ${brief(high[cell])}]`);
  return `cell ${cell}, in ${ranges.join(" × ")},`;
}

function checkRectangles({ cells, coordinates, forEachCorner }: CornerMesh, extents: Extents[]): void {
  const all = 2 ** (2 ** extents.length) - 1, stray = all + 1, found = new Uint8Array(cells);
  forEachCorner((cell, point) => {
    let corner = 0;
    extents.forEach(({ low, high }, axis) => {
      const share = (coordinates[axis][point] - low[cell]) / (high[cell] - low[cell]);
      if (share > 0.5) corner += 1 << axis;
      if (!(share <= SQUARE || share >= 1 - SQUARE)) found[cell] |= stray;
    });
    found[cell] |= 1 << corner;
  });
  const odd = found.findIndex((corners) => corners !== all);
  if (odd >= 0) refuse(`its ${describeCell(extents, odd)} is no rectangle along the axes; ${OTHER_MESH}`);
}

function checkEqualSizes(extents: Extents[]): void {
  for (const { low, high } of extents) {
    const odd = low.findIndex((each, cell) => Math.abs((high[cell] - each) / (high[0] - low[0]) - 1) > SLACK);
    if (odd < 0) continue;
    refuse(
      `its mesh is not uniform: ${describeCell(extents, odd)} differs in size from ${describeCell(extents, 0)} and ` +
        `only a 1-D mesh without gaps may be uneven; ${OTHER_MESH}`,
    );
  }
}

/** In order, unless the cells overlap or leave gaps. */
function facesOf(extents: Extents): Float64Array | undefined {
  const low = extents.low.toSorted(), high = extents.high.toSorted();
  if (low.some((each, k) => k > 0 && Math.abs(each - high[k - 1]) > SQUARE * (high[k] - each))) return undefined;
  const faces = new Float64Array(low.length + 1).fill(high.at(-1)!);
  faces.set(low);
  return faces;
}

export interface PlacedCells {
  dimensions: number;
  /** For a problem of so many dimensions. */
  placesIn(dimensions: number): Pick<Table, "values" | "faces">;
}

export function placeCells(mesh: CornerMesh): PlacedCells {
  const all = extentsOf(mesh), dimensions = dimensionsOfLayers(layeredAxes(all));
  const hasSize = all.map(({ low, high }) => low.some((each, cell) => each < high[cell]));
  return {
    dimensions,
    placesIn(wanted) {
      // One row of cells can fill a 2-D domain.
      if (wanted === 1 || !hasSize[1]) checkDimensions(dimensions, wanted);
      const extents = all.slice(0, wanted);
      const [x, y] = extents.map(({ low, high }) => low.map((each, cell) => (each + high[cell]) / 2));
      const values = { x, ...y && { y } };
      // VTK's vertices are cells of one point.
      if (!hasSize.includes(true)) return { values };
      checkRectangles(mesh, extents);
      const faces = wanted === 1 ? facesOf(extents[0]) : undefined;
      if (!faces) checkEqualSizes(extents);
      return { values, faces };
    },
  };
}

/** The same for points without cells. */
export function placePoints([x, y, z]: Float64Array[]): PlacedCells {
  const dimensions = dimensionsOfLayers(layeredAxes([x, y, z].map((along) => ({ low: along, high: along }))));
  return {
    dimensions,
    placesIn(wanted) {
      checkDimensions(dimensions, wanted);
      return { values: wanted === 1 ? { x } : { x, y } };
    },
  };
}
