/** Datasets that are named for their quantities, in any groups. They are then read as NumPy's arrays are. */
import type { Law } from "../../core/laws/law.ts";
import { isNumeric, type NdArray, sizeOf, sliceOf, squeezed } from "../arrays/npy.ts";
import { openNamedArrays } from "../arrays/numpy_table.ts";
import { BY_HEADER_ALONE, type ColumnMap, quantityOf } from "../find_columns.ts";
import { type OpenTable, pointsOf, quoted, refuse, type Setup } from "../table.ts";
import { arraysOf, clocksIn, lastName } from "./datasets.ts";
import type { Hdf5File } from "./hdf5_file.ts";
import { chooseSnapshot, nearestTo, timeOf } from "./snapshots.ts";

const MOST_COMPONENTS = 3;

function meaningOf({ name, alias }: NdArray, law: Law): string | undefined {
  return quantityOf({ text: name, alias }, law);
}

/** `--column` may give a path with or without its first slash, or only the end of one. */
function isCalled({ name }: NdArray, wanted: string): boolean {
  return name === wanted || name.endsWith(`/${wanted}`);
}

/** A dataset with one short axis more than the headline variable has, first or last, is a vector. */
function componentsOf(given: NdArray, main: NdArray): NdArray[] {
  const array = squeezed(given), { shape } = array, own = String(squeezed(main).shape);
  const axis = [shape.length - 1, 0].find((k) => shape[k] <= MOST_COMPONENTS && String(shape.toSpliced(k, 1)) === own);
  if (axis === undefined) return [given];
  return [..."xyz".slice(0, shape[axis])].map((letter, index) => (
    { ...sliceOf(array, axis, index), name: `${array.name}:${letter}`, alias: array.alias + letter }
  ));
}

/** Where the file says which axis is x, gives x the shape of a sparse meshgrid, which says so too. */
function withOrientedX(arrays: NdArray[], main: NdArray, file: Hdf5File, law: Law): NdArray[] {
  const axes = file.objects.find(({ path }) => path === main.name)?.dataset?.axes ?? [];
  const axis = axes.filter((_, k) => main.shape[k] > 1).findIndex((name = "") =>
    quantityOf({ text: lastName(name) }, law) === "x"
  );
  if (axis < 0 || squeezed(main).shape.length !== 2) return arrays;
  return arrays.map((array) =>
    meaningOf(array, law) === "x" && array.shape.length === 1
      ? { ...array, shape: [1, 1].with(axis, array.shape[0]), strides: [0, 0].with(axis, array.strides[0]) }
      : array
  );
}

/** A quantity that cannot be read must not pass for one that is absent. */
function checkReadable(file: Hdf5File, all: NdArray[], read: NdArray[], law: Law): void {
  const isLost = (name: string) => {
    const quantity = quantityOf({ text: lastName(name) }, law);
    return quantity && !read.some((array) => meaningOf(array, law) === quantity);
  };
  const link = file.objects.find(({ path, isElsewhere }) => isElsewhere && isLost(path));
  if (link) refuse(`${quoted(link.path)} is a link to values outside this file; give the file that holds them`);
  const odd = all.find((array) => !isNumeric(array) && sizeOf(array) > 1 && isLost(array.name));
  if (odd) refuse(`${quoted(odd.name)} holds neither integers nor floats of up to 64 bits; save it as float64`);
}

export function openNamedDatasets(file: Hdf5File, law: Law): OpenTable {
  const all = file.objects.flatMap((object) => arraysOf(file, object)), clocks = clocksIn(file);
  const arrays = all.filter((array) => isNumeric(array) && sizeOf(array) > 1);
  checkReadable(file, all, arrays, law);
  if (arrays.length === 0) refuse("it holds no dataset of numbers");
  const headlines = arrays.filter((array) => meaningOf(array, law) === law.headline);

  function openSnapshot(map: ColumnMap, setup: Setup): { open: OpenTable; map: ColumnMap } {
    const wanted = map[law.headline], candidates = wanted ? arrays.filter((each) => isCalled(each, wanted)) : headlines;
    if (candidates.length === 0) {
      return { open: openNamedArrays(arrays, "HDF5", timeOf(arrays[0].name, [], clocks), law), map };
    }
    const main = chooseSnapshot(candidates, clocks, map, setup);
    const mains = arrays.filter((each) => each.alias === main.alias || headlines.includes(each)).map(({ name }) =>
      name
    );
    const nearest = (some: NdArray[]) => nearestTo(main.name, mains, some, ({ name }) => name);
    const mapped = Object.entries(map).map(([quantity, name]) => {
      const called = arrays.filter((each) => isCalled(each, name!)),
        [found, rival] = called.length > 1 ? nearest(called) : called;
      return { quantity, name, found: rival ? undefined : found };
    });
    const own = [...Map.groupBy(arrays, (array) => meaningOf(array, law) ?? array.alias).values()].flatMap(nearest);
    const chosen = [...new Set([...own, ...mapped.flatMap(({ found }) => found ?? [])])];
    const offered = withOrientedX(chosen.flatMap((array) => componentsOf(array, main)), main, file, law);
    const format = candidates.length > 1 ? "HDF5 series, at the time nearest to the end" : "HDF5";
    return {
      open: openNamedArrays(offered, format, timeOf(main.name, mains, clocks), law),
      map: mapped.length > 0
        ? Object.fromEntries(mapped.map(({ quantity, name, found }) => [quantity, found?.name ?? name]))
        : map,
    };
  }
  return {
    points: headlines.length > 0
      ? pointsOf([Math.max(...headlines.map(sizeOf))])
      : openNamedArrays(arrays, "HDF5", undefined, law).points,
    dimensions: (setup) => openSnapshot(BY_HEADER_ALONE, setup).open.dimensions(setup),
    read(given, setup) {
      const { open, map } = openSnapshot(given, setup);
      return open.read(map, setup);
    },
  };
}
