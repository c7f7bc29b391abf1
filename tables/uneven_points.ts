/** Tells points in 1-D that are uneven by design from a uniform mesh that is damaged, and finds what each stands for. */
import { isPeriodic, isRadial } from "../core/config.ts";
import { brief } from "../core/mesh/grid.ts";
import { facesAroundCentroids } from "./centroids.ts";
import { midpointsOf } from "./coordinates.ts";
import { indexOn, type Lattice, SLACK, spacingOf } from "./lattice.ts";
import { faultAt, type Setup, type Table } from "./table.ts";

export interface UnevenPoints {
  /** In order. */
  x: Float64Array;
  edges: Float64Array;
  points: "cells" | "nodes";
  /** The table's row for each point. */
  rowOf: Int32Array;
}

type Interval = Setup["domain"][number];

/** A step back of at most this share of the steps around it is a jump whose two sides were computed apart. */
const BACK_STEP = 0.01;
/** A table with this share of a uniform mesh's points, and of its own on that mesh, is that mesh. */
const MOSTLY = 0.75;
/** How far the outermost point may be from the domain's end, in gaps. A cell centre is about half a gap away. */
const REACH = 0.75;

function gapsOf(x: Float64Array): Float64Array {
  return x.subarray(1).map((next, k) => next - x[k]);
}

/** At a jump, the file's order says which value is on which side. */
function inOrder(given: Float64Array): Pick<UnevenPoints, "x" | "rowOf"> {
  const rowOf = new Int32Array(given.length).map((_, row) => row);
  if (given[0] > given.at(-1)!) rowOf.reverse();
  const gather = (values: Float64Array) => values.map((_, k) => values[rowOf[k]]);
  const x = gather(given);
  for (let k = 2; k < x.length - 1; k++) {
    const back = x[k - 1] - x[k];
    if (back > 0 && back <= BACK_STEP * Math.min(x[k] - x[k - 2], x[k + 1] - x[k - 1])) x[k] = x[k - 1] -= back / 2;
  }
  if (gapsOf(x).every((gap) => gap >= 0)) return { x, rowOf };
  rowOf.sort((a, b) => given[a] - given[b]);
  return { x: gather(given), rowOf };
}

/** Whether the points are those of some uniform mesh, whatever is missing or repeated, or however few their digits. */
export function isEvenlySpaced(sorted: Float64Array): boolean {
  const spacing = spacingOf(sorted), first = sorted[0];
  const isOff = (place: number) => Math.abs(place - Math.round(place)) > 2 * SLACK;
  const gaps = gapsOf(sorted).sort(), isCrowded = gaps.some((gap) => gap > BACK_STEP * spacing && gap < spacing / 2);
  if (!isCrowded && !sorted.some((x) => isOff((x - first) / spacing))) return true;
  // Rounding leaves gaps of two sizes, and no point far from its place.
  const mean = (sorted.at(-1)! - first) / (sorted.length - 1);
  const hasTwoSizes = gaps.every((gap) => Math.min(gap - gaps[0], gaps.at(-1)! - gap) < 1e-6 * mean);
  return hasTwoSizes && sorted.every((x, k) => Math.abs(x - first - k * mean) <= mean);
}

function isDamaged(lattice: Lattice, x: Float64Array): boolean {
  let held = 0, last = -1;
  for (const value of x) {
    const index = indexOn(lattice, value);
    if (index > last) [held, last] = [held + 1, index];
  }
  return held < lattice.count && held >= MOSTLY * Math.max(lattice.count, x.length);
}

/**
 * An analytic table has round numbers for x as often as not, but it skips constant states and gives jumps two rows.
 * Two solutions sorted into one table differ from it in that they repeat the ends too.
 */
function isOutline({ values }: Table, lattice: Lattice, { law }: Setup): boolean {
  const [x, headline] = [values.x, values[law.headline]!];
  const jumps = x!.filter((value, k) => value === x![k - 1] && headline[k] !== headline[k - 1]).length;
  const repeatsEnds = x![0] === x![1] && x!.at(-1) === x!.at(-2);
  return jumps > 0 && x!.length - (repeatsEnds ? 0 : 2 * jumps) < MOSTLY * lattice.count;
}

/** The faces with their ends on the domain's, if they run in order from the one to the other. */
function spanning(faces: Float64Array, [low, high]: Interval): Float64Array | undefined {
  const widths = gapsOf(faces);
  const fits = widths.every((width) => width > 0) && Math.abs(faces[0] - low) <= SLACK * widths[0] &&
    Math.abs(faces.at(-1)! - high) <= SLACK * widths.at(-1)!;
  return fits ? faces.with(0, low).with(-1, high) : undefined;
}

/** Each face mirrors the one before it in the centre between them. */
function facesAround(centres: Float64Array, low: number): Float64Array {
  const faces = new Float64Array(centres.length + 1).fill(low);
  centres.forEach((centre, k) => faces[k + 1] = 2 * centre - faces[k]);
  return faces;
}

/** The faces of cells that fill the domain, and have these midpoints or, along a radius, these centroids. */
function facesOfCells(x: Float64Array, config: Setup): Float64Array | undefined {
  const [low, high] = config.domain[0], missOf = (faces: Float64Array) => Math.abs(faces.at(-1)! - high);
  return [facesAround(x, low), ...isRadial(config) ? [facesAroundCentroids(x, low, config)] : []]
    .sort((a, b) => missOf(a) - missOf(b)).map((faces) => spanning(faces, [low, high])).find(Boolean);
}

function covers(x: Float64Array, config: Setup): boolean {
  const [low, high] = config.domain[0], gaps = gapsOf(x), mean = (high - low) / gaps.length;
  const ends = [[x[0] - low, gaps[0], gaps[1]], [high - x.at(-1)!, gaps.at(-1)!, gaps.at(-2)!]];
  const touches = ends.map(([short, gap]) => Math.abs(short) <= SLACK * Math.min(gap || mean, mean));
  // On a periodic domain one end node may be left out.
  const reach = isPeriodic(config, 0) && touches.includes(true) ? 2 * REACH : REACH;
  return ends.every(([short, gap, next], end) => touches[end] || (short > 0 && short <= reach * Math.min(gap, next)));
}

function checkRepeats(table: Table, { x, rowOf }: Pick<UnevenPoints, "x" | "rowOf">): void {
  const k = x.findIndex((value, k) => value === x[k - 1] && Math.abs(rowOf[k] - rowOf[k - 1]) > 1);
  if (k < 0) return;
  const message = `the point x = ${brief(x[k])} is repeated; only the two sides of a jump may be, one after the other`;
  throw faultAt(table, Math.max(rowOf[k], rowOf[k - 1]), message);
}

/** Undefined where the points are to be held to `lattice`, be it to fail there. */
export function unevenPointsOf(table: Table, config: Setup, lattice: Lattice): UnevenPoints | undefined {
  const given = table.values.x!, [low, high] = config.domain[0];
  const mayBeEven = !isOutline(table, lattice, config);
  const isOnLattice = mayBeEven && given.every((value) => indexOn(lattice, value) >= 0);
  if (isOnLattice && (!table.faces || given.length === lattice.count)) return undefined;
  const ordered = inOrder(given), { x } = ordered;
  const ownFaces = table.faces && spanning(table.faces.toSorted(), [low, high]);
  if (ownFaces) return { ...ordered, edges: ownFaces, points: "cells" };
  if (x.length < 3 || (mayBeEven && isEvenlySpaced(x))) return undefined;

  const faces = !table.faces && facesOfCells(x, config);
  if (faces) return { ...ordered, edges: faces, points: "cells" };
  if (mayBeEven && isDamaged(lattice, x)) return undefined;
  if (table.faces || !covers(x, config)) {
    const ends = table.faces?.toSorted() ?? x, range = `from ${brief(ends[0])} to ${brief(ends.at(-1)!)}`;
    const message = `the mesh does not fit the domain [${low}, ${high}]: x runs ${range}, in uneven steps`;
    throw faultAt(table, ordered.rowOf[0], message);
  }
  checkRepeats(table, ordered);
  const edges = new Float64Array(x.length + 1).fill(low).with(-1, high);
  edges.set(midpointsOf(x).map((middle) => Math.min(Math.max(middle, low), high)), 1);
  return { ...ordered, edges, points: "nodes" };
}
