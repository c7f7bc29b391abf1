/** The eigenvalues of a small real matrix, from mathjs. That takes a tenth of a second to load, so it is loaded only at need. */
import { createRequire } from "node:module";
import type * as MathJs from "mathjs";
// This makes Deno fetch the package for a project that has its own configuration.
import "mathjs/package.json" with { type: "json" };

export interface Eigenvalue {
  re: number;
  im: number;
}

/** Its real shifts may stall, above all where eigenvalues are complex. A matrix turned by one of these angles gets complex ones. */
const TURNS = [0, 0.7, 1.9, 2.3];

let library: typeof MathJs | undefined;

/** Nothing, if they cannot be found. The entries should be of size 1 or less. */
export function eigenvaluesOf(matrix: number[][]): Eigenvalue[] | undefined {
  // Compiling is synchronous, and this build is one file where the others are a thousand.
  const { eigs, complex, divide, multiply } = library ??= createRequire(import.meta.resolve("mathjs"))(
    "../browser/math.js",
  ) as typeof MathJs;
  for (const phi of TURNS) {
    const turn = complex({ r: 1, phi });
    try {
      const { values } = eigs(phi === 0 ? matrix : multiply(matrix, turn) as MathJs.MathCollection, {
        eigenvectors: false,
      });
      return (values as MathJs.Complex[]).map((value) => divide(value, turn) as MathJs.Complex);
    } catch { /* It says that it has not converged. */ }
  }
}
