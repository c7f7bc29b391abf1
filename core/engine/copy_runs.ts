/** Copies between cells of a field, in runs of even steps. `native/routines.h` does the same in C. */

/** A run's first target and source, the steps from each to the next, its length and its manner. */
export const RUN = { target: 0, source: 1, targetStep: 2, sourceStep: 3, length: 4, manner: 5, size: 6 };

/** A shorter run is copied faster cell by cell. */
export const BLOCK = 32;

/** Replays the first `words` of `runs` on the field that starts at index `field`. Those of the manner `reversing` change the sign. */
export function copyRuns(
  doubles: Float64Array,
  field: number,
  runs: Int32Array,
  words: number,
  reversing: number,
): void {
  for (let run = 0; run < words; run += RUN.size) {
    let target = field + runs[run + RUN.target], source = field + runs[run + RUN.source];
    const targetStep = runs[run + RUN.targetStep], sourceStep = runs[run + RUN.sourceStep];
    const length = runs[run + RUN.length], sign = runs[run + RUN.manner] === reversing ? -1 : 1;
    // Only whole rows are this long, and none reads itself.
    if (length >= BLOCK && sign > 0) doubles.copyWithin(target, source, source + length);
    else {
      for (let n = 0; n < length; n++, target += targetStep, source += sourceStep) {
        doubles[target] = sign * doubles[source];
      }
    }
  }
}
