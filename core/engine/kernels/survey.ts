/** Kernels that look at the state once in each step: wave speeds, regions, and which faces are limited. */
import { primitives } from "../../euler/gas.ts";
import {
  inStrongShock,
  isCold,
  lohner,
  type Patch,
  smoothed,
  velocityBendSquared,
  velocityJumps,
} from "../../schemes/indicator.ts";
import { COLD, COLD_FACE, CONTACT, GUARDED, LIMITED_FACE, REGION, ROUGH, STEEP, STRONG_SHOCK } from "../flags.ts";
import { DoubleRow, FlagRow, fold, type Int } from "../graph/kernel.ts";
import { allOf, anyOf, bytes, max, min, once } from "../graph/vec.ts";
import { type Layout, SURVEY, TALLY } from "../layout.ts";
import { kernel } from "../wasm/emit.ts";
import { parameter, ringRows, stateAt } from "./rows.ts";

export interface SurveyKernels {
  primitives(state: number, survey: number, row: number, tally: number, count: number): void;
  bends(state: number, survey: number, row: number, count: number): void;
  regions(flags: number, survey: number, row: number, count: number): void;
  faceMarks(flags: number, marks: number, count: number): void;
}

function surveyRows(layout: Layout, survey: Int, row: Int) {
  const rows = ringRows(layout.surveyRing, survey, row);
  return { patch: (array: number): Patch => once((i, j) => rows(j).at(array, i)), set: rows(0).set };
}

function primitivesKernel(layout: Layout): string {
  return kernel("primitives", ["state", "survey", "row", "tally"], ({ state, survey, row, tally }) => {
    const { pressure, soundSquared, velocity } = primitives(stateAt(layout, state)(0), parameter("gamma"));
    const { set } = surveyRows(layout, survey, row);
    const sound = soundSquared.sqrt();
    // Padding beyond the ghost cells is zero and gives NaN, which min and max ignore.
    const extremes = velocity.flatMap((u, axis) => [
      fold(tally.plus(8 * TALLY.fastest[axis]), (most) => max(most, u.abs().add(sound))),
      fold(tally.plus(8 * TALLY.highestVelocity[axis]), (most) => max(most, u)),
      fold(tally.plus(8 * TALLY.lowestVelocity[axis]), (least) => min(least, u)),
    ]);
    if (layout.shape.hasGravity) extremes.push(fold(tally.plus(8 * TALLY.fastestSound), (most) => max(most, sound)));
    const stores = [
      set(SURVEY.pressure, pressure),
      set(SURVEY.soundSquared, soundSquared),
      ...velocity.map((u, axis) => set(SURVEY.velocity[axis], u)),
    ];
    return { loop: "pairs", statements: [...stores, ...extremes] };
  });
}

function bendsKernel(layout: Layout): string {
  return kernel("bends", ["state", "survey", "row"], ({ state, survey, row }) => {
    const { patch, set } = surveyRows(layout, survey, row);
    const density = new DoubleRow(state);
    return {
      loop: "pairs",
      statements: [
        set(SURVEY.densityBend, lohner(once((i, j) => density.at(j * layout.pitch + i)), layout.axes)),
        set(SURVEY.pressureBend, lohner(patch(SURVEY.pressure), layout.axes)),
      ],
    };
  });
}

function regionsKernel(layout: Layout): string {
  return kernel("regions", ["flags", "survey", "row"], ({ flags, survey, row }) => {
    const { axes, shape } = layout;
    const { patch } = surveyRows(layout, survey, row);
    const shocks = axes.length === 1
      ? []
      : axes.map((axis) => inStrongShock(patch(SURVEY.pressure), axis).flag(STRONG_SHOCK[axis]));
    const density = smoothed(patch(SURVEY.densityBend), axes);
    const pressure = smoothed(patch(SURVEY.pressureBend), axes);
    const [smooth, evenPressure] = [density.atMost(parameter("c1")), pressure.below(parameter("c2"))];
    const level = parameter("guardLevel");
    const velocity = axes.map((axis) => patch(SURVEY.velocity[axis]));
    const soundSquared = patch(SURVEY.soundSquared)(0, 0);
    const [bend, range] = [velocityBendSquared(velocity), parameter("velocityRange")];
    const jumps = velocityJumps(bend, soundSquared, range, level);
    const cold = isCold(bend, soundSquared, range);
    // A cold cell has no jump in velocity, though a smooth wave may bend by more than its tiny sound speed.
    const steep = max(density, pressure).above(level).or(jumps.and(smooth).unless(cold));
    const region = shape.method === "ldcu"
      ? [bytes(ROUGH)]
      : [evenPressure.flag(CONTACT).or(bytes(ROUGH).unless(evenPressure)).unless(smooth), steep.flag(STEEP)];
    return { loop: "pairs", statements: [new FlagRow(flags).set(0, anyOf([...region, ...shocks, cold.flag(COLD)]))] };
  });
}

/** For each cell: whether its lower face on each axis is limited, whether such a face is cold, and whether the guard limits any of its faces. */
function faceMarksKernel(layout: Layout): string {
  return kernel("faceMarks", ["flags", "marks"], ({ flags, marks }) => {
    const row = new FlagRow(flags);
    const here = row.at(0);
    const alongAxes = layout.axes.map((axis) => {
      const cell = (k: number) => row.at(k * layout.stride(axis));
      const stencil = anyOf(Array.from({ length: 2 * layout.reach }, (_, k) => cell(k - layout.reach)));
      const limited = here.or(cell(-1)).has(REGION).or(stencil.has(STEEP));
      const guarded = stencil.or(cell(layout.reach)).has(STEEP).unless(here.has(REGION));
      const cold = allOf([-2, -1, 0, 1].map(cell)).has(COLD).and(limited).flag(COLD_FACE[axis]);
      return anyOf([limited.flag(LIMITED_FACE[axis]), guarded.flag(GUARDED), cold]);
    });
    return { loop: "bytes", statements: [new FlagRow(marks).set(0, anyOf([here.flag(REGION), ...alongAxes]))] };
  });
}

export function surveyKernels(layout: Layout): string[] {
  return [primitivesKernel, bendsKernel, regionsKernel, faceMarksKernel].map((build) => build(layout));
}
