/** Which column of a table holds what. */
import type { Columns, Law } from "../core/laws/law.ts";
import { namesOf } from "../core/laws/vocabulary.ts";
import { WrittenColumns } from "./written_columns.ts";

/** The usual names of each coordinate, in lower case and without punctuation. */
const COORDINATES = {
  x: "x x1 x1v xc xcoord coordx pos position points0".split(" "),
  y: "y x2 x2v yc ycoord coordy points1".split(" "),
};
/** These stand for x where no other column does. */
const RADII = ["r", "radius", "rad"];
/** In brackets, these say what a column is, not its unit. */
const QUALIFIER = /exact|ref|analy|theor|err|init/i;

/** More columns than this, without names, are likelier to count cells than variables. */
export const MOST_COLUMNS = 16;

/** What a column may hold: a coordinate, a variable, or something from which the law gets one. */
export type Quantity = string;

function usualNamesOf(law: Law): Columns["usualNames"] {
  return { ...COORDINATES, ...(law.columns ?? WrittenColumns.of(law)).usualNames };
}

/** For each word that `--column` takes, the quantity that it stands for. */
export function columnWords(law: Law): Map<string, Quantity> {
  const quantities = Object.keys(usualNamesOf(law)).map((quantity) => [quantity, quantity] as const);
  return new Map([...quantities, ...law.columns ? [] : WrittenColumns.of(law).ownNames]);
}

/** The headline variable's, or where that is derived, another that lies on the same points. */
export function mainOf<Value>(columns: Partial<Record<Quantity, Value>>, { headline }: Law): Value {
  return columns[headline] ?? Object.entries(columns).find(([name]) => !Object.hasOwn(COORDINATES, name))![1]!;
}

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

function withoutUnit(name: string): string {
  return name.replace(/^\[\d+\]=?/, "").replace(
    /[([].*/,
    (unit) => QUALIFIER.test(unit) || !/[)\]]$/.test(unit) ? unit : "",
  );
}

/** A column's name without its unit, its case or its punctuation. */
function plainName(name: string): string {
  return withoutUnit(name).toLowerCase().replace(/[^\p{L}\d]/gu, "");
}

function meaningOf({ text, alias = text }: Heading): string {
  return plainName(alias);
}

/** The words of a law that was written as text come before all usual names, and `u_1` may stand beside `u1`. */
function ownQuantityOf(heading: Heading, law: Law): { quantity: Quantity; isExact: boolean } | undefined {
  if (law.columns) return undefined;
  const words = columnWords(law), word = withoutUnit(heading.alias ?? heading.text).trim().toLowerCase();
  const found = words.has(word) ? word : [...words.keys()].find((each) => plainName(each) === meaningOf(heading));
  return found ? { quantity: words.get(found)!, isExact: words.get(found) === word } : undefined;
}

export function quantityOf(heading: Heading, law: Law, map: ColumnMap = {}): Quantity | undefined {
  const name = meaningOf(heading), usualNames = usualNamesOf(law), quantities = Object.keys(usualNames);
  return quantities.find((each) => map[each] !== undefined && plainName(map[each]) === name) ??
    ownQuantityOf(heading, law)?.quantity ?? quantities.find((each) => usualNames[each].includes(name));
}

export function isRadius(heading: Heading, law: Law): boolean {
  return RADII.includes(meaningOf(heading)) && !quantityOf(heading, law);
}

export function isDepth(heading: Heading, law: Law): boolean {
  return ["z", "x3", "x3v", "zc", "points2"].includes(meaningOf(heading)) && !quantityOf(heading, law);
}

/** Beside a plain `rho`, a `rho(1)` is one species' share of it. */
function isShareOf(part: Heading, whole: Heading): boolean {
  return part.text !== whole.text && part.text.replace(/\(\d+\)$/, "") === whole.text;
}

function indexOf(wanted: string, names: Heading[]): number {
  if (/^\d+$/.test(wanted)) return Number(wanted) - 1;
  const exact = names.findIndex(({ text }) => text === wanted);
  return exact >= 0
    ? exact
    : names.findIndex((name) => [meaningOf(name), plainName(name.text)].includes(plainName(wanted)));
}

/** It never proposes a number, which could be the wrong column's. */
function hintFor(absent: Quantity, needed: Quantity[], { names, width }: Offer, map: ColumnMap, law: Law): string {
  const header = [...new Set([...needed, ...namesOf(law.variables, 1)])].join(" ");
  if (map === BY_HEADER_ALONE) return `the table needs a header that names it, such as "${header}"`;
  if (names.length > 0) return `name it with --column ${absent}=NAME`;
  const options = needed.map((quantity) => `--column ${quantity}=NUMBER`).join(" ");
  const matrix = needed.includes("y") && width > MOST_COLUMNS
    ? ". If the rows are those of one 2-D field, save it with numpy.save, or one value to a line"
    : "";
  return `without a header that fits the rows, number the columns, from 1 to ${width}: ${options}${matrix}`;
}

/** With one velocity, some codes call it v, which in such a law is the one across the line. */
function checkLoneVelocity(found: Map<Quantity, number>, { fail }: Offer, map: ColumnMap, law: Law): void {
  const hasBoth = law.variables.some(({ components }) => String(components) === "u,v");
  if (!hasBoth || !found.has("v") || map.v || found.has("u")) return;
  if (WrittenColumns.of(law).gives("u", [...found.keys()])) return;
  const hint = map === BY_HEADER_ALONE
    ? "if it is the velocity along x, rename it"
    : "say which it is, with --column u=NAME or --column v=NAME";
  fail(`found v, which is the velocity along y, but no u; ${hint}`, found.get("v"));
}

/** The index of each quantity's column. */
export function findColumns(offer: Offer, map: ColumnMap, law: Law, dimensions: number): Map<Quantity, number> {
  const { names, width, hasOwnPoints, fail } = offer;
  const found = new Map<Quantity, number>();
  for (const [quantity, wanted] of Object.entries(map) as [Quantity, string][]) {
    const index = indexOf(wanted, names);
    if (index < 0 || index >= width) fail(`no column "${wanted}" for --column ${quantity}=${wanted}`);
    found.set(quantity, index);
  }
  const mapped = [...found.values()], own = names.map((name) => ownQuantityOf(name, law));
  names.forEach((name, index) => {
    const quantity = quantityOf(name, law);
    if (!quantity || Object.hasOwn(map, quantity) || mapped.includes(index)) return;
    if (!own[index]?.isExact && own.some((other) => other?.isExact && other.quantity === quantity)) return;
    if (quantity === law.headline && names.some((whole) => isShareOf(name, whole))) return;
    const rival = names[found.get(quantity)!]?.text;
    if (rival) {
      const hint = map === BY_HEADER_ALONE ? "rename one" : `choose with --column ${quantity}=NAME`;
      fail(`"${rival}" and "${name.text}" could both be ${quantity}; ${hint}`, index);
    }
    found.set(quantity, index);
  });
  const radius = names.findIndex((name) => isRadius(name, law));
  if (!found.has("x") && radius >= 0 && !mapped.includes(radius) && dimensions === 1) found.set("x", radius);
  const coordinates = (["x", "y"] as const).slice(0, dimensions);
  const needed: Quantity[] = hasOwnPoints && !coordinates.some((each) => found.has(each))
    ? [law.headline]
    : [...coordinates, law.headline];
  const isDerived = (quantity: Quantity) =>
    quantity === law.headline && !law.columns && WrittenColumns.of(law).gives(quantity, [...found.keys()]);
  const absent = needed.find((each) => !found.has(each) && !isDerived(each));
  if (absent) fail(`found no column for ${absent}; ${hintFor(absent, needed, offer, map, law)}`);
  if (dimensions === 1 && !law.columns) checkLoneVelocity(found, offer, map, law);
  // Only the columns that will be used stay, so that a report lists no others as read.
  const nameOf = (quantity: Quantity) => quantity in map ? "" : meaningOf(names[found.get(quantity)!] ?? { text: "" });
  if (law.columns) law.columns.choose(found, nameOf, dimensions);
  else WrittenColumns.of(law).choose(found, nameOf, dimensions);
  return found;
}

/** Something for each quantity that has a column. */
export function byQuantity<Value>(
  found: Map<Quantity, number>,
  valueOf: (index: number, quantity: Quantity) => Value,
): Record<Quantity, Value> {
  return Object.fromEntries([...found].map(([quantity, index]) => [quantity, valueOf(index, quantity)]));
}
