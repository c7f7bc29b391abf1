/** Numbers as binary files store them. */
import { refuse } from "../table.ts";

export interface NumberType {
  bytes: number;
  read(view: DataView, at: number, isLittle: boolean): number;
}

const READERS: Record<string, NumberType["read"] | undefined> = {
  f2: (view, at, isLittle) => view.getFloat16(at, isLittle),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
};

/** By NumPy's codes, such as `f8` for a float of eight bytes. */
export function numberType(code: string): NumberType | undefined {
  const read = /^[fiu]\d$/.test(code) && READERS[code];
  return read ? { bytes: Number(code[1]), read } : undefined;
}

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** One component of `count` tuples. */
export function componentOf(
  bytes: Uint8Array,
  { type, isLittle, count, components }: { type: NumberType; isLittle: boolean; count: number; components: number },
  component: number,
): Float64Array {
  const view = viewOf(bytes);
  return new Float64Array(count).map((_, k) => type.read(view, (k * components + component) * type.bytes, isLittle));
}

export function checkLength(what: string, needed: number, present: number): void {
  if (needed <= present) return;
  refuse(`it is cut short or damaged: ${what} needs ${needed} bytes, but ${Math.max(present, 0)} are left`);
}
