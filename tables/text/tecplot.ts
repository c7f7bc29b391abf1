/** Tecplot's ordered zones as text, by points or in blocks. Zones of one time are joined. */
import { Mistake, type Span } from "../../dsl/diagnostics.ts";
import { byQuantity, type ColumnMap, findColumns, isDepth, mainOf, type Quantity } from "../find_columns.ts";
import { TABLE_LIMITS } from "../limits.ts";
import { pointsOf, quoted, type Setup, type Table, type TextFile } from "../table.ts";
import { contentsOf, numberOfLine } from "./contents.ts";
import { Growing } from "./growing.ts";
import { contentOf, isComment, looksNumeric, numberOf } from "./split_cells.ts";
import { hasZone, variablesIn, type Zone, zoneIn } from "./tecplot_header.ts";

/** The text between two runs of numbers. */
interface Header {
  text: string;
  place: Span;
}

function wordsOf(line: Span): string[] {
  return contentOf(line).match(/[^\s,]+/g) ?? [];
}

/** Each header, followed by its lines of numbers. */
function* partsOf(file: TextFile): Generator<Header | Span> {
  let header: Header | undefined, hasStarted = false;
  for (const line of contentsOf(file)) {
    if (isComment(line)) continue;
    const text = contentOf(line), isData = /^[\s,]*([-+]?(\.?\d|nan\b|inf(inity)?\b)|\*)/i.test(text);
    if (!isData) {
      header ??= { text: "", place: line };
      if (/^\s*zone\b/i.test(text)) header.place = line;
      header.text += `${text}\n`;
      if (header.text.length <= TABLE_LIMITS.lineLength) continue;
      throw new Mistake(header.place, `this header is longer than the limit of ${TABLE_LIMITS.lineLength} characters`);
    }
    if (header) yield header;
    hasStarted ||= header !== undefined;
    header = undefined;
    if (hasStarted) yield line;
  }
  if (header) yield header;
}

/** The mean of each cell's corners. */
function centresOf(nodes: Float64Array, [ni, nj]: number[]): Float64Array {
  const up = nj > 1 ? ni : 0;
  return new Float64Array((ni - 1) * Math.max(nj - 1, 1)).map((_, cell) => {
    const corner = cell + Math.floor(cell / (ni - 1));
    return (nodes[corner] + nodes[corner + 1] + nodes[corner + up] + nodes[corner + up + 1]) / 4;
  });
}

/** Deals the numbers of one zone out to the variables that are kept. */
class ZoneValues {
  readonly lines = new Growing(Int32Array);
  readonly #kept: Map<number, Growing<Float64Array>>;
  /** How many numbers the zone holds up to the end of each variable's block. */
  readonly #ends: number[] = [];
  #count = 0;
  #variable = 0;

  constructor(
    readonly zone: Zone,
    readonly width: number,
    readonly found: Map<Quantity, number>,
    readonly headline: string,
  ) {
    this.#kept = new Map([...found.values()].map((index) => [index, new Growing(Float64Array)]));
    for (let k = 0; k < width; k++) {
      const sizes = zone.sizes?.map((size) => zone.isOnCells(k) ? Math.max(size - 1, 1) : size);
      this.#ends.push((this.#ends.at(-1) ?? 0) + (sizes ? pointsOf(sizes) : TABLE_LIMITS.lines));
    }
  }

  /** `3*1.5` stands for three values. */
  #add(word: string, line: Span): void {
    const [, repeats = 1, text = word] = (word.includes("*") && this.zone.sizes && /^(\d+)\*(.+)$/.exec(word)) || [];
    const value = numberOf(text), end = this.#count + Number(repeats);
    if (Number.isNaN(value) && !looksNumeric({ text })) throw new Mistake(line, `${quoted(word)} is not a number`);
    if (end > this.#ends.at(-1)!) {
      throw new Mistake(line, `this line is past the ${this.#ends.at(-1)} values that its zone has room for`);
    }
    for (; this.#count < end; this.#count++) {
      if (!this.zone.isBlock) this.#variable = this.#count % this.width;
      else if (this.#count === this.#ends[this.#variable]) this.#variable++;
      this.#kept.get(this.#variable)?.push(value);
      if (this.#variable === this.found.get(this.headline)) this.lines.push(numberOfLine(line));
    }
  }

  /** Only a zone that declares its size may break its lines anywhere, since only there does a lost value show. */
  addLine(line: Span): void {
    const words = wordsOf(line);
    if (!this.zone.sizes && words.length !== this.width) {
      throw new Mistake(line, `expected ${this.width} columns, but this row has ${words.length}`);
    }
    for (const word of words) this.#add(word, line);
  }

  finish(): Record<Quantity, Float64Array> {
    const { zone: { place, sizes, isOnCells }, found } = this, expected = this.#ends.at(-1)!;
    if (sizes ? this.#count < expected : this.#count === 0) {
      throw new Mistake(
        place,
        `this zone holds ${this.#count} values${sizes ? ` of the ${expected} it declares` : ""}`,
      );
    }
    const onCells = isOnCells(found.get(this.headline)!);
    return byQuantity(found, (index, quantity) => {
      const { values } = this.#kept.get(index)!;
      if (isOnCells(index) === onCells) return values;
      if (onCells && (quantity === "x" || quantity === "y") && sizes![0] > 1) return centresOf(values, sizes!);
      throw new Mistake(place, `this zone has only one of ${this.headline} and ${quantity} at its cell centres`);
    });
  }
}

/** Of a series in time, only the zones nearest to the problem's end are kept. */
class NearestZones {
  stated: Zone["stated"];
  lines = new Growing(Int32Array);
  values = new Map<string, Growing<Float64Array>>();
  isSeries = false;
  /** Only beside a zone with a time of its own is a static zone's 0 a time. */
  hasTime = false;
  #points = 0;

  constructor(readonly end: number) {}

  add(zone: ZoneValues): void {
    const { stated, isStatic } = zone.zone, values = zone.finish();
    this.hasTime ||= stated !== undefined && !isStatic;
    pointsOf([this.#points += zone.lines.length]);
    if (stated && this.stated && stated.time !== this.stated.time) {
      this.isSeries = true;
      if (Math.abs(stated.time - this.end) >= Math.abs(this.stated.time - this.end)) return;
      [this.lines, this.values] = [new Growing(Int32Array), new Map()];
    }
    this.stated = stated ?? this.stated;
    for (const line of zone.lines.values) this.lines.push(line);
    for (const [quantity, column] of Object.entries(values)) {
      const joined = this.values.get(quantity) ?? new Growing(Float64Array);
      for (const value of column) joined.push(value);
      this.values.set(quantity, joined);
    }
  }
}

export function readTecplot(file: TextFile, map: ColumnMap, setup: Setup): Table {
  const [first] = partsOf(file).take(1) as Iterable<Header>;
  const names = (variablesIn(first.text) ?? []).map((text) => ({ text }));
  const fail = (message: string): never => {
    throw new Mistake(first.place, message);
  };
  if (names.length === 0) fail("found no names after VARIABLES");
  const found = findColumns({ names, width: names.length, fail }, map, setup.law, setup.domain.length);
  const nearest = new NearestZones(setup.end);
  let zone: ZoneValues | undefined, characters = 0;
  for (const { length } of file.pieces()) characters += length;
  for (const part of partsOf(file)) {
    if (!("place" in part)) {
      zone!.addLine(part);
      continue;
    }
    if (zone && !hasZone(part.text)) throw new Mistake(part.place, "expected numbers, or a ZONE");
    if (zone) nearest.add(zone);
    if (variablesIn(part.text)?.some((name, k) => name !== names[k]?.text)) {
      throw new Mistake(part.place, "this zone has other variables than the first");
    }
    zone = new ZoneValues(
      zoneIn(part.text, part.place),
      names.length,
      found,
      mainOf(byQuantity(found, (_, quantity) => quantity), setup.law),
    );
    // Repeats cannot stand for every coordinate, so this bounds what they expand to.
    if ((characters -= pointsOf(zone.zone.sizes ?? [0])) < 0) {
      throw new Mistake(part.place, "this zone declares more points than the file has characters");
    }
  }
  nearest.add(zone!);
  return {
    format: nearest.isSeries ? "Tecplot series, at the time nearest to the end" : "Tecplot",
    stated: nearest.hasTime ? nearest.stated : undefined,
    columns: byQuantity(found, (index) => names[index].text),
    values: byQuantity(found, (_, quantity) => nearest.values.get(quantity)!.values),
    text: { source: file, lines: nearest.lines.values },
    depth: names.find((name) => isDepth(name, setup.law))?.text,
  };
}
