/** The files of `--figures`: each figure as SVG with its data as CSV, and each table as LaTeX. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { dirname, join, posix } from "node:path";
import { encode } from "fast-png";
import type { WholeOf } from "../../reports/drawing/figures.ts";
import { printsOf } from "../../reports/drawing/printing.ts";
import type { ToImage } from "../../reports/drawing/svg.ts";
import { count } from "../../reports/formats/labels.ts";
import { toLatex } from "../../reports/formats/latex.ts";
import type { Exhibit } from "../../reports/pages/page.ts";
import { chunksOf, reasonOf, statOf } from "../../tables/disk.ts";
import type { Frame } from "../../verify/result_schemas.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { remark, say } from "../terminal/output.ts";
import { tryTo, writeAtomically } from "./files.ts";
import { FIGURE_LIST, FIGURES_FOLDER, prepareFolder } from "./output_folder.ts";
import { loadWhole } from "./whole_frames.ts";

const LIST_VERSION = 1;

const toImage: ToImage = (pixels, width, height) => {
  const png = encode({ data: new Uint8Array(pixels.buffer), width, height });
  return `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
};

function digestOf(chunks: Iterable<string | Uint8Array>): string {
  const hash = createHash("sha256");
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}

/** A folder that may hold a paper's other figures too, or ours after editing. Its list tells which files may be replaced. */
class FigureFolder {
  /** Each file's digest, by its path in the folder. */
  readonly #listed = new Map<string, string>();
  readonly written = new Set<string>();
  readonly spared: string[] = [];

  constructor(readonly folder: string) {
    prepareFolder(folder, [FIGURE_LIST]);
    // Without a list that can be read, a file is ours only if it is just what would be written.
    tryTo(() => {
      const { files } = JSON.parse(Deno.readTextFileSync(join(folder, FIGURE_LIST)));
      for (const [name, digest] of Object.entries<string>(files)) this.#listed.set(name, digest);
    });
  }

  write(name: string, chunksFor: () => Iterable<string>): void {
    const path = join(this.folder, name), found = statOf(path);
    const present = found?.isFile ? digestOf(chunksOf(path)) : found && "no file";
    if (present && present !== this.#listed.get(name) && present !== digestOf(chunksFor())) {
      return void this.spared.push(path);
    }
    tryTo(() => Deno.mkdirSync(dirname(path), { recursive: true }));
    writeAtomically(path, chunksFor());
    this.#listed.set(name, digestOf(chunksOf(path)));
    this.written.add(name);
  }

  /** Returns the files of earlier runs that are still there. */
  close(): string[] {
    const files = [...this.#listed].filter(([name]) => statOf(join(this.folder, name)));
    const list = { formatVersion: LIST_VERSION, files: Object.fromEntries(files) };
    writeAtomically(join(this.folder, FIGURE_LIST), `${JSON.stringify(list, null, 1)}\n`);
    return files.map(([name]) => name).filter((name) => !this.written.has(name)).map((name) => join(this.folder, name))
      .filter((path) => !this.spared.includes(path));
  }
}

function someOf(paths: string[]): string {
  return paths.slice(0, 3).join(", ") + (paths.length > 3 ? ` and ${paths.length - 3} more` : "");
}

function writeAll(folder: FigureFolder, exhibits: Exhibit[], wholeOf: WholeOf): void {
  for (const exhibit of exhibits) {
    const pathOf = (name: string) => posix.join(exhibit.section, name);
    if ("table" in exhibit) folder.write(`${pathOf(exhibit.name)}.tex`, () => [toLatex(exhibit.table)]);
    for (const print of "figure" in exhibit ? printsOf(exhibit.name, exhibit.figure(wholeOf), wholeOf) : []) {
      folder.write(`${pathOf(print.name)}.svg`, () => [print.draw(toImage).svg]);
      folder.write(`${pathOf(print.name)}.csv`, print.csv);
    }
  }
}

/** `sources` are the output folders in which frames may have been kept in full. */
export function writeFigures(out: string, exhibits: Exhibit[], sources: string[]): void {
  const reduced = new Set<Frame>();
  const wholeOf: WholeOf = (frame) => {
    const whole = frame.whole === undefined ? undefined : loadWhole(sources, frame.whole);
    if (!whole) reduced.add(frame);
    return whole;
  };
  let folder;
  try {
    folder = new FigureFolder(join(out, FIGURES_FOLDER));
  } catch (error) {
    throw new CommandError(`the figures were not written: ${reasonOf(error)}`, EXIT.failed);
  }
  try {
    writeAll(folder, exhibits, wholeOf);
  } finally {
    const earlier = folder.close();
    if (earlier.length > 0) remark(`From an earlier run, and not in this report: ${someOf(earlier)}.`);
  }
  if (reduced.size > 0) {
    remark(
      `Figures of ${count(reduced.size, "field")} have only the page's detail. ` +
        "Fields are kept in full by a run that itself has --figures, in its cache folder.",
    );
  }
  const made = (ending: string) => [...folder.written].filter((name) => name.endsWith(ending)).length;
  say(`Figures: ${folder.folder} (${count(made(".svg"), "figure")} with their data, ${count(made(".tex"), "table")})`);
  if (folder.spared.length > 0) {
    throw new CommandError(
      `not replaced, since Shockbench did not write them or they were edited: ${someOf(folder.spared)}. ` +
        "Move them, or choose another folder with --out.",
      EXIT.failed,
    );
  }
}
