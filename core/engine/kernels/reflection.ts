/** Lines of cells as a stencil must see them where there are solids: past a solid's face lies the mirror image of the flow. */
import { DoubleRow, type Int } from "../../graph/kernel.ts";
import { type Bits, type Flags, once, type Vec } from "../../graph/vec.ts";
import { type Conserved, type Formulas, mirrored, type Stratification } from "../../laws/formulas.ts";
import type { Layout } from "../layout.ts";
import { along } from "./rows.ts";

/** Cells along one axis. Cell 0 is the one at hand, or the one before the face at hand. */
export interface CellLine<Value> {
  at(index: number): Value;
  /** Nothing for a cell that is known to be open. */
  isSolid(index: number): Bits | undefined;
  /** The image of cell `index`, which holds `value`, in a wall towards the low (0) or the high (1) end. */
  imageOf(value: Value, index: number, end: number): Value;
  choose(where: Bits, yes: Value, no: Value): Value;
}

/** In a narrow gap an image is mirrored again at the opposite wall, so no value ever comes from beyond a solid. */
export function reflected<Value>({ at, isSolid, imageOf, choose }: CellLine<Value>): (index: number) => Value {
  const behind = (solid: number, index: number, source: (index: number) => Value, otherwise: Value) => {
    const end = Number(solid > 0), image = 2 * solid - index + (end ? -1 : 1), where = isSolid(solid);
    return where ? choose(where, imageOf(source(image), image, end), otherwise) : otherwise;
  };
  // As if cells 0 and 1 were open. From far to near, so that the nearest solid decides.
  const pastMiddle = once((index): Value => {
    let value = at(index);
    for (let solid = index; solid > 1 || solid < 0; solid -= Math.sign(solid)) {
      value = behind(solid, index, seen, value);
    }
    return value;
  });
  const seen = once((index): Value => behind(Number(index > 0), index, pastMiddle, pastMiddle(index)));
  return seen;
}

/** By any one of the cell's conserved quantities. */
export function isSolid(conserved: Vec): Bits {
  return conserved.equals(conserved).not();
}

export function chooseEach(where: Bits, yes: Vec[], no: Vec[]): Vec[] {
  return yes.map((value, k) => where.select(value, no[k]));
}

export function chooseFlags(where: Bits, yes: Flags, no: Flags): Flags {
  return where.flag(255).and(yes).or(where.not().flag(255).and(no));
}

/** For the cell at `offset` along an axis, and a wall towards `end`. Without gravity an image is a plain one. */
export function stratificationAt(
  layout: Layout,
  state: Int,
  axis: number,
): (offset: number, end: number) => Stratification | undefined {
  const row = new DoubleRow(state);
  return once((offset, end) => {
    if (!layout.shape.hasGravity) return undefined;
    const [factor, warmer] = [0, 1].map((k) => row.at(...along(axis, offset), layout.image(axis, end) + k));
    return { denser: factor.above(0).select(factor, 1), warmer };
  });
}

/** The states around a face of the state at `address`, from those in memory. They are ordered as the face sees them. */
export function reflectedStates(
  layout: Layout,
  { gravity }: Formulas,
  address: Int,
  axis: number,
  at: (index: number) => Conserved,
): (index: number) => Conserved {
  const stratification = stratificationAt(layout, address, axis);
  const imageOf = (state: Conserved, index: number, end: number) => {
    const image = mirrored(state, layout.normals[0]), change = stratification(index - 1, end);
    return change ? gravity!.stratifyState(image, change) : image;
  };
  return reflected({ at, isSolid: (index) => isSolid(at(index)[0]), imageOf, choose: chooseEach });
}

/** The same for flags, which an image shares with its cell. */
export function reflectedFlags(
  at: (index: number) => Flags,
  isSolid: (index: number) => Bits,
): (index: number) => Flags {
  return reflected({ at, isSolid, imageOf: (flags) => flags, choose: chooseFlags });
}
