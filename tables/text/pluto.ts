/** PLUTO's tables have no header. Their columns are x, y and the variables, which a list beside them names. */
import type { Law } from "../../core/laws/law.ts";
import type { Heading } from "../find_columns.ts";
import { type StatedTime, timeFromDigits } from "../stated_time.ts";
import { baseName, type TextFile } from "../table.ts";

/** As C's `%f` and `%12.6e` print them. */
const [COORDINATE, VALUE] = [/^-?\d+\.\d{6}$/, /^-?\d\.\d{6}e[-+]\d{2,3}$/];
/** x, y, the density, three velocities and the pressure. More columns are a magnetic field or tracers. */
const WIDEST_GAS = 7;

/** The line for `data.0003.tab` in `tab.out`: its number, time, step size, step count, two words, and its variables. */
export function plutoEntryOf(
  file: TextFile,
  kind: "tab" | "vtk",
): { stated?: StatedTime; names: string[] } | undefined {
  const number = /\.(\d{4,9})\.\w+$/.exec(baseName(file))?.[1];
  if (!number) return undefined;
  const entries = file.sibling?.(`${kind}.out`)?.match(new RegExp(`^ *${Number(number)} .*`, "gm"));
  const words = entries?.at(-1)?.trim().split(/\s+/);
  return words && words.length > 6 ? { stated: timeFromDigits(words[1]), names: words.slice(6) } : undefined;
}

/** How many velocities there are depends on the version, so the last column is the pressure only if no other can be. */
function usualOrder(rows: string[][], dimensions: number): string[] {
  const certain = ["x", "y", "rho", ...["vx1", "vx2"].slice(0, dimensions)], width = rows[0].length;
  const positive = rows[0].findIndex((_, k) => k >= certain.length && rows.every((row) => !(Number(row[k]) <= 0)));
  const hasPressure = width <= WIDEST_GAS && positive === width - 1;
  return rows[0].map((_, k) => certain[k] ?? (hasPressure && k === positive ? "prs" : "unknown"));
}

/** The columns, if the first `rows` of the file are PLUTO's. */
export function plutoColumns(
  rows: string[][],
  file: TextFile,
  law: Law,
  dimensions: number,
): { format: string; names: Heading[] } | undefined {
  const [first] = rows, listed = plutoEntryOf(file, "tab")?.names;
  if (listed?.length === first.length - 2) {
    return { format: "PLUTO table", names: ["x", "y", ...listed].map((text) => ({ text })) };
  }
  // Its usual order is that of a gas.
  if (law.headline !== "rho") return undefined;
  if (first.length < 5 || !first.every((text, k) => (k < 2 ? COORDINATE : VALUE).test(text))) return undefined;
  // Another code may print alike, but then its second column is no coordinate of a mesh.
  const isLine = rows.every(([, y]) => y === first[1]), isPlane = new Set(rows.map(([x]) => x)).size < rows.length;
  if (!isLine && !isPlane) return undefined;
  return {
    format: "PLUTO table without its tab.out, taken in PLUTO's usual order",
    names: usualOrder(rows, dimensions).map((alias, k) => ({ text: `column ${k + 1}`, alias })),
  };
}
