/** NumPy's file of one array: a header that is a Python literal, and then the items. */
import { latin1 } from "../foreign_files.ts";
import { TABLE_LIMITS } from "../limits.ts";
import { type StatedTime, timeFromBits } from "../stated_time.ts";
import { pointsOf, quoted, refuse } from "../table.ts";
import { checkLength, numberType, viewOf } from "./numbers.ts";
import type { Member } from "./zip.ts";

/** A view of numbers. Nothing is inflated or copied until `valuesOf`. */
export interface NdArray {
  name: string;
  /** What says which quantity it is, where `name` is a whole path. */
  alias?: string;
  shape: number[];
  /** In bytes, as the offset is. */
  strides: number[];
  offset: number;
  /** Such as `<f8`. */
  descr: string;
  data(): Uint8Array;
}

export interface NpyContent {
  /** One array, or one for each field of a record. */
  arrays: NdArray[];
  isRecord: boolean;
}

const FIELD = /\(\s*(['"])(.*?)\1\s*,\s*'([^']{1,20})'\s*(?:,\s*\(([\d\s,]*)\)\s*)?\)\s*,?\s*/gy;

function sizesIn(tuple: string): number[] {
  return (tuple.match(/\d+/g) ?? []).map(Number);
}

export function sizeOf({ shape }: Pick<NdArray, "shape">): number {
  return shape.reduce((product, size) => product * size, 1);
}

export function isPickled({ descr }: NdArray): boolean {
  return descr[1] === "O";
}

export function isNumeric({ descr }: NdArray): boolean {
  return numberType(descr.slice(1)) !== undefined;
}

function bytesOfItem(descr: string): number {
  const [, kind, size] = /^[<>|=]([a-zA-Z])(\d*)/.exec(descr) ?? refuse(`${quoted(descr)} is no type of NumPy's`);
  return Number(size) * (kind === "U" ? 4 : 1);
}

function fieldsIn(list: string): { name: string; descr: string; bytes: number; isScalar: boolean }[] {
  const matches = [...list.matchAll(FIELD)];
  if (matches.length > TABLE_LIMITS.arrays) refuse(`it has more than the limit of ${TABLE_LIMITS.arrays} fields`);
  if (matches.map(([text]) => text).join("") !== list) refuse("its records are nested or damaged; save flat ones");
  return matches.map(([, , name, descr, tuple]) => {
    const bytes = bytesOfItem(descr) * sizeOf({ shape: sizesIn(tuple ?? "") });
    return { name, descr, bytes, isScalar: !tuple };
  });
}

function headerOf(start: Uint8Array, what: string): { header: string; end: number } {
  checkLength(`the header of ${what}`, 12, start.length);
  const version = start[6], view = viewOf(start);
  if (latin1(start.subarray(0, 6)) !== "\x93NUMPY" || version < 1 || version > 3) {
    refuse(`${what} is in no known version of NumPy's format`);
  }
  const [first, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  checkLength(`the header of ${what}`, first + length, Math.min(start.length, 2 ** 16 + first));
  const bytes = start.subarray(first, first + length);
  return { header: version === 3 ? new TextDecoder().decode(bytes) : latin1(bytes), end: first + length };
}

export function contentOfNpy(member: Member, name: string): NpyContent {
  const what = quoted(name), { header, end } = headerOf(member.start(), what);
  const entry = (key: string, value: string) =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(header) ?? refuse(`the header of ${what} has no valid ${key}`);
  const [, plain, list] = entry("descr", String.raw`(?:['"]([^'"]{1,20})['"]|\[(.*)\])`);
  const isFortran = entry("fortran_order", "(True|False)")[1] === "True";
  const shape = sizesIn(entry("shape", String.raw`\(([\dL\s,]{0,200})\)`)[1]);
  const fields = plain ? [{ name, descr: plain, bytes: bytesOfItem(plain), isScalar: true }] : fieldsIn(list);
  const itemBytes = fields.reduce((total, { bytes }) => total + bytes, 0);
  // With one object in a record, the whole array is a pickle.
  const hasObjects = fields.some(({ descr }) => descr[1] === "O");
  if (!hasObjects) {
    const needed = sizeOf({ shape }) * itemBytes, spare = member.size - end - needed;
    checkLength(`${what}, of shape (${shape.join(", ")}),`, needed, member.size - end);
    if (spare > 0) refuse(`${spare} more bytes follow ${what}; to save several arrays in one file, use numpy.savez`);
  }
  const strides = shape.map((_, axis) =>
    itemBytes * sizeOf({ shape: isFortran ? shape.slice(0, axis) : shape.slice(axis + 1) })
  );
  let bytes: Uint8Array | undefined, offset = end;
  const data = () => bytes ??= member.bytes();
  const arrays = fields.flatMap((field) => {
    const array = { name: field.name, shape, strides, offset, descr: hasObjects ? "|O" : field.descr, data };
    offset += field.bytes;
    return field.isScalar ? [array] : [];
  });
  return { arrays, isRecord: !plain };
}

/** The same numbers with only the given axes, in their order. */
export function withAxes(array: NdArray, axes: number[]): NdArray {
  return { ...array, shape: axes.map((axis) => array.shape[axis]), strides: axes.map((axis) => array.strides[axis]) };
}

export function squeezed(array: NdArray): NdArray {
  return withAxes(array, [...array.shape.keys()].filter((axis) => array.shape[axis] !== 1));
}

export function sliceOf(array: NdArray, axis: number, index: number): NdArray {
  const others = [...array.shape.keys()].filter((each) => each !== axis);
  return { ...withAxes(array, others), offset: array.offset + index * array.strides[axis] };
}

/** Of an array with at most two axes, the last one fastest. */
export function valuesOf(array: NdArray): Float64Array {
  const { shape, strides, offset, descr } = array, count = pointsOf(shape), view = viewOf(array.data());
  const { read } = numberType(descr.slice(1))!, isLittle = descr[0] !== ">";
  const [length = 1, step = 0, rowStep = 0] = [shape.at(-1), strides.at(-1), strides.at(-2)];
  return new Float64Array(count).map((_, k) =>
    read(view, offset + Math.floor(k / length) * rowStep + k % length * step, isLittle)
  );
}

/** The time in an array of one number, which is trusted as far as its type's precision. */
export function timeInArray(array: NdArray): StatedTime | undefined {
  return timeFromBits(valuesOf(squeezed(array))[0], Number(array.descr[2]));
}
