/** Kernels that look at the state once in each step: wave speeds, regions, and which faces are limited. */
import { before, DoubleRow, FlagRow, type Kernel, kernel, largest } from "../../graph/kernel.ts";
import { allOf, anyOf, type Bits, type Flags, flags as constantFlags, ifAny, once, type Vec } from "../../graph/vec.ts";
import { type Formulas, type Levels, topSpeed } from "../../laws/formulas.ts";
import { namesOf, turnOf } from "../../laws/vocabulary.ts";
import { plainRegions, roughness, type Size, smoothed } from "../../schemes/indicator.ts";
import { gaugeAlong, plainRegionsAlong } from "../../schemes/methods/sharp.ts";
import { splitSpeeds } from "../../schemes/methods/split.ts";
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
import { readingsOf } from "../footprint.ts";
import { type Layout, TALLY } from "../layout.ts";
import { chooseFlags, reflectedFlags } from "./reflection.ts";
import { across, along, parameter, placeAt, ringRows, stateAt } from "./rows.ts";
import { roughnessArray, Surroundings } from "./surroundings.ts";

export interface SurveyKernels {
  primitives(state: number, survey: number, row: number, tally: number, terms: number, count: number): void;
  bends(state: number, survey: number, row: number, count: number): void;
  regions(state: number, flags: number, survey: number, row: number, carry: number, count: number): void;
  faceMarks(flags: number, marks: number, count: number): void;
}

/** Stores the readings that the state does not hold, and finds the extreme speeds. */
function primitivesKernel(layout: Layout, byAxis: Formulas[]): Kernel {
  return kernel(
    "primitives",
    ["state", "survey", "row", "tally", "terms"],
    ({ state, survey, row, tally, terms, count }) => {
      const { axes, shape: { law, hasGravity } } = layout;
      const [formulas] = byAxis, point = formulas.atState(stateAt(layout, state)(0)), { medium } = point;
      const { set } = ringRows(layout.surveyRing, survey, row)(0);
      const extreme = (entry: number, value: Vec) => largest(tally.plus(8 * entry), value);
      const inside = (value: Vec) => before(count).select(value, NaN);
      const extremes = axes.flatMap((axis) => {
        if (!medium) return [extreme(TALLY.fastest[axis], inside(topSpeed(point, axis)))];
        // One mask serves all three.
        const velocity = medium.velocity.map(inside);
        return [
          extreme(TALLY.fastest[axis], topSpeed({ ...point, medium: { ...medium, velocity } }, axis)),
          extreme(TALLY.highestVelocity[axis], velocity[axis]),
          extreme(TALLY.highestBackwards[axis], velocity[axis].neg()),
        ];
      });
      if (hasGravity) extremes.push(extreme(TALLY.fastestSound, inside(medium!.sound)));
      const waveSpeeds = layout.waveSpeeds === 0 ? [] : byAxis.flatMap((own, axis) => {
        const turned = own.atState(turnOf(law.conserved, axes.length, axis).map((k) => point.state[k]));
        return splitSpeeds(turned, own, layout.shape);
      });
      extremes.push(...waveSpeeds.map((speed, k) => extreme(TALLY.waveSpeeds + k, inside(speed))));
      if (formulas.source) {
        extremes.push(extreme(TALLY.sourceRate, inside(formulas.source.rate(point, placeAt(layout, terms)))));
      }
      const [readings, names] = [readingsOf(formulas, point), namesOf(law.readings, axes.length)];
      layout.ranged.map((name) => inside(readings[names.indexOf(name)])).forEach((value, k) =>
        extremes.push(extreme(layout.extremes + 2 * k, value), extreme(layout.extremes + 2 * k + 1, value.neg()))
      );
      const stores = names.map((name) => law.readingHomes[name])
        .flatMap((home, k) => "array" in home ? [set(home.array, readings[k])] : []);
      return { loop: "doubles", statements: [...stores, ...extremes] };
    },
  );
}

function sizeOf({ shape: { law: { signed } } }: Layout, watched: string): Size {
  return signed.includes(watched) ? parameter("sizes", signed.indexOf(watched)) : undefined;
}

function bendsKernel(layout: Layout, formulas: Formulas): Kernel {
  return kernel("bends", ["state", "survey", "row"], ({ state, survey, row }) => {
    const { axes, shape: { law, indicator } } = layout;
    const { reading } = new Surroundings(layout, formulas, state, survey, row);
    const { set } = ringRows(layout.surveyRing, survey, row)(0);
    const indicators = axes.map((axis) => across(axis, indicator));
    const statements = law.watched.map((name) =>
      set(roughnessArray(layout, name), roughness(reading(name), axes, indicators, sizeOf(layout, name)))
    );
    return { loop: "doubles", statements };
  });
}

function levels(): Levels {
  const [c1, c2, guard, velocityRange] = (["c1", "c2", "guardLevel", "velocityRange"] as const).map((name) =>
    parameter(name)
  );
  return { c1, c2, guard, velocityRange };
}

function regionFlags(rough: Bits, contact?: Bits): Flags {
  return contact ? contact.flag(CONTACT).or(rough.unless(contact).flag(ROUGH)) : rough.flag(ROUGH);
}

function adaptiveFlags({ axes, shape }: Layout, { sensors }: Formulas, around: Surroundings): Flags[] {
  const indicatorOf = (watched: string) => smoothed(around.roughness(watched), axes);
  const { rough, contact, steep } = sensors?.regions(around.reading, indicatorOf, levels()) ??
    plainRegions(shape.law.watched.map(indicatorOf), levels());
  return [regionFlags(rough, contact), steep.flag(STEEP)];
}

function sharpFlags(layout: Layout, { sensors }: Formulas, { reading }: Surroundings): Flags[] {
  const { axes, shape } = layout, never = constantFlags(0).has(ROUGH);
  const regions = axes.map((axis) => gaugeAlong(axis, across(axis, shape.indicator))).map((gauge) => ({
    contact: never,
    ...sensors?.regionsAlong(reading, gauge, levels()) ??
      plainRegionsAlong(shape.law.watched.map((name) => [reading(name), sizeOf(layout, name)]), gauge, levels()),
  }));
  const [rough, contact, suspect] = (["rough", "contact", "suspect"] as const).map((name) =>
    anyOf(regions.map((each) => each[name]))
  );
  const inShock = sensors ? anyOf(axes.map((axis) => sensors.inStrongShock(reading, axis))) : never;
  // The faces along a strong shock are limited too, or its rows would drift apart.
  const limits = regions.map((own) => anyOf([own.rough, own.contact, inShock]));
  const exceptions = regions.map((own, axis) =>
    contact.unless(own.contact).or(rough.unless(limits[axis])).flag(NOT_ALONG[axis])
  );
  const found = anyOf([regionFlags(rough, contact), contact.and(allOf(limits)).flag(ROUGH), ...exceptions]);
  const slowShocks = sensors ? axes.map((axis) => sensors.inSlowShock(reading, axis)) : [];
  return [
    ifAny(suspect, found, constantFlags(0)),
    ...slowShocks.map((each) => ifAny(each.suspect, each.found.flag(SLOW_SHOCK), constantFlags(0))),
  ];
}

function regionsKernel(layout: Layout, formulas: Formulas): Kernel {
  return kernel("regions", ["state", "flags", "survey", "row", "carry"], ({ state, flags, survey, row, carry }) => {
    const { axes, shape, method, findsCold } = layout, { sensors } = formulas;
    const around = new Surroundings(layout, formulas, state, survey, row);
    const byIndicator = shape.method === "sharp" ? sharpFlags : adaptiveFlags;
    const found = [
      ...method.limits === "all" ? [constantFlags(ROUGH)] : byIndicator(layout, formulas, around),
      ...sensors && axes.length > 1
        ? axes.map((axis) => sensors.inStrongShock(around.reading, axis).flag(STRONG_SHOCK[axis]))
        : [],
      ...findsCold ? [sensors!.isCold(around.reading, levels()).flag(COLD)] : [],
    ];
    const own = shape.hasSolids ? around.isSolid(0, 0).not().flag(255).and(anyOf(found)) : anyOf(found);
    // The row that `primitives` reads next.
    const hints = Array.from(
      { length: axes.length > 1 ? layout.variables : 0 },
      (_, k) => new DoubleRow(state).prefetch(layout.border + 1, k),
    );
    // Only that of `sharp` is long.
    return {
      loop: "doubles",
      carry: shape.method === "sharp" ? carry : undefined,
      statements: [...hints, new FlagRow(flags).set(own)],
    };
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

/** `byAxis` are the formulas as the faces across each axis see them. */
export function surveyKernels(layout: Layout, byAxis: Formulas[]): Kernel[] {
  const bends = layout.shape.method === "adaptive" ? [bendsKernel] : [];
  const others = [...bends, regionsKernel, faceMarksKernel].map((build) => build(layout, byAxis[0]));
  return [primitivesKernel(layout, byAxis), ...others];
}
