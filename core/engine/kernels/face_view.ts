/** What a kernel sees around a face, and where it puts the flux. Column i of a row of faces is the face on the low side of cell i. */
import { DoubleRow, FlagRow, type Int, type Statement } from "../../graph/kernel.ts";
import { type Bits, type Flags, once } from "../../graph/vec.ts";
import { type Conserved, extremesOf, type Formulas } from "../../laws/formulas.ts";
import { normalFirst, turnOf } from "../../laws/vocabulary.ts";
import type { Face } from "../../schemes/face.ts";
import type { Layout } from "../layout.ts";
import { isSolid, reflectedFlags, reflectedStates } from "./reflection.ts";
import { along, ringRows, stateAt } from "./rows.ts";

export class FaceView {
  readonly cell: Face["cell"];
  readonly #stored: Face["cell"];
  /** The conserved quantities as this face orders them. */
  readonly #turn: number[];

  /** Unless it `reflects`, the view is right only for faces that have no solid cell in their stencil. */
  constructor(
    readonly layout: Layout,
    readonly formulas: Formulas,
    readonly axis: number,
    address: Int,
    readonly reflects = false,
  ) {
    const state = stateAt(layout, address, axis);
    this.#turn = turnOf(layout.shape.law.conserved, layout.axes.length, axis);
    this.#stored = once((index) => this.#turn.map((k) => state(index - 1)[k]));
    this.cell = reflects ? reflectedStates(layout, formulas, address, axis, this.#stored) : this.#stored;
  }

  isSolid(index: number): Bits {
    return isSolid(this.#stored(index)[0]);
  }

  flags(address: Int): (index: number) => Flags {
    const row = new FlagRow(address);
    const stored = once((index) => row.at(...along(this.axis, index - 1)));
    return this.reflects ? reflectedFlags(stored, (index) => this.isSolid(index)) : stored;
  }

  /** Computed afresh, with the bits that the ring of point fluxes would hold. */
  computedPoints(): Face["point"] {
    return once((index) => this.formulas.atState(this.cell(index)));
  }

  /** With the flux and the speeds from that ring. */
  points(ring: Int, row: Int): Face["point"] {
    const { layout, layout: { shape: { law: { fluxes, medium, speeds } } }, axis } = this,
      computed = this.computedPoints();
    if (this.reflects) return computed;
    const rows = ringRows(layout.pointFluxRing, ring, row);
    return once((index) => {
      const at = (array: number) => axis === 0 ? rows(0).at(array, index - 1) : rows(index - 1).at(array, 0);
      const flux = this.#turn.map((k) => fluxes[axis][k])
        .map((home) => "array" in home ? at(home.array) : this.cell(index)[this.#turn[home.conserved]]);
      const waveSpeeds = speeds?.[axis].map(at);
      return {
        ...computed(index),
        ...waveSpeeds && { waveSpeeds: () => waveSpeeds, speeds: () => extremesOf(waveSpeeds) },
        flux: (along: number) => along === 0 ? flux : computed(index).flux(along),
        medium: medium && { velocity: normalFirst(medium.velocity, axis).map(at), sound: at(medium.sound) },
      };
    });
  }

  /** Only what pushes on it passes the face of a solid. */
  store(address: Int, flux: Conserved, only?: Bits): Statement[] {
    const { scratchPitch, normals } = this.layout, faces = new DoubleRow(address);
    const atWall = this.reflects ? this.isSolid(0).or(this.isSolid(1)) : undefined;
    return this.#turn.map((variable, k) => {
      const place = variable * scratchPitch;
      const value = atWall && !normals[this.axis].includes(variable) ? atWall.select(0, flux[k]) : flux[k];
      return faces.set(place, only?.select(value, faces.at(place)) ?? value);
    });
  }
}
