/** The catalogue's problems that `compare` runs by default, and how. */
import type { Scheme } from "../../core/config.ts";

export interface Standard {
  /** In the catalogue. */
  name: string;
  /** Cells along x of each mesh, in place of the file's. */
  meshes?: number[];
  /** The one that the league table shows, in place of `cells`. */
  headline?: number;
  /** Cells along x of a reference by `REFERENCE_SCHEME`, in place of the file's. */
  reference?: number;
}

/**
 * The files' own second-order references share the contestants' smearing, and make errors up to a fifth too small. This one
 * comes several times closer in the same time. It steepens no contact, so that it does not favour the schemes that do.
 */
export const REFERENCE_SCHEME: Partial<Scheme> = { method: "adaptive", order: 5, rough: "mp5", c2: 0, cfl: 0.7 };

const TO_800 = [100, 200, 400, 800];

export const STANDARD_SET: Standard[] = [
  // Linear, and so the one place where every set of nonlinear weights shows its design order.
  { name: "density-wave", meshes: [20, 30, 40, 60], headline: 40 },
  { name: "spreading-wave", meshes: [20, 40, 80, 160] },
  { name: "simple-wave", meshes: [20, 40, 80, 160], headline: 80 },
  { name: "vortex", meshes: [150, 200, 300] },
  { name: "sod", meshes: [100, 200, 400, 800, 1600] },
  { name: "lax" },
  { name: "shu-osher", meshes: [200, 400, 800, 1200], reference: 9600 },
  { name: "titarev-toro", meshes: [300, 600, 800, 1200], reference: 9600 },
  { name: "four-shapes", meshes: TO_800 },
  { name: "blast", meshes: [200, 400, 800, 1200], reference: 9600 },
  { name: "toro-2" },
  { name: "toro-3" },
  { name: "leblanc" },
  { name: "configuration-3" },
  { name: "double-mach" },
];

/** The same for each law of the library. */
export const STANDARD_SETS_OF_LAWS: Record<string, Standard[]> = {
  advection: [{ name: "advection-sine", meshes: [30, 40, 60, 80] }, { name: "advection-shapes", meshes: TO_800 }],
  burgers: [
    { name: "burgers-smooth", meshes: [40, 60, 80, 120], headline: 80 },
    { name: "burgers-shock", meshes: TO_800 },
    { name: "burgers-fan", meshes: TO_800 },
    { name: "burgers-2d" },
  ],
  "buckley-leverett": [{ name: "buckley-leverett", meshes: TO_800 }],
  kpp: [{ name: "kpp-fan", meshes: [30, 60, 120] }, { name: "kpp" }],
  water: [
    { name: "manufactured-water", meshes: [24, 36, 48] },
    { name: "dam-break", meshes: TO_800 },
    { name: "dam-break-diagonal" },
    { name: "dam-break-circular" },
  ],
  isothermal: [{ name: "isothermal-collision", meshes: TO_800 }],
  mhd: [{ name: "alfven-wave" }, { name: "brio-wu", meshes: [200, 400, 800], reference: 6400 }, {
    name: "orszag-tang",
  }],
  euler: [{ name: "sod-as-text", meshes: TO_800 }],
};
