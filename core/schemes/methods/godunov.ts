/** Reconstruct both sides of a face, and apply a flux. The limited faces of `adaptive` and `ldcu` are of this kind too. */
import { wavesAt, wavesInDensityUnits } from "../../laws/euler/waves.ts";
import { type Face, type FaceFlux, fluxBetween, type Parts } from "../face.ts";
import { characteristicVariables, primitiveVariables } from "../face_variables.ts";
import { faceValues } from "../reconstruction.ts";

export function godunovFlux(face: Face, parts: Parts): Required<FaceFlux> {
  // The built-in limiters are blind to scale, and can spare the multiplications.
  const variables = characteristicVariables(
    face.cell,
    face.gamma,
    parts.reconstruction ? wavesInDensityUnits : wavesAt,
  );
  return fluxBetween(faceValues(variables, parts, face.contact), face, parts);
}

export function coldFlux(face: Face, parts: Parts): FaceFlux {
  return fluxBetween(faceValues(primitiveVariables(face.cell, face.gamma), parts, face.contact), face, parts);
}
