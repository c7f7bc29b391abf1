/** What arrays of any shape stand for: those of a `.npy` or `.npz` file, and HDF5's datasets. */
import type { Law } from "../../core/laws/law.ts";
import { atCellCentres, listAtCellCentres, midpointsOf, pointsOfAxes } from "../coordinates.ts";
import {
  BY_HEADER_ALONE,
  byQuantity,
  type ColumnMap,
  findColumns,
  mainOf,
  MOST_COLUMNS,
  type Quantity,
  quantityOf,
} from "../find_columns.ts";
import { isTimeName, type StatedTime } from "../stated_time.ts";
import { type OpenTable, pointsOf, quoted, refuse, refuseVolume, type Setup, type Table } from "../table.ts";
import { findArrays } from "./named_arrays.ts";
import {
  contentOfNpy,
  isNumeric,
  isPickled,
  type NdArray,
  type NpyContent,
  sizeOf,
  sliceOf,
  squeezed,
  timeInArray,
  valuesOf,
  withAxes,
} from "./npy.ts";
import { membersOf } from "./zip.ts";

const ROWS_ARE_Y = "(ny, nx)";

type Chosen = Record<Quantity, NdArray>;

function describe({ name, shape }: NdArray): string {
  return `${quoted(name)} has the shape (${shape.join(", ")})`;
}

function hasProportions([nx, ny]: number[], { cells }: Setup): boolean {
  return cells !== undefined && nx * cells[1] === ny * cells[0];
}

/** Whether the first axis of a field is x, if its coordinates or the problem's mesh can tell. */
function isXFirst([rows, columns]: number[], { x, y }: Chosen, setup: Setup): boolean | undefined {
  if (x?.shape.length === 2) return x.shape[0] > 1;
  const fits = (nx: number, ny: number, extra: number) =>
    x ? sizeOf(x) === nx + extra && (!y || sizeOf(y) === ny + extra) : hasProportions([nx, ny], setup);
  // Coordinates are those of the points, or else of the faces between them.
  for (const extra of [0, 1]) {
    const [xFirst, yFirst] = [fits(rows, columns, extra), fits(columns, rows, extra)];
    if (xFirst || yFirst) return xFirst === yFirst ? undefined : xFirst;
  }
}

function axisOf(array: NdArray, count: number, main: NdArray): { centres: Float64Array; faces?: Float64Array } {
  const line = squeezed(array), size = sizeOf(line);
  if (line.shape.length > 1 || (size !== count && size !== count + 1)) {
    refuse(`${describe(array)}, but ${describe(main)}`);
  }
  const values = valuesOf(line);
  return size === count ? { centres: values } : { centres: midpointsOf(values), faces: values };
}

function tableOf(chosen: Chosen, format: string, setup: Setup): Table {
  const { x, y, ...fields } = chosen, main = mainOf(fields, setup.law), { shape } = squeezed(main);
  if (shape.length > 2) refuseVolume(shape);
  const isLikeMain = (array: NdArray) => String(squeezed(array).shape) === String(shape);
  const misfit = Object.values(fields).find((array) => !isLikeMain(array));
  if (misfit) refuse(`${describe(misfit)}, but ${describe(main)}`);
  const columns = Object.fromEntries(Object.entries(chosen).map(([quantity, { name }]) => [quantity, name]));
  const read = (arrays: Chosen, axes = [...shape.keys()]): Table => {
    const values = Object.entries(arrays).map(([name, array]) => [name, valuesOf(withAxes(squeezed(array), axes))]);
    return { format, columns, values: Object.fromEntries(values) };
  };
  if (x && isLikeMain(x) && (!y || isLikeMain(y))) return read(chosen);

  if (shape.length === 1) {
    if (!x) return listAtCellCentres(read(fields), setup, refuse);
    if (setup.domain.length === 2) refuse(`${describe(main)}, but the problem is 2-D`);
    const { centres, faces } = axisOf(x, shape[0], main), table = read(fields);
    return { ...table, faces, values: { ...table.values, x: centres } };
  }
  if (setup.domain.length === 1) refuse(`${describe(main)}, but the problem is 1-D; save one row, at one time`);
  const xFirst = isXFirst(shape, chosen, setup), cells = xFirst ? shape : shape.toReversed();
  const table = read(fields, xFirst ? [1, 0] : [0, 1]);
  if (xFirst === undefined) table.assumedOrder = ROWS_ARE_Y;
  else table.format += `, of shape ${xFirst ? "(nx, ny)" : ROWS_ARE_Y}`;
  if (!x) return atCellCentres(table, cells, setup);
  const axes = [x, y].map((array, axis) => axisOf(array, cells[axis], main).centres);
  return { ...table, values: { ...table.values, ...pointsOfAxes(axes) } };
}

/** The axis of a plain array that counts its variables, if one may. */
function columnAxisOf({ shape }: NdArray): number | undefined {
  const axis = shape[0] < shape.at(-1)! ? 0 : shape.length - 1;
  return shape.length > 1 && shape[axis] <= MOST_COLUMNS ? axis : undefined;
}

/** One array without names is the headline variable, or else columns that `--column` must number. */
function chooseSlices(array: NdArray, map: ColumnMap, setup: Setup): Chosen {
  const { shape } = array,
    { law, law: { headline } } = setup,
    dimensions = setup.domain.length,
    axis = columnAxisOf(array);
  const mapped = Object.keys(map),
    isNumbered = mapped.some((quantity) => quantity !== headline) || (map[headline] ?? "1") !== "1";
  const isNarrow = axis !== undefined && !hasProportions(shape, setup) && !hasProportions(shape.toReversed(), setup);
  const isField = shape.length === 1 || (shape.length === 2 && dimensions === 2 && !isNumbered && !isNarrow);
  if (isField) {
    findColumns(
      { names: [{ text: array.name, alias: headline }], width: 1, hasOwnPoints: true, fail: refuse },
      map,
      law,
      1,
    );
    return { [headline]: array };
  }
  if (axis === undefined) return { [headline]: array };
  if (shape.length > 3) refuseVolume(shape);
  if (!map[headline]) {
    const wanted = shape.length === 3 ? [headline] : [...["x", "y"].slice(0, dimensions), headline];
    const options = wanted.map((quantity) => `--column ${quantity}=NUMBER`).join(" ");
    const remedy = map === BY_HEADER_ALONE
      ? "save them by name, with numpy.savez"
      : `number them, from 1 to ${shape[axis]}: ${options}`;
    const either = shape.length === 3 ? "3-D data, which cannot be read, or " : "";
    refuse(`${describe(array)}, and so holds ${either}${shape[axis]} columns without names; ${remedy}`);
  }
  const found = findColumns({ names: [], width: shape[axis], hasOwnPoints: true, fail: refuse }, map, law, dimensions);
  return byQuantity(found, (index) => ({ ...sliceOf(array, axis, index), name: `column ${index + 1}` }));
}

/** Where `x` and the `X` of its meshgrid are both saved, the one with more axes says which axis is which. */
function withoutRedundantAxes(arrays: NdArray[]): NdArray[] {
  const spare = ["x", "y"].flatMap((axis) =>
    arrays.filter(({ name, alias = name }) => alias.toLowerCase() === axis).sort((a, b) =>
      b.shape.length - a.shape.length
    ).slice(1)
  );
  return arrays.filter((array) => !spare.includes(array));
}

function refuseEmpty(all: NdArray[]): never {
  if (all.some(isPickled)) {
    refuse("it holds pickled Python objects, which are never loaded; save arrays of numbers, with numpy.savez");
  }
  const odd = all.find((array) => !isNumeric(array));
  refuse(odd ? `it holds items of type ${quoted(odd.descr)}; save them as float64` : "it holds no array of values");
}

interface Description {
  format: string;
  /** Whether one array may be there without a name of its own. */
  mayBeUnnamed: boolean;
  /** On what could not be read, for an error. */
  remark?: string;
  time(): StatedTime | undefined;
}

function openChoice(given: NdArray[], { format, mayBeUnnamed, remark, time }: Description, law: Law): OpenTable {
  const arrays = withoutRedundantAxes(given), names = arrays.map(({ name, alias }) => ({ text: name, alias }));
  const isUnnamed = mayBeUnnamed && arrays.length === 1 &&
    /^(array|arr_0|q|data)$/.test(names[0].alias ?? names[0].text) &&
    (quantityOf(names[0], law) ?? law.headline) === law.headline;
  const choose = (map: ColumnMap, setup: Setup): Chosen =>
    isUnnamed
      ? chooseSlices(squeezed(arrays[0]), map, setup)
      : byQuantity(findArrays(names, map, law, setup.domain.length, remark), (index) => arrays[index]);
  const pointsIn = (array: NdArray) => sizeOf(array) / (isUnnamed && array.shape[columnAxisOf(array)!] || 1);
  const headlines = arrays.filter((_, k) => quantityOf(names[k], law) === law.headline);
  return {
    points: pointsOf([Math.max(...(headlines.length > 0 ? headlines : arrays).map(pointsIn))]),
    dimensions(setup) {
      const line = { ...setup, domain: setup.domain.slice(0, 1) };
      const chosen = choose(BY_HEADER_ALONE, isUnnamed ? setup : line), { x, y } = chosen;
      return y || squeezed(mainOf(chosen, law)).shape.length > 1 ? 2 : x && 1;
    },
    read: (map, setup) => ({ ...tableOf(choose(map, setup), format, setup), stated: time() }),
  };
}

/** Each holds several numbers. */
export function openNamedArrays(
  arrays: NdArray[],
  format: string,
  stated: StatedTime | undefined,
  law: Law,
): OpenTable {
  return openChoice(arrays, { format, mayBeUnnamed: true, time: () => stated }, law);
}

function openArrays(contents: NpyContent[], format: string, law: Law): OpenTable {
  const all = contents.flatMap(({ arrays }) => arrays), numeric = all.filter(isNumeric);
  const arrays = numeric.filter((array) => sizeOf(array) > 1);
  if (arrays.length === 0) refuseEmpty(all);
  const skipped = all.find((array) => !isNumeric(array));
  const remark = skipped &&
    `; ${quoted(skipped.name)} is ${
      isPickled(skipped) ? "pickled, and never loaded" : `of type ${quoted(skipped.descr)}`
    }`;
  const clock = numeric.find((array) => sizeOf(array) === 1 && isTimeName(array.name));
  const time = () => clock && timeInArray(clock);
  const mayBeUnnamed = !skipped && !contents.some(({ isRecord }) => isRecord);
  return openChoice(arrays, { format, mayBeUnnamed, remark, time }, law);
}

export function openNpy(bytes: Uint8Array, law: Law): OpenTable {
  const member = { name: "", size: bytes.length, start: () => bytes, bytes: () => bytes };
  return openArrays([contentOfNpy(member, "array")], "NumPy .npy", law);
}

export function openNpz(bytes: Uint8Array, law: Law): OpenTable {
  const members = membersOf(bytes), arrays = members.filter(({ name }) => name.endsWith(".npy"));
  if (members.some(({ name }) => name.startsWith("xl/") || name === "content.xml")) {
    refuse("it is an Excel or OpenDocument workbook; save the sheet as CSV");
  }
  if (arrays.length === 0) refuse("it is a ZIP archive without NumPy arrays; unpack it, and give the files in it");
  return openArrays(arrays.map((member) => contentOfNpy(member, member.name.slice(0, -4))), "NumPy .npz", law);
}
