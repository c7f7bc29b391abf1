/** The orders that the compared schemes show as their meshes are refined. */
import type { ComparedProblem, CompareResults, Entry } from "../../verify/comparison/compare_schemas.ts";
import { hasAverages } from "../formats/averages.ts";
import { fixed } from "../formats/labels.ts";
import { sharedBy } from "../formats/ranking.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { keyFor, markStudies, matrix, nounOf, withKinds } from "./comparison_matrix.ts";

/** Where `godunov` is second order, an observed order above this is the problem's doing. */
const FLATTERED = 2.5;

/** The standard set's other mesh sequences hold jumps, and are there for their times. */
export function studiesOf({ problems }: CompareResults): ComparedProblem[] {
  return problems.filter(({ truth, meshes, shrinksStep, standard }) =>
    truth && meshes.length > 1 && (shrinksStep || !standard)
  );
}

/** A case's design order allows for its problem, which the scheme's own does not. */
function isSecondOrderGodunov({ case: result, case: { settings, designOrder = 2 } }: Entry): boolean {
  return settings?.method === "godunov" && (!hasAverages(result) || designOrder <= 2 || settings.basis === "primitive");
}

function godunovNote({ schemes }: CompareResults): string {
  const limit = schemes.some((each) => each.settings && hasAverages(each))
    ? "With cell averages in 1-D, the godunov method has the order of its reconstruction. It is second order with " +
      "point values, in 2-D, in radial geometry, under gravity that varies, and with basis = primitive."
    : "The godunov method is second order on nonlinear flow.";
  return `§ This order is flattered by a linear problem or a coarse mesh. ${limit}`;
}

export function ordersTable(results: CompareResults): Table {
  const { schemes } = results, studies = studiesOf(results);
  const { rows, ...frame } = matrix(results, studies, (_, entry, { meshes }) => {
    const { observedOrder, convergence } = entry;
    if (!observedOrder) return convergence.some(({ atFloor }) => atFloor) ? "round-off" : numeric(NaN);
    const { order, from, to } = observedOrder;
    const flattered = isSecondOrderGodunov(entry) && order > FLATTERED;
    const isFinest = from === meshes.at(-2)![0] && to === meshes.at(-1)![0];
    return {
      text: `${flattered ? "§ " : ""}${isFinest ? "" : `(${from}–${to}) `}${fixed(order, 2)}`,
      value: order,
      tone: flattered ? "warning" : undefined,
    };
  });
  studies.forEach(({ meshes }, k) => rows[k][1] = meshes.slice(-2).map(([nx]) => nx).join("–"));
  const ofSteps = [
    ...markStudies(rows, studies, results),
    ...studies.every(({ shrinksStep }) => shrinksStep)
      ? []
      : ["Where a scheme takes its usual steps, the order of its time integrator limits the observed order."],
    ...studies.some(({ truth }) => truth === "reference")
      ? ["A reference is averaged over cells, so the order against it is 2 at best."]
      : [],
  ];
  const noun = sharedBy(studies, nounOf);
  const table = {
    caption: `Observed order of the L1 ${noun ? `${noun} ` : ""}error`,
    ...frame,
    rows: [["Design order", "", ...schemes.map(({ designOrder }) => numeric(designOrder))], ...rows],
    note: keyFor(rows, [
      [
        "(",
        "An order is taken between the two meshes in the Cells column, unless others stand in brackets. Those are the finest that finished with an error above round-off.",
      ],
      ["round-off", "Errors at round-off give no order."],
      ["§", godunovNote(results)],
    ]).concat(ofSteps).join(" ") || undefined,
  };
  return withKinds(table, studies, "Variable", nounOf, 1);
}
