/** Kernels of one Runge–Kutta stage, but for its limited faces. Column i of a row of faces is the face on the low side of cell i. */
import {
  before,
  computed,
  counted,
  DoubleRow,
  FlagRow,
  type Int,
  type Kernel,
  kernel,
  NEXT_LOOP,
} from "../../graph/kernel.ts";
import { type Bits, isConstant, once, sum, type Vec } from "../../graph/vec.ts";
import { type Conserved, type Formulas, isSound } from "../../laws/formulas.ts";
import { coefficientsOf } from "../../schemes/coefficients.ts";
import { centralFlux, type Line, viscousFlux } from "../../schemes/fluxes/quasi_linear.ts";
import { storedSpeeds } from "../footprint.ts";
import { FACE_BLOCK, type Layout, MAX_LANES, TALLY } from "../layout.ts";
import { isSolid } from "./reflection.ts";
import { fetchAhead, parameter, placeAt, ringRows, rowsAhead, stateAt } from "./rows.ts";

export type SmoothKernel = (
  state: number,
  start: number,
  next: number,
  pointFluxes: number,
  row: number,
  faces: number,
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
  terms: number,
  forcing: number,
  count: number,
) => void;

export interface StageKernels {
  pointFluxes(state: number, pointFluxes: number, row: number, count: number): void;
  [smooth: `${"central" | "damped"}${number}`]: SmoothKernel;
  /** By the stage. In a chain, the second serves all later ones too. */
  [update: `update${number}`]: UpdateKernel;
  markBroken(state: number, start: number, marks: number, count: number): void;
}

function pointFluxKernel(layout: Layout, formulas: Formulas): Kernel {
  return kernel("pointFluxes", ["state", "fluxes", "row"], ({ state, fluxes, row }) => {
    const { law } = layout.shape, point = formulas.atState(stateAt(layout, state)(0));
    const byArray = new Map<number, Vec>();
    for (const axis of layout.axes) {
      law.fluxes[axis].forEach((home, k) => "array" in home && byArray.set(home.array, point.flux(axis)[k]));
    }
    if (layout.method.pointReach && law.medium) {
      byArray.set(law.medium.sound, point.medium!.sound);
      law.medium.velocity.forEach((array, axis) => byArray.set(array, point.medium!.velocity[axis]));
    }
    if (layout.method.pointReach) {
      law.speeds?.forEach((arrays, axis) =>
        storedSpeeds(formulas, point, axis).forEach((speed, k) => byArray.set(arrays[k], speed))
      );
    }
    const { set } = ringRows(layout.pointFluxRing, fluxes, row)(0);
    return { loop: "doubles", statements: [...byArray].map(([array, flux]) => set(array, flux)) };
  });
}

/**
 * A vector as wide as a cache line straddles two at every offset but one, and takes twice as long to load. So most are
 * cut from the aligned ones; loading the others keeps both kinds of unit busy.
 */
function fromAligned(line: Line): Line {
  return once((cell) => {
    const shift = (cell % MAX_LANES + MAX_LANES) % MAX_LANES;
    return shift % 4 === 3 || shift === 0
      ? line(cell)
      : line(cell - shift).window(line(cell - shift + MAX_LANES), shift);
  });
}

/** One row of faces across x, or a block of rows across y. Faces that are computed together share loads. */
function smoothKernel(layout: Layout, lanes: number, axis: number, kind: "central" | "damped"): Kernel {
  return kernel(kind + axis, ["state", "start", "next", "fluxes", "row", "faces"], (address) => {
    const coefficients = coefficientsOf(layout.shape.order);
    const block = axis === 0
      ? Array.from({ length: MAX_LANES / lanes }, (_, vector) => lanes * vector)
      : Array.from({ length: FACE_BLOCK }, (_, row) => row);
    const rows = ringRows(layout.pointFluxRing, address.fluxes, address.row, axis === 0 ? 1 : FACE_BLOCK);
    const [state, start] = [stateAt(layout, address.state, axis), stateAt(layout, address.start, axis)];
    const faceStride = axis === 0 ? 1 : layout.faceRing.rowSize;
    const faces = new DoubleRow(address.faces);
    const isWide = lanes === MAX_LANES;
    const lineOf = (line: Line) => isWide && axis === 0 ? fromAligned(once(line)) : once(line);
    const loops = state(0).flatMap((_, k) => {
      const home = layout.shape.law.fluxes[axis][k];
      const flux = lineOf((cell) => {
        if ("conserved" in home) return state(cell)[home.conserved];
        return axis === 0 ? rows(0).at(home.array, cell) : rows(cell).at(home.array, 0);
      });
      const atStart = lineOf((cell) => start(cell)[k]);
      const place = (face: number) => face * faceStride + k * layout.scratchPitch;
      const stored = (values: Vec[]) => block.map((face, n) => faces.set(place(face), values[n]));
      const hints = axis === 0 ? fetchAhead(layout, address, k, kind === "damped" ? rowsAhead(layout) : 0) : [];
      const central = block.map((face) => centralFlux(coefficients, (cell) => flux(face + cell - 1)));
      const less = (values: Vec[]) =>
        block.map((face, n) =>
          values[n].sub(viscousFlux(coefficients, (cell) => atStart(face + cell - 1), parameter("viscosity", axis)))
        );
      if (kind === "central") return [[...hints, ...stored(central)]];
      // Wide vectors come with 32 registers. In 16, one sum's stencil and its coefficients just fit.
      if (isWide) return [[...hints, ...central.map(computed), ...stored(less(central))]];
      const viscous = stored(less(block.map((face) => faces.at(place(face)))));
      return [[...hints.slice(0, 2), ...stored(central)], [...hints.slice(2), ...viscous]];
    });
    const statements = loops.flatMap((loop, n) => n === 0 ? loop : [NEXT_LOOP, ...loop]);
    return { loop: "doubles", unrolled: axis === 0 ? block.length : 1, statements };
  });
}

/** What a stage takes from each conserved variable. */
function lossesOf(
  layout: Layout,
  formulas: Formulas,
  state: Conserved,
  address: Record<"across" | "below" | "above" | "terms" | "forcing", Int>,
): Vec[] {
  const { axes, term, shape } = layout;
  const fluxes = (faces: Int, column = 0) =>
    state.map((_, k) => new DoubleRow(faces).at(k * layout.scratchPitch + column));
  const [left, right] = [fluxes(address.across), fluxes(address.across, 1)];
  const [below, above] = [fluxes(address.below), fluxes(address.above)];
  const termAt = (field: number) => new DoubleRow(address.terms).at(0, 0, field);
  const kicks = axes.map((axis) => {
    const kick = parameter("gravityKick", axis);
    return shape.gravityVaries ? kick.mul(termAt(term.gravity + axis)) : kick;
  });
  const gains = shape.hasGravity
    ? formulas.gravity!.source(state, kicks)
    : formulas.source?.terms(formulas.atState(state), placeAt(layout, address.terms))
      .map((rate) => isConstant(rate, 0) ? undefined : rate.mul(parameter("dt")));
  const spread = shape.isRadial
    ? formulas.radial!.spreading(state, [left, right], [term.flare, term.flare + 1].map(termAt))
    : undefined;
  return state.map((_, k) => {
    const planar = right[k].sub(left[k]);
    const differences = [spread ? planar.add(spread[k]) : planar, above[k].sub(below[k])];
    const outflow = sum(axes.map((axis) => differences[axis].mul(parameter("lambda", axis))));
    const loss = gains?.[k] ? outflow.sub(gains[k]) : outflow;
    return shape.hasForcing ? loss.sub(new DoubleRow(address.forcing).at(0, 0, k).mul(parameter("dt"))) : loss;
  });
}

/** A method without repairs goes on for as long as it can. */
function needsNoRepair({ method }: Layout, formulas: Formulas, result: Conserved, start: Conserved): Bits {
  return method.limits === "none"
    ? formulas.admissible(result)
    : isSound(formulas, result, start, parameter("speedLimit"));
}

/** Both forms leave a constant state exactly as it is. */
function updateKernel(layout: Layout, formulas: Formulas, stage: number): Kernel {
  const { tableau, stages: { isChain }, term, variables } = layout;
  return kernel(
    `update${stage}`,
    ["state", "start", "next", "across", "below", "above", "tally", "terms", "forcing"],
    (address) => {
      const [state, start] = [stateAt(layout, address.state)(0), stateAt(layout, address.start)(0)];
      const losses = lossesOf(layout, formulas, state, address), terms = new DoubleRow(address.terms);
      const fieldOf = (earlier: number, k: number) => term.losses + earlier * variables + k;
      const result = losses.map((loss, k) => {
        if (isChain && stage === 0) return state[k].sub(loss);
        if (isChain) return start[k].add(state[k].sub(start[k]).sub(loss).mul(parameter("stageWeight")));
        const earlier = tableau[stage].slice(0, -1)
          .flatMap((entry, j) => entry === 0 ? [] : [terms.at(0, 0, fieldOf(j, k)).mul(entry)]);
        return start[k].sub(sum([...earlier, loss.mul(tableau[stage][stage])]));
      });
      const kept = isChain || stage === tableau.length - 1 ? [] : losses;
      const solid = layout.shape.hasSolids ? isSolid(state[0]) : undefined;
      const sound = needsNoRepair(layout, formulas, result, start), broken = (solid ? sound.or(solid) : sound).not();
      const next = new DoubleRow(address.next);
      return {
        loop: "doubles",
        statements: [
          // Arithmetic would keep it NaN too, but with bits that depend on the processor.
          ...result.map((value, k) => next.set(0, solid?.select(NaN, value) ?? value, k)),
          ...kept.map((loss, k) => terms.set(0, loss, fieldOf(stage, k))),
          counted(address.tally.plus(8 * TALLY.broken), broken, before(address.count)),
        ],
      };
    },
  );
}

function markBrokenKernel(layout: Layout, formulas: Formulas): Kernel {
  return kernel("markBroken", ["state", "start", "marks"], ({ state, start, marks }) => {
    const sound = needsNoRepair(layout, formulas, stateAt(layout, state)(0), stateAt(layout, start)(0));
    return { loop: "doubles", statements: [new FlagRow(marks).set(sound.not().flag(1))] };
  });
}

export function stageKernels(layout: Layout, formulas: Formulas, lanes: number): Kernel[] {
  const smoothAxes = layout.method.limits === "all" ? [] : layout.axes;
  return [
    pointFluxKernel(layout, formulas),
    ...smoothAxes.flatMap((axis) =>
      (["central", "damped"] as const).map((kind) => smoothKernel(layout, lanes, axis, kind))
    ),
    ...(layout.stages.isChain ? [0, 1] : [...layout.tableau.keys()]).map((stage) =>
      updateKernel(layout, formulas, stage)
    ),
    markBrokenKernel(layout, formulas),
  ];
}
