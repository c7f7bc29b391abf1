/** The stored results of `verify`, and the parts that other commands share. The schemas give the types, and check files that are read back. */
import * as v from "valibot";
import type { SchemeSettings } from "../dsl/blocks/schemes.ts";
import { defaultOf, type SchemeKey } from "../dsl/key_types.ts";
import { FIRST_KEYS, SCHEME_KEYS } from "../dsl/keys.ts";
import { frameSchema, profile } from "./frame_schemas.ts";
import { interval, number, numbers, text } from "./value_schemas.ts";

export const RESULTS_VERSION = 1;

const mesh = v.pipe(v.array(v.number()), v.minLength(1));

/** Values by names that users choose. `v.record` would drop those called "constructor" or "prototype". */
function byUsersNames<Value>(value: v.GenericSchema<unknown, Value>) {
  return v.pipe(
    v.custom<object>((record) => typeof record === "object" && record !== null, "expected an object"),
    v.transform((record) => Object.entries(record)),
    v.array(v.tuple([text, value])),
    v.transform((entries): Record<string, Value> => Object.fromEntries(entries)),
  );
}

/** Columns of one length: `time`, each measure of the `history` block, and `steps`. */
const history = byUsersNames(numbers);

const shares = { rough: number, contact: number, guard: number, limited: number };
const repairs = v.object({ faces: number, cells: number, steps: number });
const statistics = v.object({
  mean: v.object(shares),
  peak: v.object(shares),
  final: v.object(shares),
  repairs,
  history: v.array(v.object({ time: number, ...shares, repairs })),
});

const norms = v.object({ l1: number, l2: number, linf: number });
const normsByVariable = v.record(text, norms);

/** Another program, from `--solver`. */
const solver = v.object({ name: text, command: text, averages: v.boolean() });

const solverRun = v.object({
  /** As in its `problem.json`. */
  features: v.array(text),
  /** What that file could not state, so that the problem was not offered. */
  obstacle: v.optional(text),
  /** The end of what it printed, if it declined or failed, and the folder that was kept after a failure. */
  output: v.optional(text),
  folder: v.optional(text),
  /** The relative error that the digits of its file allow. */
  rounding: v.optional(number),
  /** On the finest mesh of a problem of the catalogue: the relative error of each total that the sides allow to be known. */
  imbalance: v.optional(v.record(text, number)),
  /** There too: the sum of its variables' relative L1 errors, and the same for a first-order scheme and the initial state. */
  yardstick: v.optional(v.object({ error: number, firstOrder: number, initial: number })),
});

const run = v.object({
  cells: mesh,
  /** The last two are a solver's. Any failure of a solver is a `breakdown`. */
  status: v.picklist(["finished", "max-steps", "aborted", "breakdown", "declined", "not-offered"]),
  /** When, where and why it broke down. */
  breakdown: v.optional(text),
  /** A solver's run has this in place of `statistics`, and its `steps` are not known. */
  solver: v.optional(solverRun),
  steps: number,
  time: number,
  seconds: number,
  /** The one that took the last step. Times compare only within one. */
  backend: v.optional(v.picklist(["wasm", "native"])),
  statistics: v.optional(statistics),
  /** Against the exact solution or the reference. */
  errors: v.optional(normsByVariable),
  /** Against the run on a mesh half as fine. */
  differences: v.optional(normsByVariable),
  /** Below these, round-off accounts for an error. */
  floor: normsByVariable,
  /** What the reference run took, if there is one. */
  referenceEffort: v.optional(v.object({ steps: number, repairs })),
  symptoms: v.optional(v.object({
    /** The largest smooth change of the velocity from cell to cell, in sound speeds, that many limited cells had at once. */
    velocityStep: v.optional(number),
    /** Where the gas began in hydrostatic balance: its largest Mach number at the end. */
    machFromRest: v.optional(number),
  })),
  /** From `compare`, as are the next two: how far the headline variable rings past the truth, as a share of the truth's range. */
  overshoot: v.optional(number),
  /** Its L1 error against a reference half as fine, which shows how much of the error is the reference's. */
  errorByCoarserReference: v.optional(number),
  /** For point values beside a solver's averages: the figure that ranks it, against the exact solution's averages. */
  byAverages: v.optional(number),
  /** The measure that ranks it, where the problem or `--by` names one. */
  standing: v.optional(v.object({
    value: number,
    atFloor: v.boolean(),
    /** How far round-off could move it. */
    noise: v.optional(number),
    byCoarserReference: v.optional(number),
    byAverages: v.optional(number),
  })),
  timing: v.optional(v.object({
    /** The processor time of the steps, from so many runs. It is NaN where a solver's start-up hides it. */
    seconds: number,
    samples: number,
    /** What a solver takes beside its steps. */
    startUp: v.optional(number),
    machine: text,
    /** Part of it was an earlier invocation's. */
    continued: v.boolean(),
  })),
  measures: byUsersNames(number),
  history: v.optional(history),
  frames: v.array(frameSchema),
  /** The exact solution or the reference at the times of the frames, in 1-D. */
  truth: v.array(profile),
});

/** Only what version 1 always wrote is required. A later key that is absent had its default. */
function storedSetting([name, key]: [string, SchemeKey]): [string, v.GenericSchema] {
  const value: v.GenericSchema = key.type === "number" ? number : text;
  const byDefault = defaultOf(key, 1);
  return [name, FIRST_KEYS.includes(name) && byDefault !== undefined ? value : v.optional(value, byDefault)];
}

/** Loose, so that the keys of a newer Shockbench survive a merge. */
const settings = v.looseObject(
  Object.fromEntries(Object.entries(SCHEME_KEYS).map(storedSetting)),
) as v.GenericSchema as v.GenericSchema<unknown, SchemeSettings>;

/** One scheme of one problem, on each of its meshes. It has `settings`, or else it is a `solver`. */
export const caseSchema = v.object({
  scheme: text,
  settings: v.optional(settings),
  solver: v.optional(solver),
  /** The order that it should reach on smooth nonlinear flow. Older results tell it by their settings. */
  designOrder: v.optional(v.number()),
  runs: v.array(run),
  /** Why the case could not be run or measured, apart from a breakdown of its own. */
  failure: v.optional(text),
  /** Taken from an earlier, interrupted invocation. */
  reused: v.optional(v.boolean()),
});

const check = v.object({
  text,
  line: v.optional(v.number()),
  scheme: v.optional(text),
  outcome: v.picklist(["passed", "failed", "skipped"]),
  /** What it is held against. The last two come from Shockbench itself, so they show a change and not an error. */
  basis: v.optional(v.picklist(["exact", "conservation", "symmetry", "stated", "table", "other-run", "regression"])),
  /** The measured value beside its bound, or why the check was skipped. */
  detail: text,
  /** The end of what a solver printed in the run that failed it. */
  output: v.optional(text),
});

/** A reason to doubt a result that fails no check. */
const warning = v.object({
  kind: text,
  /** The problem's name, or a sweep's combination. */
  problem: text,
  /** `FILE:LINE:COLUMN`, for one that the file itself shows. */
  place: v.optional(text),
  scheme: v.optional(text),
  cause: text,
  remedy: text,
});
const warnings = v.optional(v.array(warning), []);

const convergence = v.object({
  scheme: text,
  /** The slope that the errors should have, if the scheme promises one. */
  order: v.optional(v.number()),
  method: v.picklist(["exact", "reference", "runge"]),
  rows: v.array(v.object({
    cells: mesh,
    dx: number,
    errors: norms,
    rates: norms,
    atFloor: v.boolean(),
    published: v.optional(v.object({ error: number, rate: number })),
  })),
});

const input = v.object({
  file: text,
  text,
  suite: v.picklist(["quick", "paper"]),
  set: v.array(text),
  /** The text whose scheme ran in place of the problem's own. */
  with: v.optional(v.object({ file: text, text, scheme: v.optional(text) })),
  /** The file that its `equations` names. */
  law: v.optional(v.object({ file: text, text, path: v.optional(text) })),
});

const quantities = v.array(v.object({
  name: text,
  components: v.optional(v.array(text)),
  carried: v.optional(v.boolean()),
  noun: v.optional(text),
  symbol: v.optional(text),
  positive: v.optional(v.boolean()),
}));

/** What a page needs to know of a problem. */
const description = {
  input,
  title: text,
  /** Its `Vocabulary`. See `stored_law.ts`. */
  law: v.optional(
    v.object({
      name: text,
      variables: quantities,
      conserved: quantities,
      headline: text,
      derived: v.optional(quantities),
    }),
  ),
  source: v.optional(text),
  domain: v.pipe(v.array(interval), v.minLength(1)),
  zoom: v.optional(interval),
  show: v.optional(v.array(text)),
  range: v.optional(interval),
  contours: v.optional(v.number()),
  truth: v.optional(v.picklist(["exact", "reference"])),
  reference: v.optional(mesh),
  referenceFile: v.optional(text),
  /** Absent where it is planar. */
  geometry: v.optional(text),
  /** The measures that the file names. */
  named: v.array(text),
};
const descriptionSchema = v.object(description);

/** `incomplete`: some of its runs are elsewhere or stopped early. `unchecked`: there was nothing to check. */
const verdict = v.picklist(["passed", "failed", "unchecked", "incomplete"]);

const problem = v.object({
  name: text,
  ...description,
  verdict,
  checks: v.array(check),
  /** For a solver: it is the catalogue's, so checks that suit any solver stand in for its expectations. */
  isGauged: v.optional(v.boolean()),
  /** The schemes that ran with no expectation of their own. */
  uncheckedSchemes: v.optional(v.array(text), []),
  convergence: v.array(convergence),
  cases: v.array(caseSchema),
});

const limits = v.object({ line: number, diagonal: number, sound: number });
const orderAnalysis = v.object({
  /** The integrator's R(z), from its constant on. */
  polynomial: v.optional(numbers, [1, 1, 1 / 2, 1 / 6]),
  order: v.number(),
  central: numbers,
  viscous: numbers,
  /** The B for which g(π) = 0. */
  optimalB: number,
  /** d(α) and −Θ(α) at evenly spaced α from 0 to π. */
  d: numbers,
  theta: numbers,
  /** The largest stable λ, for each damping θ = B/B*. */
  stableRegion: v.array(v.object({ damping: number, ...limits.entries })),
});

const analysis = v.object({
  /** Absent for the paper's. */
  integrator: v.optional(text),
  orders: v.array(orderAnalysis),
  /** |g| and the relative error of the phase speed at B*, for each order, at evenly spaced α from 0 to π. */
  dispersion: v.object({ lambda: number, amplitude: v.array(numbers), phaseError: v.array(numbers) }),
  /** The paper's figures: g at 41 wavenumbers, for several λ and B. */
  figures: v.array(v.object({
    order: v.number(),
    varies: v.picklist(["B", "λ"]),
    curves: v.array(v.object({ lambda: number, B: number, stable: v.boolean(), g: v.array(interval) })),
  })),
  /** Fourier modes stepped through the kernels. */
  modes: v.array(v.object({ order: v.number(), wave: text, alpha: number, measured: interval, predicted: interval })),
  checks: v.array(check),
});

/** `consistent`: it holds, but by a test that could not have contradicted it. */
const finding = v.picklist(["reproduced", "consistent", "contradicted", "erratum", "not testable"]);

const claim = v.object({
  topic: text,
  claim: text,
  measured: text,
  holds: v.boolean(),
  /** Absent in older results, which tell only whether it holds. */
  finding: v.optional(finding),
  /** What `holds` is known to be. Absent where it depends on the mesh or the machine, and cannot fail a run. */
  pinned: v.optional(v.boolean()),
  /** The measured behaviour is no longer the pinned one. */
  regressed: v.boolean(),
});

/** Which part of the work a file holds. Files merge only if their `plan` is the same. */
const shard = v.object({ plan: text, index: v.number(), count: v.number() });

const header = {
  formatVersion: v.literal(RESULTS_VERSION),
  created: text,
  /** Version and machine, for each machine that took part. */
  environments: v.array(v.record(text, text)),
};

/** Absent for the headline variable's L1 error. `variable` is the first whose error it takes. */
const rankedBy = v.object({ text, variable: v.optional(text) });

/** For the results of the other commands. */
export const SHARED = { number, mesh, header, shard, warnings, description, convergence, rankedBy, settings, solver };

export const verifySchema = v.object({
  kind: v.literal("verify"),
  ...header,
  shard: v.optional(shard),
  suite: text,
  /** The options that narrow the run. */
  scheme: v.optional(text),
  maxSteps: v.optional(v.number()),
  /** It ran in place of the problems' schemes. */
  solver: v.optional(solver),
  /** The whole catalogue as shipped, so that the paper's claims apply. */
  catalogue: v.boolean(),
  /** Whether a warning, or anything unchecked or incomplete, fails the run. */
  strict: v.optional(v.boolean()),
  verdict,
  warnings,
  /** The checks that `strict` adds. */
  strictness: v.optional(v.array(check)),
  problems: v.array(problem),
  analysis: v.optional(analysis),
  claims: v.array(claim),
});

export type History = v.InferOutput<typeof history>;
export type Norms = v.InferOutput<typeof norms>;
export type RunResult = v.InferOutput<typeof run>;
export type SolverDescription = v.InferOutput<typeof solver>;
export type SolverRun = v.InferOutput<typeof solverRun>;
export type Settings = SchemeSettings;
export type CaseResult = v.InferOutput<typeof caseSchema>;
export type Check = v.InferOutput<typeof check>;
export type Convergence = v.InferOutput<typeof convergence>;
export type Description = v.InferOutput<typeof descriptionSchema>;
export type Verdict = v.InferOutput<typeof verdict>;
export type ProblemResult = v.InferOutput<typeof problem>;
export type OrderAnalysis = v.InferOutput<typeof orderAnalysis>;
export type Analysis = v.InferOutput<typeof analysis>;
export type Claim = v.InferOutput<typeof claim>;
export type Finding = v.InferOutput<typeof finding>;
export type Warning = v.InferOutput<typeof warning>;
export type Shard = v.InferOutput<typeof shard>;
export type VerifyResults = v.InferOutput<typeof verifySchema>;
export type Header = Pick<VerifyResults, keyof typeof header>;

export function headerFor(environment: Record<string, string>): Header {
  return { formatVersion: RESULTS_VERSION, created: new Date().toISOString(), environments: [environment] };
}
