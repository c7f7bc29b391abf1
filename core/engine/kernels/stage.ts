/** Kernels of one Runge–Kutta stage. Column i of a row of faces is the face on the low side of cell i. */
import { gravitySource, isPhysical, physicalFlux, primitives } from "../../euler/gas.ts";
import { coefficientsOf } from "../../schemes/coefficients.ts";
import { characteristicVariables, primitiveVariables } from "../../schemes/face_variables.ts";
import { ldcuFlux } from "../../schemes/fluxes/ldcu.ts";
import { centralFlux, viscousFlux } from "../../schemes/fluxes/quasi_linear.ts";
import { faceValues } from "../../schemes/reconstruction.ts";
import { CONTACT, FIRST_ORDER, STRONG_SHOCK } from "../flags.ts";
import { DoubleRow, FlagRow, fold, inShortLoops, NEXT_LOOP } from "../graph/kernel.ts";
import { anyOf, bytes, once, sum } from "../graph/vec.ts";
import { FACE_BLOCK, type Layout, TALLY } from "../layout.ts";
import { kernel } from "../wasm/emit.ts";
import { parameter, ringRows, stateAt } from "./rows.ts";

export type SmoothKernel = (
  state: number,
  start: number,
  pointFluxes: number,
  row: number,
  faces: number,
  count: number,
) => void;

export type LimitedKernel = (
  state: number,
  flags: number,
  list: number,
  faces: number,
  carry: number,
  marks: number,
  tally: number,
  count: number,
) => void;

export type UpdateKernel = (
  state: number,
  start: number,
  next: number,
  across: number,
  below: number,
  above: number,
  tally: number,
  count: number,
) => void;

export interface StageKernels {
  pointFluxes(state: number, pointFluxes: number, row: number, count: number): void;
  [smooth: `${"central" | "damped"}${number}`]: SmoothKernel;
  [limited: `${"limited" | "cold"}${number}`]: LimitedKernel;
  firstUpdate: UpdateKernel;
  update: UpdateKernel;
  markBroken(state: number, marks: number, count: number): void;
}

/** The scratch array of each axis's flux of each variable after the mass, whose flux is in the state already. */
const FLUX_ARRAY = { line: [[0, 1]], plane: [[0, 1, 2], [1, 3, 4]] };

function fluxArray(layout: Layout, axis: number, variable: number): number {
  return (layout.axes.length === 1 ? FLUX_ARRAY.line : FLUX_ARRAY.plane)[axis][variable - 1];
}

function pointFluxKernel(layout: Layout): string {
  return kernel("pointFluxes", ["state", "fluxes", "row"], ({ state, fluxes, row }) => {
    const here = stateAt(layout, state)(0);
    const gas = primitives(here, parameter("gamma"));
    const byArray = new Map(
      layout.axes.flatMap((axis) =>
        physicalFlux(here, gas, axis).slice(1).map((flux, k) => [fluxArray(layout, axis, k + 1), flux] as const)
      ),
    );
    const { set } = ringRows(layout.pointFluxRing, fluxes, row)(0);
    return { loop: "pairs", statements: [...byArray].map(([array, flux]) => set(array, flux)) };
  });
}

/** Pairs of faces across x that are computed together, so that their stencils share loads. */
const X_PAIRS = 4;

/** One row of faces across x, or a block of rows across y. */
function smoothKernel(layout: Layout, axis: number, kind: "central" | "damped"): string {
  return kernel(kind + axis, ["state", "start", "fluxes", "row", "faces"], (address) => {
    const coefficients = coefficientsOf(layout.shape.order);
    const block = axis === 0
      ? Array.from({ length: X_PAIRS }, (_, pair) => 2 * pair)
      : Array.from({ length: FACE_BLOCK }, (_, row) => row);
    const rows = ringRows(layout.pointFluxRing, address.fluxes, address.row, axis === 0 ? 1 : FACE_BLOCK);
    const [state, start] = [stateAt(layout, address.state), stateAt(layout, address.start)];
    const [stride, faceStride] = axis === 0 ? [1, 1] : [layout.pitch, layout.faceRing.rowSize];
    const faces = new DoubleRow(address.faces);
    const loops = state(0).flatMap((_, k) => {
      const flux = once((cell) => {
        if (k === 0) return state(cell * stride)[1 + axis];
        return axis === 0 ? rows(0).at(fluxArray(layout, 0, k), cell) : rows(cell).at(fluxArray(layout, 1, k), 0);
      });
      const place = (face: number) => face * faceStride + k * layout.scratchPitch;
      const central = block.map((face) =>
        faces.set(place(face), centralFlux(coefficients, (cell) => flux(face + cell - 1)))
      );
      const omega = (face: number) =>
        viscousFlux(coefficients, (cell) => start((face + cell - 1) * stride)[k], parameter("viscosity", axis));
      const damped = block.map((face) => faces.set(place(face), faces.at(place(face)).sub(omega(face))));
      return kind === "central" ? [central] : [central, damped];
    });
    // One sum of one variable at a time: its stencil and its coefficients just fit the registers.
    const statements = loops.flatMap((loop, n) => n === 0 ? loop : [NEXT_LOOP, ...loop]);
    return { loop: "pairs", unrolled: axis === 0 ? X_PAIRS : 1, statements };
  });
}

/** Where the limited flux's chain of eight divisions and roots is cut into loops; chosen by measurement. */
const LIMITED_CUTS = [2, 4, 6];

function limitedKernel(layout: Layout, axis: number, kind: "limited" | "cold"): string {
  return kernel(kind + axis, ["state", "flags", "list", "faces", "carry", "marks", "tally"], (address) => {
    const gamma = parameter("gamma");
    const stride = layout.stride(axis);
    const state = stateAt(layout, address.state);
    const normalFirst = axis === 0 ? state(0).map((_, k) => k) : [0, 2, 1, 3];
    const cell = once((index) => normalFirst.map((k) => state((index - 1) * stride)[k]));
    const flags = [-stride, 0].map((offset) => new FlagRow(address.flags).at(offset));
    const either = anyOf(flags);

    const variables = (kind === "cold" ? primitiveVariables : characteristicVariables)(cell, gamma);
    const values = faceValues(variables, flags.map((flag) => flag.has(CONTACT)), layout.shape.rough);
    const physical = isPhysical(values[0]).and(isPhysical(values[1]));
    const demoted = either.has(FIRST_ORDER);
    const [secondOrder, noFallback] = [physical.unless(demoted), physical.or(demoted)];
    const [left, right] = values.map((value, side) => value.map((part, k) => secondOrder.select(part, cell(side)[k])));
    // Anti-diffusion along the front of a strong shock lets neighbouring rows drift apart (odd-even decoupling).
    const flux = ldcuFlux(left, right, either.has(FIRST_ORDER | STRONG_SHOCK[1 - axis]), gamma);

    const faces = new DoubleRow(address.faces);
    return {
      loop: { list: address.list },
      carry: address.carry,
      statements: [
        ...inShortLoops(flux, LIMITED_CUTS),
        new FlagRow(address.marks).set(0, bytes(1).unless(noFallback)),
        fold(address.tally.plus(8 * TALLY.anyFallback), (any) => noFallback.select(any, 1)),
        ...flux.map((value, k) => faces.set(normalFirst[k] * layout.scratchPitch, value)),
      ],
    };
  });
}

/** next = start + weight · (state + change − start), which leaves a constant state exactly as it is. */
function updateKernel(layout: Layout, name: "firstUpdate" | "update"): string {
  return kernel(name, ["state", "start", "next", "across", "below", "above", "tally"], (address) => {
    const [state, start] = [stateAt(layout, address.state)(0), stateAt(layout, address.start)(0)];
    const [across, below, above, next] = [address.across, address.below, address.above, address.next]
      .map((row) => new DoubleRow(row));
    const kicks = layout.axes.map((axis) => parameter("gravityKick", axis));
    const source = layout.shape.hasGravity ? gravitySource(state, kicks) : [];
    const result = state.map((now, k) => {
      const array = k * layout.scratchPitch;
      const differences = [across.at(array + 1).sub(across.at(array)), above.at(array).sub(below.at(array))];
      const outflow = sum(layout.axes.map((axis) => differences[axis].mul(parameter("lambda", axis))));
      const loss = source[k] ? outflow.sub(source[k]) : outflow;
      if (name === "firstUpdate") return now.sub(loss);
      return start[k].add(now.sub(start[k]).sub(loss).mul(parameter("stageWeight")));
    });
    return {
      loop: "pairs",
      statements: [
        ...result.map((value, k) => next.set(k * layout.fieldSize, value)),
        fold(address.tally.plus(8 * TALLY.suspect), (suspect) => isPhysical(result).select(suspect, 1)),
      ],
    };
  });
}

function markBrokenKernel(layout: Layout): string {
  return kernel("markBroken", ["state", "marks"], ({ state, marks }) => ({
    loop: "pairs",
    statements: [new FlagRow(marks).set(0, bytes(1).unless(isPhysical(stateAt(layout, state)(0))))],
  }));
}

export function stageKernels(layout: Layout): string[] {
  return [
    pointFluxKernel(layout),
    ...layout.axes.flatMap((axis) => [
      smoothKernel(layout, axis, "central"),
      smoothKernel(layout, axis, "damped"),
      limitedKernel(layout, axis, "limited"),
      limitedKernel(layout, axis, "cold"),
    ]),
    updateKernel(layout, "firstUpdate"),
    updateKernel(layout, "update"),
    markBrokenKernel(layout),
  ];
}
