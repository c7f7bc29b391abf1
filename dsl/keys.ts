/**
 * Every key and block of the language, each declared once. Reading, `--set`, the range checks, the defaults, a run's
 * identity and the stored settings all follow from these tables (docs/architecture.md, "Adding a key").
 */
import {
  BASES,
  FLUXES,
  GEOMETRIES,
  INTEGRATORS,
  METHODS,
  ORDERS,
  RECONSTRUCTIONS,
  type Scheme,
  SPLITTINGS,
  VALUES,
} from "../core/config.ts";
import {
  above,
  type BlockKind,
  COUNT,
  defaultsFor,
  FINITE,
  NOT_NEGATIVE,
  oneOf,
  type ProblemKey,
  type SchemeKey,
  upTo,
} from "./key_types.ts";

/** The keys of a `scheme` block, in the order in which they are read. `flux` and `rough` each set a second field. */
export const SCHEME_KEYS = {
  method: { type: "word", choices: METHODS, default: "adaptive", changesSolution: true },
  order: { type: "number", range: oneOf(ORDERS), default: 9, changesSolution: true },
  c1: { type: "number", range: NOT_NEGATIVE, default: 0.05, changesSolution: true },
  c2: { type: "number", range: NOT_NEGATIVE, default: 0.3, changesSolution: true },
  guard: { type: "number", range: NOT_NEGATIVE, default: 0.1, changesSolution: true },
  rough: { type: "scheme", choices: RECONSTRUCTIONS, default: "minmod2", changesSolution: true },
  reconstruction: { type: "function", widths: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], changesSolution: true },
  flux: { type: "flux", choices: FLUXES, default: "ldcu", changesSolution: true },
  basis: { type: "word", choices: BASES, default: "characteristic", changesSolution: true },
  splitting: { type: "word", choices: SPLITTINGS, default: "local", changesSolution: true },
  values: { type: "word", choices: VALUES, default: "points", changesSolution: true },
  integrator: { type: "tableau", choices: INTEGRATORS, default: "ssp3", changesSolution: true },
  indicator: { type: "function", widths: [3, 5, 7], changesSolution: true },
  cfl: { type: "number", range: above(0), default: 0.4, changesSolution: true },
  dt: { type: "formula", range: above(0), changesSolution: true },
  damping: { type: "formula", range: NOT_NEGATIVE, seesStep: true, changesSolution: true },
} as const satisfies Record<Exclude<keyof Scheme, "fluxFunction" | "roughMethod">, SchemeKey>;

/**
 * All that a `scheme` block takes. The last two are no settings: `like` stands for another scheme's keys, and
 * `design_order` is its author's claim.
 */
export const SCHEME_WORDS = [...Object.keys(SCHEME_KEYS), "like", "design_order"];

/** What a picture of a 2-D field of the gas can show. */
const SHOWN = ["density", "pressure", "speed", "mach", "vorticity", "schlieren", "error", "u", "v"] as const;

/** The top-level keys. Each is read after those above it, and may depend on them. */
export const PROBLEM_KEYS = {
  title: { type: "text", changesSolution: false },
  source: { type: "text", changesSolution: false },
  // The law reaches the config and the identity by itself, since a block may state it too.
  equations: { type: "law", changesSolution: false },
  gamma: { type: "number", range: above(1), default: 1.4, changesSolution: true },
  domain: { type: "domain", required: ["[0, 1]"], changesSolution: true },
  cells: { type: "counts", range: COUNT, required: ["200", "100, 100"], changesSolution: true },
  end: { type: "number", range: NOT_NEGATIVE, required: ["0.2"], changesSolution: true },
  snapshots: { type: "times", range: NOT_NEGATIVE, default: [], changesSolution: true },
  gravity: { type: "vector", range: FINITE, default: 0, changesSolution: true },
  geometry: { type: "word", choices: GEOMETRIES, default: "planar", changesSolution: true },
  solid: { type: "condition", becomesFunction: true, changesSolution: true },
  forcing: { type: "word", choices: ["manufactured"], becomesFunction: true, changesSolution: true },
  // An `exact` boundary imposes this solution, but it follows from `initial` alone.
  exact: { type: "word", choices: ["riemann", "sedov", "characteristics"], changesSolution: false },
  // These two become the `cells` and the `cfl` of the reference run, and tell it from others under those names.
  reference: { type: "mesh", changesSolution: false },
  reference_cfl: { type: "number", range: above(0), default: SCHEME_KEYS.cfl.default, changesSolution: false },
  meshes: { type: "meshes", changesSolution: false },
  rank: { type: "measure", changesSolution: false },
  zoom: { type: "interval", changesSolution: false },
  show: { type: "words", choices: SHOWN, changesSolution: false },
  range: { type: "interval", changesSolution: false },
  contours: { type: "number", range: upTo(200), changesSolution: false },
} as const satisfies Record<string, ProblemKey>;

export const BLOCKS: Record<string, BlockKind> = {
  equations: { names: [0, 1], holds: "law", changesSolution: false },
  initial: { names: [0, 0], changesSolution: true },
  exact: { names: [0, 0], changesSolution: true },
  state: { names: [1, 1], changesSolution: true },
  boundary: { names: [0, 0], changesSolution: true },
  forcing: { names: [0, 0], holds: "assignments", changesSolution: true },
  // What `scheme` and `suite` change, they change through their keys.
  scheme: { names: [0, 1], repeats: true, holds: "assignments", changesSolution: false },
  expect: { names: [0, Infinity], repeats: true, holds: "conditions", changesSolution: false },
  regression: { names: [0, Infinity], repeats: true, holds: "conditions", changesSolution: false },
  measure: { names: [0, 0], repeats: true, holds: "assignments", changesSolution: false },
  history: { names: [0, 0], repeats: true, holds: "assignments", changesSolution: false },
  suite: { names: [1, 1], holds: "lists", changesSolution: false },
};

/**
 * The keys of format version 1. This list never grows. Any other key came later, so files may lack it, checkpoints may
 * predate it, and a user's `let` may have its name.
 */
export const FIRST_KEYS = [
  ..."title source gamma domain cells end snapshots gravity exact reference reference_cfl meshes zoom".split(" "),
  ..."method order c1 c2 guard rough cfl dt damping".split(" "),
];

export const DEFAULT_GAMMA = PROBLEM_KEYS.gamma.default;
export const DEFAULT_SCHEME = defaultsFor(SCHEME_KEYS) as Scheme;
