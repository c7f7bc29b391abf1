/** The facts of the laws of one variable. */
import { type Formula, type LawFacts, negated, PLACE, simpleWaveLets, term, type Tube, type Wave } from "./facts.ts";

type Curve = (u: string) => Formula;
type Sides = [left: number, right: number];

interface Scalar extends Pick<LawFacts, "turn" | "mirror" | "mirroredLaw" | "constants"> {
  /** Along x and along y, and their derivatives. */
  fluxes: [Curve, Curve];
  slopes: [Curve, Curve];
  /** Of a smooth wave that runs to the right at a speed near 1. */
  mean: number;
  height: number;
  /** By their names. The first runs to the right on both sides. None crosses a change of convexity. */
  shocks: Record<string, Sides>;
  fans?: Record<string, Sides>;
  expansion?: Sides;
  compound?: Sides;
}

function tubeOf(name: string, [left, right]: Sides, end: Formula): Tube {
  return { name, jump: 0.5, end, left: { u: left }, right: { u: right } };
}

function scalarFacts(scalar: Scalar): LawFacts {
  const { fluxes, slopes, mean, height, shocks, fans = {}, expansion, compound } = scalar, isLinear = !expansion;
  // Without its sign, which the mirrored law may turn.
  const speedOf = ([left, right]: Sides) =>
    `abs((${fluxes[0](term(left))} - ${term(fluxes[0](term(right)))}) / (${left} - ${term(right)}))`;
  // A lone shock's error depends on its place in its cell. After a sixth of the tube, that is the same on every mesh.
  const endOf = (sides: Sides) => `1/6 / ${speedOf(sides)}`;
  const jumps = Object.entries(shocks).map(([name, sides]) => tubeOf(name, sides, endOf(sides)));
  const opening = Object.entries(fans).map(([name, sides]) => tubeOf(name, sides, 0.15));
  const [first] = Object.values(shocks), all = [...Object.values(shocks), ...Object.values(fans)];
  const letsAt = (slope: Curve) => simpleWaveLets(height, (w) => slope(`(${mean} + ${w})`));
  const waveAt = (name: string, slope: Curve): Wave => ({
    name,
    end: 0.12,
    lets: letsAt(slope),
    state: { u: `${mean} + rise(${PLACE})` },
  });
  return {
    variables: ["u"],
    constants: scalar.constants,
    turn: scalar.turn,
    mirror: scalar.mirror,
    mirroredLaw: scalar.mirroredLaw,
    balances: ({ u }, { coordinate }) => ({ u: [u, fluxes[coordinate === "x" ? 0 : 1](term(u))] }),
    stream: { u: mean },
    calm: { u: all.at(-1)![0] },
    raised: (share) => ({ u: `${mean} * (1 + ${share})` }),
    speed: 1,
    blast: [{ u: first[0] }, { u: all.at(-1)![1] }],
    layers: all.flat().map((u) => ({ u })),
    slowWave: {
      noun: "a sine wave",
      carrier: "u",
      isLinear,
      isOutrun: false,
      drifting: () => ({
        speed: slopes[0](term(mean)),
        lets: [...letsAt(slopes[0]), `let profile(s) = ${mean} + rise(s)`],
        state: { u: `profile(${PLACE})` },
      }),
    },
    waves: [waveAt("a smooth wave", slopes[0])],
    obliqueWaves: [waveAt("an oblique wave", (u) => `0.6 * ${term(slopes[0](u))} - 0.8 * ${term(slopes[1](u))}`)],
    balanced: [...jumps, ...opening].map((tube) => ({ ...tube, end: 0.15 })),
    tubes: [...jumps, ...opening],
    expansion: expansion && tubeOf("an expansion shock", expansion, 0.15),
    inflow: { entering: { u: first[0] }, ahead: { u: first[1] }, speed: speedOf(first), end: endOf(first) },
    compound: compound && tubeOf("a jump across a bend of the flux", compound, 0.2),
  };
}

function alongBoth(curve: Curve): [Curve, Curve] {
  return [curve, curve];
}

export const ADVECTION = scalarFacts({
  fluxes: [(u) => `velocity_x * ${u}`, (u) => `velocity_y * ${u}`],
  slopes: alongBoth(() => 1),
  constants: "velocity_x or velocity_y",
  turn: (state) => state,
  // The sign turns too, so that a limiter must treat rising and falling alike.
  mirror: ({ u }) => ({ u: negated(u) }),
  mirroredLaw: "let velocity_x = -1; let velocity_y = -1",
  mean: 1,
  height: 0.1,
  shocks: { "a step down": [1, 0.2], "a step up": [-0.5, 0.7] },
});

export const BURGERS = scalarFacts({
  fluxes: alongBoth((u) => `${u}^2 / 2`),
  slopes: alongBoth((u) => u),
  turn: (state) => state,
  mirror: ({ u }) => ({ u: negated(u) }),
  mean: 0.9,
  height: 0.1,
  shocks: { "a shock": [1.3, 0.3], "a shock between opposed flows": [1.5, -0.5] },
  fans: { "a rarefaction": [0.2, 1.2], "a sonic rarefaction": [-0.4, 1] },
  expansion: [-1, 1],
});

/** The flux is convex below u = 0.287, and concave above. Between 0 and 1 no wave runs to the left. */
export const BUCKLEY_LEVERETT = scalarFacts({
  fluxes: alongBoth((u) => `4 * ${u}^2 / (4 * ${u}^2 + (1 - ${u})^2)`),
  slopes: alongBoth((u) => `8 * ${u} * (1 - ${u}) / (4 * ${u}^2 + (1 - ${u})^2)^2`),
  constants: "mobility",
  turn: (state) => state,
  mean: 0.55,
  height: 0.02,
  shocks: { "a shock where the flux is concave": [0.4, 0.8], "a shock where the flux is convex": [0.2, 0.05] },
  fans: { "a rarefaction where the flux is convex": [0.05, 0.2] },
  expansion: [0.9, 0.45],
  compound: [1, 0],
});

/** Between 0 and π the flux along x is concave, and its speed changes sign at π/2. */
export const KPP = scalarFacts({
  fluxes: [(u) => `sin(${u})`, (u) => `cos(${u})`],
  slopes: [(u) => `cos(${u})`, (u) => `-sin(${u})`],
  turn: ({ u }) => ({ u: `${u} - pi/2` }),
  mirror: ({ u }) => ({ u: `pi - ${term(u)}` }),
  mean: 0.6,
  height: 0.15,
  shocks: { "a shock": [0.3, 1.3], "a shock between opposed flows": [0.2, 1.9] },
  fans: { "a rarefaction": [1.4, 0.4], "a sonic rarefaction": [2.1, 0.5] },
  expansion: [Math.PI / 2 + 1, Math.PI / 2 - 1],
  // The jump at the top of the rotating wave, from 3.5 π to π/4 along y.
  compound: [4 * Math.PI, 0.75 * Math.PI],
});
