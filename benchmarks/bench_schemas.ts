/** The stored results of `bench`. The schemas give the types, and check files that are read back. */
import * as v from "valibot";

export const BENCH_VERSION = 1;

const positive = v.pipe(v.number(), v.gtValue(0));

const machine = v.object({
  cpu: v.string(),
  cores: positive,
  memoryBytes: v.number(),
  os: v.string(),
  deno: v.string(),
  v8: v.string(),
});

const definition = v.object({
  name: v.string(),
  dimensions: positive,
  /** `precision` cases are whole runs with a known error, and `whole` ones those of configuration 3. */
  flow: v.picklist(["smooth", "shocks", "precision", "whole"]),
  scheme: v.string(),
  size: v.picklist(["small", "medium", "large"]),
  cells: v.array(positive),
  threads: positive,
  /** WebAssembly, when absent. */
  backend: v.optional(v.picklist(["wasm", "native"])),
});

const work = v.object({
  steps: positive,
  /** Of the conserved state after the steps. Machines that agree on it computed the same bits. */
  checksum: v.string(),
  /** The share of faces that took the limited flux. */
  limited: v.number(),
  /** L1 density error, in `precision` cases. */
  error: v.optional(v.number()),
});

const spread = v.object({ lower: positive, median: positive, upper: positive });

const benchCase = v.object({
  ...definition.entries,
  ...work.entries,
  /** Wall time of each sample, round after round. */
  seconds: v.pipe(v.array(positive), v.minLength(1)),
  /** Wall time over the main thread's processor time: above 1 where it had to share its core. */
  crowding: v.optional(positive),
  /** Each as its lower quartile, median and upper quartile. */
  nsPerCellStep: spread,
  cellUpdatesPerSecond: spread,
  /** Nanoseconds for one cell, equation and stage. */
  grindTime: spread,
});

/** Another program, run once in each round. */
const yardstick = v.object({ command: v.string(), seconds: v.pipe(v.array(positive), v.minLength(1)) });

const warning = v.object({ kind: v.string(), problem: v.string(), cause: v.string(), remedy: v.string() });

const change = v.object({
  name: v.string(),
  /** `new` and `missing` cases are in only one of the two runs. */
  verdict: v.picklist(["ok", "slower", "inconclusive", "new", "missing"]),
  /** The new time for a cell and step over the old one, and the range in which the true ratio lies. */
  ratio: v.optional(positive),
  range: v.optional(v.tuple([positive, positive])),
  remarks: v.array(v.string()),
});

/** The outcome of `--against`. The threshold is in percent. */
const against = v.object({ label: v.string(), created: v.string(), threshold: v.number(), changes: v.array(change) });

export const benchSchema = v.object({
  kind: v.literal("bench"),
  formatVersion: v.literal(BENCH_VERSION),
  created: v.string(),
  label: v.string(),
  version: v.string(),
  commit: v.string(),
  /** Whether the checkout was the commit's, and fingerprints of what it held. */
  checkout: v.optional(v.string()),
  code: v.optional(v.string()),
  lockFile: v.optional(v.string()),
  machine,
  /** The native cases' compiler, and the doubles in their vectors. */
  native: v.optional(v.object({ compiler: v.string(), flags: v.string(), lanes: positive })),
  /** The share of all cores that other processes kept busy meanwhile. */
  otherLoad: v.optional(v.number()),
  /** Processes that each ran every case, so that the spread includes drift. */
  rounds: positive,
  cases: v.array(benchCase),
  yardstick: v.optional(yardstick),
  warnings: v.optional(v.array(warning)),
  against: v.optional(against),
});

/** The true time lies within this factor of the median, either way, with a confidence of 95%. One round gives none. */
const margin = v.optional(v.number());

/** Of two medians. Its margin is from times that were taken in turn, round by round. */
const ratio = v.optional(v.object({ value: positive, margin }));

const compared = v.object({
  ...benchCase.entries,
  incomparable: v.optional(v.string()),
  margin,
  /** For a cell and step: its time over order 5's, and the time on one thread over its own. */
  toFifth: ratio,
  speedUp: ratio,
  /** For the whole run. */
  toYardstick: ratio,
});

/** Results from several machines or commits. A case that computed something else says why it cannot be compared. */
export const comparisonSchema = v.object({
  kind: v.literal("comparison"),
  formatVersion: v.literal(BENCH_VERSION),
  runs: v.array(v.object({
    ...benchSchema.entries,
    cases: v.array(compared),
    yardstick: v.optional(v.object({ ...yardstick.entries, median: positive, margin })),
  })),
});

export type Comparison = v.InferOutput<typeof comparisonSchema>;
export type Machine = v.InferOutput<typeof machine>;
export type CaseDefinition = v.InferOutput<typeof definition>;
export type Work = v.InferOutput<typeof work>;
export type Spread = v.InferOutput<typeof spread>;
export type BenchCase = v.InferOutput<typeof benchCase>;
export type BenchResults = v.InferOutput<typeof benchSchema>;

export type Change = v.InferOutput<typeof change>;
export type Against = v.InferOutput<typeof against>;
export type BenchWarning = v.InferOutput<typeof warning>;

/** One timed run of a case. */
export interface Sample extends Work {
  name: string;
  seconds: number;
  /** The main thread's processor time. */
  cpuSeconds: number;
}

export interface CoreSeconds {
  all: number;
  others: number;
}
