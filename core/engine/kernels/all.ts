/** Every kernel that a run needs. */
import { type Kernel, uniform } from "../../graph/kernel.ts";
import type { Law } from "../../laws/law.ts";
import { type Layout, PARAMETER_PLACES } from "../layout.ts";
import { forcingKernel, type ForcingKernels } from "./forcing.ts";
import { type LimitedKernels, limitedKernels } from "./limited.ts";
import { type StageKernels, stageKernels } from "./stage.ts";
import { type SurveyKernels, surveyKernels } from "./survey.ts";

export type Kernels = StageKernels & LimitedKernels & SurveyKernels & ForcingKernels;

/** For vectors of `lanes` doubles. They depend on the layout's `Kind` alone, and not on its size. */
export function allKernels(law: Law, layout: Layout, lanes: number): Kernel[] {
  const parameters = Object.fromEntries(
    Object.keys(law.parameters).map((name, k) => [name, uniform(8 * PARAMETER_PLACES[k])]),
  );
  const formulas = layout.axes.map((across) => law.formulas({ dimensions: layout.axes.length, parameters, across }));
  return [
    ...surveyKernels(layout, formulas),
    ...stageKernels(layout, formulas[0], lanes),
    ...layout.axes.flatMap((axis) => limitedKernels(layout, formulas[axis], axis)),
    ...layout.shape.forcing ? [forcingKernel(layout, layout.shape.forcing)] : [],
  ];
}
