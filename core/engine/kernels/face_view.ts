/** What a kernel sees around a face, and where it puts the flux. Column i of a row of faces is the face on the low side of cell i. */
import { DoubleRow, FlagRow, type Int, type Statement } from "../../graph/kernel.ts";
import { type Bits, type Flags, once } from "../../graph/vec.ts";
import { type Conserved, physicalFlux, primitives } from "../../laws/euler/gas.ts";
import type { Face } from "../../schemes/face.ts";
import { type Layout, POINT } from "../layout.ts";
import { isSolid, reflectedFlags, reflectedStates } from "./reflection.ts";
import { along, parameter, ringRows, stateAt } from "./rows.ts";

/** The variables as a face across `axis` orders them. */
function normalFirst(layout: Layout, axis: number): number[] {
  return axis === 0 ? Array.from({ length: layout.variables }, (_, k) => k) : [0, 2, 1, 3];
}

export class FaceView {
  readonly cell: Face["cell"];
  readonly #stored: Face["cell"];

  /** Unless it `reflects`, the view is right only for faces that have no solid cell in their stencil. */
  constructor(readonly layout: Layout, readonly axis: number, address: Int, readonly reflects = false) {
    const state = stateAt(layout, address, axis);
    this.#stored = once((index) => normalFirst(layout, axis).map((k) => state(index - 1)[k]));
    this.cell = reflects ? reflectedStates(layout, address, axis, this.#stored) : this.#stored;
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
    return once((index) => {
      const gas = primitives(this.cell(index), parameter("gamma"));
      return { flux: physicalFlux(this.cell(index), gas, 0), velocity: gas.velocity, sound: gas.soundSquared.sqrt() };
    });
  }

  points(ring: Int, row: Int): Face["point"] {
    const { layout, axis } = this;
    if (this.reflects) return this.computedPoints();
    const rows = ringRows(layout.pointFluxRing, ring, row);
    const { flux, sound, velocity } = POINT[layout.axes.length - 1];
    return once((index) => {
      const at = (array: number) => axis === 0 ? rows(0).at(array, index - 1) : rows(index - 1).at(array, 0);
      return {
        flux: normalFirst(layout, axis).map((k) => k === 0 ? this.cell(index)[1] : at(flux[axis][k - 1])),
        velocity: (axis === 0 ? velocity : velocity.toReversed()).map(at),
        sound: at(sound),
      };
    });
  }

  /** Only pressure acts through the face of a solid. */
  store(address: Int, flux: Conserved, only?: Bits): Statement[] {
    const faces = new DoubleRow(address);
    const atWall = this.reflects ? this.isSolid(0).or(this.isSolid(1)) : undefined;
    return normalFirst(this.layout, this.axis).map((variable, k) => {
      const place = variable * this.layout.scratchPitch;
      const value = atWall && k !== 1 ? atWall.select(0, flux[k]) : flux[k];
      return faces.set(place, only?.select(value, faces.at(place)) ?? value);
    });
  }
}
