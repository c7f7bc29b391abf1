/** `reference = "FILE"`: a table that stands in for the exact solution. */
import { createHash } from "node:crypto";
import { inputs, inputsOf } from "../core/graph/interpret.ts";
import { type AnyConfig, boundFormulas, type Law } from "../core/laws/law.ts";
import { namesOf } from "../core/laws/vocabulary.ts";
import { centreX, centreY, forEachCell, sampledGrid } from "../core/mesh/grid.ts";
import type { ReferenceFile } from "../dsl/blocks/setting.ts";
import type { Doubt } from "../dsl/diagnostics.ts";
import type { ReadTable, ReferenceTable, TableHost } from "../dsl/reference_table.ts";
import { centroidOf, midpointsOfCentroids } from "./centroids.ts";
import { meshOf } from "./coordinates.ts";
import { evenedOut } from "./even_out.ts";
import { BY_HEADER_ALONE, mainOf } from "./find_columns.ts";
import { fitField, type TableField } from "./fit_field.ts";
import { idleVariables } from "./idle_variables.ts";
import { spacingOf } from "./lattice.ts";
import { openTable } from "./open_table.ts";
import { checkRadial, SAMPLES } from "./radial_profile.ts";
import { isAt } from "./stated_time.ts";
import {
  COPY_AGAIN,
  endsWithin,
  GIVE_ORIGINAL,
  type OpenTable,
  refuse,
  RESAMPLED,
  type Setup,
  type Table,
  type TableFile,
} from "./table.ts";
import { isEvenlySpaced } from "./uneven_points.ts";

/** The geometry of a profile that is turned about the origin of a plane. */
const RINGS = { geometry: "cylindrical" } as const;

/** A table as it was fitted, before uneven points are evened out. */
interface Reading extends TableField, Pick<ReferenceTable, "isRadial"> {}

export function setupOf({ cells, configOn }: TableHost): Setup & AnyConfig {
  const config = configOn(cells);
  let idle: Record<string, number> | undefined;
  return {
    ...config,
    solidOn: config.solid && ((mesh) => configOn(mesh).solid),
    idle: () => idle ??= idleVariables(config),
  };
}

/** A profile's interval is its own: the one whose cell centres or nodes its points are. */
function intervalOf({ values, faces }: Table): Setup["domain"][number] {
  const radii = (faces ?? values.x!).toSorted(), [first, second] = radii;
  if (faces) return [first, radii.at(-1)!];
  if (!isEvenlySpaced(radii)) return [first <= second - first ? Math.min(first, 0) : first, radii.at(-1)!];
  const spacing = spacingOf(radii) || first || 1, margin = Math.abs(first) < spacing / 4 ? 0 : spacing / 2;
  return [first - margin, radii.at(-1)! + margin];
}

/** A profile at the centroids of equal rings about the origin, moved to their midpoints. Any other as it is. */
function withMidpoints(table: Table): Table {
  const x = table.values.x!, outermost = x.reduce((a, b) => Math.max(a, b));
  const radius = x.length * outermost / centroidOf(x.length - 1, x.length, RINGS);
  const midpoints = midpointsOfCentroids(x, { ...RINGS, domain: [[0, radius]] });
  return midpoints ? { ...table, values: { ...table.values, x: midpoints } } : table;
}

function sourceReadsY(law: Law): boolean {
  const { atVariables, source } = boundFormulas(law, 2), count = namesOf(law.variables).length;
  const values = inputs(count + 3), terms = source?.terms(atVariables(values.slice(0, count)), values.slice(count));
  return terms?.some((term) => inputsOf(term).has(count + 1)) ?? false;
}

function dependsOnY(config: AnyConfig): boolean {
  const { initial, solid, gravityAt, forcing, end, gravity } = config, grid = sampledGrid(config, SAMPLES);
  const at = (x: number, y: number) =>
    JSON.stringify([initial(x, y, 0), solid?.(x, y), gravityAt?.(x, y), forcing?.(x, y, end / 3)]);
  const bottom = Array.from({ length: grid.nx }, (_, i) => at(centreX(grid, i), centreY(grid, 0)));
  let depends = gravity[1] !== 0 || sourceReadsY(config.law);
  forEachCell(grid, (cell, x, y) => depends ||= at(x, y) !== bottom[cell % grid.nx]);
  return depends;
}

/** Whether the table of a 2-D problem is 1-D. Values without coordinates are, if the problem lets them be nothing else. */
function isProfile(open: OpenTable, setup: Setup & AnyConfig, alongX: Setup): boolean {
  const dimensions = open.dimensions(setup);
  if (dimensions !== undefined || dependsOnY(setup)) return dimensions === 1;
  const { length } = mainOf(open.read(BY_HEADER_ALONE, alongX).values, setup.law), mesh = meshOf(length, setup);
  if (mesh) refuse(`its ${length} values could run along x, or fill ${mesh.join(" × ")} cells; add their coordinates`);
  return true;
}

/** Nothing moves around the origin. */
function idleAlongRadius({ law, idle }: Setup): Record<string, number> {
  const around = law.variables.flatMap(({ components }) => components?.[1] ?? []);
  return { ...idle?.(), ...Object.fromEntries(around.map((name) => [name, 0])) };
}

function fitted(named: ReferenceFile, host: TableHost, file: TableFile): Reading {
  const setup = setupOf(host), { law, end } = setup;
  const open = openTable(file, law);
  const alongX = {
    ...setup,
    domain: setup.domain.slice(0, 1),
    solidOn: setup.solidOn && (([nx]: number[]) => setup.solidOn!([nx, 1])),
  };
  const isLine = setup.domain.length === 2 && isProfile(open, setup, alongX);
  if (isLine && dependsOnY(setup)) {
    const radial = { domain: alongX.domain, boundary: {}, law, end, idle: () => idleAlongRadius(setup) };
    const table = withMidpoints(open.read(BY_HEADER_ALONE, { ...radial, ...RINGS }));
    const profile = fitField(file.name, table, { ...radial, domain: [intervalOf(table)] });
    checkRadial(named, setup, profile);
    const { values, region } = profile.field;
    // A vector along the radius says that its other component is 0.
    for (const [outward, around] of law.variables.flatMap(({ components }) => components ? [components] : [])) {
      if (values[outward]) values[around] = new Float64Array(region.length);
    }
    return { ...profile, isRadial: true };
  }
  const fitting = isLine ? alongX : setup, table = open.read(BY_HEADER_ALONE, fitting);
  return fitField(file.name, table, fitting);
}

function doubtsOf(
  { stated, assumedOrder, cutValue, isResampled, field: { time: end } }: Reading,
  { span }: ReferenceFile,
): Doubt[] {
  const doubt = (cause: string, remedy: string): Doubt => ({ kind: "inexact", span, cause, remedy });
  const isOtherTime = stated && !isAt(stated, end);
  return [
    ...isOtherTime
      ? [
        doubt(
          `this table states the time ${stated.time}, but the problem ends at ${end}`,
          "Give a table at that time, or change end.",
        ),
      ]
      : [],
    ...cutValue ? [doubt(`this table ${endsWithin(cutValue)}`, COPY_AGAIN)] : [],
    ...isResampled ? [doubt(`this table ${RESAMPLED}`, GIVE_ORIGINAL)] : [],
    ...assumedOrder
      ? [
        doubt(
          `this file does not say which axis is x, so its shape is taken as ${assumedOrder}, with y as the first axis`,
          "Save the x and y of every point in the same file.",
        ),
      ]
      : [],
  ];
}

/** Throws a `ProblemError` that points into the problem or the table, or `Unreadable`. */
export function readReference(named: ReferenceFile, host: TableHost, file: TableFile): ReadTable {
  const reading = fitted(named, host, file), field = evenedOut(reading), { isRadial } = reading;
  const hash = createHash("sha256").update(JSON.stringify([field.grid, Object.keys(field.values), isRadial]));
  for (const values of Object.values(field.values)) hash.update(new Uint8Array(values.buffer));
  const table = { ...field, ...isRadial && { isRadial }, digest: hash.digest("hex") };
  return { table, grid: reading.field.grid, doubts: doubtsOf(reading, named) };
}
