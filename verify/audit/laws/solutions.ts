/** A law's flows with exact solutions, smooth and with jumps. */
import { countsForJumps } from "../jumps.ts";
import { ALONG_X, ALONG_Y, exactly, LINE, type Probe, probeOf } from "../probe.ts";
import { OBLIQUE_DOMAIN, OBLIQUE_MESHES, paceOfSlowWave, SLANT } from "../smooth_flows.ts";
import { PLACE, term, type Tube, type Walls, type Wave } from "./facts.ts";
import { assignments, type AuditedLaw, heading, Layout } from "./layout.ts";

export function tubeProbe(tube: Tube, layout: Layout, counts = countsForJumps(layout.axis)): Probe {
  const exact = tube.exact ? layout.block("exact", tube.exact) : ["exact = riemann"];
  return layout.probe(tube, counts, [...layout.tube(tube), ...exact]);
}

export function wallsProbe({ between }: Walls, layout: Layout): Probe {
  return layout.probe(between, countsForJumps(layout.axis), [
    ...layout.block("initial", [{ state: between.initial }]),
    ...layout.block("exact", between.exact),
    layout.sides("wall"),
  ]);
}

export function inflowProbe(layout: Layout): Probe {
  const { law: { inflow: { entering, ahead, speed, end } }, axis, axis: { ends, flanks } } = layout;
  const [inlet, outlet] = layout.isMirrored ? ends.split(", ").reverse() : ends.split(", ");
  return layout.probe({ name: "a jump from an inflow", end }, countsForJumps(axis), [
    ...layout.block("state entering", [{ state: entering }]),
    ...layout.block("initial", [{ state: ahead }]),
    ...layout.block("exact", [{ where: `${PLACE} < ${term(speed)} * t`, state: entering }, { state: ahead }]),
    `boundary { ${inlet}: entering; ${outlet}: free${flanks ? `; ${flanks}: periodic` : ""} }`,
  ]);
}

function waveProbe(wave: Wave, layout: Layout): Probe {
  const counts = layout.axis.across ? [32, 64, 128, 256] : [128, 256, 512, 1024];
  return layout.probe(wave, counts, [...exactly(assignments(layout.state(wave.state))), layout.sides("periodic")]);
}

function obliqueProbe(law: AuditedLaw, wave: Wave): Probe {
  return probeOf(wave.name, OBLIQUE_MESHES, [
    OBLIQUE_DOMAIN,
    ...heading(law, wave),
    `let ${PLACE} = ${SLANT}`,
    ...wave.lets ?? [],
    ...exactly(assignments(wave.state)),
    "boundary { all: periodic }",
  ]);
}

/** Shear waves run on strips, and the others on a line, each way. `shear` are among `all`. */
export function smoothWaves(law: AuditedLaw): { all: Probe[]; shear: Probe[] } {
  const lines = Layout.all(law).filter(({ axis }) => axis === LINE);
  const strips = [new Layout(law, ALONG_X), new Layout(law, ALONG_Y, -1)];
  const laid = (isShear: boolean, layouts: Layout[]) =>
    law.waves.filter((wave) => Boolean(wave.isShear) === isShear)
      .flatMap((wave) => layouts.map((layout) => waveProbe(wave, layout)));
  const shear = laid(true, strips);
  return { shear, all: [...laid(false, lines), ...shear, ...law.obliqueWaves.map((wave) => obliqueProbe(law, wave))] };
}

/** Gauss's rule of five points on [−½, ½], as each place and its weight. */
const CELL_RULE = [
  [0, 64 / 225],
  ...[1, -1].flatMap((root) =>
    [1, -1].map((
      side,
    ) => [side * Math.sqrt(5 - 2 * root * Math.sqrt(10 / 7)) / 6, (322 + 13 * root * Math.sqrt(70)) / 1800])
  ),
];

/** The Courant number at which the gas's density wave moves, over its speed. */
const COURANT_BY_SPEED = 0.3;

/** The variable that carries the slow wave, as a layout has it. */
export function carrierOf({ law: { slowWave: { carrier } }, axis }: Layout): string {
  return carrier === "v" && axis.coordinate === "y" ? "u" : carrier;
}

/** As the gas's density wave, it moves so little in a step that the error in time is far below that in space. */
export function slowWaveProbe(layout: Layout, order: number, averages = false): Probe {
  const { law: { slowWave: { noun, isOutrun, drifting } }, axis } = layout, carrier = carrierOf(layout);
  const pace = paceOfSlowWave(axis, order), { speed, lets, state } = drifting(pace.speed);
  const end = isOutrun ? pace.end : Number((pace.end * pace.speed).toPrecision(6));
  const held = !averages ? `profile(${PLACE})` : CELL_RULE
    .map(([place, weight]) => `${weight} * profile(${PLACE} + ${term(place)} * d${axis.coordinate})`).join(" + ");
  const exact = layout.state({ ...state, [layout.law.slowWave.carrier]: "held" })[carrier];
  const steepness = `max(0, cos(2 * (2*pi * (${PLACE} - ${term(speed)} * t) + 1)) - 0.5)`;
  return layout.probe({ name: noun, end, lets }, pace.counts, [
    `# Its meshes suit order ${order}.`,
    ...exactly(assignments(layout.state(state))),
    layout.sides("periodic"),
    `let held = ${held}`,
    `measure { flanks = total(abs(${carrier} - ${term(exact)}) * ${steepness}) }`,
  ], isOutrun ? {} : { set: { cfl: Number((COURANT_BY_SPEED * pace.speed).toPrecision(6)) } });
}
