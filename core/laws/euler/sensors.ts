/** How the gas's cells are sorted (docs/method.md, "Finding rough cells", and docs/schemes.md, "The sharp scheme"). */
import { bend, lineThrough, neighbours, type Patch } from "../../graph/patch.ts";
import { anyOf, type Bits, dot, max, min, rangeOf, sum, type Vec } from "../../graph/vec.ts";
import type { Around, Finding, Gauge, Levels, Regions, Sensors } from "../formulas.ts";
import { namesOf, type Quantity } from "../vocabulary.ts";
import type { GasPoint } from "./gas.ts";

export const GAS_READINGS: Quantity[] = [
  { name: "rho" },
  { name: "p" },
  { name: "soundSquared" },
  { name: "velocity", components: ["u", "v"] },
];

/** A pressure ratio across a cell above which the cell lies in a strong shock. */
const STRONG_SHOCK = 5;

/** A cold cell's sound speed, and the bend of its velocity, stay below these shares of the range of velocities. */
const COLD_SOUND = 1 / 7;
const COLD_BEND = 0.02;

/** A weak contact whose flags come and go rings, so far smaller ripples count than for roughness. */
const CONTACT_FILTER = 1e-4;
/** At a contact the relative range of the pressure is under this share of the density's. */
const EVEN_PRESSURE = 0.1;
/** The pressure's truncation error is that of the kinetic energy. So its scale includes this share of ρ (range of velocities)². */
const KINETIC_SHARE = 0.1;
/** Across a cell in a shock, the velocity falls by more than this share of the sound speed. */
const SHOCK_FALL = 0.2;
/** A shock is slow below this share of the fastest wave's speed. A weak one rings less, and loses more by being smeared. */
const SLOW = { strong: 0.4, weak: 0.2 };

interface Surroundings {
  density: Patch;
  pressure: Patch;
  velocity: Patch[];
  soundSquared: Patch;
}

/** The largest second difference of the velocity vector along an axis, squared. */
function velocityBendSquared(velocity: Patch[]): Vec {
  const alongAxes = velocity.map((_, axis) => sum(velocity.map((component) => bend(component, axis).square())));
  return max(alongAxes[0], ...alongAxes.slice(1));
}

/**
 * Whether the velocity bends by more than `level` of its scale, which density and pressure need not show.
 * The scale is the widest range of velocities so far, so that a weak jump counts where it is all there is. It is held
 * between a ten-thousandth of the sound speed, below which all is noise, and the sound speed.
 */
function velocityJumps(bendSquared: Vec, soundSquared: Vec, range: Vec, level: Vec): Bits {
  const scaleSquared = max(min(soundSquared, range.square()), soundSquared.mul(1e-8));
  return bendSquared.above(scaleSquared.mul(level.square()));
}

function inStrongShock(pressure: Patch, axis: number): Bits {
  const [low, high] = neighbours(pressure, axis);
  return max(low, high).above(min(low, high).mul(STRONG_SHOCK));
}

/** Whether the gas moves far faster than its sound, and smoothly. At a jump the characteristic variables do better. */
function isCold(bendSquared: Vec, soundSquared: Vec, range: Vec): Bits {
  const rangeSquared = range.square();
  return soundSquared.below(rangeSquared.mul(COLD_SOUND ** 2)).and(bendSquared.below(rangeSquared.mul(COLD_BEND ** 2)));
}

/**
 * For `sharp`, from the velocities on a face's two sides. The range is the widest so far, and says little late in a blast.
 * The speed alone would make any flow cold in a fast frame.
 */
export function isColdFace(velocities: Vec[][], soundSquared: Vec, range: Vec): Bits {
  const [left, right] = velocities.map((velocity) => dot(velocity, velocity));
  return soundSquared.below(min(range.square(), max(left, right)).mul(COLD_SOUND ** 2));
}

/** Such a shock sheds ripples under a reconstruction of high order, and in 2-D its rows drift apart. */
function inSlowShock({ density, pressure, velocity, soundSquared }: Surroundings, axis: number): Finding {
  const [before, after] = neighbours(velocity[axis], axis), fall = before.sub(after);
  const falls = (share: number) => fall.mul(fall.abs()).above(min(...neighbours(soundSquared, axis)).mul(share ** 2));
  // The cells next to this one may lie inside the shock, where the momentum has a spike.
  const [low, high] = [0, 4].map((k) => {
    const [rho, u, squared] = [density, velocity[axis], soundSquared].map((q) => lineThrough(q, axis, 5)[k]);
    return { rho, u, c: squared.sqrt() };
  });
  // Sound runs into it from both sides. That tells it from the steep back of a blast's shell.
  const meets = (fromLow: Vec, fromHigh: Vec) => fromLow.above(0).and(fromHigh.below(0));
  const sonic = meets(low.u.sub(low.c), high.u.sub(high.c)).or(meets(low.u.add(low.c), high.u.add(high.c)));
  const fastest = max(low.u.abs().add(low.c), high.u.abs().add(high.c));
  const share = inStrongShock(pressure, axis).and(falls(1)).select(SLOW.strong, SLOW.weak);
  // By Rankine and Hugoniot, its speed is the jump in momentum over that in density.
  const [momentumJump, densityJump] = [high.rho.mul(high.u).sub(low.rho.mul(low.u)), high.rho.sub(low.rho)];
  const slow = momentumJump.abs().below(densityJump.abs().mul(fastest).mul(share));
  const suspect = falls(SHOCK_FALL);
  return { found: suspect.and(sonic).and(slow), suspect };
}

function regions(
  { velocity, soundSquared }: Surroundings,
  roughness: (watched: string) => Vec,
  { c1, c2, guard, velocityRange: range }: Levels,
): Regions & { steep: Bits } {
  const [density, pressure] = [roughness("rho"), roughness("p")];
  const [smooth, evenPressure] = [density.atMost(c1), pressure.below(c2)];
  const [bend, squared] = [velocityBendSquared(velocity), soundSquared(0, 0)];
  // A cold cell has no jump in velocity, though a smooth wave may bend by more than its tiny sound speed.
  const jumps = velocityJumps(bend, squared, range, guard).and(smooth).unless(isCold(bend, squared, range));
  // The pressure counts too: a jump in it alone, as a blast starts with, would go negative under the quasi-linear flux.
  const steep = max(density, pressure).above(guard).or(jumps);
  return { rough: smooth.not(), contact: evenPressure.unless(smooth), steep };
}

function regionsAlong(
  { density, pressure, velocity, soundSquared }: Surroundings,
  { line, ofPositive, ofSigned }: Gauge,
  { c1, c2, velocityRange }: Levels,
): Regions & { suspect: Bits } {
  const sound = soundSquared(0, 0).sqrt();
  const lift = density(0, 0).mul(velocityRange.square().mul(KINETIC_SHARE));
  const rough = [
    ofPositive(density, c1),
    ofPositive(pressure, c1, { lift }),
    ...velocity.map((q) => ofSigned(q, sound, c1)),
  ];
  const jump = ofPositive(density, c2, { filter: CONTACT_FILTER });
  const evenPressure = rangeOf(line(pressure)).mul(density(0, 0))
    .below(rangeOf(line(density)).mul(pressure(0, 0)).mul(EVEN_PRESSURE));
  return {
    rough: anyOf(rough.map(({ found }) => found)),
    contact: jump.found.and(evenPressure),
    suspect: anyOf([...rough, jump].map(({ suspect }) => suspect)),
  };
}

export function gasSensors(dimensions: number): Sensors<GasPoint> {
  const gasIn = (around: Around): Surroundings => {
    const [density, pressure, soundSquared, ...velocity] = namesOf(GAS_READINGS, dimensions).map(around);
    return { density, pressure, soundSquared, velocity };
  };
  return {
    read: ({ density, pressure, soundSquared, velocity }) => [density, pressure, soundSquared, ...velocity],
    regions: (around, roughness, levels) => regions(gasIn(around), roughness, levels),
    regionsAlong: (around, gauge, levels) => regionsAlong(gasIn(around), gauge, levels),
    inStrongShock: (around, axis) => inStrongShock(gasIn(around).pressure, axis),
    inSlowShock: (around, axis) => inSlowShock(gasIn(around), axis),
    isCold(around, { velocityRange }) {
      const { velocity, soundSquared } = gasIn(around);
      return isCold(velocityBendSquared(velocity), soundSquared(0, 0), velocityRange);
    },
  };
}
