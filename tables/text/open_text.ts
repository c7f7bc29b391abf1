/** Hands a text to the reader of its format. */
import { ProblemError } from "../../dsl/diagnostics.ts";
import { BY_HEADER_ALONE, type ColumnMap } from "../find_columns.ts";
import type { OpenTable, Setup, Table, TextFile } from "../table.ts";
import { clawpackDimensions, isClawpack, readClawpack } from "./clawpack.ts";
import { preambleOf } from "./contents.ts";
import { layoutOf } from "./layout.ts";
import { TableErrors } from "./lines.ts";
import { readTable } from "./read_table.ts";
import { readTecplot } from "./tecplot.ts";
import { hasBlocks, isTecplot } from "./tecplot_header.ts";

function checked<Value>(file: TextFile, work: (errors: TableErrors) => Value): Value {
  const errors = new TableErrors(file);
  return errors.check(() => work(errors));
}

function read(file: TextFile, map: ColumnMap, setup: Setup): Table {
  const lines = checked(file, () => preambleOf(file));
  if (isClawpack(lines)) return checked(file, () => readClawpack(file, map, setup));
  if (hasBlocks(lines)) return checked(file, () => readTecplot(file, map, setup));
  try {
    return checked(file, (errors) => readTable(file, map, setup, errors));
  } catch (error) {
    // One zone of points under one line of names is a table like any other, whatever else its header claims.
    if (!(error instanceof ProblemError) || !isTecplot(lines)) throw error;
    return checked(file, () => readTecplot(file, map, setup));
  }
}

function dimensionsOf(file: TextFile, setup: Setup): number | undefined {
  const lines = checked(file, () => preambleOf(file));
  if (isClawpack(lines)) return clawpackDimensions(lines);
  if (!isTecplot(lines)) {
    const { columns, format } = checked(file, () => layoutOf(file, BY_HEADER_ALONE, setup.law, 1));
    const has = (wanted: string) => columns.some(({ quantity }) => quantity === wanted);
    if (!has("y")) return has("x") ? 1 : undefined;
    if (!format.startsWith("PLUTO")) return 2;
  }
  // PLUTO writes a y in 1-D too.
  const { format, values: { y } } = read(file, BY_HEADER_ALONE, { ...setup, domain: setup.domain.slice(0, 1) });
  return y && (!format.startsWith("PLUTO") || y.some((each) => each !== y[0])) ? 2 : 1;
}

export function openText(file: TextFile): OpenTable {
  return { dimensions: (setup) => dimensionsOf(file, setup), read: (map, setup) => read(file, map, setup) };
}
