/**
 * The facts of the laws that have a density, a velocity and a pressure. They share the gas's states, in units where the
 * density 1 has the sound speed 1, and each law says what such a state is in its own variables.
 */
import { RAREFACTIONS, SHOCKS, SONIC, SUPERSONIC, type Tube as GasTube } from "../jumps.ts";
import type { State } from "../probe.ts";
import {
  type Formula,
  type LawFacts,
  negated,
  PLACE,
  simpleWaveLets,
  term,
  termsOf,
  type Tube,
  type Values,
  type Walls,
  type Wave,
} from "./facts.ts";

export interface Fluid extends Pick<LawFacts, "variables" | "positive" | "constants" | "balances"> {
  /** In a smooth wave the pressure is the density to this power, over the power. */
  power: number;
  /** Otherwise the pressure follows from the density, in a shock too, and a state's own is not used. */
  hasEnergy: boolean;
  /** The components along x and along y of each vector. */
  vectors: [string, string][];
  /** A state in its variables. */
  dress(state: State): Values;
  /** In place of that: for a flow of any shape without walls, and for one in a box. */
  dressOpen?(state: State): Values;
  dressBoxed?(state: State): Values;
  /** The density at which its own first variable is 1. */
  unit?: number;
  /** Of the waves that the pressure drives. */
  sound: string;
  /** The solution of a tube, if the language does not know it. */
  solve?(tube: GasTube): Tube["exact"];
}

export function stateOf<Value extends Formula>(rho: Value, along: Value, across: Value, p: Value): State<Value> {
  return { rho, along, across, p };
}

/** Behind a shock that compresses the unit state by `ratio`: the pressure, the gain in velocity, and the shock's own speed. */
function shockOf({ power, hasEnergy }: Fluid, ratio: number): { p: number; gain: number; speed: number } {
  const rise = hasEnergy ? ((power + 1) * ratio - (power - 1)) / (power + 1 - (power - 1) * ratio) : ratio ** power;
  const gain = Math.sqrt((rise - 1) / power * (1 - 1 / ratio));
  return { p: rise / power, gain, speed: gain * ratio / (ratio - 1) };
}

/** Where a simple wave has added `gain` to the velocity of the unit state. */
function inSimpleWave({ power }: Fluid, gain: string, wind: number, across: number): State {
  const rho = power === 1 ? `exp(${gain})` : `(1 + (${power} - 1) / 2 * ${gain})^(2 / (${power} - 1))`;
  return stateOf<Formula>(rho, `${wind} + ${gain}`, across, `(${rho})^${power} / ${power}`);
}

function soundWave(fluid: Fluid, wind: number): Wave {
  return {
    name: fluid.sound,
    end: 0.12,
    lets: [...simpleWaveLets(0.1, (w) => `${wind} + 1 + (${fluid.power} + 1) / 2 * ${w}`), `let gain = rise(${PLACE})`],
    state: fluid.dress(inSimpleWave(fluid, "gain", wind, 0.5)),
  };
}

function shearWave({ hasEnergy, dress }: Fluid, wind: number): Wave {
  const rho = hasEnergy ? "1 + 0.2 * sin(wave_phase + 1)" : 1;
  return {
    name: "a shear wave",
    end: 0.12,
    lets: [`let wave_phase = 2*pi * (${PLACE} - ${term(wind)} * t)`],
    state: dress(stateOf<Formula>(rho, wind, "0.6 + 0.4 * sin(wave_phase + 2.5)", 1)),
    isShear: true,
  };
}

/** Turns each vector from x to (0.6, −0.8). */
export function slanted({ vectors }: Pick<Fluid, "vectors">, wave: Wave): Wave {
  const terms = termsOf(wave.state);
  const turned = vectors.flatMap(([x, y]) => [
    [x, `0.6 * ${terms[x]} + 0.8 * ${terms[y]}`],
    [y, `-0.8 * ${terms[x]} + 0.6 * ${terms[y]}`],
  ]);
  const name = wave.name.replace(/^an? /, "an oblique ");
  return { ...wave, name, state: { ...wave.state, ...Object.fromEntries(turned) } };
}

function wallsOf(fluid: Fluid): Walls {
  const { power, hasEnergy, dress, dressBoxed = dress } = fluid, { p, gain, speed } = shockOf(fluid, 1.5);
  const moving = dress(stateOf(1, gain, 0.4, 1 / power));
  return {
    rest: dress(stateOf(1.3, 0, 0, 0.7)),
    duct: dressBoxed(stateOf(1.3, 0.6, 0, 0.7)),
    inBox: (rho, u, v, p) => dressBoxed(stateOf(rho, u, v, p)),
    kept: hasEnergy ? ["mass", "energy"] : ["mass"],
    between: {
      name: "a flow between walls",
      end: 0.25,
      lets: [`let gain = clamp(2 / (${power} + 1) * (${PLACE} / t - 1 - ${gain}), -${gain}, 0)`],
      initial: moving,
      exact: [
        { where: `${PLACE} > 1 - ${speed - gain} * t`, state: dress(stateOf(1.5, 0, 0.4, p)) },
        { where: "t == 0", state: moving },
        { state: dress(inSimpleWave(fluid, "gain", gain, 0.4)) },
      ],
    },
  };
}

/** The flux is linear on a density wave, and where the pressure would change with the density, on a shear wave. */
function slowWaveOf({ hasEnergy, unit = 1, dress, dressOpen = dress }: Fluid): LawFacts["slowWave"] {
  // On a lower wave of momentum, the usual ε would hide a wrong measure of smoothness.
  const profile = `profile(${PLACE})`, levelAndHeight = hasEnergy ? "1 + 0.1" : "0.3 + 0.8";
  return {
    noun: hasEnergy ? "a density wave" : "a slow shear wave",
    carrier: hasEnergy ? "rho" : "v",
    isLinear: true,
    isOutrun: true,
    drifting: (wind) => ({
      speed: wind,
      lets: [`let profile(s) = ${levelAndHeight} * sin(2*pi * (s - ${wind} * t) + 1)`],
      state: dressOpen(hasEnergy ? stateOf<Formula>(profile, wind, 0.3, 1) : stateOf<Formula>(unit, wind, profile, 1)),
    }),
  };
}

export function fluidFacts(fluid: Fluid): LawFacts {
  const { variables, positive, constants, balances, power, hasEnergy, vectors, dress, dressOpen = dress } = fluid;
  const tubeOf = (tube: GasTube): Tube => {
    const { name, jump, end, left, right } = tube;
    return { name, jump, end, left: dress(left), right: dress(right), exact: fluid.solve?.({ ...tube, gamma: power }) };
  };
  const { p, gain, speed } = shockOf(fluid, 2), unit = (along: number) => stateOf(1, along, 0.3, 1 / power);
  const standing = { left: stateOf(2, speed / 2, 0.3, p), right: unit(speed) };
  return {
    variables,
    positive,
    constants,
    balances,
    gamma: hasEnergy ? power : undefined,
    turn: (state) => ({ ...state, ...Object.fromEntries(vectors.flatMap(([x, y]) => [[x, state[y]], [y, state[x]]])) }),
    mirror: (state) => ({ ...state, u: negated(state.u) }),
    stream: dressOpen(stateOf(1.3, 2.9, 0.2, 0.7)),
    calm: dressOpen(stateOf(1.3, -0.4, 0.6, 0.7)),
    raised: (share) => dressOpen(stateOf<Formula>(`1 + ${share}`, 0.5, 0.5, `(1 + ${share})^${power} / ${power}`)),
    speed: 1.5,
    blast: [dressOpen(stateOf(2, -0.2, 0, 3)), dressOpen(stateOf(1, 0.5, -0.3, 1))],
    layers: [
      stateOf(0.8, -1.6, 0, 0.7),
      stateOf(1.2, -2.1, 0.5, 1),
      stateOf(3, -0.7, -0.4, 4),
      stateOf(1, 0.3, 0.2, 1),
      stateOf(1, -0.3, 0.6, 1),
    ].map(dress),
    walls: wallsOf(fluid),
    slowWave: slowWaveOf(fluid),
    waves: [soundWave(fluid, 0.4), shearWave(fluid, 0.3)],
    obliqueWaves: [soundWave(fluid, -0.3), shearWave(fluid, -0.5)].map((wave) => slanted(fluid, wave)),
    // With another gamma, so that none can be taken for granted.
    balanced: [SHOCKS, SUPERSONIC].map((tube) => ({ ...tubeOf(tube), ...hasEnergy && { gamma: "5/3" } })),
    tubes: [SONIC, SHOCKS, RAREFACTIONS, SUPERSONIC].map(tubeOf),
    expansion: tubeOf({ name: "an expansion shock", gamma: power, jump: 0.25, end: 0.15, ...standing }),
    inflow: {
      entering: dress(stateOf(2, 2 + gain, 0.3, p)),
      ahead: dress(unit(2)),
      speed: 2 + speed,
      end: `5/12 / ${2 + speed}`,
    },
  };
}

/** Of mass and momentum. */
function inertialBalances(
  density: string,
  { u, v }: Record<string, string>,
  pressure: string,
  isAlongX: boolean,
): ReturnType<Fluid["balances"]> {
  const passing = `${density} * ${isAlongX ? u : v}`;
  return {
    mass: [density, passing],
    momentum_x: [`${density} * ${u}`, `${passing} * ${u}${isAlongX ? ` + ${pressure}` : ""}`],
    momentum_y: [`${density} * ${v}`, `${passing} * ${v}${isAlongX ? "" : ` + ${pressure}`}`],
  };
}

const GRAVITY = 9.81;

export const WATER = fluidFacts({
  variables: ["h", "u", "v"],
  positive: "h",
  constants: "g",
  power: 2,
  hasEnergy: false,
  vectors: [["u", "v"]],
  unit: GRAVITY,
  sound: "a gravity wave",
  dress: ({ rho, along, across }) => ({ h: `${term(rho)} / ${GRAVITY}`, u: along, v: across }),
  balances(state, { coordinate }) {
    const terms = termsOf(state);
    return inertialBalances(terms.h, terms, `${GRAVITY} * ${terms.h}^2 / 2`, coordinate === "x");
  },
});

export const ISOTHERMAL = fluidFacts({
  variables: ["rho", "u", "v"],
  positive: "rho",
  constants: "sound speed",
  power: 1,
  hasEnergy: false,
  vectors: [["u", "v"]],
  sound: "a sound wave",
  dress: ({ rho, along, across }) => ({ rho, u: along, v: across }),
  balances(state, { coordinate }) {
    const terms = termsOf(state);
    return inertialBalances(terms.rho, terms, terms.rho, coordinate === "x");
  },
});

export const EULER = fluidFacts({
  variables: ["rho", "u", "v", "p"],
  positive: "rho or p",
  constants: "gamma",
  power: 1.4,
  hasEnergy: true,
  vectors: [["u", "v"]],
  sound: "a sound wave",
  dress: ({ rho, along, across, p }) => ({ rho, u: along, v: across, p }),
  balances(state, { coordinate, along }) {
    const terms = termsOf(state), { rho, u, v, p } = terms;
    const energy = `${p} / (gamma - 1) + ${rho} * (${u}^2 + ${v}^2) / 2`;
    return {
      ...inertialBalances(rho, terms, p, coordinate === "x"),
      energy: [energy, `(${energy} + ${p}) * ${terms[along]}`],
    };
  },
});
