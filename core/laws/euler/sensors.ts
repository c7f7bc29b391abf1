/** How the gas's cells are sorted (docs/method.md, "Finding rough cells", and docs/schemes.md, "The sharp scheme"). */
import { bend, lineThrough, neighbours, type Patch } from "../../graph/patch.ts";
import { anyOf, type Bits, max, min, rangeOf, sum, type Vec } from "../../graph/vec.ts";
import type { Around, Gauge, Levels, Regions, Sensors } from "../formulas.ts";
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
/** A shock is slow below this share of the fastest wave's speed. */
const SLOW = 0.4;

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

/** Such a shock sheds ripples under a reconstruction of high order, and in 2-D its rows drift apart. */
function inSlowShock({ density, pressure, velocity, soundSquared }: Surroundings, axis: number): Bits {
  const [low, high] = [0, 2].map((k) => {
    const [rho, u, squared] = [density, velocity[axis], soundSquared].map((q) => lineThrough(q, axis, 3)[k]);
    return { rho, u, c: squared.sqrt() };
  });
  const fastest = max(low.u.abs().add(low.c), high.u.abs().add(high.c));
  // By Rankine and Hugoniot, its speed is the jump in momentum over that in density.
  const [momentumJump, densityJump] = [high.rho.mul(high.u).sub(low.rho.mul(low.u)), high.rho.sub(low.rho)];
  const slow = momentumJump.abs().below(densityJump.abs().mul(fastest).mul(SLOW));
  return inStrongShock(pressure, axis).and(low.u.sub(high.u).above(min(low.c, high.c))).and(slow);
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
  const steep = max(density, pressure).above(guard).or(jumps);
  return { rough: smooth.not(), contact: evenPressure.unless(smooth), steep };
}

function regionsAlong(
  { density, pressure, velocity, soundSquared }: Surroundings,
  { line, ofPositive, ofSigned }: Gauge,
  { c1, c2 }: Levels,
): Regions & { suspect: Bits } {
  const sound = soundSquared(0, 0).sqrt();
  const rough = [ofPositive(density, c1), ofPositive(pressure, c1), ...velocity.map((q) => ofSigned(q, sound, c1))];
  const jump = ofPositive(density, c2, CONTACT_FILTER);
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
