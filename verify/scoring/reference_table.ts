/** `reference = "FILE"`: a table that stands in for the exact solution. */
import { createHash } from "node:crypto";
import type { Config, Gas } from "../../core/config.ts";
import { brief, centreX, centreY, describePlace, forEachCell, gridOf, sampledGrid } from "../../core/mesh/grid.ts";
import { isNorm, leavesOf } from "../../dsl/blocks/measures.ts";
import { locate, ProblemError } from "../../dsl/diagnostics.ts";
import type { Identity } from "../../dsl/identity.ts";
import { compileAsWritten, type Problem, type ReferenceTable } from "../../dsl/problem.ts";
import { type FileWarning, located } from "../../dsl/warnings/gather.ts";
import { meshOf } from "../../tables/coordinates.ts";
import { evenedOut } from "../../tables/even_out.ts";
import { BY_HEADER_ALONE } from "../../tables/find_columns.ts";
import { fitField, type TableField } from "../../tables/fit_field.ts";
import { spacingOf } from "../../tables/lattice.ts";
import { openTable } from "../../tables/open_table.ts";
import {
  COPY_AGAIN,
  endsWithin,
  type OpenTable,
  refuse,
  type Setup,
  type Table,
  type TableFile,
} from "../../tables/table.ts";
import { isEvenlySpaced } from "../../tables/uneven_points.ts";

/** A profile whose last cells agree to this share has reached the undisturbed gas. */
const SETTLED = 1e-6;
const SETTLED_CELLS = 5;
/** Cells along each axis at which the problem is looked at. */
const SAMPLES = 200;
/** The share by which a sum of time steps may miss the end. */
const TIME_DRIFT = 1e-9;

/** A table as it was fitted, before uneven points are evened out. */
interface Reading extends TableField, Pick<ReferenceTable, "isRadial"> {}

export function setupOf(problem: Problem): Setup {
  const on = (cells: number[]) => problem.config(problem.schemes[0].scheme, cells), config = on(problem.cells);
  return { ...config, solidOn: config.solid && ((cells) => on(cells).solid) };
}

export function refusal({ referenceFile }: Problem, message: string): ProblemError {
  return new ProblemError([locate(referenceFile!.span, message)]);
}

/** A profile's interval is its own: the one whose cell centres or nodes its points are. */
function intervalOf({ values, faces }: Table): Setup["domain"][number] {
  const radii = (faces ?? values.x!).toSorted(), [first, second] = radii;
  if (faces) return [first, radii.at(-1)!];
  if (!isEvenlySpaced(radii)) return [first <= second - first ? Math.min(first, 0) : first, radii.at(-1)!];
  const spacing = spacingOf(radii) || first || 1, margin = Math.abs(first) < spacing / 4 ? 0 : spacing / 2;
  return [first - margin, radii.at(-1)! + margin];
}

function dependsOnY(config: Config): boolean {
  const { initial, solid, gravityAt, forcing, end, gravity } = config, grid = sampledGrid(config, SAMPLES);
  const at = (x: number, y: number) =>
    JSON.stringify([initial(x, y, 0), solid?.(x, y), gravityAt?.(x, y), forcing?.(x, y, end / 3)]);
  const bottom = Array.from({ length: grid.nx }, (_, i) => at(centreX(grid, i), centreY(grid, 0)));
  let depends = gravity[1] !== 0;
  forEachCell(grid, (cell, x, y) => depends ||= at(x, y) !== bottom[cell % grid.nx]);
  return depends;
}

/** Refuses a profile that says nothing of some cell's gas, or a problem that does not depend on the radius alone. */
function checkRadial(problem: Problem, config: Config, profile: TableField): void {
  const { rho, p } = profile.field, line = evenedOut(profile).grid;
  const { initial, solid } = config, grid = sampledGrid(config, SAMPLES), { dx, dy } = gridOf(config);
  const isSettled = [rho, p].every((values) =>
    values.slice(-SETTLED_CELLS).every((value) => Math.abs(value - values.at(-1)!) <= SETTLED * Math.abs(value))
  );
  forEachCell(grid, (_, x, y) => {
    if (solid?.(x, y)) return;
    const r = Math.hypot(x, y), here = initial(x, y, 0);
    if (r < line.x0 - line.dx || (r > centreX(line, line.nx) && !isSettled)) {
      const span = `from r = ${brief(centreX(line, 0))} to ${brief(centreX(line, line.nx - 1))}`;
      throw refusal(
        problem,
        `this profile runs ${span}, and says nothing of the gas at ${describePlace(grid, x, y)}, where r = ${brief(r)}`,
      );
    }
    const differsFrom = ({ rho, u = 0, p }: Gas) => {
      const drift = Math.hypot((here.u ?? 0) - u * x / r, (here.v ?? 0) - u * y / r) / Math.sqrt(here.p / here.rho);
      return [here.rho / rho - 1, here.p / p - 1, drift].some((change) => Math.abs(change) > 0.01);
    };
    // A circle that is drawn in cells is a circle only to a cell's size.
    if (![0, -1, 1].every((cells) => differsFrom(initial(Math.abs(r + cells * Math.max(dx, dy)), 0, 0)))) return;
    throw refusal(
      problem,
      "a 1-D table needs a problem that depends on x alone, or on the distance from the origin, but the initial state " +
        `at ${describePlace(grid, x, y)} is not that at the same distance on the x axis`,
    );
  });
}

/** Whether the table of a 2-D problem is 1-D. Values without coordinates are, if the problem lets them be nothing else. */
function isProfile(open: OpenTable, setup: Setup, alongX: Setup, config: Config): boolean {
  const dimensions = open.dimensions(setup);
  if (dimensions !== undefined || dependsOnY(config)) return dimensions === 1;
  const { length } = open.read(BY_HEADER_ALONE, alongX).values.rho!, mesh = meshOf(length, setup);
  if (mesh) refuse(`its ${length} values could run along x, or fill ${mesh.join(" × ")} cells; add their coordinates`);
  return true;
}

function readReference(problem: Problem, file: TableFile): Reading {
  const setup = setupOf(problem), config = problem.config(problem.schemes[0].scheme, problem.cells);
  const open = openTable(file);
  const alongX = {
    ...setup,
    domain: setup.domain.slice(0, 1),
    solidOn: setup.solidOn && (([nx]: number[]) => setup.solidOn!([nx, 1])),
  };
  const isLine = problem.domain.length === 2 && isProfile(open, setup, alongX, config);
  if (isLine && dependsOnY(config)) {
    const { gamma, end } = setup, radial = { domain: alongX.domain, boundary: {}, gamma, end };
    const table = open.read(BY_HEADER_ALONE, radial);
    const profile = fitField(file.name, table, { ...radial, domain: [intervalOf(table)] });
    checkRadial(problem, config, profile);
    const { variables } = profile;
    return { ...profile, variables: variables.includes("u") ? [...variables, "v"] : variables, isRadial: true };
  }
  const fitting = isLine ? alongX : setup, table = open.read(BY_HEADER_ALONE, fitting);
  return fitField(file.name, table, fitting);
}

/** What the file says, or leaves open, that may make it another solution than the problem's. */
function doubtsOf(
  { stated, assumedOrder, cutValue, field: { time: end } }: Reading,
  { referenceFile }: Problem,
): FileWarning[] {
  const doubt = (cause: string, remedy: string) =>
    located({ kind: "inexact", span: referenceFile!.span, cause, remedy });
  const isOtherTime = stated && Math.abs(stated.time - end) > stated.within + TIME_DRIFT * end;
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
    ...assumedOrder
      ? [
        doubt(
          `this file does not say which axis is x, and is taken as ${assumedOrder}`,
          "Save x and y for every point with it.",
        ),
      ]
      : [],
  ];
}

/** A file holds one solution, and does not follow `--set` as a reference run does. */
function outdated(problem: Problem): FileWarning[] {
  const { input, referenceFile } = problem;
  if (input.set.length === 0 || referenceFile!.fromCommandLine) return [];
  const asWritten = compileAsWritten(input);
  if (!asWritten) return [];
  const identityOf = ({ identity }: Problem): Identity => ({ ...identity({ settings: {} }, []), snapshots: "" });
  const written = identityOf(asWritten);
  const changed = Object.entries(identityOf(problem)).find(([name, value]) => written[name] !== value)?.[0];
  const cause = `"${changed}" is overridden, which changes the solution, but this table stays as it is`;
  return changed
    ? [
      located({
        kind: "inexact",
        span: referenceFile!.span,
        cause,
        remedy: "Give a table for the new problem with --set reference=FILE.",
      }),
    ]
    : [];
}

/**
 * The problem with the table of its `referenceFile`. Throws a `ProblemError` that points into the one or the other, or
 * `Unreadable`.
 */
export function withTable(problem: Problem, file: TableFile): Problem {
  const reading = readReference(problem, file), { variables, isRadial } = reading;
  const table = { ...evenedOut(reading), variables, ...isRadial && { isRadial } }, { grid } = table;
  for (const measure of [...problem.measures.values()].flatMap(leavesOf)) {
    if (!("variable" in measure) || !isNorm(measure) || variables.includes(measure.variable)) continue;
    throw refusal(problem, `this table has no ${measure.variable}, which ${measure.kind}(${measure.variable}) needs`);
  }
  const hash = createHash("sha256").update(JSON.stringify([grid, variables]));
  for (const name of variables) hash.update(new Uint8Array(table[name].buffer));
  // Evening out makes a table no finer than its own points.
  const ownGrid = reading.field.grid, doubts = doubtsOf(reading, problem);
  const warnings: Problem["warnings"] = (use) => [
    ...problem.warnings({ ...use, table: ownGrid }),
    ...outdated(problem),
    ...doubts,
  ];
  return { ...problem, table: { ...table, digest: hash.digest("hex") }, warnings };
}
