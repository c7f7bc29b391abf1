/** Kernels that look at the state once in each step: wave speeds, regions, and which faces are limited. */
import { before, FlagRow, type Kernel, kernel, largest } from "../../graph/kernel.ts";
import {
  allOf,
  anyOf,
  type Bits,
  type Flags,
  flags as constantFlags,
  ifAny,
  max,
  once,
  type Vec,
} from "../../graph/vec.ts";
import { primitives } from "../../laws/euler/gas.ts";
import {
  inStrongShock,
  isCold,
  type Patch,
  roughness,
  smoothed,
  velocityBendSquared,
  velocityJumps,
} from "../../schemes/indicator.ts";
import { inSlowShock, sharpRegion } from "../../schemes/methods/sharp.ts";
import {
  COLD,
  COLD_FACE,
  CONTACT,
  GUARDED,
  LIMITED_FACE,
  NEAR_SOLID,
  NOT_ALONG,
  REGION,
  ROUGH,
  SLOW_SHOCK,
  STEEP,
  STRONG_SHOCK,
} from "../flags.ts";
import { type Layout, SURVEY, TALLY } from "../layout.ts";
import { chooseFlags, isSolid, reflectedFlags } from "./reflection.ts";
import { along, parameter, ringRows, stateAt } from "./rows.ts";
import { type Arrays, DENSITY, surroundings } from "./surroundings.ts";

export interface SurveyKernels {
  primitives(state: number, survey: number, row: number, tally: number, count: number): void;
  bends(state: number, survey: number, row: number, count: number): void;
  regions(state: number, flags: number, survey: number, row: number, count: number): void;
  faceMarks(flags: number, marks: number, count: number): void;
}

function primitivesKernel(layout: Layout): Kernel {
  return kernel("primitives", ["state", "survey", "row", "tally"], ({ state, survey, row, tally, count }) => {
    const { pressure, soundSquared, velocity } = primitives(stateAt(layout, state)(0), parameter("gamma"));
    const { set } = ringRows(layout.surveyRing, survey, row)(0);
    const sound = soundSquared.sqrt();
    const extreme = (entry: number, value: Vec) => largest(tally.plus(8 * entry), value);
    const inside = (value: Vec) => before(count).select(value, NaN);
    const extremes = velocity.map(inside).flatMap((u, axis) => [
      extreme(TALLY.fastest[axis], u.abs().add(sound)),
      extreme(TALLY.highestVelocity[axis], u),
      extreme(TALLY.highestBackwards[axis], u.neg()),
    ]);
    if (layout.shape.hasGravity) extremes.push(extreme(TALLY.fastestSound, inside(sound)));
    const stores = [
      set(SURVEY.pressure, pressure),
      set(SURVEY.soundSquared, soundSquared),
      ...velocity.map((u, axis) => set(SURVEY.velocity[axis], u)),
    ];
    return { loop: "doubles", statements: [...stores, ...extremes] };
  });
}

function bendsKernel(layout: Layout): Kernel {
  return kernel("bends", ["state", "survey", "row"], ({ state, survey, row }) => {
    const patch = surroundings(layout, state, survey, row), { set } = ringRows(layout.surveyRing, survey, row)(0);
    const bend = (q: Patch) => roughness(q, layout.axes, layout.shape.indicator);
    return {
      loop: "doubles",
      statements: [
        set(SURVEY.densityBend, bend(patch(DENSITY))),
        set(SURVEY.pressureBend, bend(patch(SURVEY.pressure))),
      ],
    };
  });
}

function motionOf({ axes }: Layout, patch: Arrays) {
  const velocity = axes.map((axis) => patch(SURVEY.velocity[axis]));
  const soundSquared = patch(SURVEY.soundSquared)(0, 0);
  const [bend, range] = [velocityBendSquared(velocity), parameter("velocityRange")];
  return { velocity, soundSquared, bend, range, cold: isCold(bend, soundSquared, range) };
}

type Motion = ReturnType<typeof motionOf>;

function regionFlags(rough: Bits, contact: Bits): Flags {
  return contact.flag(CONTACT).or(rough.unless(contact).flag(ROUGH));
}

function adaptiveFlags({ axes }: Layout, patch: Arrays, { bend, soundSquared, range, cold }: Motion): Flags[] {
  const density = smoothed(patch(SURVEY.densityBend), axes);
  const pressure = smoothed(patch(SURVEY.pressureBend), axes);
  const [smooth, evenPressure] = [density.atMost(parameter("c1")), pressure.below(parameter("c2"))];
  const level = parameter("guardLevel");
  const jumps = velocityJumps(bend, soundSquared, range, level);
  // A cold cell has no jump in velocity, though a smooth wave may bend by more than its tiny sound speed.
  const steep = max(density, pressure).above(level).or(jumps.and(smooth).unless(cold));
  return [regionFlags(smooth.not(), evenPressure.unless(smooth)), steep.flag(STEEP)];
}

function sharpFlags({ axes, shape }: Layout, patch: Arrays, { velocity }: Motion): Flags[] {
  const [density, pressure, soundSquared] = [DENSITY, SURVEY.pressure, SURVEY.soundSquared].map((array) =>
    patch(array)
  );
  const gas = { density, pressure, velocity, soundSquared };
  const levels = { c1: parameter("c1"), c2: parameter("c2"), indicator: shape.indicator };
  const regions = axes.map((axis) => sharpRegion(gas, axis, levels));
  const [rough, contact, suspect] = (["rough", "contact", "suspect"] as const).map((name) =>
    anyOf(regions.map((each) => each[name]))
  );
  const inShock = anyOf(axes.map((axis) => inStrongShock(gas.pressure, axis)));
  // The faces along a strong shock are limited too, or its rows would drift apart.
  const limits = regions.map((own) => anyOf([own.rough, own.contact, inShock]));
  const exceptions = regions.map((own, axis) =>
    contact.unless(own.contact).or(rough.unless(limits[axis])).flag(NOT_ALONG[axis])
  );
  const found = anyOf([regionFlags(rough, contact), contact.and(allOf(limits)).flag(ROUGH), ...exceptions]);
  return [
    ifAny(suspect, found, constantFlags(0)),
    ifAny(inShock, anyOf(axes.map((axis) => inSlowShock(gas, axis))).flag(SLOW_SHOCK), constantFlags(0)),
  ];
}

function regionsKernel(layout: Layout): Kernel {
  return kernel("regions", ["state", "flags", "survey", "row"], ({ state, flags, survey, row }) => {
    const { axes, shape, method } = layout;
    const patch = surroundings(layout, state, survey, row);
    const motion = motionOf(layout, patch);
    const byIndicator = shape.method === "sharp" ? sharpFlags : adaptiveFlags;
    const found = [
      ...method.limits === "all" ? [constantFlags(ROUGH)] : byIndicator(layout, patch, motion),
      ...(axes.length === 1 ? [] : axes).map((axis) =>
        inStrongShock(patch(SURVEY.pressure), axis).flag(STRONG_SHOCK[axis])
      ),
      ...method.findsCold ? [motion.cold.flag(COLD)] : [],
    ];
    const own = shape.hasSolids ? isSolid(patch(DENSITY)(0, 0)).not().flag(255).and(anyOf(found)) : anyOf(found);
    return { loop: "doubles", statements: [new FlagRow(flags).set(own)] };
  });
}

/** For a cell, by the flags along one axis: whether its lower face is limited, or cold, and whether the guard limits one of its faces. */
function marksAlong({ shape, method, reach }: Layout, axis: number, cell: (offset: number) => Flags): Flags {
  const nearest = [-2, -1, 0, 1].map(cell);
  if (shape.method === "sharp") {
    const limits = (own: Flags) =>
      own.has(REGION).unless(own.has(NOT_ALONG[axis])).or(own.has(CONTACT).and(own.has(ROUGH)));
    return anyOf(nearest.map(limits)).flag(LIMITED_FACE[axis]);
  }
  const cold = allOf(nearest).has(COLD);
  if (method.limits === "all") return cold.flag(COLD_FACE[axis]);
  const stencil = anyOf(Array.from({ length: 2 * reach }, (_, k) => cell(k - reach)));
  const limited = cell(0).or(cell(-1)).has(REGION).or(stencil.has(STEEP));
  const guarded = stencil.or(cell(reach)).has(STEEP).unless(cell(0).has(REGION));
  return anyOf([
    limited.unless(cold).flag(LIMITED_FACE[axis]),
    guarded.flag(GUARDED),
    cold.and(limited).flag(COLD_FACE[axis]),
  ]);
}

/** The same where there are solids, and whether the face is near one. A face inside a solid has no marks. */
function marksAmongSolids(layout: Layout, axis: number, row: FlagRow): Flags {
  const { stencil, method } = layout;
  const solid = once((index) => row.at(...along(axis, index - 1), 1).has(1));
  const cell = reflectedFlags(once((index) => row.at(...along(axis, index - 1))), solid);
  const near = anyOf(Array.from({ length: 2 * stencil }, (_, k) => solid(k + 1 - stencil))).flag(NEAR_SOLID);
  const found = method.limits === "none" ? near : near.or(marksAlong(layout, axis, (offset) => cell(offset + 1)));
  return found.and(chooseFlags(solid(1), solid(0).not().flag(255 - GUARDED), constantFlags(255)));
}

function faceMarksKernel(layout: Layout): Kernel {
  return kernel("faceMarks", ["flags", "marks"], ({ flags, marks }) => {
    const row = new FlagRow(flags);
    const at = once((i, j) => row.at(i, j));
    const found = layout.axes.map((axis) =>
      layout.shape.hasSolids
        ? marksAmongSolids(layout, axis, row)
        : marksAlong(layout, axis, (k) => at(...along(axis, k)))
    );
    if (layout.method.limits === "some") found.push(regionFlags(at(0, 0).has(ROUGH), at(0, 0).has(CONTACT)));
    return { loop: "bytes", statements: [new FlagRow(marks).set(anyOf(found))] };
  });
}

export function surveyKernels(layout: Layout): Kernel[] {
  const bends = layout.shape.method === "adaptive" ? [bendsKernel] : [];
  return [primitivesKernel, ...bends, regionsKernel, faceMarksKernel].map((build) => build(layout));
}
