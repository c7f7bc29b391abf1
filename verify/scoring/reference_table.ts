/** `reference = "FILE"`: a table that stands in for the exact solution. */
import { createHash } from "node:crypto";
import { brief, centreX, describePlace, type Field, forEachCell, gridOf } from "../../core/mesh/grid.ts";
import { isNorm, leavesOf } from "../../dsl/blocks/measures.ts";
import { locate, ProblemError } from "../../dsl/diagnostics.ts";
import type { Problem, ReferenceTable } from "../../dsl/problem.ts";
import { BY_HEADER_ALONE } from "./readers/find_columns.ts";
import { fieldFromTable, place, type Setup, spacingOf, type TableField } from "./readers/fit_field.ts";
import { type LongSource, TableErrors } from "./readers/lines.ts";
import { hasColumnFor, readTable } from "./readers/read_table.ts";

/** A profile whose last cells agree to this share has reached the undisturbed gas. */
const SETTLED = 1e-6;
const SETTLED_CELLS = 5;
/** Cells along each axis at which the initial state is looked at. */
const SAMPLES = 40;

export function setupOf(problem: Problem): Setup {
  const on = (cells: number[]) => problem.config(problem.schemes[0].scheme, cells), config = on(problem.cells);
  return { ...config, solidOn: config.solid && ((cells) => on(cells).solid) };
}

export function refusal({ referenceFile }: Problem, message: string): ProblemError {
  return new ProblemError([locate(referenceFile!.span, message)]);
}

/** A profile's interval is its own: the one whose cell centres or nodes its points are. */
function readProfile(source: LongSource, { gamma, end }: Setup): Omit<TableField, "file"> {
  const errors = new TableErrors(source), table = errors.check(() => readTable(source, BY_HEADER_ALONE, 1, errors));
  const radii = table.values.x!.toSorted(), spacing = spacingOf(radii) || radii[0] || 1;
  const margin = Math.abs(radii[0]) < spacing / 4 ? 0 : spacing / 2;
  const domain: Setup["domain"] = [[radii[0] - margin, radii.at(-1)! + margin]];
  return errors.check(() => place(table, { domain, boundary: {}, gamma, end }, errors));
}

/** Refuses a profile that says nothing of some cell's gas, or a problem that does not depend on the radius alone. */
function checkRadial(problem: Problem, { grid: line, rho, p }: Field): void {
  const { initial, solid, domain, cells } = problem.config(problem.schemes[0].scheme, problem.cells);
  const isSettled = [rho, p].every((values) =>
    values.slice(-SETTLED_CELLS).every((value) => Math.abs(value - values.at(-1)!) <= SETTLED * Math.abs(value))
  );
  const grid = gridOf({ domain, cells: cells.map((n) => Math.min(n, SAMPLES)) });
  const [inner, outer] = [line.x0 - line.dx, centreX(line, line.nx)];
  let cellCount = 0, misfits = 0, first = "";
  forEachCell(grid, (_, x, y) => {
    if (solid?.(x, y)) return;
    const r = Math.hypot(x, y);
    if (r < inner || (r > outer && !isSettled)) {
      const span = `from r = ${brief(centreX(line, 0))} to ${brief(centreX(line, line.nx - 1))}`;
      throw refusal(
        problem,
        `this profile runs ${span}, and says nothing of the gas at ${describePlace(grid, x, y)}, where r = ${brief(r)}`,
      );
    }
    const [here, onAxis] = [initial(x, y, 0), initial(r, 0, 0)];
    const drift = Math.hypot((here.u ?? 0) * r - (onAxis.u ?? 0) * x, (here.v ?? 0) * r - (onAxis.u ?? 0) * y) / r;
    const changes = [here.rho / onAxis.rho - 1, here.p / onAxis.p - 1, drift / Math.sqrt(here.p / here.rho)];
    cellCount++;
    if (!changes.some((change) => Math.abs(change) > 0.01)) return;
    misfits++;
    first ||= describePlace(grid, x, y);
  });
  // A circle drawn in cells has a few.
  if (misfits <= 0.02 * cellCount) return;
  throw refusal(
    problem,
    `a 1-D table stands for a profile along the radius from the origin, but the initial state at ${first} is not that at the same radius on the x axis`,
  );
}

/** The problem with the table of its `referenceFile`. Throws a `ProblemError` that points into the one or the other. */
export function withTable(problem: Problem, source: LongSource): Problem {
  const setup = setupOf(problem), isPlane = problem.domain.length === 2;
  const isProfile = isPlane && !new TableErrors(source).check(() => hasColumnFor("y", source, BY_HEADER_ALONE));
  const { field, variables } = isProfile ? readProfile(source, setup) : fieldFromTable(source, BY_HEADER_ALONE, setup);
  if (isProfile) checkRadial(problem, field);
  for (const measure of [...problem.measures.values()].flatMap(leavesOf)) {
    if (!("variable" in measure) || !isNorm(measure)) continue;
    const wanted = isProfile && measure.variable === "v" ? "u" : measure.variable;
    if (!variables.includes(wanted)) {
      throw refusal(problem, `this table has no ${wanted}, which ${measure.kind}(${measure.variable}) needs`);
    }
  }
  const hash = createHash("sha256").update(JSON.stringify([field.grid, variables]));
  for (const name of variables) hash.update(new Uint8Array(field[name].buffer));
  const table: ReferenceTable = { ...field, variables, digest: hash.digest("hex") };
  return { ...problem, table, warnings: (use) => problem.warnings({ ...use, table: table.grid }) };
}
