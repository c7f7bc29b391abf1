/** Clawpack's `fort.q`: patches, each a header of labelled numbers and then a row of conserved variables for each cell. */
import type { Law } from "../../core/laws/law.ts";
import { normalsOf } from "../../core/laws/vocabulary.ts";
import { Mistake, type Span } from "../../dsl/diagnostics.ts";
import { BY_HEADER_ALONE, byQuantity, type ColumnMap, findColumns, type Heading } from "../find_columns.ts";
import { type StatedTime, timeFromDigits } from "../stated_time.ts";
import { baseName, pointsOf, quoted, refuse, refuseVolume, type Setup, type Table, type TextFile } from "../table.ts";
import { WrittenColumns } from "../written_columns.ts";
import { contentsOf, numberOfLine } from "./contents.ts";
import { Growing } from "./growing.ts";
import { contentOf, looksNumeric, numberOf, split, textsOf } from "./split_cells.ts";

/** PyClaw labels an axis by whatever name its user gave it: `mr`, `rlow` and `dr`. */
const LABELLED = /^\s*(\S+)\s+((?:grid|patch)_number|AMR_level|[md].{1,40}?|[^\s\d.+-].{0,40}?low)\s*$/i;

interface Patch {
  place: Span;
  level: number;
  axes: { cells: number; low: number; spacing: number }[];
  size: number;
}

function labelOf(line: Span | undefined): string | undefined {
  return line && LABELLED.exec(contentOf(line))?.[2].toLowerCase();
}

export function isClawpack(lines: Span[]): boolean {
  return Boolean(labelOf(lines[0])?.endsWith("_number")) && labelOf(lines[1]) === "amr_level";
}

/** In the file's order, which has the fastest first. An axis `mu` has the labels `mmu` and `mulow`. */
function axisNames(labels: string[]): string[] {
  const names = labels.filter((label) => label.startsWith("m")).map((label) => label.slice(1));
  return names.filter((name) => !names.some((other) => `m${name}` === `${other}low`));
}

export function clawpackDimensions(lines: Span[]): number {
  return axisNames([...new Set(lines.flatMap((line) => labelOf(line) ?? []))]).length > 1 ? 2 : 1;
}

function patchOf(header: Map<string, Span>): Patch {
  const [place] = header.values();
  function numberFor(label: string, what: string, isValid: (value: number) => boolean): number {
    const line = header.get(label);
    if (!line) throw new Mistake(place, `the header of this patch has no ${label}`);
    const value = numberOf(textsOf(line, " ")[0]);
    if (!Number.isFinite(value) || !isValid(value)) throw new Mistake(line, `${label} must be ${what}`);
    return value;
  }
  const count = (label: string) => numberFor(label, "a whole number above 0", (n) => Number.isInteger(n) && n > 0);
  const names = axisNames([...header.keys()]);
  const axes = (names.length > 0 ? names : ["x"]).map((name) => ({
    cells: count(`m${name}`),
    low: numberFor(`${name}low`, "a number", () => true),
    spacing: numberFor(`d${name}`, "a number above 0", (spacing) => spacing > 0),
  }));
  const sizes = axes.map(({ cells }) => cells);
  if (axes.length > 2) refuseVolume(sizes);
  return { place, level: count("amr_level"), axes, size: pointsOf(sizes) };
}

/** Each patch, followed by its rows. */
function* partsOf(file: TextFile): Generator<Patch | Span> {
  let header = new Map<string, Span>();
  for (const line of contentsOf(file)) {
    const label = labelOf(line);
    if (header.size > 0 && (!label || label.endsWith("_number"))) {
      yield patchOf(header);
      header = new Map();
    }
    if (label) header.set(label, line);
    else yield line;
  }
  if (header.size > 0) yield patchOf(header);
}

/** The number of values in a cell. Older versions break a row after four. */
function widthOf(file: TextFile): number {
  const [first, second] = partsOf(file).drop(1).take(2).map((part) => "axes" in part ? 0 : textsOf(part, " ").length);
  if (first) return first === 4 && second < first ? first + second : first;
  refuse(
    "it holds only the headers of Clawpack's patches; if the values are in a binary fort.b, " +
      "run with output_format = 'ascii'",
  );
}

/** What each value of a cell is, where that is known. */
type Order = (string | undefined)[];

/** Only the count says that these are the Euler equations. In 2-D a fifth value is a tracer. */
function gasOrders(dimensions: number): Order[] {
  const plane = ["rho", "mx", "my", "etot"];
  return dimensions === 1 ? [["rho", "mx", "etot"]] : [plane, [...plane, undefined]];
}

/** A law's conserved quantities in their order. In 1-D its one vector may lack y; with more, a count says too little. */
function writtenOrders(law: Law, dimensions: number): Order[] {
  const { conserved } = WrittenColumns.of(law), across = normalsOf(law.conserved, 2, 1);
  return dimensions === 1 && across.length === 1
    ? [conserved.filter((_, k) => k !== across[0]), conserved]
    : [conserved];
}

function namesOf(width: number, dimensions: number, map: ColumnMap, law: Law): Heading[] {
  const { headline, columns } = law, orders = columns ? gasOrders(dimensions) : writtenOrders(law, dimensions);
  const usual = orders.find(({ length }) => length === width);
  if (!usual && (columns ? !map[headline] : Object.keys(map).length === 0)) {
    const hint = map === BY_HEADER_ALONE ? "" : `; say which is which, with --column ${headline}=NUMBER and so on`;
    const wanted = columns
      ? `the Euler equations in ${dimensions}-D have ${orders[0].length}`
      : `the law "${law.name}" has ${[...new Set(orders.map(({ length }) => length))].join(" or ")}`;
    refuse(`its cells hold ${width} values, where ${wanted}${hint}`);
  }
  // A law may itself have a variable q1, in another place.
  return Array.from({ length: width }, (_, k) => ({ text: `q${k + 1}`, alias: usual?.[k] ?? `unknown ${k + 1}` }));
}

function timeBeside(file: TextFile): StatedTime | undefined {
  const name = baseName(file), sibling = name.replace(/\.q(\d+)$/, ".t$1");
  const digits = sibling !== name && /^\s*(\S+)\s+time\b/.exec(file.sibling?.(sibling) ?? "")?.[1];
  return digits ? timeFromDigits(digits) : undefined;
}

function checkLevel(patch: Patch, first: Patch): void {
  if (patch.axes.length !== first.axes.length) {
    throw new Mistake(patch.place, "this patch has other axes than the first");
  }
  if (patch.level === first.level) return;
  refuse(
    `it is Clawpack's AMR output, with patches on levels ${first.level} and ${patch.level}; ` +
      "run with amr_levels_max = 1, or interpolate onto one mesh",
  );
}

export function readClawpack(file: TextFile, map: ColumnMap, setup: Setup): Table {
  const [first] = partsOf(file).take(1) as Iterable<Patch>, dimensions = first.axes.length;
  if (dimensions < setup.domain.length) refuse("it holds 1-D data, but the problem is 2-D");
  if (map.x || map.y) refuse("its headers give the coordinates, so --column cannot name x or y");
  const width = widthOf(file), names = namesOf(width, dimensions, map, setup.law);
  const found = findColumns({ names, width, hasOwnPoints: true, fail: refuse }, map, setup.law, setup.domain.length);
  const kept = new Map([...found.values()].map((index) => [index, new Growing(Float64Array)]));
  const coordinates = first.axes.map(() => new Growing(Float64Array)), lines = new Growing(Int32Array);

  let patch: Patch | undefined, count = 0;
  function checkComplete(): void {
    if (!patch || count === patch.size * width) return;
    throw new Mistake(patch.place, `this patch declares ${patch.size} cells, but holds ${Math.floor(count / width)}`);
  }
  for (const part of partsOf(file)) {
    if ("axes" in part) {
      checkComplete();
      checkLevel(part, first);
      [patch, count] = [part, 0];
      continue;
    }
    const texts = textsOf(part, " "), { axes, size } = patch!, cell = count / width, done = count % width;
    if (cell >= size) throw new Mistake(part, `this row is past the ${size} cells that its patch declares`);
    if (done + texts.length !== width && (done > 0 || texts.length !== 4 || width < 4)) {
      throw new Mistake(part, `expected ${width - done} values, but this row has ${texts.length}`);
    }
    if (done === 0) {
      const indices = [cell % axes[0].cells, Math.floor(cell / axes[0].cells)];
      axes.forEach(({ low, spacing }, axis) => coordinates[axis].push(low + (indices[axis] + 0.5) * spacing));
      lines.push(numberOfLine(part));
    }
    texts.forEach((text, k) => {
      const value = numberOf(text);
      if (Number.isNaN(value) && !looksNumeric({ text })) {
        throw new Mistake(split(part, " ")[k], `${quoted(text)} is not a number`);
      }
      kept.get(done + k)?.push(value);
    });
    count += texts.length;
  }
  checkComplete();
  const [x, y] = coordinates.map(({ values }) => values);
  return {
    format: "Clawpack fort.q",
    stated: timeBeside(file),
    columns: byQuantity(found, (index) => names[index].text),
    values: { ...byQuantity(found, (index) => kept.get(index)!.values), x, y },
    text: { source: file, lines: lines.values },
  };
}
