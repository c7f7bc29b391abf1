/** The flux of Harten, Lax and van Leer: one state between the edges of the Riemann fan. */
import { max, min } from "../../graph/vec.ts";
import { fanFlux, oneSidedSpeeds } from "../../laws/fan.ts";
import type { Conserved, Formulas, Point } from "../../laws/formulas.ts";

export function hllFlux(left: Point, right: Point, { fan = oneSidedSpeeds }: Formulas): Conserved {
  const [slow, fast] = fan(left, right);
  return fanFlux(left, right, min(slow, 0), max(fast, 0));
}
