/** The alternative formulation of WENO (docs/schemes.md, "Methods"): a flux between point values, with corrections. */
import type { Face, FaceFlux, Parts } from "../face.ts";
import { godunovFlux } from "./godunov.ts";

/** The corrections read cells −2 … 3. */
export const AWENO_REACH = 3;

/** −Δx² F″/24 + 7Δx⁴ F⁗/5760 at the face: the weights of the second and the third pair of cells, less the first pair. */
const NEAR = -39 / 1152 - 21 / 11520;
const FAR = 5 / 1152 + 7 / 11520;

export function awenoFlux(face: Face, parts: Parts): FaceFlux {
  const plain = godunovFlux(face, parts);
  const flux = plain.flux.map((value, k) => {
    const [first, near, far] = [0, 1, 2].map((n) => face.point(-n).flux(0)[k].add(face.point(1 + n).flux(0)[k]));
    const correction = near.sub(first).mul(NEAR).add(far.sub(first).mul(FAR));
    return value.add(plain.admissible.select(correction, 0));
  });
  return { ...plain, flux };
}
