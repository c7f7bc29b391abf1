/** Bounds on a problem file, so that no input can exhaust time, memory or the stack. The cell limit is the core's. */
export const LIMITS = {
  fileBytes: 262_144,
  /** Numbers, names and operators in one expression. */
  expressionTokens: 2000,
  /** Nested parentheses. */
  nesting: 64,
  /** Nested operations, once every `let` is written out. */
  depth: 400,
  /** Operations in one expression, once every `let` is written out; then in all expressions together. */
  expansion: 20_000,
  totalExpansion: 500_000,
  /** Numbers in one list, with those of the lists in it. */
  listEntries: 1000,
  /** Operations in a function that is compiled into the kernels, and the largest power there that is multiplied out. */
  kernelSteps: 2000,
  kernelPower: 64,
  /** The same for all the formulas of a law, along both axes. */
  lawSteps: 8000,
  /** Different operations in a forcing, with the derivatives of a manufactured one. */
  tapeSteps: 100_000,
  schemes: 64,
  meshes: 16,
  snapshots: 1000,
  /** Errors reported for one file. */
  errors: 100,
};

/** Input that is past a limit as a whole, with no one place to blame. */
export class TooLarge extends RangeError {}
