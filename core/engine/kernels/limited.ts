/** Kernels of the limited faces. Column i of a row of faces is the face on the low side of cell i. */
import type { Conserved } from "../../euler/gas.ts";
import type { Face, FaceFlux, Parts } from "../../schemes/face.ts";
import { centralUpwindFlux } from "../../schemes/fluxes/ldcu.ts";
import { sideOf } from "../../schemes/fluxes/sides.ts";
import { coldFlux } from "../../schemes/methods/godunov.ts";
import { COLD_FACE, CONTACT, FIRST_ORDER, LIMITED_FACE, NOT_ALONG, SLOW_SHOCK, STRONG_SHOCK } from "../flags.ts";
import {
  before,
  counted,
  DoubleRow,
  FlagRow,
  inShortLoops,
  type Int,
  type Kernel,
  kernel,
  type Statement,
} from "../graph/kernel.ts";
import { type Bits, type Flags, once } from "../graph/vec.ts";
import { type Layout, POINT, TALLY } from "../layout.ts";
import { along, parameter, ringRows, stateAt } from "./rows.ts";

/** `list` holds the vectors to visit, unless the kernel visits all. Fallbacks count in the first `owned` columns. */
export type LimitedKernel = (
  state: number,
  flags: number,
  pointFluxes: number,
  row: number,
  list: number,
  faces: number,
  carry: number,
  marks: number,
  tally: number,
  owned: number,
  count: number,
) => void;

export type FirstOrderKernel = (state: number, flags: number, faces: number, count: number) => void;

export interface LimitedKernels {
  [limited: `${"limited" | "cold"}${number}`]: LimitedKernel;
  [firstOrder: `firstOrder${number}`]: FirstOrderKernel;
}

/** The variables as a face across `axis` orders them. */
function normalFirst(layout: Layout, axis: number): number[] {
  return axis === 0 ? Array.from({ length: layout.variables }, (_, k) => k) : [0, 2, 1, 3];
}

function cellsAround(layout: Layout, axis: number, address: Int): Face["cell"] {
  const state = stateAt(layout, address, axis);
  return once((index) => normalFirst(layout, axis).map((k) => state(index - 1)[k]));
}

function flagsAround(axis: number, address: Int): (index: number) => Flags {
  const row = new FlagRow(address);
  return once((index) => row.at(...along(axis, index - 1)));
}

function pointsAround(layout: Layout, axis: number, cell: Face["cell"], ring: Int, row: Int): Face["point"] {
  const rows = ringRows(layout.pointFluxRing, ring, row);
  const { flux, sound, velocity } = POINT[layout.axes.length - 1];
  return once((index) => {
    const at = (array: number) => axis === 0 ? rows(0).at(array, index - 1) : rows(index - 1).at(array, 0);
    return {
      flux: normalFirst(layout, axis).map((k) => k === 0 ? cell(index)[1] : at(flux[axis][k - 1])),
      velocity: (axis === 0 ? velocity : velocity.toReversed()).map(at),
      sound: at(sound),
    };
  });
}

function storeFlux(layout: Layout, axis: number, address: Int, flux: Conserved, only?: Bits): Statement[] {
  const faces = new DoubleRow(address);
  return normalFirst(layout, axis).map((variable, k) => {
    const place = variable * layout.scratchPitch;
    return faces.set(place, only?.select(flux[k], faces.at(place)) ?? flux[k]);
  });
}

/** Where the chain of divisions and roots is cut into loops, from the cells or from the face values; chosen by measurement. */
const CUTS_FROM_CELLS = [2, 4, 6];
const CUTS_FROM_VALUES = [2, 4];

/** A user's function may hold any number of divisions, and too much would cross a cut through it. */
function loopsOf({ flux, values }: FaceFlux, { reconstruction }: Parts): Statement[] {
  if (!values) return [];
  return reconstruction ? inShortLoops(flux, CUTS_FROM_VALUES, values.flat()) : inShortLoops(flux, CUTS_FROM_CELLS);
}

function limitedKernel(layout: Layout, axis: number, kind: "limited" | "cold"): Kernel {
  const { shape, method: { limits, limitedFlux, findsCold } } = layout;
  return kernel(
    kind + axis,
    ["state", "flags", "points", "row", "list", "faces", "carry", "marks", "tally", "owned"],
    (address) => {
      const cell = cellsAround(layout, axis, address.state);
      const flags = flagsAround(axis, address.flags);
      const either = flags(0).or(flags(1));
      const contact = (own: Flags) =>
        shape.method === "sharp" ? own.has(CONTACT).unless(own.has(NOT_ALONG[axis])) : own.has(CONTACT);
      const result = (kind === "cold" ? coldFlux : limitedFlux!)({
        gamma: parameter("gamma"),
        cell,
        point: pointsAround(layout, axis, cell, address.points, address.row),
        contact: limits === "some" ? (index) => contact(flags(index)) : undefined,
        alongShock: shape.dimensions === 2 ? either.has(STRONG_SHOCK[1 - axis]) : undefined,
        inSlowShock: either.has(SLOW_SHOCK),
      }, shape);
      const marks = new FlagRow(address.marks).at(0);
      const isListed = limits === "some" || kind === "cold";
      const listed = isListed ? marks.has((kind === "cold" ? COLD_FACE : LIMITED_FACE)[axis]) : undefined;
      const statements = [...loopsOf(result, shape), ...storeFlux(layout, axis, address.faces, result.flux, listed)];
      if (result.physical) {
        const counts = before(address.owned).unless(either.has(FIRST_ORDER));
        const stays = listed ?? (findsCold ? marks.has(COLD_FACE[axis]).not() : undefined);
        statements.push(
          counted(address.tally.plus(8 * TALLY.fallbacks), result.physical.not(), stays?.and(counts) ?? counts),
        );
      }
      return { loop: isListed ? { list: address.list } : "doubles", carry: address.carry, statements };
    },
  );
}

/** Overwrites the faces of the cells that a repair has made first order. */
function firstOrderKernel(layout: Layout, axis: number): Kernel {
  return kernel(`firstOrder${axis}`, ["state", "flags", "faces"], ({ state, flags, faces }) => {
    const cell = cellsAround(layout, axis, state);
    const [left, right] = [0, 1].map((side) => sideOf(cell(side), parameter("gamma")));
    const flagsOf = flagsAround(axis, flags);
    const demoted = flagsOf(0).or(flagsOf(1)).has(FIRST_ORDER);
    return { loop: "doubles", statements: storeFlux(layout, axis, faces, centralUpwindFlux(left, right), demoted) };
  });
}

export function limitedKernels(layout: Layout): Kernel[] {
  const { limits, findsCold } = layout.method;
  return (limits === "none" ? [] : layout.axes).flatMap((axis) => [
    limitedKernel(layout, axis, "limited"),
    ...findsCold ? [limitedKernel(layout, axis, "cold")] : [],
    firstOrderKernel(layout, axis),
  ]);
}
