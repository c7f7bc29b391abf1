/**
 * The facts of magnetohydrodynamics. Where the field lies across the flow and gamma is 2, the total pressure behaves as a
 * gas's, and the field over the density is carried along. Alfvén waves bring in the field along the flow.
 */
import type { Tube as GasTube } from "../jumps.ts";
import type { State } from "../probe.ts";
import { type Formula, type LawFacts, negated, type Piece, PLACE, term, termsOf, type Values } from "./facts.ts";
import { type Fluid, fluidFacts, slanted, stateOf } from "./fluids.ts";

const FIELD_ALONG = 0.75;

/** The state's pressure is the total one. The field follows what the flow carries, so that it jumps at a contact. */
function dress({ rho, along, across, p }: State): Values {
  const [by, bz] = [`0.4 * ${term(rho)}`, `0.5 * ${term(across)} * ${term(rho)}`];
  const own = `${p} - ((${by})^2 + (${bz})^2) / 2`;
  return { rho, u: along, v: across, w: `0.2 - ${term(across)} / 2`, p: own, bx: 0, by, bz };
}

/** A uniform field has no divergence, whatever the flow's shape. */
function inField(bx: number, by: number): Fluid["dress"] {
  return ({ rho, along, across, p }) => ({ rho, u: along, v: across, w: 0.2, p, bx, by, bz: 0.3 });
}

/** The velocity that one side gains, away from itself, when a wave takes it to the pressure `star`. */
function gainOf({ rho, p }: State<number>, star: number): number {
  return star > p
    ? (star - p) * Math.sqrt(2 / (rho * (3 * star + p)))
    : 2 * Math.sqrt(2 * p / rho) * ((star / p) ** 0.25 - 1);
}

/** The Riemann problem of a gas with gamma = 2, as text. */
function solve({ jump, left, right }: GasTube): Piece[] {
  let [low, high] = [0, 100];
  for (let halving = 0; halving < 70; halving++) {
    const middle = (low + high) / 2;
    if (gainOf(left, middle) + gainOf(right, middle) < left.along - right.along) low = middle;
    else high = middle;
  }
  const star = low, contact = right.along + gainOf(right, star);
  /** From the outside in. */
  function piecesOf(side: State<number>, sign: 1 | -1): Piece[] {
    const { rho, along, across, p } = side, sound = Math.sqrt(2 * p / rho), ratio = star / p;
    const beyond = (speed: number) => `${PLACE} ${sign < 0 ? "<" : ">="} ${jump} + ${term(speed)} * t`;
    const inner = rho * (ratio > 1 ? (3 * ratio + 1) / (ratio + 3) : Math.sqrt(ratio));
    const plateau = { where: beyond(contact), state: dress(stateOf(inner, contact, across, star)) };
    const head = along + sign * sound * (ratio > 1 ? Math.sqrt((3 * ratio + 1) / 4) : 1);
    const outer = { where: beyond(head), state: dress(side) };
    if (ratio > 1) return [outer, plateau];
    const ray = `(${PLACE} - ${jump}) / t`, own = `(2 + ${term(sign / sound)} * (${ray} - ${term(along)})) / 3`;
    const velocity = `${ray} - ${term(sign * sound)} * ${own}`;
    const fan = stateOf<Formula>(`${rho} * (${own})^2`, velocity, across, `${p} * (${own})^4`);
    return [outer, { where: beyond(contact + sign * sound * ratio ** 0.25), state: dress(fan) }, plateau];
  }
  const pieces = [...piecesOf(left, -1), ...piecesOf(right, 1)];
  return pieces.with(-1, { state: pieces.at(-1)!.state });
}

/** The field across the flow has one size and turns by `angle`. Whatever its shape, this moves at the wind plus bx. */
function inAlfvenWave(angle: Formula, wind: number): Values {
  const [by, bz] = [`0.5 * cos(${angle})`, `0.5 * sin(${angle})`];
  return { rho: 1, u: wind, v: `0.1 - ${by}`, w: `-${bz}`, p: 0.6, bx: FIELD_ALONG, by, bz };
}

const FLUID: Fluid = {
  // psi belongs to one way of keeping div B small, and a solver may have another.
  variables: ["rho", "u", "v", "w", "p", "bx", "by", "bz"],
  positive: "rho or p",
  constants: "gamma",
  power: 2,
  hasEnergy: true,
  vectors: [["u", "v"], ["bx", "by"]],
  sound: "a magnetosonic wave",
  dress,
  dressOpen: inField(0.4, 0.3),
  dressBoxed: inField(0, 0),
  solve,
  balances(state, { coordinate }) {
    const { rho, u, v, w, p, bx, by, bz } = termsOf(state), [speed, field] = coordinate === "x" ? [u, bx] : [v, by];
    const magnetic = `(${bx}^2 + ${by}^2 + ${bz}^2) / 2`, total = `${p} + ${magnetic}`;
    const energy = `${p} / (gamma - 1) + ${rho} * (${u}^2 + ${v}^2 + ${w}^2) / 2 + ${magnetic}`;
    const components = [["x", u, bx], ["y", v, by], ["z", w, bz]];
    return {
      mass: [rho, `${rho} * ${speed}`],
      ...Object.fromEntries(components.map(([axis, own, b]) => [`momentum_${axis}`, [
        `${rho} * ${own}`,
        `${rho} * ${speed} * ${own} - ${field} * ${b}${axis === coordinate ? ` + ${total}` : ""}`,
      ]])),
      energy: [energy, `(${energy} + ${total}) * ${speed} - ${field} * (${u} * ${bx} + ${v} * ${by} + ${w} * ${bz})`],
      ...Object.fromEntries(
        components.map((
          [axis, own, b],
        ) => [`b${axis}`, [b, axis === coordinate ? 0 : `${speed} * ${b} - ${own} * ${field}`]]),
      ),
    };
  },
};

function mhdFacts(): LawFacts {
  const facts = fluidFacts(FLUID), threaded = (state: Values) => ({ ...state, bx: FIELD_ALONG });
  const wind = 0.25, speed = wind + FIELD_ALONG, [left, right] = [0.3, 1.5].map((angle) => inAlfvenWave(angle, wind));
  const wave = { name: "an Alfvén wave", end: 0.12, state: inAlfvenWave(`2*pi * (${PLACE} - ${speed} * t)`, wind) };
  const exact = [{ where: `${PLACE} < 0.5 + ${speed} * t`, state: left }, { state: right }];
  return {
    ...facts,
    // The field is an axial vector, so that its part along the flow stays as it is.
    mirror: (state) => ({ ...facts.mirror!(state), by: negated(state.by), bz: negated(state.bz) }),
    layers: facts.layers.map(threaded),
    waves: [...facts.waves, wave],
    obliqueWaves: [facts.obliqueWaves[0], slanted(FLUID, wave)],
    balanced: facts.balanced.map((tube) => ({ ...tube, left: threaded(tube.left), right: threaded(tube.right) })),
    // It takes the place of the two rarefactions, which keeps the audit short.
    tubes: facts.tubes.with(2, {
      name: "a rotational discontinuity",
      jump: 0.5,
      end: 1 / 6,
      left,
      right,
      exact,
      heats: true,
    }),
  };
}

export const MHD = mhdFacts();
