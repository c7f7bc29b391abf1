/** Marks the limited faces of one tile, lists the vectors that cover them, and counts the regions. */
import { COLD_FACE, CONTACT, GUARDED, LIMITED_FACE, NEAR_SOLID, ROUGH } from "../flags.ts";
import { LIST, TALLY } from "../layout.ts";
import { BASE } from "../script.ts";
import type { Workspace } from "../workspace.ts";
import { TileScripts } from "./tile_scripts.ts";

/** Marks are read four at a time. This repeats a byte through a word. */
const EACH_BYTE = 0x01010101;
/** The mark of each kind in `LIST`, along each axis. */
const FACES = [LIMITED_FACE, COLD_FACE, [NEAR_SOLID, NEAR_SOLID]];
const LIMITED_ACROSS_X = LIMITED_FACE[0] | COLD_FACE[0];
const LIMITED_ACROSS_Y = LIMITED_FACE[1] | COLD_FACE[1];

/** How many of a word's four marks have one of these bits, none of which is the highest. */
function countIn(word: number, bits: number): number {
  const ones = ((word & bits * EACH_BYTE) + 127 * EACH_BYTE | 0) >>> 7 & EACH_BYTE;
  // The product has the sum of the four bytes in its highest.
  return Math.imul(ones, EACH_BYTE) >>> 24;
}

export class ListPass {
  /** The words of the present row that have any mark, and the first column of each. */
  readonly #words: Int32Array;
  readonly #columns: Int32Array;
  #busy = 0;
  readonly #marking: TileScripts;

  constructor(readonly space: Workspace) {
    const { layout } = space;
    [this.#words, this.#columns] = [0, 1].map(() => new Int32Array(layout.tileWidth / 4 + 2));
    this.#marking = new TileScripts(space, ({ kernels }, { width, height }) => {
      for (let j = 0; j < height + layout.shape.dimensions - 1; j++) {
        kernels.faceMarks(BASE.flags + j * layout.pitch, BASE.marks + j * layout.marksPitch, width + 1);
      }
    });
  }

  /** A face between two tiles counts for the upper one. */
  run(index: number): void {
    const { layout, doubles, words, bytes, tiles } = this.space, { nx, ny, dimensions } = layout.shape;
    const { i0, i1, j0, j1 } = tiles[index], width = i1 - i0, busy = this.#words;
    let rough = 0, contact = 0, guard = 0, limited = 0;
    let start = layout.listStarts(index) / 4, entry = layout.lists(index) / 2;
    words[start] = 2 * entry;
    this.#marking.run(index);
    for (let j = j0, marks = layout.marks(index); j < j1 + dimensions - 1; j++, marks += layout.marksPitch) {
      // Past the last cell there is only its face across x.
      bytes[marks + width] &= LIMITED_ACROSS_X | NEAR_SOLID;
      for (let i = width + 1; i % 8 !== 0; i++) bytes[marks + i] = 0;
      const any = this.#gather(marks, width);
      for (let axis = 0; axis < dimensions; axis++) {
        for (let kind = LIST.limited; kind < layout.listKinds; kind++) {
          const pattern = FACES[kind][axis] * EACH_BYTE | 0;
          if (any & pattern) entry = this.#list(entry, pattern);
          words[++start] = 2 * entry;
        }
      }
      for (let k = 0; (j < j1 || j1 === ny) && k < this.#busy; k++) {
        const word = busy[k];
        limited += countIn(word, LIMITED_ACROSS_Y);
        if (j === j1) continue;
        limited += countIn(word, LIMITED_ACROSS_X);
        rough += countIn(word, ROUGH);
        contact += countIn(word, CONTACT);
        guard += countIn(word, GUARDED);
      }
      if (j < j1 && i1 < nx && bytes[marks + width] & LIMITED_ACROSS_X) limited--;
    }

    const tally = layout.tally(index) / 8;
    doubles[tally + TALLY.rough] = rough;
    doubles[tally + TALLY.contact] = contact;
    doubles[tally + TALLY.guard] = guard;
    doubles[tally + TALLY.limited] = limited;
  }

  /** Returns the union of the row's words. */
  #gather(marks: number, width: number): number {
    const { words } = this.space, [found, columns] = [this.#words, this.#columns], first = marks >>> 2;
    let busy = 0, any = 0;
    for (let k = 0; k <= width >> 2; k += 2) {
      const low = words[first + k], high = words[first + k + 1];
      if ((low | high) === 0) continue;
      found[busy] = low;
      columns[busy++] = 4 * k;
      found[busy] = high;
      columns[busy++] = 4 * k + 4;
      any |= low | high;
    }
    this.#busy = busy;
    return any;
  }

  /**
   * Each vector starts at the first face that the one before leaves out. Limited faces come in runs, so few lanes idle.
   * Returns the entry after the last.
   */
  #list(entry: number, pattern: number): number {
    const { shorts, lanes } = this.space;
    for (let k = 0, covered = 0; k < this.#busy; k++) {
      const first = this.#columns[k];
      while (covered < first + 4) {
        const skipped = Math.max(covered - first, 0), left = (this.#words[k] & pattern) >>> 8 * skipped;
        if (left === 0) break;
        const column = first + skipped + (31 - Math.clz32(left & -left) >> 3);
        shorts[entry++] = column;
        covered = column + lanes;
      }
    }
    return entry;
  }
}
