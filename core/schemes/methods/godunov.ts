/** Reconstruct both sides of a face, and apply a flux. The limited faces of `adaptive` and `ldcu` are of this kind too. */
import { type Face, type FaceFlux, fluxBetween, type Parts } from "../face.ts";
import { characteristicVariables, plainVariables } from "../face_variables.ts";
import { faceValues } from "../reconstruction.ts";

export function godunovFlux(face: Face, parts: Parts): Required<FaceFlux> {
  // The built-in limiters are blind to scale, and can spare the multiplications.
  const variables = characteristicVariables(face, parts.reconstruction !== undefined);
  return fluxBetween(faceValues(variables, parts, face.contact), face, parts);
}

/**
 * In a cold gas the pressure is a small difference of large energies, which limiting the energy would bury, and there is no
 * sound to speak of.
 */
export function coldFlux(face: Face, parts: Parts): FaceFlux {
  return fluxBetween(faceValues(plainVariables(face), parts, face.contact), face, parts);
}
