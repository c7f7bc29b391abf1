/** Periodic smooth flows with exact solutions. */
import {
  ALONG_X,
  ALONG_Y,
  type Axis,
  exactly,
  LINE,
  meshesAlong,
  type Probe,
  probeOf,
  sidesAlong,
  type State,
  stateAlong,
} from "./probe.ts";

/**
 * A simple sound wave of finite height, along `place`, long before it breaks. Its velocity w solves
 * w = w₀(place − (wind + w + c) t), and each round of the iteration gains a digit.
 */
function soundLets(place: string, wind: number): string[] {
  return [
    "let sound_of(w) = 1 + (gamma - 1) * w / 2",
    `let nearer(w) = 0.1 * sin(2*pi * (${place} - (${wind} + w + sound_of(w)) * t) + 1)`,
    "let nearer4(w) = nearer(nearer(nearer(nearer(w))))",
    "let wave_speed = nearer4(nearer4(nearer4(nearer4(0))))",
  ];
}

const SOUND = { rho: "sound_of(wave_speed)^(2 / (gamma - 1))", p: "rho^gamma / gamma" };

/** Density and tangential velocity that the wind carries along `place`, at one pressure. */
function shear(place: string, wind: number): State {
  const phase = `2*pi * (${place} - ${wind} * t)`;
  return { rho: `1 + 0.2 * sin(${phase} + 1)`, along: wind, across: `0.6 + 0.4 * sin(${phase} + 2.5)`, p: 1 };
}

function towards(direction: number): string {
  return direction > 0 ? "" : ", mirrored";
}

function soundWave(axis: Axis, direction: 1 | -1): Probe {
  const wind = 0.4;
  const state = { ...SOUND, along: `${direction} * (${wind} + wave_speed)`, across: 0.5 };
  return probeOf(`a sound wave${towards(direction)}, ${axis.name}`, meshesAlong(axis, [128, 256, 512, 1024]), [
    "gamma = 5/3",
    "end = 0.12",
    ...soundLets(`${direction} * ${axis.coordinate}`, wind),
    ...exactly(stateAlong(axis, state)),
    sidesAlong(axis, "periodic"),
  ]);
}

function shearWave(axis: Axis, direction: 1 | -1): Probe {
  const state = shear(axis.coordinate, 0.3 * direction);
  return probeOf(`a shear wave${towards(direction)}, ${axis.name}`, meshesAlong(axis, [64, 128, 256, 512]), [
    "end = 0.25",
    ...exactly(stateAlong(axis, state)),
    sidesAlong(axis, "periodic"),
  ]);
}

export const OBLIQUE_DOMAIN = "domain = [0, 5/3], [0, 5/4]";
export const OBLIQUE_MESHES = [[32, 40], [64, 80], [128, 160]];

/** The waves run along (0.6, −0.8), so that one wavelength fits each side. The cells are 5/3 as wide as they are high. */
function oblique(name: string, lines: string[], { rho, along, across, p }: State): Probe {
  const velocity = `u = 0.6 * (${along}) + 0.8 * (${across}), v = -0.8 * (${along}) + 0.6 * (${across})`;
  return probeOf(name, OBLIQUE_MESHES, [
    OBLIQUE_DOMAIN,
    ...lines,
    ...exactly(`rho = ${rho}, ${velocity}, p = ${p}`),
    "boundary { all: periodic }",
  ]);
}

export const SLANT = "(0.6*x - 0.8*y)";

export const SHEAR_STRIPS = [shearWave(ALONG_X, 1), shearWave(ALONG_Y, -1)];

export const NONLINEAR_WAVES = [
  soundWave(LINE, 1),
  soundWave(LINE, -1),
  ...SHEAR_STRIPS,
  oblique("an oblique sound wave", ["end = 0.12", ...soundLets(SLANT, -0.3)], {
    ...SOUND,
    along: "wave_speed - 0.3",
    across: 0.5,
  }),
  oblique("an oblique shear wave", ["end = 0.12"], shear(SLANT, -0.5)),
];

/** For each order from 1, the finest mesh on which its error still stands clear of round-off. */
const FINEST_FOR_ORDER = [1024, 1024, 1024, 512, 256, 128, 90, 60, 45, 36, 27];
const FINEST_STRIP = 256;

/** The cells, the speed and the end that suit an order. */
export function paceOfSlowWave(axis: Axis, order: number): { counts: number[]; speed: number; end: number } {
  const finest = Math.min(FINEST_FOR_ORDER[order - 1], axis.across ? FINEST_STRIP : Infinity);
  const [ratio, speed, end] = order > 6 ? [1.5, 0.004, 6] : [2, 0.04, 0.6];
  return { counts: [2, 1, 0].map((k) => Math.round(finest / ratio ** k)), speed, end };
}

/**
 * It drifts far more slowly than sound, which sets the time step. So the error in time is far below that in space, at the
 * scheme's own Courant number. `flanks` is the density's error where the wave is steep. Averaging over a cell lowers a sine,
 * and leaves its phase.
 */
export function densityWave(axis: Axis, direction: 1 | -1, order: number, averages = false): Probe {
  const { counts, speed, end } = paceOfSlowWave(axis, order), wind = speed * direction;
  const phase = (time: number | string) => `2*pi * (${axis.coordinate} - ${wind} * ${time}) + 1`;
  const density = (time: number | string) => `1 + 0.1 * sin(${phase(time)})`;
  const half = `pi * d${axis.coordinate}`, held = density(end) + (averages ? ` * sin(${half}) / (${half})` : "");
  return probeOf(`a density wave${towards(direction)}, ${axis.name}`, meshesAlong(axis, counts), [
    `# Its meshes suit order ${order}.`,
    `end = ${end}`,
    ...exactly(stateAlong(axis, { rho: density("t"), along: wind, across: 0.3, p: 1 })),
    sidesAlong(axis, "periodic"),
    `measure { flanks = total(abs(rho - (${held})) * max(0, cos(2 * (${phase(end)})) - 0.5)) }`,
  ]);
}
