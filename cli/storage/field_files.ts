/** The field files of one run. */
import { join } from "node:path";
import type { AnyField } from "../../core/mesh/field.ts";
import { csvChunks } from "../../reports/formats/csv.ts";
import { npyChunks } from "../../reports/formats/npy.ts";
import { pvdText, vtiChunks } from "../../reports/formats/vti.ts";
import { type Chunks, removeOwn, writeAtomically } from "./files.ts";

type Writer = (field: AnyField, headline: string) => Chunks;

const WRITERS = { csv: csvChunks, vti: vtiChunks, npy: npyChunks } satisfies Record<string, Writer>;
export type Format = keyof typeof WRITERS;
export const FORMATS = Object.keys(WRITERS) as Format[];

const SERIES_FILE = "series.pvd";
const LAST = { good: "final", broken: "last-good" };

export class FieldFiles {
  /** What this run has written, before a resume too. Others in the folder may be another run's. */
  readonly written: { file: string; time: number }[] = [];

  constructor(readonly out: string, readonly formats: Format[], readonly headline: string) {}

  /** Every name that a run with so many snapshots may write. */
  names(snapshots: number): string[] {
    const stems = [...Array.from({ length: snapshots }, (_, index) => snapshotStem(index)), ...Object.values(LAST)];
    return [...stems.flatMap((stem) => this.#filesOf(stem)), ...this.formats.includes("vti") ? [SERIES_FILE] : []];
  }

  snapshot(field: AnyField, index: number): void {
    this.#write(snapshotStem(index), field);
  }

  /** Writes the last state, and returns its first file. A broken run leaves nothing that reads as its final state. */
  finish(field: AnyField, brokeDown: boolean): string {
    const [stem, other] = brokeDown ? [LAST.broken, LAST.good] : [LAST.good, LAST.broken];
    this.#write(stem, field);
    for (const file of this.#filesOf(other)) removeOwn(join(this.out, file));
    // A snapshot at the end time is listed once.
    const series = new Map(this.written.filter(({ file }) => file.endsWith(".vti")).map((each) => [each.time, each]));
    if (this.formats.includes("vti")) writeAtomically(join(this.out, SERIES_FILE), pvdText([...series.values()]));
    return join(this.out, this.#filesOf(stem)[0]);
  }

  #filesOf(stem: string): string[] {
    return this.formats.map((format) => `${stem}.${format}`);
  }

  #write(stem: string, field: AnyField): void {
    this.#filesOf(stem).forEach((file, k) => {
      writeAtomically(join(this.out, file), WRITERS[this.formats[k]](field, this.headline));
      this.written.push({ file, time: field.time });
    });
  }
}

function snapshotStem(index: number): string {
  return `snapshot-${String(index + 1).padStart(4, "0")}`;
}
