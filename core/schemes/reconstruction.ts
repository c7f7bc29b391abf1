/** Limited face values (docs/method.md, "Limited faces"). */
import type { Scheme } from "../config.ts";
import type { Bits } from "../engine/graph/vec.ts";
import type { Conserved } from "../euler/gas.ts";
import type { FaceVariables } from "./face_variables.ts";
import { halfSlope, mp5Step, TAU_MINMOD2, TAU_OVERCOMPRESSIVE } from "./limiters.ts";

/** U⁻ and U⁺ at the face between cells 0 and 1. `contact` says which of the two is a contact cell. */
export function faceValues(variables: FaceVariables, contact: Bits[], rough: Scheme["rough"]): Conserved[] {
  const jumps = (rough === "mp5" ? [-2, -1, 0, 1, 2] : [-1, 0, 1]).map(variables.jump);

  return [jumps.slice(0, -1), jumps.slice(1).reverse()].map((towardsFace, side) => {
    const tau = contact[side].select(TAU_OVERCOMPRESSIVE, TAU_MINMOD2);
    const steps = jumps[0].map((_, k) => {
      const line = towardsFace.map((jump) => jump[k]);
      if (rough === "minmod2") return halfSlope(line[0], line[1], tau);
      return contact[side].select(halfSlope(line[1], line[2], tau), mp5Step(line));
    });
    return variables.faceValue(side, steps);
  });
}
