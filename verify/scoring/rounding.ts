/** How many digits a solver wrote, told from the values themselves. */

const SAMPLES = 2000;
/** A few different values, as in a shock tube at its start, may be short and still exact. */
const ENOUGH_DIFFERENT = 8;
const SINGLE_PRECISION = 2 ** -24;
export const FULL_PRECISION = 4 * Number.EPSILON;

function digitsOf(value: number): number {
  return value.toExponential().replace(/e.*|\D/g, "").length;
}

export function digitsFor(rounding: number): number {
  return Math.round(Math.log10(5 / rounding));
}

/** The largest relative error that writing the values can have made. */
export function roundingOf(values: Float64Array): number {
  const stride = Math.ceil(values.length / SAMPLES), different = new Set<number>();
  for (let k = 0; k < values.length; k += stride) if (Number.isFinite(values[k])) different.add(values[k]);
  if (different.size < ENOUGH_DIFFERENT) return FULL_PRECISION;
  const sample = [...different], isSingle = sample.every((value) => Math.fround(value) === value);
  return Math.max(5 * 10 ** -Math.max(...sample.map(digitsOf)), isSingle ? SINGLE_PRECISION : FULL_PRECISION);
}
