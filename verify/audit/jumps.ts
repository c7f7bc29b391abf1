/**
 * Flows with jumps whose exact solutions are known. They are mild, and their shocks are fast, since sound schemes differ
 * in how they bear strong jumps and slow shocks.
 */
import { type Axis, meshesAlong, type Probe, probeOf, sidesAlong, type State, stateAlong } from "./probe.ts";

/** A Riemann problem on the unit interval. The jump lies on a face of every mesh, and no wave comes near an end. */
export interface Tube {
  name: string;
  gamma: number;
  jump: number;
  end: number;
  left: State<number>;
  right: State<number>;
}

function state(rho: number, along: number, across: number, p: number): State<number> {
  return { rho, along, across, p };
}

export const SONIC: Tube = {
  name: "a sonic rarefaction and a shock",
  gamma: 1.4,
  jump: 0.25,
  end: 0.2,
  left: state(1, 0.75, 0.5, 1),
  right: state(0.125, 0, -0.3, 0.1),
};

export const SHOCKS: Tube = {
  name: "two shocks",
  gamma: 5 / 3,
  jump: 0.5,
  end: 0.15,
  left: state(1, 0.7, -0.4, 1),
  right: state(0.5, -0.4, 0.6, 0.8),
};

export const RAREFACTIONS: Tube = {
  name: "two rarefactions",
  gamma: 1.3,
  jump: 0.5,
  end: 0.15,
  left: state(0.6, -0.3, 0.3, 1),
  right: state(1.2, 0.7, -0.5, 0.9),
};

export const SUPERSONIC: Tube = {
  name: "a supersonic shock and rarefaction",
  gamma: 1.4,
  jump: 0.25,
  end: 0.1,
  left: state(0.3, 3, -0.6, 0.25),
  right: state(1, 3, 0.4, 1),
};

/** A standing shock of Mach 2 with its sides exchanged. It meets the jump conditions, but lowers the entropy. */
export const EXPANSION_SHOCK: Tube = {
  name: "an expansion shock",
  gamma: 1.4,
  jump: 0.25,
  end: 0.15,
  left: state(1.4 * 8 / 3, 0.75, 0.3, 4.5),
  right: state(1.4, 2, 0.3, 1),
};

export function mirrored(tube: Tube): Tube {
  const [left, right] = [tube.right, tube.left].map((side) => ({ ...side, along: -side.along }));
  return { ...tube, name: `${tube.name}, mirrored`, jump: 1 - tube.jump, left, right };
}

export function tubeLines({ gamma, jump, end, left, right }: Tube, axis: Axis): string[] {
  return [
    `gamma = ${gamma}`,
    `end = ${end}`,
    "initial {",
    `  where ${axis.coordinate} < ${jump}: ${stateAlong(axis, left)}`,
    `  otherwise: ${stateAlong(axis, right)}`,
    "}",
    sidesAlong(axis, "free"),
    "exact = riemann",
  ];
}

/** A sixteenfold refinement outweighs the changes of the error with a shock's place in its cell. */
export function countsForJumps({ across }: Axis): number[] {
  return across ? [20, 80, 320] : [64, 256, 1024];
}

function meshesForJumps(axis: Axis): number[][] {
  return meshesAlong(axis, countsForJumps(axis));
}

export function tubeProbe(tube: Tube, axis: Axis): Probe {
  return probeOf(`${tube.name}, ${axis.name}`, meshesForJumps(axis), tubeLines(tube, axis));
}

/** A gas with ρ = γ and c = 1 moves between two walls. It leaves one behind a rarefaction, and a shock stops it at the other. */
export function wallsProbe(axis: Axis, direction: 1 | -1): Probe {
  const { coordinate } = axis;
  const at = (rho: string, along: string, p: string) =>
    stateAlong(axis, { rho, along: along === "0" ? 0 : `${direction} * ${along}`, across: 0.4, p });
  return probeOf(`a gas between walls${direction < 0 ? ", mirrored" : ""}, ${axis.name}`, meshesForJumps(axis), [
    "end = 0.25",
    "let drift_speed = 0.5",
    `let from_wall = ${direction > 0 ? coordinate : `1 - ${coordinate}`}`,
    "let shock_mach = (gamma + 1) / 4 * drift_speed + hypot(1, (gamma + 1) / 4 * drift_speed)",
    "let fan_speed = clamp(2 / (gamma + 1) * (from_wall / t - 1 + (gamma - 1) / 2 * drift_speed), 0, drift_speed)",
    "let fan_sound = 1 + (gamma - 1) / 2 * (fan_speed - drift_speed)",
    `initial { ${at("gamma", "drift_speed", "1")} }`,
    "exact {",
    `  where from_wall > 1 - (shock_mach - drift_speed) * t: ${
      at("gamma * shock_mach / (shock_mach - drift_speed)", "0", "1 + gamma * shock_mach * drift_speed")
    }`,
    `  where t == 0: ${at("gamma", "drift_speed", "1")}`,
    `  otherwise: ${at("gamma * fan_sound^(2 / (gamma - 1))", "fan_speed", "(rho / gamma)^gamma")}`,
    "}",
    sidesAlong(axis, "wall"),
  ]);
}

/** A shock of Mach 3 enters a gas with c = 1 through a side, and a shear layer follows. The inflow is supersonic. */
export function inflowProbe(axis: Axis, direction: 1 | -1): Probe {
  const { coordinate, ends, flanks } = axis,
    [inlet, outlet] = direction > 0 ? ends.split(", ") : ends.split(", ").reverse();
  const shocked = (across: number) => stateAlong(axis, { rho: 5.4, along: `${direction} * 20/9`, across, p: "31/3" });
  const name = `a shock from an inflow${direction < 0 ? ", mirrored" : ""}, ${axis.name}`;
  return probeOf(name, meshesForJumps(axis), [
    "end = 0.1",
    `let from_inlet = ${direction > 0 ? coordinate : `1 - ${coordinate}`}`,
    `state entering { ${shocked(0.5)} }`,
    `state ahead { ${stateAlong(axis, state(1.4, 0, -0.3, 1))} }`,
    "initial { ahead }",
    "exact {",
    "  where from_inlet < 20/9 * t: entering",
    `  where from_inlet < 3 * t: ${shocked(-0.3)}`,
    "  otherwise: ahead",
    "}",
    `boundary { ${inlet}: entering; ${outlet}: free${flanks ? `; ${flanks}: periodic` : ""} }`,
  ]);
}
