/** The arrays on the cells or the points of any of VTK's meshes, and which of them holds what. */
import type { Law } from "../../core/laws/law.ts";
import { byQuantity, type ColumnMap, type Heading, isRadius, quantityOf } from "../find_columns.ts";
import { TABLE_LIMITS } from "../limits.ts";
import type { StatedTime } from "../stated_time.ts";
import { quoted, refuse, type Setup, type Table } from "../table.ts";
import { findArrays } from "./named_arrays.ts";

/** Nothing is decoded until `read`. */
export interface VtkArray {
  name: string;
  components: number;
  count: number;
  read(component: number): Float64Array;
}

export interface VtkData {
  format: string;
  stated?: StatedTime;
  onCells: VtkArray[];
  onPoints: VtkArray[];
}

interface Component extends Heading {
  array: VtkArray;
  index: number;
}

export interface ChosenArrays {
  names: Component[];
  isOnCells: boolean;
}

/** VTK's filters that resample or probe leave this array behind. */
const MARK_OF_RESAMPLING = "vtkValidPointMask";

export function wholeNumber(what: string, text: string | undefined, most = Number.MAX_SAFE_INTEGER): number {
  if (!/^\d+$/.test(text ?? "")) refuse(`it is damaged: ${what} is ${quoted(text ?? "")}, and no whole number`);
  if (Number(text) > most) refuse(`${what} is ${text}, more than the limit of ${most}`);
  return Number(text);
}

export function checkArrayCount(count: number): void {
  if (count > TABLE_LIMITS.arrays) refuse(`it has more than the limit of ${TABLE_LIMITS.arrays} arrays`);
}

function componentsOf(arrays: VtkArray[], law: Law): Component[] {
  const components = arrays.flatMap((array): Component[] => {
    if (array.components === 1) return [{ text: array.name, array, index: 0 }];
    // As PLUTO calls its velocity.
    const stem = array.name.replace(/^[123]D_(\w+)_Field$/, "$1").replace(/^rho_?[uv]$/i, "mom").replace(/[([].*/, "");
    return Array.from({ length: array.components }, (_, index) => {
      const axis = array.components <= 3 ? "xyz"[index] : undefined;
      return {
        text: `${array.name}:${axis ?? index + 1}`,
        alias: axis ? stem + axis : "unknown",
        array,
        index,
      };
    });
  });
  // The mesh gives the coordinates, whatever arrays repeat them.
  return components.filter((each) => !isRadius(each, law) && !["x", "y"].includes(quantityOf(each, law) ?? ""));
}

/** Cell data comes first, unless only the points have the headline variable. */
export function chooseArrays({ onCells, onPoints }: VtkData, law: Law, map: ColumnMap = {}): ChosenArrays {
  const [cells, points] = [onCells, onPoints].map((arrays) => componentsOf(arrays, law));
  if (cells.length + points.length === 0) refuse("it holds a mesh, but no values on it");
  const hasHeadline = (names: Component[]) =>
    names.some((name) => name.text === map[law.headline] || quantityOf(name, law, map) === law.headline);
  const isOnCells = hasHeadline(cells) || (cells.length > 0 && !hasHeadline(points));
  return { names: isOnCells ? cells : points, isOnCells };
}

/** Still without coordinates. */
export function tableOfArrays(
  { format, stated }: VtkData,
  { names, isOnCells }: ChosenArrays,
  count: number,
  map: ColumnMap,
  { law, domain }: Setup,
): Table {
  if (map.x || map.y) refuse("its mesh gives the coordinates, so --column cannot name x or y");
  const found = findArrays(names, map, law, domain.length);
  return {
    format: `${format}, ${isOnCells ? "cell" : "point"} data`,
    stated,
    columns: byQuantity(found, (column) => names[column].text),
    values: byQuantity(found, (column) => {
      const { array, index } = names[column];
      if (array.count === count) return array.read(index);
      refuse(`it is damaged: ${quoted(array.name)} has ${array.count} values, where its mesh has ${count}`);
    }),
    ...!isOnCells && names.some(({ text }) => text === MARK_OF_RESAMPLING) && { isResampled: true },
  };
}
