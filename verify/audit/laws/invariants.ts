/** A law's flows in which something must stay exactly as it is: a state, a total, or a symmetry. */
import type { Subject } from "../audit_schemas.ts";
import { PLAIN_LINE, PLAIN_SQUARE } from "../invariants.ts";
import { type NoisyFlow, WAVE_HEIGHT } from "../noise.ts";
import { type Axis, exactly, LINE, type Probe, probeOf } from "../probe.ts";
import { isHybrid } from "../requirement.ts";
import { PLACE, term, type Tube, type Values } from "./facts.ts";
import { assignments, type AuditedLaw, block, heading, type Layout } from "./layout.ts";

export function uniformFlows(law: AuditedLaw): Probe[] {
  const { calm, stream, walls } = law;
  const uniform = (name: string, meshes: number[][], state: Values, sides: string) =>
    probeOf(name, meshes, [...heading(law, { end: 0.5 }), ...exactly(assignments(state)), `boundary { ${sides} }`]);
  return [
    uniform("a uniform flow, in 1-D", PLAIN_LINE, calm, "all: free"),
    uniform("a uniform inflow, in 1-D", PLAIN_LINE, stream, "left: flow; right: free"),
    uniform("an oblique flow", PLAIN_SQUARE, calm, "all: periodic"),
    ...!walls ? [] : [
      uniform("rest between walls, in 1-D", PLAIN_LINE, walls.rest, "all: wall"),
      uniform("a duct along x", PLAIN_SQUARE, walls.duct, "bottom, top: wall; all: free"),
      uniform("a duct along y", PLAIN_SQUARE, law.turn(walls.duct), "left, right: wall; all: free"),
    ],
  ];
}

/** An indicator holds a lone signed variable against its range, however faint the wave. On fewer cells it would call it rough. */
const SIDE_FOR_INDICATORS = 48;

export function noisyFlow(law: AuditedLaw, subject: Subject): NoisyFlow {
  const [headline] = law.variables, level = term(law.raised(0)[headline]);
  return {
    carrier: headline,
    speed: law.speed,
    side: isHybrid(subject) && !law.positive ? SIDE_FOR_INDICATORS : undefined,
    lines: (end, share) => [
      ...heading(law, { end }),
      `let height(q) = (q / ${level} - 1) / ${WAVE_HEIGHT.toExponential()}`,
      `let ripple = ${share}`,
      ...block("initial", [{ state: law.raised("ripple") }]),
    ],
  };
}

/** Each variable by its name, as a measure sees it. */
function ownNames({ variables }: AuditedLaw): Values {
  return Object.fromEntries(variables.map((name) => [name, name]));
}

export function enclosedFlows(law: AuditedLaw): Probe[] {
  const { walls, blast } = law;
  function enclosed(name: string, meshes: number[][], sides: string, [inner, outer]: Values[], totals: string[]) {
    const radius = meshes[0].length === 1 ? "abs(x - 0.3)" : "hypot(x - 0.3, y - 0.6)";
    return probeOf(name, meshes, [
      ...heading(law, { end: 0.8 }),
      ...block("initial", [{ where: `${radius} < 0.2`, state: inner }, { state: outer }]),
      `boundary { all: ${sides} }`,
      `measure { ${totals.map((total) => `${total}_drift = abs(drift(${total}))`).join(", ")} }`,
    ]);
  }
  const all = Object.keys(law.balances(ownNames(law), LINE));
  const boxed = walls ? [walls.inBox(2, -0.2, 0, 3), walls.inBox(1, 0.5, -0.3, 1)] : [];
  return [
    enclosed("a periodic line", PLAIN_LINE, "periodic", blast, all),
    ...walls ? [enclosed("a closed tube", PLAIN_LINE, "wall", boxed, walls.kept)] : [],
    enclosed("a periodic square", PLAIN_SQUARE, "periodic", blast, all),
    ...walls ? [enclosed("a closed box", PLAIN_SQUARE, "wall", boxed, walls.kept)] : [],
  ];
}

function fineCount({ across }: Axis): number[] {
  return [across ? 320 : 256];
}

/** While the ends of a tube are undisturbed, each total changes by the difference of the flux between them. */
export function balanceProbe(tube: Tube, layout: Layout): Probe {
  const { law, axis } = layout, [headline] = law.variables, { jump } = tube, end = `${tube.end} / 4`;
  const sides = [tube.left, tube.right].map((side) => layout.state(side));
  const [own, left, right] = [ownNames(law), ...sides].map((state) => law.balances(state, axis));
  const measures = Object.entries(own).filter(([, [, flux]]) => flux !== 0).map(([name, [density]]) => {
    const start = `${jump} * ${term(left[name][0])} + ${1 - jump} * ${term(right[name][0])}`;
    const passed = `${layout.isMirrored ? "-" : ""}(${left[name][1]} - ${term(right[name][1])})`;
    return `  ${name}_flux = abs((total(${density}) - (${start})) / (${end}) / (${passed}) - 1)`;
  });
  const [atStart, atEnd] = sides.map((side) => `abs(${headline} - ${term(side[headline])})`);
  return layout.probe({ ...tube, name: `the totals of ${tube.name}`, end }, fineCount(axis), [
    ...layout.tube(tube),
    "measure {",
    ...measures,
    `  stirred = max(${PLACE} < 0.05 ? ${atStart} : ${PLACE} > 0.95 ? ${atEnd} : 0)`,
    "}",
  ]);
}

/** From the length of the tube down to a few cells. */
const WAVE_NUMBERS = [7, 61, 293];

/**
 * A law may change in the mirror, or turn its variable's sign. So the flow and its image are two runs, and each takes moments
 * of how far its headline variable is from the first layer's. They end before an unstable layer can amplify round-off.
 */
export function layersProbe(layout: Layout): Probe {
  const { law: { layers, variables: [headline] }, axis } = layout;
  const pieces = layers.map((state, k) => ({
    where: k < layers.length - 1 ? `${PLACE} < ${(k + 1 + (16 - 2 * layers.length) / 4) / 8}` : undefined,
    state,
  }));
  const change = `(${headline} - ${term(layout.state(layers[0])[headline])})^2`;
  const moments = WAVE_NUMBERS.map((k) => `  moment_${k} = total(${change} * cos(${k} * ${PLACE})) / total(${change})`);
  return layout.probe({ name: "layers side by side", end: 0.04 }, fineCount(axis), [
    ...layout.block("initial", pieces),
    layout.sides("free"),
    "measure {",
    ...moments,
    "}",
  ]);
}

export function mirroredQuadrants(law: AuditedLaw): Probe[] {
  if (!law.walls) return [];
  const { inBox } = law.walls;
  return [probeOf("four quadrants that mirror each other", PLAIN_SQUARE, [
    ...heading(law, { end: 0.15 }),
    ...block("initial", [
      {
        where: "abs(x - 0.5) + 2 * abs(y - 0.5) < 0.41",
        state: inBox(2, "0.6 * sign(x - 0.5)", "-0.3 * sign(y - 0.5)", 3),
      },
      { state: inBox(1, "0.2 * sign(x - 0.5)", "0.4 * sign(y - 0.5)", 1) },
    ]),
    "boundary { all: wall }",
    "measure { about_x = asymmetry(x), about_y = asymmetry(y) }",
  ])];
}
