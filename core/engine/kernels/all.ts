/** Every kernel that a run needs. */
import type { Kernel } from "../../graph/kernel.ts";
import type { Layout } from "../layout.ts";
import { type LimitedKernels, limitedKernels } from "./limited.ts";
import { type StageKernels, stageKernels } from "./stage.ts";
import { type SurveyKernels, surveyKernels } from "./survey.ts";

export type Kernels = StageKernels & LimitedKernels & SurveyKernels;

/** For vectors of `lanes` doubles. They depend on the layout's `Kind` alone, and not on its size. */
export function allKernels(layout: Layout, lanes: number): Kernel[] {
  return [...surveyKernels(layout), ...stageKernels(layout, lanes), ...limitedKernels(layout)];
}
