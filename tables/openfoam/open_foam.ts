/** The fields of one time as a table. Their cells' places come from the mesh, or from `C`, or else are assumed. */
import type { Law } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { chooseArrays, tableOfArrays } from "../arrays/vtk_arrays.ts";
import { checkDimensions, placeCells, type PlacedCells, placePoints } from "../cell_boxes.ts";
import { atCellCentres, meshOf } from "../coordinates.ts";
import type { ColumnMap } from "../find_columns.ts";
import { type OpenTable, pointsOf, refuse, refuseVolume, type Setup, type Table, type TableFile } from "../table.ts";
import { cellsOfBlock, GIVE_MESH } from "./block_mesh.ts";
import type { FoamField } from "./field.ts";
import { TimeFolder, USUAL_FIELDS } from "./time_folder.ts";

interface KnownCells extends PlacedCells {
  count: number;
  /** Where they were read from. */
  source: string;
}

function fromMesh(time: TimeFolder): KnownCells | undefined {
  const mesh = time.polyMesh();
  return mesh && { ...placeCells(mesh), count: mesh.cells, source: "polyMesh" };
}

function fromCentres(time: TimeFolder): KnownCells | undefined {
  const vector = time.field("C");
  const parts = ["x", "y", "z"].map((axis) =>
    vector?.components === 3 ? vector : time.field(`C${axis}`) ?? time.field(`cc${axis}`)
  );
  const count = parts.find((part) => part?.count)?.count;
  if (!count || !parts[0]) return undefined;
  const coordinates = parts.map((part, axis) =>
    part?.read(part === vector ? axis : 0, count) ?? new Float64Array(count)
  );
  return {
    ...placePoints(coordinates),
    count,
    source: [...new Set(parts.flatMap((part) => part?.name ?? []))].join(", "),
  };
}

function blockOf(time: TimeFolder): number[] | undefined {
  const dictionary = time.blockMeshDict(), cells = dictionary && cellsOfBlock(dictionary);
  if (cells && cells[2] > 1) refuseVolume(cells);
  return cells?.slice(0, 2);
}

/** Whether a patch can be made of whole sides of one block. */
function fitsBlock(faces: number, [nx, ny = 1]: number[]): boolean {
  const times = [0, 1, 2];
  return times.some((a) => times.some((b) => times.some((c) => faces === a * nx + b * ny + c * nx * ny)));
}

/** Without the mesh, only the sizes of the patches can show that the cells are not one row, or not one block. */
function assumedCells(fields: FoamField[], setup: Setup): number[] {
  const count = fields.find((field) => field.count !== undefined)?.count;
  const cells = count === undefined ? setup.cells?.slice(0, setup.domain.length) : meshOf(count, setup);
  if (!cells) refuse(`its values fill no mesh with the proportions of the problem's; ${GIVE_MESH}`);
  const odd = fields.flatMap((field) => field.patchSizes()).find((faces) => !fitsBlock(faces, cells));
  if (odd === undefined) return cells;
  refuse(`it has a patch of ${odd} faces, and so is not one block of ${cells.join(" × ")} cells; ${GIVE_MESH}`);
}

/** Beside the usual ones, for a law that was written as text. The solver of shallow water writes `hU`. */
function fieldsOfLaw(time: TimeFolder, law: Law): string[] {
  if (law.columns) return [];
  // Where the case of a file's name does not matter, `u` would find the vector `U` again.
  const scalars = namesOf([...law.variables, ...law.conserved]).filter((name) => time.field(name)?.components === 1);
  return [...scalars, "hU"];
}

function fieldsIn(time: TimeFolder, map: ColumnMap, law: Law): Map<string, FoamField> {
  const mapped = Object.values(map).map((name) => name!.replace(/:[xyz]$/, ""));
  const names = [...USUAL_FIELDS, ...fieldsOfLaw(time, law), ...time.given ? [time.given] : [], ...mapped];
  return new Map(names.flatMap((name) => time.field(name) ? [[name, time.field(name)!]] : []));
}

function valuesOn(count: number, time: TimeFolder, map: ColumnMap, setup: Setup): Table {
  if (count === 0) refuse("its mesh has no cells");
  const onCells = [...fieldsIn(time, map, setup.law)].map(([name, { components, read }]) => (
    { name, components, count, read: (component: number) => read(component, count) }
  ));
  if (onCells.length === 0) {
    refuse(`neither it nor a file beside it is a field on the cells, such as ${setup.law.headline}`);
  }
  const data = { format: time.format, stated: time.stated, onCells, onPoints: [] };
  return tableOfArrays(data, chooseArrays(data, setup.law, map), count, map, setup);
}

function onKnownCells(known: KnownCells, time: TimeFolder, map: ColumnMap, setup: Setup): Table {
  const table = valuesOn(known.count, time, map, setup), { values, faces } = known.placesIn(setup.domain.length);
  const columns = { x: known.source, ...values.y && { y: known.source }, ...table.columns };
  return { ...table, columns, faces, values: { ...table.values, ...values } };
}

function onAssumedCells(time: TimeFolder, map: ColumnMap, setup: Setup): Table {
  const block = blockOf(time), dimensions = setup.domain.length;
  if (block && block[1] > 1) checkDimensions(2, dimensions);
  const cells = block?.slice(0, dimensions) ?? assumedCells([...fieldsIn(time, map, setup.law).values()], setup);
  const table = atCellCentres(valuesOn(pointsOf(cells), time, map, setup), cells, setup);
  return block || dimensions === 1 ? table : { ...table, assumedOrder: `one block of ${cells.join(" × ")} cells` };
}

export function openFoam(file: TableFile, law: Law): OpenTable {
  const time = new TimeFolder(file);
  let known: KnownCells | undefined;
  const knownCells = () => known ??= fromMesh(time) ?? fromCentres(time);
  return {
    points: Math.max(1, ...[...fieldsIn(time, {}, law).values()].map(({ count }) => count ?? 0)),
    dimensions() {
      const rows = knownCells() ? undefined : blockOf(time)?.[1];
      return rows ? Math.min(rows, 2) : known?.dimensions;
    },
    read: (map, setup) => knownCells() ? onKnownCells(known!, time, map, setup) : onAssumedCells(time, map, setup),
  };
}
