/** The field files of one run. */
import { join } from "node:path";
import type { Field } from "../core/grid.ts";
import { csvChunks } from "../reports/fields/csv.ts";
import { npyChunks } from "../reports/fields/npy.ts";
import { pvdText, vtiChunks } from "../reports/fields/vti.ts";
import { writeAtomically } from "./files.ts";

const WRITERS = { csv: csvChunks, vti: vtiChunks, npy: npyChunks };
export type Format = keyof typeof WRITERS;
export const FORMATS = Object.keys(WRITERS) as Format[];

export function snapshotName(index: number): string {
  return `snapshot-${String(index + 1).padStart(4, "0")}`;
}

export function writeField(out: string, stem: string, field: Field, formats: Format[]): void {
  for (const format of formats) writeAtomically(join(out, `${stem}.${format}`), WRITERS[format](field));
}

/** A snapshot at the end time is listed once. */
export function writeSeries(out: string, fields: { stem: string; time: number }[]): string {
  const distinct = fields.filter(({ time }, k) => time !== fields[k + 1]?.time);
  writeAtomically(join(out, "series.pvd"), pvdText(distinct.map(({ stem, time }) => ({ time, file: `${stem}.vti` }))));
  return "series.pvd";
}
