/** Which column of a table holds what. */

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

/** More columns than this, without names, are likelier to count cells than variables. */
export const MOST_COLUMNS = 16;

export type Quantity = keyof typeof USUAL_NAMES;
export const QUANTITIES = Object.keys(USUAL_NAMES) as Quantity[];
const QUANTITY_NAMED = new Map(
  QUANTITIES.flatMap((quantity) => USUAL_NAMES[quantity].split(" ").map((name) => [name, quantity])),
);

/** For a quantity, the name or the number (from 1) of its column. */
export type ColumnMap = Partial<Record<Quantity, string>>;

/** For a table that only its header can describe, so that no message offers `--column`. */
export const BY_HEADER_ALONE: ColumnMap = Object.freeze({});

/** The name of a column or an array. */
export interface Heading {
  text: string;
  /** What the format says that it holds, where the name does not. */
  alias?: string;
}

/** The columns of a file. */
export interface Offer {
  /** Empty for a table without a header. */
  names: Heading[];
  width: number;
  /** Whether it may do without columns of coordinates. */
  hasOwnPoints?: boolean;
  /** Throws the message, at the column if one is to blame. */
  fail(message: string, column?: number): never;
}

/** A column's name without its unit, its case or its punctuation. */
function plainName(name: string): string {
  const withoutUnit = name.replace(/^\[\d+\]=?/, "").replace(
    /[([].*/,
    (unit) => QUALIFIER.test(unit) || !/[)\]]$/.test(unit) ? unit : "",
  );
  return withoutUnit.toLowerCase().replace(/[^\p{L}\d]/gu, "");
}

function meaningOf({ text, alias = text }: Heading): string {
  return plainName(alias);
}

export function quantityOf(heading: Heading, map: ColumnMap): Quantity | undefined {
  const name = meaningOf(heading);
  return QUANTITIES.find((each) => map[each] !== undefined && plainName(map[each]) === name) ??
    QUANTITY_NAMED.get(name);
}

export function isRadius(heading: Heading): boolean {
  return RADII.includes(meaningOf(heading));
}

export function isDepth(heading: Heading): boolean {
  return ["z", "x3", "x3v", "zc", "points2"].includes(meaningOf(heading));
}

/** Beside a plain `rho`, a `rho(1)` is one species' share of it. */
function isShareOf(part: Heading, whole: Heading): boolean {
  return part.text !== whole.text && part.text.replace(/\(\d+\)$/, "") === whole.text;
}

function indexOf(wanted: string, names: Heading[]): number {
  if (/^\d+$/.test(wanted)) return Number(wanted) - 1;
  const exact = names.findIndex(({ text }) => text === wanted);
  return exact >= 0 ? exact : names.findIndex((name) => meaningOf(name) === plainName(wanted));
}

/** Leaves only the columns that will be used, so that a report lists no others as read. */
function dropUnused(found: Map<Quantity, number>, names: Heading[], map: ColumnMap, dimensions: number): void {
  const nameOf = (quantity: Quantity) => quantity in map ? "" : meaningOf(names[found.get(quantity)!] ?? { text: "" });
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

/** It never proposes a number, which could be the wrong column's. */
function hintFor(absent: Quantity, needed: Quantity[], { names, width }: Offer, map: ColumnMap): string {
  if (map === BY_HEADER_ALONE) return `the table needs a header that names it, such as "${needed.join(" ")} u p"`;
  if (names.length > 0) return `name it with --column ${absent}=NAME`;
  const options = needed.map((quantity) => `--column ${quantity}=NUMBER`).join(" ");
  const matrix = needed.includes("y") && width > MOST_COLUMNS
    ? ". If the rows are those of one 2-D field, save it with numpy.save, or one value to a line"
    : "";
  return `without a header that fits the rows, number the columns, from 1 to ${width}: ${options}${matrix}`;
}

/** The index of each quantity's column. */
export function findColumns(offer: Offer, map: ColumnMap, dimensions: number): Map<Quantity, number> {
  const { names, width, hasOwnPoints, fail } = offer;
  const found = new Map<Quantity, number>();
  for (const [quantity, wanted] of Object.entries(map) as [Quantity, string][]) {
    const index = indexOf(wanted, names);
    if (index < 0 || index >= width) fail(`no column "${wanted}" for --column ${quantity}=${wanted}`);
    found.set(quantity, index);
  }
  const mapped = [...found.values()];
  names.forEach((name, index) => {
    const quantity = quantityOf(name, {});
    if (!quantity || quantity in map || mapped.includes(index)) return;
    if (quantity === "rho" && names.some((whole) => isShareOf(name, whole))) return;
    const rival = names[found.get(quantity)!]?.text;
    if (rival) {
      const hint = map === BY_HEADER_ALONE ? "rename one" : `choose with --column ${quantity}=NAME`;
      fail(`"${rival}" and "${name.text}" could both be ${quantity}; ${hint}`, index);
    }
    found.set(quantity, index);
  });
  const radius = names.findIndex(isRadius);
  if (!found.has("x") && radius >= 0 && !mapped.includes(radius) && dimensions === 1) found.set("x", radius);
  const coordinates = (["x", "y"] as const).slice(0, dimensions);
  const needed: Quantity[] = hasOwnPoints && !coordinates.some((each) => found.has(each))
    ? ["rho"]
    : [...coordinates, "rho"];
  const absent = needed.find((each) => !found.has(each));
  if (absent) fail(`found no column for ${absent}; ${hintFor(absent, needed, offer, map)}`);
  dropUnused(found, names, map, dimensions);
  return found;
}

/** Something for each quantity that has a column. */
export function byQuantity<Value>(
  found: Map<Quantity, number>,
  valueOf: (index: number, quantity: Quantity) => Value,
): Partial<Record<Quantity, Value>> {
  return Object.fromEntries([...found].map(([quantity, index]) => [quantity, valueOf(index, quantity)]));
}
