/** `reference = "FILE"`: a table that stands in for the exact solution. */
import { createHash } from "node:crypto";
import type { Config, Gas } from "../../core/config.ts";
import {
  brief,
  centreX,
  centreY,
  describePlace,
  type Field,
  forEachCell,
  gridOf,
  sampledGrid,
} from "../../core/mesh/grid.ts";
import { isNorm, leavesOf } from "../../dsl/blocks/measures.ts";
import { locate, ProblemError } from "../../dsl/diagnostics.ts";
import type { Identity } from "../../dsl/identity.ts";
import { compileAsWritten, type Problem, type ReferenceTable } from "../../dsl/problem.ts";
import { type FileWarning, located } from "../../dsl/warnings/gather.ts";
import { BY_HEADER_ALONE } from "./readers/find_columns.ts";
import { fieldFromTable, place, type Setup, spacingOf, type TableField } from "./readers/fit_field.ts";
import { type LongSource, TableErrors } from "./readers/lines.ts";
import { hasColumnFor, readTable } from "./readers/read_table.ts";

/** A profile whose last cells agree to this share has reached the undisturbed gas. */
const SETTLED = 1e-6;
const SETTLED_CELLS = 5;
/** Cells along each axis at which the problem is looked at. */
const SAMPLES = 200;

export function setupOf(problem: Problem): Setup {
  const on = (cells: number[]) => problem.config(problem.schemes[0].scheme, cells), config = on(problem.cells);
  return { ...config, solidOn: config.solid && ((cells) => on(cells).solid) };
}

export function refusal({ referenceFile }: Problem, message: string): ProblemError {
  return new ProblemError([locate(referenceFile!.span, message)]);
}

/** A profile's interval is its own: the one whose cell centres or nodes its points are. */
function readProfile(source: LongSource, { gamma, end }: Setup): Omit<TableField, "file" | "format"> {
  const errors = new TableErrors(source), table = errors.check(() => readTable(source, BY_HEADER_ALONE, 1, errors));
  const radii = table.values.x!.toSorted(), spacing = spacingOf(radii) || radii[0] || 1;
  const margin = Math.abs(radii[0]) < spacing / 4 ? 0 : spacing / 2;
  const domain: Setup["domain"] = [[radii[0] - margin, radii.at(-1)! + margin]];
  return errors.check(() => place(table, { domain, boundary: {}, gamma, end }, errors));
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
function checkRadial(problem: Problem, config: Config, { grid: line, rho, p }: Field): void {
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

function readReference(problem: Problem, source: LongSource): Omit<ReferenceTable, "digest"> {
  const setup = setupOf(problem), config = problem.config(problem.schemes[0].scheme, problem.cells);
  const isProfile = problem.domain.length === 2 &&
    !new TableErrors(source).check(() => hasColumnFor("y", source, BY_HEADER_ALONE));
  if (isProfile && dependsOnY(config)) {
    const { field, variables } = readProfile(source, setup);
    checkRadial(problem, config, field);
    return { ...field, variables: variables.includes("u") ? [...variables, "v"] : variables, isRadial: true };
  }
  const alongX = {
    ...setup,
    domain: setup.domain.slice(0, 1),
    solidOn: setup.solidOn && (([nx]: number[]) => setup.solidOn!([nx, 1])),
  };
  const { field, variables } = fieldFromTable(source, BY_HEADER_ALONE, isProfile ? alongX : setup);
  return { ...field, variables };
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

/** The problem with the table of its `referenceFile`. Throws a `ProblemError` that points into the one or the other. */
export function withTable(problem: Problem, source: LongSource): Problem {
  const table = readReference(problem, source), { grid, variables } = table;
  for (const measure of [...problem.measures.values()].flatMap(leavesOf)) {
    if (!("variable" in measure) || !isNorm(measure) || variables.includes(measure.variable)) continue;
    throw refusal(problem, `this table has no ${measure.variable}, which ${measure.kind}(${measure.variable}) needs`);
  }
  const hash = createHash("sha256").update(JSON.stringify([grid, variables]));
  for (const name of variables) hash.update(new Uint8Array(table[name].buffer));
  const warnings: Problem["warnings"] = (use) => [...problem.warnings({ ...use, table: grid }), ...outdated(problem)];
  return { ...problem, table: { ...table, digest: hash.digest("hex") }, warnings };
}
