/** Marks the limited faces of one tile, lists the vectors that cover them, and counts the regions. */
import { COLD_FACE, CONTACT, GUARDED, LIMITED_FACE, NEAR_SOLID, ROUGH } from "../flags.ts";
import { LIST, TALLY } from "../layout.ts";
import type { Workspace } from "../workspace.ts";

/** Marks are read four at a time. This repeats a byte through a word. */
const EACH_BYTE = 0x01010101;
/** The mark of each kind in `LIST`, along each axis. */
const FACES = [LIMITED_FACE, COLD_FACE, [NEAR_SOLID, NEAR_SOLID]];
const LIMITED_ACROSS_X = LIMITED_FACE[0] | COLD_FACE[0];

export class ListPass {
  /** The words of the present row that have any mark, and the first column of each. */
  readonly #words: Int32Array;
  readonly #columns: Int32Array;
  #busy = 0;
  /** Their union. */
  #any = 0;

  constructor(readonly space: Workspace) {
    [this.#words, this.#columns] = [0, 1].map(() => new Int32Array(space.layout.tileWidth / 4 + 1));
  }

  /** A face between two tiles counts for the upper one. */
  run(index: number): void {
    const { layout, kernels, doubles, words, bytes, tiles } = this.space;
    const { nx, ny, dimensions } = layout.shape;
    const { i0, i1, j0, j1 } = tiles[index];
    const width = i1 - i0;
    let rough = 0, contact = 0, guard = 0, limited = 0, entries = 0;

    const end = j1 + dimensions - 1;
    for (let j = j0; j < end; j++) {
      kernels.faceMarks(layout.flags + layout.cell(i0, j), layout.marks(index, j - j0), width + 1);
    }
    this.space.finish();
    for (let j = j0; j < end; j++) {
      const marks = layout.marks(index, j - j0);
      // Past the last cell there is only its face across x.
      bytes[marks + width] &= LIMITED_ACROSS_X | NEAR_SOLID;
      for (let i = width + 1; i % 4 !== 0; i++) bytes[marks + i] = 0;
      this.#gather(marks, width);
      for (let axis = 0; axis < dimensions; axis++) {
        for (let kind = 0; kind < layout.listKinds; kind++) {
          entries += this.#list(layout.lists(index) / 2 + entries, FACES[kind][axis]);
          words[layout.listStart(index, j - j0, axis, kind) / 4 + 1] = entries;
          if (kind === LIST.nearSolid) continue;
          if (j < j1 || (axis === 1 && j1 === ny)) limited += this.#count(FACES[kind][axis]);
        }
      }
      if (j === j1) break;
      if (i1 < nx && bytes[marks + width] & LIMITED_ACROSS_X) limited--;
      rough += this.#count(ROUGH);
      contact += this.#count(CONTACT);
      guard += this.#count(GUARDED);
    }

    const tally = layout.tally(index) / 8;
    doubles[tally + TALLY.rough] = rough;
    doubles[tally + TALLY.contact] = contact;
    doubles[tally + TALLY.guard] = guard;
    doubles[tally + TALLY.limited] = limited;
  }

  #gather(marks: number, width: number): void {
    const { words } = this.space, first = marks / 4;
    let busy = 0, any = 0;
    for (let column = 0; column <= width; column += 4) {
      const word = words[first + (column >> 2)];
      if (word === 0) continue;
      this.#words[busy] = word;
      this.#columns[busy++] = column;
      any |= word;
    }
    this.#busy = busy;
    this.#any = any;
  }

  #count(bit: number): number {
    if ((this.#any & bit * EACH_BYTE) === 0) return 0;
    const words = this.#words, shift = 31 - Math.clz32(bit);
    let count = 0;
    // The product has the sum of the four bytes in its highest.
    for (let k = 0; k < this.#busy; k++) count += Math.imul(words[k] >>> shift & EACH_BYTE, EACH_BYTE) >>> 24;
    return count;
  }

  /** Each vector starts at the first face that the one before leaves out. Limited faces come in runs, so few lanes idle. */
  #list(first: number, bit: number): number {
    const { shorts, lanes } = this.space, pattern = bit * EACH_BYTE;
    let count = 0;
    for (let k = 0, covered = 0; (this.#any & pattern) !== 0 && k < this.#busy; k++) {
      if (this.#columns[k] + 4 <= covered) continue;
      for (let left = this.#words[k] & pattern; left !== 0; left &= left - 1) {
        const column = this.#columns[k] + (31 - Math.clz32(left & -left) >> 3);
        if (column < covered) continue;
        shorts[first + count++] = column;
        covered = column + lanes;
      }
    }
    return count;
  }
}
