/** Small matrices of formulas. An entry that is written as 0 or 1 costs nothing. */
import { isConstant, once, type Vec, vec } from "../../graph/vec.ts";

function times(a: Vec, b: Vec): Vec {
  if (isConstant(a, 0) || isConstant(b, 1)) return a;
  return isConstant(b, 0) || isConstant(a, 1) ? b : a.mul(b);
}

function plus(a: Vec, b: Vec): Vec {
  return isConstant(a, 0) ? b : isConstant(b, 0) ? a : a.add(b);
}

function signed(value: Vec, position: number): Vec {
  return position % 2 === 0 || isConstant(value, 0) ? value : value.neg();
}

/** From both ends inward, so that waves in the order of their speeds give the same bits in a mirror. */
function sumInward(terms: Vec[]): Vec {
  return terms.length < 2 ? terms[0] ?? vec(0) : plus(plus(terms[0], terms.at(-1)!), sumInward(terms.slice(1, -1)));
}

export function rowsTimes(rows: Vec[][], values: Vec[]): Vec[] {
  return rows.map((row) => row.map((entry, k) => times(entry, values[k])).reduce(plus));
}

export function columnsTimes(columns: Vec[][], amplitudes: Vec[]): Vec[] {
  return columns[0].map((_, k) => sumInward(columns.map((column, wave) => times(column[k], amplitudes[wave]))));
}

/** The rows of the inverse, by cofactors: there is one division, and no pivot to choose. */
export function inverseOf(columns: Vec[][]): Vec[][] {
  const all = (1 << columns.length) - 1;
  const among = (set: number) => [...columns.keys()].filter((k) => set & 1 << k);
  // Of the rows and the columns whose bits are set.
  const minor = once((rows, waves): Vec => {
    const [row] = among(rows);
    if (row === undefined) return vec(1);
    return sumInward(
      among(waves).map((wave, k) => signed(times(columns[wave][row], minor(rows ^ 1 << row, waves ^ 1 << wave)), k)),
    );
  });
  const perDeterminant = minor(all, all).reciprocal();
  return columns.map((column, wave) =>
    column.map((_, row) => times(signed(minor(all ^ 1 << row, all ^ 1 << wave), row + wave), perDeterminant))
  );
}
