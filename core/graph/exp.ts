/** The exponential, from additions and multiplications alone, so that it has the same bits on every machine. */
import { max, min, type Vec, vec } from "./vec.ts";

/** ln 2 in two parts. The first ends in zeros, so that its multiples are exact. */
const LN2_HIGH = 2977044471 / 2 ** 32;
const LN2_LOW = 1.9082149292705877e-10;

/** Past these the result is 0 or infinite. */
const LOWEST = -746;
const HIGHEST = 710;

/** The series' next term is below a twentieth of an ulp for |r| ≤ ½ ln 2. */
const DEGREE = 13;

/** Adding this leaves no bits for a fraction. */
const ROUNDER = 1.5 * 2 ** 52;

function nearest(value: Vec): Vec {
  return value.add(ROUNDER).sub(ROUNDER);
}

function twoToThe(whole: Vec): Vec {
  return whole.add(2 ** 52 + 1023).asExponent();
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** Within about an ulp. e^x = 2^k e^r, with k in two halves so that neither leaves the range of the exponent. */
export function exp(argument: Vec): Vec {
  const x = max(min(argument, HIGHEST), LOWEST);
  const k = nearest(x.mul(Math.LOG2E));
  const r = x.sub(k.mul(LN2_HIGH)).sub(k.mul(LN2_LOW));
  let series = vec(1 / factorial(DEGREE));
  for (let n = DEGREE - 1; n >= 0; n--) series = series.mul(r).add(1 / factorial(n));
  const half = nearest(k.mul(0.5));
  return series.mul(twoToThe(half)).mul(twoToThe(k.sub(half)));
}
