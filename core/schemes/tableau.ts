/** Explicit Runge–Kutta methods, and what their stages hold. */

/** Butcher's rows below the diagonal, and then the weights. Row k makes the state that stage k ends with. */
export type Tableau = number[][];

/** Each stage that is kept for later takes a field for each conserved quantity. */
const MAX_STAGES = 16;

/** A tableau that is printed to six digits still counts as consistent, and as of its order. */
export const PRINTED = 1e-5;

export function total(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** The share of the step at which a stage's result stands. */
export function timeOfStage(tableau: Tableau, stage: number): number {
  const time = total(tableau[stage]);
  return stage === tableau.length - 1 || Math.abs(time - 1) < 1e-12 ? 1 : time;
}

/** The same method without the last stages, where the weights do not use them, as in a pair for error control. */
export function trimmed(tableau: Tableau): Tableau {
  const weights = tableau.at(-1)!;
  return weights.length > 1 && weights.at(-1) === 0
    ? trimmed([...tableau.slice(0, -2), weights.slice(0, -1)])
    : tableau;
}

/** What is wrong with a tableau, and in which row. */
export function tableauFlaw(tableau: Tableau): { row?: number; message: string } | undefined {
  const { length } = tableau, form = "give the rows below the diagonal, and then the weights, as in [[1], [1/2, 1/2]]";
  if (length < 1 || length > MAX_STAGES) return { message: `a tableau has 1 to ${MAX_STAGES} rows, not ${length}` };
  const infinite = tableau.findIndex((row) => !row.every(Number.isFinite));
  if (infinite >= 0) return { row: infinite, message: "the entries of a tableau must be finite" };
  // A whole matrix has the first stage's row too, so its diagonal comes one entry sooner.
  const isMatrix = length > 1 && tableau.every((row) => row.length === length - 1);
  const isFromDiagonal = (row: number[], k: number) => row.slice(isMatrix ? k : k + 1).some((entry) => entry !== 0);
  const implicit = tableau.slice(0, -1).findIndex(isFromDiagonal);
  if (implicit >= 0) {
    const message =
      "this tableau is implicit, since a row has an entry on or above the diagonal. Only explicit ones run";
    return { row: implicit, message: `${message}: ${form}` };
  }
  const row = tableau.findIndex((entries, k) => entries.length !== k + 1);
  if (row >= 0) {
    const needed = `${row + 1} ${row === 0 ? "entry" : "entries"}`;
    const doubt = row === length - 1 && tableau[row].length === row
      ? ". If the rows above it include the diagonal, the tableau is implicit, and only explicit ones run"
      : `; ${form}`;
    return { row, message: `row ${row + 1} of a tableau needs ${needed}, not ${tableau[row].length}${doubt}` };
  }
  const sum = total(tableau[length - 1]);
  if (Math.abs(sum - 1) <= PRINTED) return undefined;
  return { row: length - 1, message: `the last row holds the weights, which must add up to 1, not to ${sum}` };
}

/**
 * What a stage ends with where the solution is sᵏ, with s the share of the step, for k from 0 to `degree`. The exact value
 * would be cᵏ at the stage's own time c. This is k! (Aᵏ1), which is exact for a linear law.
 */
export function powersAtStage(tableau: Tableau, stage: number, degree: number): number[] {
  const rows = [[], ...tableau];
  let values = rows.map(() => 1);
  return Array.from({ length: degree + 1 }, (_, k) => {
    if (k > 0) values = rows.map((row) => k * row.reduce((total, entry, j) => total + entry * values[j], 0));
    return values[stage + 1];
  });
}
