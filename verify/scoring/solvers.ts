/** Which tables are one solver's. Rates are taken only within a solver. */
import { basename, dirname } from "node:path";
import type { TableField } from "../../tables/fit_field.ts";

export interface GivenTable extends TableField {
  label?: string;
  /** Whether its values are cell averages. */
  averages: boolean;
  /** Wall time of reading it. */
  seconds: number;
}

export interface Solver<Table = GivenTable> {
  label: string;
  /** Coarsest first. */
  tables: Table[];
}

export const DEFAULT_LABEL = "your tables";

type Named = Pick<GivenTable, "file" | "cells" | "label">;

/** Two tables with as many cells along x, between which there is no rate. */
export function twinsIn<Table extends Named>(tables: Table[]): Table[] | undefined {
  return [...Map.groupBy(tables, ({ cells }) => cells[0]).values()].find(({ length }) => length > 1);
}

function withoutNumbers(path: string): string {
  return path.replace(/\d+/g, "*");
}

/** A path with its mesh's size left open, as in `weno5-*.dat`. */
function withoutSize({ file, cells }: Named): string {
  return file.replace(/\d+/g, (digits) => cells.includes(Number(digits)) ? "*" : digits);
}

/** What may tell solvers apart in their paths, the likeliest first. */
const FAMILIES: ((table: Named) => string)[] = [
  withoutSize,
  ({ file }) => withoutNumbers(file),
  ({ file }) => `${dirname(file)}/*`,
  ({ file }) => `*/${withoutNumbers(basename(file))}`,
];

/** Tables without a label are one solver's, unless their paths fall into several series, or two share a mesh. */
function byPaths<Table extends Named>(tables: Table[]): [string, Table[]][] {
  const splits = FAMILIES.map((family) => [...Map.groupBy(tables, family)])
    .filter((groups) => groups.length > 1 && !groups.some(([, group]) => twinsIn(group)));
  const intoSeries = splits.find((groups) => groups.every(([, { length }]) => length > 1));
  if (!intoSeries && !twinsIn(tables)) return [[DEFAULT_LABEL, tables]];
  const [fewest] = splits.toSorted((a, b) => a.length - b.length);
  const groups = intoSeries ?? fewest ?? tables.map((table): [string, Table[]] => [table.file, [table]]);
  return groups.map(([family, group]) => [group.length === 1 ? group[0].file : family, group]);
}

export function solversOf<Table extends Named>(tables: Table[]): Solver<Table>[] {
  const groups = [...Map.groupBy(tables, ({ label }) => label)].flatMap(([label, group]): [string, Table[]][] =>
    label === undefined ? byPaths(group) : [[label, group]]
  );
  return groups.map(([label, group], k) => {
    const namesakes = groups.slice(0, k).filter(([other]) => other === label).length;
    return {
      label: namesakes > 0 ? `${label} (${namesakes + 1})` : label,
      tables: group.toSorted((a, b) => a.cells[0] - b.cells[0]),
    };
  });
}
