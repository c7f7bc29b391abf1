/** The datasets of an HDF5 file as arrays, and the times that it states. */
import { isNumeric, type NdArray, sizeOf, timeInArray } from "../arrays/npy.ts";
import { isTimeName, type StatedTime, timeFromBits } from "../stated_time.ts";
import { quoted, refuse } from "../table.ts";
import type { Hdf5File } from "./hdf5_file.ts";
import type { Hdf5Object } from "./messages.ts";

export interface Clock {
  /** As if an attribute were a dataset in its owner. */
  path: string;
  read(): StatedTime | undefined;
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** As NetCDF marks values that are stored in other units than they have. */
function isPacked({ attributes }: Hdf5Object): boolean {
  return (attributes.get("scale_factor")?.items[0] ?? 1) !== 1 || (attributes.get("add_offset")?.items[0] ?? 0) !== 0;
}

/** One, or one for each field of its records. Each is named by its path. With `layer`, that index of the first axis. */
export function arraysOf(file: Hdf5File, object: Hdf5Object, layer?: number): NdArray[] {
  const { path, dataset } = object;
  if (!dataset) return [];
  const shape = dataset.shape.slice(layer === undefined ? 0 : 1);
  const strides = shape.map((_, axis) => dataset.itemBytes * sizeOf({ shape: shape.slice(axis + 1) }));
  let bytes: Uint8Array | undefined;
  const data = () =>
    isPacked(object)
      ? refuse(`${quoted(path)} is packed with a scale_factor or an add_offset; save the values themselves`)
      : bytes ??= file.bytesOf(path, layer);
  return dataset.parts.map(({ name, descr, offset }) => (
    { name: name ? `${path}/${name}` : path, alias: name || lastName(path), shape, strides, offset, descr, data }
  ));
}

/** Attributes and datasets of one number. */
export function clocksIn(file: Hdf5File): Clock[] {
  return file.objects.flatMap((object): Clock[] => [
    ...[...object.attributes].flatMap(([name, { items: [time, ...more], bytes }]) =>
      isTimeName(name) && typeof time === "number" && more.length === 0
        ? [{ path: `${object.path}/${name}`, read: () => timeFromBits(time, bytes) }]
        : []
    ),
    ...arraysOf(file, object).filter((array) => isTimeName(array.alias!) && isNumeric(array) && sizeOf(array) === 1)
      .map((array) => ({ path: array.name, read: () => timeInArray(array) })),
  ]);
}
