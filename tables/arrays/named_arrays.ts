/** Finds the quantities among arrays that have names. */
import type { Law } from "../../core/laws/law.ts";
import { type ColumnMap, findColumns, type Heading, type Quantity } from "../find_columns.ts";
import { quoted, refuse } from "../table.ts";

const MOST_LISTED = 12;

/** Its errors list the arrays, since a binary file cannot be looked at. */
export function findArrays(
  names: Heading[],
  map: ColumnMap,
  law: Law,
  dimensions: number,
  remark = "",
): Map<Quantity, number> {
  const listed = names.slice(0, MOST_LISTED).map(({ text }) => quoted(text)).join(", ");
  const fail = (message: string) =>
    refuse(`${message}. It holds ${listed}${names.length > MOST_LISTED ? " and more" : ""}${remark}`);
  return findColumns({ names, width: names.length, hasOwnPoints: true, fail }, map, law, dimensions);
}
