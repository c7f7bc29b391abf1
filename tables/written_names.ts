/** What other solvers call the quantities of a law that was written as text, where the law's own names tell what those are. */
import { GAS_COLUMNS } from "../core/laws/euler/columns.ts";
import { namesOf, type Vocabulary } from "../core/laws/vocabulary.ts";

const words = (text: string) => text.split(" ");
const magnetic = (axis: string, k: number) =>
  words(`b${k} bx${k} bcc${k} b${k}c bcc${axis} magnetic${axis} magneticfield${axis} cellcenteredb${axis}`);

const OF_SCALARS = new Map([
  ...["rho", "p", "energy"].map((name) => [name, GAS_COLUMNS[name]] as const),
  ["h", words("depth waterdepth")],
  ["psi", words("ψ psiglm")],
]);

/** By the names of the three components. A `u` that is no vector's is no velocity, and a `v` may be a volume. */
const OF_VECTORS: [names: string[], usual: string[][]][] = [
  [["u", "v", "w"], [GAS_COLUMNS.u, GAS_COLUMNS.v, words("uz vz v3 vx3 vel3 velz velocityz zvelocity zvel")]],
  [["momentum_x", "momentum_y", "momentum_z"], [
    [...GAS_COLUMNS.mx, ...words("hu hux")],
    [...GAS_COLUMNS.my, ...words("hv huy")],
    words("mz m3 mom3 momz zmom zmomentum rhow ρw rhov3 rhovz"),
  ]],
  [["bx", "by", "bz"], [..."xyz"].map((axis, k) => magnetic(axis, k + 1))],
];

/** For each variable and conserved quantity that has any, its other names, in lower case and without punctuation. */
export function otherNamesOf({ variables, conserved }: Vocabulary): Map<string, string[]> {
  const quantities = [...variables, ...conserved], all = namesOf(quantities);
  const found = new Map(quantities.map(({ name }) => [name, OF_SCALARS.get(name) ?? []]));
  for (const [names, usual] of OF_VECTORS) {
    if (!quantities.some(({ components }) => components?.[0] === names[0])) continue;
    const first = all.indexOf(names[0]);
    names.forEach((name, k) => all[first + k] === name && found.set(name, usual[k]));
  }
  return found;
}
