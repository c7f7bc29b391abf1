/** All use of h5wasm. It sees only a copy of the file in its own memory, so no link can lead it to another. */
import { File, Group, type Metadata, ready } from "h5wasm";
import { TABLE_LIMITS } from "../limits.ts";
import { type Answers, type Dataset, type Hdf5Object, Refusal, type Request } from "./messages.ts";

const library = await ready;
// Otherwise it prints its errors, and returns whatever its memory held.
library.activate_throwing_error_handler();

const COPY = "/table";
const [INTEGER, FLOAT, STRING] = [0, 1, 3];
/** HDF5's numbers for gzip, shuffle, Fletcher's checksum, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;

let file: File | undefined;

function descrOf({ type, size, signed }: Metadata, isLittle: boolean): string {
  if (type !== INTEGER && type !== FLOAT) return type === STRING ? "string" : "other";
  return `${isLittle ? "<" : ">"}${type === FLOAT ? "f" : signed ? "i" : "u"}${size}`;
}

function attributesOf({ file_id: id }: File, path: string): Hdf5Object["attributes"] {
  const attributes: Hdf5Object["attributes"] = new Map(), owner = new Group(id, path);
  for (const name of library.get_attribute_names(id, path)) {
    const { type, size, shape, total_size: count } = library.get_attribute_metadata(id, path, name);
    const isPlain = type === STRING || ((type === INTEGER || type === FLOAT) && [4, 8].includes(size));
    if (!isPlain || !shape || count > TABLE_LIMITS.arrays) continue;
    attributes.set(name, { items: [owner.get_attribute(name, true)].flat() as (number | string)[], bytes: size });
  }
  return attributes;
}

function datasetOf({ file_id: id }: File, path: string, metadata: Metadata): Dataset {
  const { shape, size, compound_type: record } = metadata;
  const names = library.get_attribute_names(id, path), has = (name: string) => names.includes(name);
  const labels = has("DIMENSION_LABELS") ? library.get_dimension_labels(id, path) : [],
    hasScales = has("DIMENSION_LIST");
  // The library turns the bytes of big-endian items round, unless a record mixes both orders.
  const isMixed = record?.members.some(({ type, size, littleEndian }) => type <= FLOAT && size > 1 && littleEndian);
  return {
    shape: shape ?? [0],
    itemBytes: size,
    parts: record
      ? record.members.map((each) => ({
        name: each.name,
        descr: descrOf(each, each.littleEndian || !isMixed),
        offset: each.offset,
      }))
      : [{ name: "", descr: descrOf(metadata, true), offset: 0 }],
    axes: (shape ?? []).map((_, axis) =>
      (hasScales ? library.get_attached_scales(id, path, axis)[0] : undefined) ?? labels[axis] ?? undefined
    ),
  };
}

function objectAt(open: File, path: string): Hdf5Object {
  const elsewhere = { path, attributes: new Map(), isElsewhere: true };
  if (library.get_external_link(open.file_id, path).filename !== undefined) return elsewhere;
  const type = open.get_type(path);
  if (type === library.H5G_GROUP || type === library.H5G_TYPE) return { path, attributes: attributesOf(open, path) };
  if (type !== library.H5G_DATASET) return elsewhere;
  const metadata = library.get_dataset_metadata(open.file_id, path);
  // A virtual dataset whose source is absent would read as zeros.
  if (metadata.virtual_sources?.some(({ file_name: name }) => name !== ".")) return elsewhere;
  return { path, attributes: attributesOf(open, path), dataset: datasetOf(open, path, metadata) };
}

function close(): undefined {
  if (!file) return;
  file.close();
  library.FS.unlink(COPY);
  file = undefined;
}

function open(bytes: Uint8Array): Hdf5Object[] {
  close();
  library.FS.createDataFile("/", COPY.slice(1), bytes, true, false, true);
  const opened = file = new File(COPY, "r"), paths = opened.paths();
  if (paths.length > TABLE_LIMITS.objects) {
    throw new Refusal(`it has more than the limit of ${TABLE_LIMITS.objects} groups and datasets`);
  }
  return [{ path: "", attributes: attributesOf(opened, "/") }, ...paths.map((path) => objectAt(opened, `/${path}`))];
}

function read(path: string, layer?: number): ArrayBuffer {
  const id = file!.file_id, { shape, size } = library.get_dataset_metadata(id, path);
  const filter = library.get_dataset_filters(id, path).find((each) => each.id > LAST_BUILT_IN_FILTER);
  if (filter) {
    const name = /^\w+/.exec(filter.name)?.[0] ?? `the filter ${filter.id}`;
    throw new Refusal(`"${path}" is compressed with ${name}; save it with gzip, or without compression`);
  }
  const counts = layer === undefined ? shape! : shape!.with(0, 1), length = counts.reduce((a, b) => a * b, size);
  if (length > TABLE_LIMITS.bytes) {
    throw new Refusal(`"${path}" would take ${length} bytes, more than the limit of ${TABLE_LIMITS.bytes}`);
  }
  const slab = (valueAt: (count: number, axis: number) => number) =>
    layer === undefined ? null : counts.map((count, axis) => BigInt(valueAt(count, axis)));
  const start = library._malloc(length);
  if (start === 0) throw new Refusal(`there is no memory for the ${length} bytes of "${path}"`);
  const offsets = slab((_, axis) => axis === 0 ? layer! : 0);
  const status = library.get_dataset_data(id, path, slab((count) => count), offsets, slab(() => 1), BigInt(start));
  if (status < 0) throw new Error("reading failed");
  const bytes = library.HEAPU8.slice(start, start + length).buffer;
  library._free(start);
  return bytes;
}

export function answerTo(request: Request): Answers[keyof Answers] {
  if (request.kind === "open") return open(new Uint8Array(request.bytes));
  return request.kind === "read" ? read(request.path, request.layer) : close();
}
