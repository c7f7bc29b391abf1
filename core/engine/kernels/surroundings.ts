/** The values that the indicator reads around a cell. Where there are solids, it reads the flow's mirror image in them. */
import { DoubleRow, type Int } from "../../graph/kernel.ts";
import type { Patch } from "../../graph/patch.ts";
import { type Bits, once, type Vec } from "../../graph/vec.ts";
import { type Around, type Formulas, mirrored } from "../../laws/formulas.ts";
import { namesOf, normalsOf } from "../../laws/vocabulary.ts";
import type { Layout } from "../layout.ts";
import { chooseEach, isSolid, reflected, stratificationAt } from "./reflection.ts";
import { along, ringRows } from "./rows.ts";

/** For the eight neighbours. A solid that only touches the cell's corner takes the mean of the two cells beside it. */
function besideSolids(stored: Patch, isSolidAt: (i: number, j: number) => Bits): Patch {
  return (i, j) => {
    if (i === 0 && j === 0) return stored(0, 0);
    const [solid, solidX, solidY] = [isSolidAt(i, j), isSolidAt(i, 0), isSolidAt(0, j)];
    if (i === 0 || j === 0) return solid.select(stored(0, 0), stored(i, j));
    const open = solid.select(stored(i, 0).add(stored(0, j)).mul(0.5), stored(i, j));
    return solidX.select(solidY.select(stored(0, 0), stored(0, j)), solidY.select(stored(i, 0), open));
  };
}

/** Where the indicator's ring has the roughness of a watched reading. */
export function roughnessArray({ shape: { law } }: Layout, watched: string): number {
  return law.readingArrays + law.watched.indexOf(watched);
}

export class Surroundings {
  readonly #ofState: (conserved: number) => Patch;
  readonly #ofRing: (array: number) => Patch;
  /** The names of the readings, and where there are solids their values along each axis. */
  readonly #names: string[];
  readonly #lines?: ((offset: number) => Vec[])[];

  constructor(readonly layout: Layout, readonly formulas: Formulas, state: Int, survey: Int, row: Int) {
    const [rows, cells] = [ringRows(layout.surveyRing, survey, row), new DoubleRow(state)];
    this.#ofState = once((conserved) => once((i, j) => cells.at(i, j, conserved)));
    this.#ofRing = once((array) => once((i, j) => rows(j).at(array, i)));
    this.#names = namesOf(layout.shape.law.readings, layout.axes.length);
    if (layout.shape.hasSolids) this.#lines = layout.axes.map((axis) => this.#reflectedAlong(state, axis));
  }

  readonly isSolid = (i: number, j: number): Bits => isSolid(this.#ofState(0)(i, j));

  /** A reading is known along the axes alone. */
  readonly reading: Around = (name) => {
    const [lines, k] = [this.#lines, this.#names.indexOf(name)];
    return lines ? (i, j) => (j === 0 ? lines[0](i) : lines[1](j))[k] : this.#stored(name);
  };

  roughness(watched: string): Patch {
    const stored = this.#ofRing(roughnessArray(this.layout, watched));
    return this.#lines ? besideSolids(stored, this.isSolid) : stored;
  }

  #stored(name: string): Patch {
    const home = this.layout.shape.law.readingHomes[name];
    return "array" in home ? this.#ofRing(home.array) : this.#ofState(home.conserved);
  }

  #reflectedAlong(state: Int, axis: number): (offset: number) => Vec[] {
    const { layout, formulas: { gravity } } = this, stratification = stratificationAt(layout, state, axis);
    const normals = normalsOf(layout.shape.law.readings, layout.axes.length, axis);
    return reflected({
      at: (offset) => this.#names.map((name) => this.#stored(name)(...along(axis, offset))),
      isSolid: (offset) => offset === 0 ? undefined : this.isSolid(...along(axis, offset)),
      imageOf(readings, offset, end) {
        const [image, change] = [mirrored(readings, normals), stratification(offset, end)];
        return change ? gravity!.stratifyReadings(image, change) : image;
      },
      choose: chooseEach,
    });
  }
}
