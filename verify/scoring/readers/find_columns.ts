/** Which column of a table holds what. */
import { Mistake, type Span } from "../../../dsl/diagnostics.ts";
import type { Cell } from "./split_cells.ts";

/** The usual names of each quantity, in lower case and without punctuation. */
const USUAL_NAMES = {
  x: "x x1 x1v xc xcoord coordx pos position points0",
  y: "y x2 x2v yc ycoord coordy points1",
  rho: "rho ρ density dens den d",
  u: "u ux vx v1 vx1 vel vel1 velx velocity velocityx xvelocity xvel",
  v: "v uy vy v2 vx2 vel2 vely velocityy yvelocity yvel",
  p: "p pressure press pres prs pgas",
  mx: "mx m1 mom mom1 momx xmom momentum momentumx xmomentum rhou ρu rhov1 rhovx",
  my: "my m2 mom2 momy ymom momentumy ymomentum rhov ρv rhov2 rhovy",
  energy: "energy e ener etot totalenergy rhoe ρe rhoetotal",
};
/** These stand for x where no other column does. */
const RADII = ["r", "radius", "rad"];
/** Beside velocities, these are as often the internal energy as the total. */
const VAGUE_ENERGIES = ["energy", "e", "ener"];
/** In brackets, these say what a column is, not its unit. */
const QUALIFIER = /exact|ref|analy|theor|err|init/i;

export type Quantity = keyof typeof USUAL_NAMES;
export const QUANTITIES = Object.keys(USUAL_NAMES) as Quantity[];
const QUANTITY_NAMED = new Map(
  QUANTITIES.flatMap((quantity) => USUAL_NAMES[quantity].split(" ").map((name) => [name, quantity])),
);

/** For a quantity, the name or the number (from 1) of its column. */
export type ColumnMap = Partial<Record<Quantity, string>>;

/** For a table that only its header can describe, so that no message offers `--column`. */
export const BY_HEADER_ALONE: ColumnMap = Object.freeze({});

/** A column's name without its unit, its case or its punctuation. */
function plainName(name: string): string {
  const withoutUnit = name.replace(/^\[\d+\]=?/, "").replace(
    /[([].*/,
    (unit) => QUALIFIER.test(unit) || !/[)\]]$/.test(unit) ? unit : "",
  );
  return withoutUnit.toLowerCase().replace(/[^\p{L}\d]/gu, "");
}

export function quantityOf({ text }: Cell, map: ColumnMap): Quantity | undefined {
  const name = plainName(text);
  return QUANTITIES.find((each) => map[each] !== undefined && plainName(map[each]) === name) ??
    QUANTITY_NAMED.get(name);
}

export function isRadius({ text }: Cell): boolean {
  return RADII.includes(plainName(text));
}

function indexOf(wanted: string, names: Cell[]): number {
  if (/^\d+$/.test(wanted)) return Number(wanted) - 1;
  const exact = names.findIndex(({ text }) => text === wanted);
  return exact >= 0 ? exact : names.findIndex(({ text }) => plainName(text) === plainName(wanted));
}

/** Leaves only the columns that will be used, so that a report lists no others as read. */
function dropUnused(found: Map<Quantity, number>, names: Cell[], map: ColumnMap, dimensions: number): void {
  const nameOf = (quantity: Quantity) => quantity in map ? "" : plainName(names[found.get(quantity)!]?.text ?? "");
  if (dimensions === 1) {
    // With one velocity, some codes call it v. Any other name for v is the transverse velocity.
    if (!found.has("u") && nameOf("v") === "v") found.set("u", found.get("v")!);
    if (!found.has("mx") && ["rhov", "ρv"].includes(nameOf("my"))) found.set("mx", found.get("my")!);
    found.delete("v");
    found.delete("my");
  }
  const pairs = ([["u", "mx"], ["v", "my"]] as const).slice(0, dimensions);
  const isTotal = !VAGUE_ENERGIES.includes(nameOf("energy")) || pairs.every(([, momentum]) => found.has(momentum));
  if (found.has("p") || !isTotal || !pairs.every((pair) => pair.some((each) => found.has(each)))) {
    found.delete("energy");
  }
  for (const [velocity, momentum] of pairs) if (found.has(velocity)) found.delete(momentum);
}

/** The index of each quantity's column. Errors point at `place`. */
export function findColumns(
  names: Cell[],
  width: number,
  map: ColumnMap,
  dimensions: number,
  place: Span,
): Map<Quantity, number> {
  const found = new Map<Quantity, number>();
  for (const [quantity, wanted] of Object.entries(map) as [Quantity, string][]) {
    const index = indexOf(wanted, names);
    if (index < 0 || index >= width) {
      throw new Mistake(place, `no column "${wanted}" for --column ${quantity}=${wanted}`);
    }
    found.set(quantity, index);
  }
  const mapped = [...found.values()];
  names.forEach((name, index) => {
    const quantity = quantityOf(name, {});
    if (!quantity || quantity in map || mapped.includes(index)) return;
    const rival = names[found.get(quantity)!]?.text;
    if (rival) {
      const hint = map === BY_HEADER_ALONE ? "rename one" : `choose with --column ${quantity}=NAME`;
      throw new Mistake(name, `"${rival}" and "${name.text}" could both be ${quantity}; ${hint}`);
    }
    found.set(quantity, index);
  });
  const radius = names.findIndex(isRadius);
  if (!found.has("x") && radius >= 0 && !mapped.includes(radius) && dimensions === 1) found.set("x", radius);
  const absent = (dimensions === 1 ? ["x", "rho"] as const : ["x", "y", "rho"] as const).find((each) =>
    !found.has(each)
  );
  if (absent) {
    const hint = map === BY_HEADER_ALONE
      ? `the table needs a header that names it, such as "x rho u p"`
      : names.length > 0
      ? `name it with --column ${absent}=NAME`
      : "without a header that fits the rows, number the columns: --column x=1 --column rho=2";
    throw new Mistake(place, `found no column for ${absent}; ${hint}`);
  }
  dropUnused(found, names, map, dimensions);
  return found;
}
