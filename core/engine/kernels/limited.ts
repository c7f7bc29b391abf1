/** Kernels that overwrite the quasi-linear flux: on limited faces, on those near a solid, after a repair, and at walls. */
import { before, counted, DoubleRow, FlagRow, type Kernel, kernel } from "../../graph/kernel.ts";
import { allOf, type Bits, type Flags } from "../../graph/vec.ts";
import { centralUpwindFlux, sidesOf } from "../../laws/fan.ts";
import type { Formulas } from "../../laws/formulas.ts";
import { coefficientsOf } from "../../schemes/coefficients.ts";
import { centralFlux, viscousFlux } from "../../schemes/fluxes/quasi_linear.ts";
import { coldFlux } from "../../schemes/methods/godunov.ts";
import {
  COLD_FACE,
  CONTACT,
  FIRST_ORDER,
  LIMITED_FACE,
  NEAR_SOLID,
  NOT_ALONG,
  SLOW_SHOCK,
  STRONG_SHOCK,
} from "../flags.ts";
import { type Layout, TALLY } from "../layout.ts";
import { FaceView } from "./face_view.ts";
import { across, fetchAhead, parameter } from "./rows.ts";

/** `list` holds the vectors to visit, unless the kernel visits all. Fallbacks count in the first `owned` columns. */
export type LimitedKernel = (
  state: number,
  start: number,
  next: number,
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

export type SmoothNearSolidKernel = (
  state: number,
  start: number,
  list: number,
  faces: number,
  marks: number,
) => void;

export interface LimitedKernels {
  [limited: `${"limited" | "cold"}${"" | "NearSolid"}${number}`]: LimitedKernel;
  [smooth: `${"central" | "damped"}NearSolid${number}`]: SmoothNearSolidKernel;
  [firstOrder: `firstOrder${number}`]: FirstOrderKernel;
  [seal: `seal${number}`]: (faces: number, walls: number, count: number) => void;
}

function whereAll(conditions: (Bits | false | undefined)[]): Bits | undefined {
  const given = conditions.filter((each) => each !== false && each !== undefined);
  return given.length > 0 ? allOf(given) : undefined;
}

/** Few faces are near a solid, so they have kernels of their own, and the others pay nothing for the reflection. */
function limitedKernel(
  layout: Layout,
  formulas: Formulas,
  axis: number,
  kind: "limited" | "cold",
  nearSolid: boolean,
): Kernel {
  const { shape, findsCold, method: { limits, limitedFlux } } = layout;
  const parts = {
    ...shape,
    reconstruction: across(axis, shape.reconstruction),
    fluxFunction: across(axis, shape.fluxFunction),
  };
  return kernel(
    kind + (nearSolid ? "NearSolid" : "") + axis,
    ["state", "start", "next", "flags", "points", "row", "list", "faces", "carry", "marks", "tally", "owned"],
    (address) => {
      const view = new FaceView(layout, formulas, axis, address.state, nearSolid);
      const flags = view.flags(address.flags);
      const either = flags(0).or(flags(1));
      const contact = (own: Flags) =>
        shape.method === "sharp" ? own.has(CONTACT).unless(own.has(NOT_ALONG[axis])) : own.has(CONTACT);
      const result = (kind === "cold" ? coldFlux : limitedFlux!)({
        formulas,
        cell: view.cell,
        point: shape.roughMethod ? view.computedPoints() : view.points(address.points, address.row),
        contact: limits === "some" && !shape.roughMethod ? (index) => contact(flags(index)) : undefined,
        alongShock: shape.dimensions === 2 ? either.has(STRONG_SHOCK[1 - axis]) : undefined,
        inSlowShock: either.has(SLOW_SHOCK),
        velocityRange: parameter("velocityRange"),
        speedLimit: parameter("speedLimit"),
        globalSpeeds: layout.waveSpeeds > 0
          ? view.cell(0).map((_, k) => parameter("waveSpeeds", axis * layout.variables + k))
          : undefined,
      }, parts);
      const marks = new FlagRow(address.marks).at(0);
      const isListed = limits === "some" || kind === "cold";
      const listed = whereAll([
        isListed && marks.has((kind === "cold" ? COLD_FACE : LIMITED_FACE)[axis]),
        nearSolid && marks.has(NEAR_SOLID),
      ]);
      const statements = view.store(address.faces, result.flux, listed);
      if (result.admissible) {
        const stays = whereAll([
          listed,
          !isListed && findsCold && marks.has(COLD_FACE[axis]).not(),
          shape.hasSolids && view.isSolid(0).and(view.isSolid(1)).not(),
          shape.hasSolids && !nearSolid && marks.has(NEAR_SOLID).not(),
          before(address.owned).unless(either.has(FIRST_ORDER)),
        ]);
        statements.push(counted(address.tally.plus(8 * TALLY.fallbacks), result.admissible.not(), stays!));
      }
      const visitsAll = !isListed && !nearSolid;
      if (visitsAll && axis === 0) statements.push(...result.flux.flatMap((_, k) => fetchAhead(layout, address, k)));
      return { loop: visitsAll ? "doubles" : { list: address.list }, carry: address.carry, statements };
    },
  );
}

function smoothNearSolidKernel(layout: Layout, formulas: Formulas, axis: number, kind: "central" | "damped"): Kernel {
  return kernel(`${kind}NearSolid${axis}`, ["state", "start", "list", "faces", "marks"], (address) => {
    const coefficients = coefficientsOf(layout.shape.order);
    const [view, start] = [address.state, address.start].map((state) =>
      new FaceView(layout, formulas, axis, state, true)
    );
    const point = view.computedPoints();
    const flux = view.cell(0).map((_, k) => {
      const central = centralFlux(coefficients, (index) => point(index).flux(0)[k]);
      if (kind === "central") return central;
      return central.sub(viscousFlux(coefficients, (index) => start.cell(index)[k], parameter("viscosity", axis)));
    });
    const near = new FlagRow(address.marks).at(0).has(NEAR_SOLID);
    return { loop: { list: address.list }, statements: view.store(address.faces, flux, near) };
  });
}

/** Overwrites the faces of the cells that a repair has made first order. */
function firstOrderKernel(layout: Layout, formulas: Formulas, axis: number): Kernel {
  return kernel(`firstOrder${axis}`, ["state", "flags", "faces"], ({ state, flags, faces }) => {
    const view = new FaceView(layout, formulas, axis, state, layout.shape.hasSolids);
    const [left, right] = sidesOf(formulas, [0, 1].map((side) => view.cell(side)));
    const flagsOf = view.flags(flags);
    const demoted = flagsOf(0).or(flagsOf(1)).has(FIRST_ORDER);
    return { loop: "doubles", statements: view.store(faces, centralUpwindFlux(left, right), demoted) };
  });
}

/**
 * Only what pushes on a wall passes it. A mirror image sees to that by itself, but a wall that continues the
 * stratification has none, so its other fluxes are cleared.
 */
function sealKernel({ variables, normals, scratchPitch }: Layout, axis: number): Kernel {
  return kernel(`seal${axis}`, ["faces", "walls"], ({ faces, walls, count }) => {
    const [row, isSealed] = [new DoubleRow(faces), new FlagRow(walls).at(0).has(1).and(before(count))];
    const cleared = [...Array(variables).keys()].filter((k) => !normals[axis].includes(k));
    const statements = cleared.map((k) => row.set(k * scratchPitch, isSealed.select(0, row.at(k * scratchPitch))));
    return { loop: "doubles", statements };
  });
}

/** Those of the faces across one axis, with the formulas as they see them. */
export function limitedKernels(layout: Layout, formulas: Formulas, axis: number): Kernel[] {
  const { method: { limits }, findsCold, shape: { hasSolids, hasGravity } } = layout;
  const kinds = (["limited", "cold"] as const).slice(0, limits === "none" ? 0 : findsCold ? 2 : 1);
  const smoothKinds = hasSolids && limits !== "all" ? ["central", "damped"] as const : [];
  return [
    ...kinds.map((kind) => limitedKernel(layout, formulas, axis, kind, false)),
    ...limits === "none" ? [] : [firstOrderKernel(layout, formulas, axis)],
    ...hasSolids ? kinds.map((kind) => limitedKernel(layout, formulas, axis, kind, true)) : [],
    ...smoothKinds.map((kind) => smoothNearSolidKernel(layout, formulas, axis, kind)),
    ...hasGravity ? [sealKernel(layout, axis)] : [],
  ];
}
