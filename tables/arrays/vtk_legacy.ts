/** VTK's legacy format: lines of keywords, each followed by its numbers as text or as big-endian bytes. */
import { TABLE_LIMITS } from "../limits.ts";
import { isTimeName, type StatedTime, timeFromBits, timeFromDigits, timeIn } from "../stated_time.ts";
import { quoted, refuse } from "../table.ts";
import { numberOf } from "../text/split_cells.ts";
import { checkLength, componentOf, numberType } from "./numbers.ts";
import { checkArrayCount, type VtkArray, wholeNumber } from "./vtk_arrays.ts";
import { axesOfPoints, checkUnturned, listedAxes, type Mesh, uniformAxes } from "./vtk_mesh.ts";
import type { CellList, UnstructuredMesh } from "./vtk_unstructured.ts";
import { Words } from "./words.ts";

const TYPE_CODES = new Map(Object.entries({
  float: "f4",
  double: "f8",
  char: "i1",
  signed_char: "i1",
  unsigned_char: "u1",
  short: "i2",
  unsigned_short: "u2",
  int: "i4",
  vtkidtype: "i4",
  vtktypeint32: "i4",
  unsigned_int: "u4",
  long: "i8",
  vtktypeint64: "i8",
  unsigned_long: "u8",
  vtktypeuint64: "u8",
}));
const COMPONENTS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);
const DATASETS = ["STRUCTURED_POINTS", "RECTILINEAR_GRID", "STRUCTURED_GRID", "UNSTRUCTURED_GRID"];

/** Before version 5, each cell is its number of points and then those. */
function countedCells(list: Float64Array, cells: number): CellList {
  if (cells > list.length) refuse(`it is damaged: CELLS holds fewer than its ${cells} cells`);
  const ends = new Float64Array(cells), corners = new Float64Array(list.length - cells);
  for (let cell = 0, end = 0; cell < cells; cell++) {
    const start = end + cell + 1, count = list[start - 1];
    if (!(Number.isInteger(count) && count >= 0 && end + count <= corners.length)) {
      refuse(`it is damaged: CELLS breaks off at cell ${cell}`);
    }
    corners.set(list.subarray(start, start + count), end);
    ends[cell] = end += count;
  }
  return { ends, corners };
}

class Sections {
  sizes?: number[];
  /** The index of the first point along each axis. The origin is the place of index 0. */
  first = [0, 0, 0];
  origin = [0, 0, 0];
  spacing = [1, 1, 1];
  points?: VtkArray;
  cellList: Pick<UnstructuredMesh, "cells" | "readCells"> = {
    cells: 0,
    readCells: () => refuse("it is cut short or damaged: it has no CELLS"),
  };
  stated?: StatedTime;
  readonly coordinates: VtkArray[] = [];
  readonly onCells: VtkArray[] = [];
  readonly onPoints: VtkArray[] = [];
  /** Where arrays go, and how many tuples they have. Before any such section they belong to the whole file. */
  #data?: { arrays: VtkArray[]; count: number };
  #arrays = 0;

  constructor(readonly words: Words, readonly isBinary: boolean) {}

  /** The words of the next line that holds any. */
  next(): string[] | undefined {
    while (this.words.skipBlanks()) {
      const line = this.words.line();
      if (line.startsWith("#")) continue;
      if (line.toUpperCase() !== "METADATA") return line.split(/\s+/);
      while (this.words.line() !== "");
    }
  }

  /** Steps over the numbers, once it is certain that they are all there. */
  #array(encodedName = "", typeName = "", count: number, components: number): VtkArray {
    checkArrayCount(++this.#arrays);
    const name = encodedName.replace(/%([2-7][\dA-F])/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
    const { words, isBinary } = this, start = words.at, what = quoted(name);
    const type = numberType(TYPE_CODES.get(typeName.toLowerCase()) ?? "") ??
      refuse(`${what} is of the type ${quoted(typeName)}, which cannot be read; save the file without it`);
    const length = count * components * (isBinary ? type.bytes : 1);
    checkLength(what, length, words.bytes.length - start);
    if (isBinary) words.at += length;
    else words.skipWords(what, length);
    const read = (component: number) =>
      isBinary
        ? componentOf(words.bytes.subarray(start), { type, isLittle: false, count, components }, component)
        : new Words(words.bytes, start).numbers(what, count, components, component);
    if (isTimeName(name) && count * components === 1) {
      this.stated = isBinary
        ? timeFromBits(read(0)[0], type.bytes)
        : timeFromDigits(new Words(words.bytes, start).word(what), true);
    }
    return { name, components, count, read };
  }

  #attribute(name: string, type: string, components: number): void {
    const { arrays, count } = this.#data ??
      refuse(`it is damaged: ${quoted(name ?? "")} has no CELL_DATA or POINT_DATA above it`);
    arrays.push(this.#array(name, type, count, components));
  }

  #skipStrings(count: number): void {
    const { words } = this;
    for (let k = 0; k < count; k++) {
      checkLength("a list of strings", 1, words.bytes.length - words.at);
      if (!this.isBinary) {
        words.line();
        continue;
      }
      // The top two bits say how many bytes the length takes.
      const size = 8 >> (words.bytes[words.at] >> 6),
        [first, ...rest] = words.bytes.subarray(words.at, words.at + size);
      words.at += size + rest.reduce((length, byte) => 256 * length + byte, first & 0x3f);
    }
  }

  #field(arrays: number): void {
    for (let k = 0; k < arrays; k++) {
      const [name, components, tuples, type] = this.next() ?? refuse("it is cut short: a FIELD lacks an array");
      if (name === "NULL_ARRAY") continue;
      const width = wholeNumber(`the width of ${quoted(name)}`, components, TABLE_LIMITS.arrays);
      const count = wholeNumber(`the length of ${quoted(name)}`, tuples);
      if (type === "string") this.#skipStrings(width * count);
      else {
        const array = this.#array(name, type, count, width);
        if (count === this.#data?.count) this.#data.arrays.push(array);
      }
    }
  }

  #extent(words: string[]): void {
    const ends = words.map(numberOf);
    if (ends.length !== 6 || !ends.every(Number.isInteger)) refuse("it is damaged: its EXTENT is not 6 whole numbers");
    this.first = [0, 2, 4].map((k) => ends[k]);
    this.sizes = [0, 2, 4].map((k) => ends[k + 1] - ends[k] + 1);
  }

  #cells(count: number, length: number): void {
    const { words } = this, start = words.at, [keyword, type] = words.line().split(/\s+/);
    if (keyword.toUpperCase() !== "OFFSETS") {
      words.at = start;
      const list = this.#array("CELLS", "int", length, 1);
      this.cellList = { cells: count, readCells: () => countedCells(list.read(0), count) };
      return;
    }
    const offsets = this.#array(keyword, type, count, 1), [next = "", nextType] = this.next() ?? [];
    if (next.toUpperCase() !== "CONNECTIVITY") refuse("it is cut short or damaged: it has no CONNECTIVITY");
    const corners = this.#array(next, nextType, length, 1);
    const readCells = () => ({ ends: offsets.read(0).subarray(1), corners: corners.read(0) });
    this.cellList = { cells: Math.max(count - 1, 0), readCells };
  }

  #skipTableName(): void {
    const { words } = this, start = words.at;
    words.skipBlanks();
    if (!/^LOOKUP_TABLE\b/i.test(words.line())) words.at = start;
  }

  read([word, ...rest]: string[]): void {
    const keyword = word.toUpperCase(), colour = this.isBinary ? "unsigned_char" : "float";
    const whole = (k: number, most?: number) => wholeNumber(`a size after ${keyword}`, rest[k], most);
    const triple = () => [0, 1, 2].map((k) => numberOf(rest[k] ?? "0"));
    if (keyword === "DIMENSIONS") this.sizes = [0, 1, 2].map((k) => whole(k));
    else if (keyword === "EXTENT") this.#extent(rest);
    else if (keyword === "DIRECTION") checkUnturned(rest.map(numberOf));
    else if (keyword === "CELLS") this.#cells(whole(0), whole(1));
    else if (keyword === "CELL_TYPES") this.#array(keyword, "int", whole(0), 1);
    else if (keyword === "ORIGIN") this.origin = triple();
    else if (keyword === "SPACING" || keyword === "ASPECT_RATIO") this.spacing = triple();
    else if (/^[XYZ]_COORDINATES$/.test(keyword)) {
      this.coordinates["XYZ".indexOf(keyword[0])] = this.#array(keyword, rest[1], whole(0), 1);
    } else if (keyword === "POINTS") this.points = this.#array(keyword, rest[1], whole(0), 3);
    else if (keyword === "CELL_DATA") this.#data = { arrays: this.onCells, count: whole(0) };
    else if (keyword === "POINT_DATA") this.#data = { arrays: this.onPoints, count: whole(0) };
    else if (keyword === "FIELD") this.#field(whole(1, TABLE_LIMITS.arrays));
    else if (keyword === "SCALARS") {
      this.#skipTableName();
      this.#attribute(rest[0], rest[1], rest[2] ? whole(2, TABLE_LIMITS.arrays) : 1);
    } else if (COMPONENTS.has(keyword)) this.#attribute(rest[0], rest[1], COMPONENTS.get(keyword)!);
    else if (keyword === "TEXTURE_COORDINATES") this.#attribute(rest[0], rest[2], whole(1, TABLE_LIMITS.arrays));
    else if (keyword === "COLOR_SCALARS") this.#array(rest[0], colour, this.#data?.count ?? 0, whole(1));
    else if (keyword === "LOOKUP_TABLE") this.#array(rest[0], colour, whole(1), 4);
    else refuse(`it is damaged: ${quoted(word)} stands where a keyword of VTK's should, before byte ${this.words.at}`);
  }
}

export function meshInLegacyVtk(bytes: Uint8Array): Mesh | UnstructuredMesh {
  const words = new Words(bytes);
  words.skipBlanks();
  const [, title] = [words.line(), words.line()];
  words.skipBlanks();
  const encoding = words.line().toUpperCase();
  if (encoding !== "ASCII" && encoding !== "BINARY") {
    refuse("it is damaged: its third line is neither ASCII nor BINARY");
  }
  const sections = new Sections(words, encoding === "BINARY");
  const [keyword, dataset = ""] = (sections.next() ?? []).map((word) => word.toUpperCase());
  if (dataset === "POLYDATA") refuse("it is VTK's polygonal data; save it as an unstructured grid");
  if (keyword !== "DATASET" || !DATASETS.includes(dataset)) refuse(`its DATASET is none of ${DATASETS.join(", ")}`);
  for (let line; (line = sections.next());) sections.read(line);

  const { first, spacing, coordinates, points, onCells, onPoints } = sections;
  const format = `legacy VTK (${sections.isBinary ? "binary" : "text"})`;
  const data = { format, stated: sections.stated ?? timeIn(title), onCells, onPoints };
  if (dataset === "UNSTRUCTURED_GRID") return { ...data, points, ...sections.cellList };
  const sizes = sections.sizes ?? refuse("it is cut short or damaged: it has no DIMENSIONS");
  const origin = sections.origin.map((low, axis) => low + first[axis] * spacing[axis]);
  const axes = [uniformAxes(sizes, origin, spacing), listedAxes(sizes, coordinates), axesOfPoints(sizes, points)];
  return { ...data, sizes, axis: axes[DATASETS.indexOf(dataset)] };
}
