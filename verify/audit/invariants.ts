/** Flows in which something must stay exactly as it is, on any mesh: a state, a total, or a symmetry. */
import { type Tube, tubeLines } from "./jumps.ts";
import { type Axis, exactly, meshesAlong, type Probe, probeOf, sidesAlong, stateAlong } from "./probe.ts";

/** With cells that are not square. */
export const [PLAIN_LINE, PLAIN_SQUARE] = [[[64]], [[32, 40]]];

function uniform(name: string, meshes: number[][], state: string, sides: string): Probe {
  return probeOf(name, meshes, [
    "end = 0.5",
    ...exactly(state),
    `boundary { ${sides} }`,
  ]);
}

export const UNIFORM_FLOWS = [
  uniform("a gas at rest between walls, in 1-D", PLAIN_LINE, "rho = 1.3, p = 0.7", "all: wall"),
  uniform("a subsonic flow, in 1-D", PLAIN_LINE, "rho = 1.3, u = -0.4, p = 0.7", "all: free"),
  uniform("a supersonic inflow, in 1-D", PLAIN_LINE, "rho = 1.3, u = 1.9, p = 0.7", "left: flow; right: free"),
  uniform("an oblique flow", PLAIN_SQUARE, "rho = 1.3, u = 0.6, v = -1.1, p = 0.7", "all: periodic"),
  uniform("a duct along x", PLAIN_SQUARE, "rho = 1.3, u = 0.6, p = 0.7", "bottom, top: wall; all: free"),
  uniform("a duct along y", PLAIN_SQUARE, "rho = 1.3, v = -0.6, p = 0.7", "left, right: wall; all: free"),
];

/** Shocks and contacts cross the sides, or meet them, several times. */
function enclosed(name: string, meshes: number[][], sides: "wall" | "periodic"): Probe {
  const [inside, v] = meshes[0].length === 1 ? ["abs(x - 0.3)", ""] : ["hypot(x - 0.3, y - 0.6)", "v = -0.3, "];
  const totals = sides === "wall" ? ["mass", "energy"] : ["mass", "momentum", "energy"];
  return probeOf(name, meshes, [
    "end = 0.8",
    "initial {",
    `  where ${inside} < 0.2: rho = 2, u = -0.2, p = 3`,
    `  otherwise: rho = 1, u = 0.5, ${v}p = 1`,
    "}",
    `boundary { all: ${sides} }`,
    `measure { ${totals.map((total) => `${total}_drift = abs(drift(${total}))`).join(", ")} }`,
  ]);
}

export const ENCLOSED_FLOWS = [
  enclosed("a periodic line", PLAIN_LINE, "periodic"),
  enclosed("a closed tube", PLAIN_LINE, "wall"),
  enclosed("a periodic square", PLAIN_SQUARE, "periodic"),
  enclosed("a closed box", PLAIN_SQUARE, "wall"),
];

/**
 * While the ends of a tube are undisturbed, each total changes by the difference of Euler's flux between them. The
 * formulas stand here again, so that they owe nothing to the solver's. `stirred` is the disturbance of the ends.
 */
export function balanceProbe(tube: Tube, axis: Axis): Probe {
  const { along, across, coordinate } = axis, { gamma, jump, left, right } = tube, end = tube.end / 4;
  const [atLeft, atRight] = [left, right].map(({ rho, along: u, across: given, p }) => {
    const v = across ? given : 0, energy = p / (gamma - 1) + rho * (u * u + v * v) / 2;
    return {
      densities: [rho, rho * u, rho * v, energy],
      fluxes: [rho * u, rho * u * u + p, rho * u * v, (energy + p) * u],
    };
  });
  const speedSquared = across ? "(u^2 + v^2)" : "u^2";
  const totals = [
    ["mass", "rho"],
    ["normal_momentum", `rho * ${along}`],
    across && ["tangential_momentum", `rho * ${across}`],
    ["energy", `p / (gamma - 1) + rho * ${speedSquared} / 2`],
  ];
  const measures = totals.flatMap((total, k) => {
    if (!total) return [];
    const [start, passed] = [
      jump * atLeft.densities[k] + (1 - jump) * atRight.densities[k],
      atLeft.fluxes[k] - atRight.fluxes[k],
    ];
    return `  ${total[0]}_flux = abs((total(${total[1]}) - ${start}) / ${end} / ${passed} - 1)`;
  });
  return probeOf(`the totals of ${tube.name}, ${axis.name}`, meshesAlong(axis, [axis.across ? 320 : 256]), [
    ...tubeLines({ ...tube, end }, axis),
    "measure {",
    ...measures,
    `  stirred = max(${coordinate} < 0.05 ? abs(p - ${left.p}) : ${coordinate} > 0.95 ? abs(p - ${right.p}) : 0)`,
    "}",
  ]);
}

/**
 * Each half holds every kind of wave, a sonic point, and supersonic flow either way. They end before an unstable shear
 * layer can amplify round-off.
 */
export function mirrorProbe(axis: Axis): Probe {
  const { coordinate } = axis;
  const layer = (rho: number, speed: number, across: number, p: number) =>
    stateAlong(axis, { rho, along: `${speed} * sign(${coordinate} - 0.5)`, across, p });
  const within = (reach: number) => `  where abs(${coordinate} - 0.5) < ${reach}: `;
  return probeOf(`two flows that mirror each other, ${axis.name}`, meshesAlong(axis, [axis.across ? 320 : 256]), [
    "end = 0.04",
    "initial {",
    within(1 / 8) + layer(1, -0.3, 0.2, 1),
    within(2 / 8) + layer(3, 0.7, -0.4, 4),
    within(3 / 8) + layer(1.2, 2.1, 0.5, 1),
    `  otherwise: ${layer(0.8, 1.6, 0, 0.7)}`,
    "}",
    sidesAlong(axis, "free"),
    `measure { about_${coordinate} = asymmetry(${coordinate}) }`,
  ]);
}

export const MIRRORED_QUADRANTS = probeOf("four quadrants that mirror each other", PLAIN_SQUARE, [
  "end = 0.15",
  "initial {",
  "  where abs(x - 0.5) + 2 * abs(y - 0.5) < 0.41: rho = 2, u = 0.6 * sign(x - 0.5), v = -0.3 * sign(y - 0.5), p = 3",
  "  otherwise: rho = 1, u = 0.2 * sign(x - 0.5), v = 0.4 * sign(y - 0.5), p = 1",
  "}",
  "boundary { all: wall }",
  "measure { about_x = asymmetry(x), about_y = asymmetry(y) }",
]);
