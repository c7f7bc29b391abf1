/** A flux that a user wrote (docs/parts.md, "Fluxes"). */
import type { FluxFunction } from "../../config.ts";
import { vec } from "../../graph/vec.ts";
import type { Flux, Point } from "../../laws/formulas.ts";
import { type Given, runSteps } from "../../graph/steps.ts";

/** What it is told of a side. */
export interface SideValues<Value> {
  variables: Value[];
  state: Value[];
  flux: Value[];
  slowest: Value;
  fastest: Value;
}

/** The function's inputs are these of the left side, and then those of the right. */
export function inputsOfSide<Value>({ variables, state, flux, slowest, fastest }: SideValues<Value>): Value[] {
  return [...variables, ...state, ...flux, slowest, fastest];
}

/** The function is written for 2-D. In 1-D, what lies along the face is 0. */
export function writtenFlux(code: Given<FluxFunction>): Flux {
  const { outputs, planeOnly } = code;
  return (left, right) => {
    const isPlane = left.state.length === outputs.length;
    const inputsOf = ({ variables, state, flux, speeds }: Point) => {
      const [slowest, fastest] = speeds(0),
        inputs = inputsOfSide({ variables, state, flux: flux(0), slowest, fastest });
      return isPlane ? inputs : planeOnly.inputs.reduce((list, place) => list.toSpliced(place, 0, vec(0)), inputs);
    };
    const valueOf = runSteps(code, [left, right].flatMap(inputsOf));
    return outputs.filter((_, k) => isPlane || !planeOnly.outputs.includes(k)).map(valueOf);
  };
}
