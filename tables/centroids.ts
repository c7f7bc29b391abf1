/** Radial codes list a cell at the centroid of its volume, which lies outside its midpoint. */
import { areaPower } from "../core/mesh/grid.ts";
import { SLACK, spacingOf } from "./lattice.ts";
import type { Setup } from "./table.ts";

type Geometry = Pick<Setup, "geometry">;

/** Points are centroids if they are this many times nearer to those than to the midpoints. Few digits can hide both. */
const TELLING_RATIO = 3;
/** A centroid moves by ½ to ¾ of its outer face's move. With the mean of those, each iteration gains most of a digit. */
const SLOPE = 0.625;
const MOST_ITERATIONS = 60;

export function centroidOf(low: number, high: number, { geometry }: Geometry): number {
  const middle = (low + high) / 2, squared = (high - low) ** 2, power = areaPower({ geometry });
  if (power === 0) return middle;
  return middle + (power === 1 ? squared / (12 * middle) : 2 * middle * squared / (12 * middle ** 2 + squared));
}

export function centroidsOf(faces: Float64Array, geometry: Geometry): Float64Array {
  return faces.subarray(1).map((high, k) => centroidOf(faces[k], high, geometry));
}

/** The faces of the cells that have these centroids, from `low` on. */
export function facesAroundCentroids(centroids: Float64Array, low: number, geometry: Geometry): Float64Array {
  const faces = new Float64Array(centroids.length + 1).fill(low);
  centroids.forEach((centroid, k) => {
    let face = 2 * centroid - faces[k];
    for (let count = 0; count < MOST_ITERATIONS; count++) {
      const miss = centroidOf(faces[k], face, geometry) - centroid;
      face -= miss / SLOPE;
      if (!(Math.abs(miss) > Number.EPSILON * centroid)) break;
    }
    faces[k + 1] = face;
  });
  return faces;
}

/** For points at the centroids of equal cells over the domain, the midpoints of those cells. */
export function midpointsOfCentroids(x: Float64Array, setup: Pick<Setup, "domain" | "geometry">): Float64Array | void {
  if (areaPower(setup) === 0) return;
  const [low, high] = setup.domain[0], cells = Math.round((high - low) / spacingOf(x)), width = (high - low) / cells;
  const midpoints = x.map((value) => low + (Math.floor((value - low) / width) + 0.5) * width);
  let fromCentroids = 0, fromMidpoints = 0;
  for (let k = 0; k < x.length; k++) {
    const miss = Math.abs(x[k] - centroidOf(midpoints[k] - width / 2, midpoints[k] + width / 2, setup));
    if (!(miss <= SLACK * width && low < x[k] && x[k] < high)) return;
    fromCentroids = Math.max(fromCentroids, miss);
    fromMidpoints = Math.max(fromMidpoints, Math.abs(x[k] - midpoints[k]));
  }
  if (TELLING_RATIO * fromCentroids < fromMidpoints) return midpoints;
}
