/** The rates of a sweep over meshes. */
import { measuredIn } from "../measures/convergence.ts";
import { mapNorms } from "../measures/norms.ts";
import type { Convergence } from "../result_schemas.ts";
import type { Swept } from "./sweep_keys.ts";
import type { SweepRow } from "./sweep_schemas.ts";
import { refiningKeys, rowsBySetting } from "./sweep_settings.ts";

/** How far the axes' refinements may differ, as a share of their logarithms. Counts of cells are rounded. */
const UNEVENNESS = 0.1;

/** The rows of one setting that have an error, coarsest first. None unless each mesh refines the last evenly. */
function refinementOf(problem: Swept["problem"], line: SweepRow[]): [SweepRow, Convergence["rows"][number]][] {
  const size = (cells: number[]) => cells.reduce((product, n) => product * n);
  const measured = line.flatMap((row) =>
    measuredIn(problem, row.case.runs, problem.rankedBy?.variable).map((each) => ({ row, ...each }))
  )
    .filter(({ errors }) => errors).sort((a, b) => size(a.cells) - size(b.cells));
  // An axis may be left as it is, as across a flow that does not vary along it.
  const axes = [...measured[0]?.cells.keys() ?? []].filter((axis) =>
    measured.some(({ cells }) => cells[axis] !== measured[0].cells[axis])
  );
  const steps = measured.slice(1).map(({ cells }, k) =>
    axes.map((axis) => Math.log(cells[axis] / measured[k].cells[axis]))
  );
  const isEven = (step: number[]) => step.every((each) => Math.abs(each - step[0]) <= UNEVENNESS * step[0]);
  if (axes.length === 0 || !steps.every(isEven)) return [];
  return measured.map(({ row, cells, errors, floor }, k) => [row, {
    cells,
    dx: row.spacing![axes[0]],
    errors,
    rates: mapNorms((norm) =>
      steps[k - 1]?.[0] > 0 ? Math.log(measured[k - 1].errors[norm] / errors[norm]) / steps[k - 1][0] : NaN
    ),
    atFloor: errors.l1 <= floor!.l1,
  }]);
}

/** A table for each setting of the keys that do not refine the mesh, and the L1 rate of each row that has one. */
export function ratesOf(swept: Swept): { convergence: Convergence[]; rates: Map<SweepRow, number> } {
  const { problem } = swept, convergence: Convergence[] = [], rates = new Map<SweepRow, number>();
  for (const [setting, line] of rowsBySetting(swept, refiningKeys(swept))) {
    const refinement = refinementOf(problem, line), { scheme, designOrder: order } = line[0].case;
    if (refinement.length === 0) continue;
    const table = refinement.map(([, each]) => each);
    convergence.push({ scheme: setting || scheme, order, method: problem.truth!, rows: table });
    refinement.forEach(([row, { atFloor, rates: { l1 } }], k) => {
      if (Number.isFinite(l1) && !atFloor && !table[k - 1].atFloor) rates.set(row, l1);
    });
  }
  return { convergence, rates };
}
