/** The measures of `verify`, on the public configs and fields that `compile` and `solve` give. */
import { withGasLaw } from "../core/laws/euler/law.ts";
import * as measures from "../verify/measures/measure.ts";
import * as norms from "../verify/measures/norms.ts";

function anyField({ rho, u, v, p, ...rest }) {
  return { ...rest, values: { rho, u, ...rest.grid.dimensions === 2 && { v }, p } };
}

export function driftOf(config, field) {
  return measures.driftOf(withGasLaw(config), anyField(field));
}

export function asymmetryOf(field, mirror) {
  return measures.asymmetryOf(anyField(field), { name: "rho" }, mirror);
}

export function errorsOf(field, truth) {
  return norms.errorsOf(anyField(field), truth);
}
