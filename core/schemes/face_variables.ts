/** The variables in which a face's values are limited (docs/method.md, "Limited faces"). The face lies between cells 0 and 1. */
import { difference, once, type Vec } from "../graph/vec.ts";
import type { Conserved } from "../laws/formulas.ts";
import type { Face } from "./face.ts";

export interface FaceVariables {
  at(index: number): Vec[];
  /** From cell `start` to the next. */
  jump(start: number): Vec[];
  /** The state at the face, which lies `step` ahead of cell 0 or behind cell 1. */
  faceValue(side: number, step: Vec[]): Conserved;
}

function towardsFace(side: number, centre: Vec[], step: Vec[]): Vec[] {
  return centre.map((value, k) => side === 0 ? value.add(step[k]) : value.sub(step[k]));
}

/** The law's variables themselves. */
export function plainVariables({ cell, formulas }: Face): FaceVariables {
  const at = once((index) => formulas.atState(cell(index)).variables);
  return {
    at,
    jump: (start) => difference(at(start + 1), at(start)),
    faceValue: (side, step) => formulas.atVariables(towardsFace(side, at(side), step)).state,
  };
}

export function conservedVariables({ cell }: Face): FaceVariables {
  return {
    at: cell,
    jump: (start) => difference(cell(start + 1), cell(start)),
    faceValue: (side, step) => towardsFace(side, cell(side), step),
  };
}

/** The amplitudes of the waves of the conserved quantities, if the law has waves. */
export function characteristicVariables(face: Face, evenUnits: boolean): FaceVariables {
  const { cell, formulas } = face, waves = formulas.waves?.ofStates(cell(0), cell(1), evenUnits);
  if (!waves) return plainVariables(face);
  return {
    at: once((index) => waves.project(cell(index))),
    jump: (start) => waves.project(difference(cell(start + 1), cell(start))),
    faceValue: (side, step) => towardsFace(side, cell(side), waves.combine(step)),
  };
}

/** The amplitudes of the waves of the variables, if the law has those. */
export function wavesOfVariables(face: Face): FaceVariables {
  const plain = plainVariables(face),
    waves = face.formulas.waves?.ofVariables?.(plain.at(0), plain.at(1), face.velocityRange);
  if (!waves) return characteristicVariables(face, true);
  const at = once((index) => waves.project(plain.at(index)));
  return {
    at,
    jump: (start) => difference(at(start + 1), at(start)),
    faceValue: (side, step) => plain.faceValue(side, waves.combine(step)),
  };
}
