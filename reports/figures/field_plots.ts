/** Plots of solutions, in 1-D or 2-D, with all that was computed at one time side by side. */
import type { Frame, Picture, Profile } from "../../verify/frame_schemas.ts";
import type { Description } from "../../verify/result_schemas.ts";
import type { Look } from "../drawing/figures.ts";
import { look } from "../drawing/looks.ts";
import { significant } from "../formats/labels.ts";
import { type Content, markup } from "../formats/markup.ts";
import type { Page } from "../pages/page.ts";
import { picturePlots } from "./picture_plots.ts";
import { profilePlots } from "./profile_plots.ts";

export interface Plotted {
  label: string;
  frame: Frame;
  /** A table from another solver has no regions. */
  withoutRegions?: boolean;
  /** By default, the next one. */
  look?: Look;
  /** For a saved figure to state. */
  cells?: number[];
  settings?: string;
}

/** Fields that `areTogether` stand side by side whatever their times. */
export function fieldPlots(
  page: Page,
  problem: Description,
  plotted: Plotted[],
  truths: Profile[],
  areTogether = false,
): Content {
  if (plotted.length === 0) return undefined;
  const timeOf = ({ frame }: Plotted) => areTogether ? 0 : frame.time;
  const steps = [...Map.groupBy(plotted, timeOf)].sort(([a], [b]) => a - b).map(([, group]) => group);
  const lastTimes = new Map(plotted.map((each) => [each.label, timeOf(each)]));
  const early = [...lastTimes].filter(([, time]) => time < timeOf(steps.at(-1)![0]));
  const labels = [...lastTimes.keys()];
  const each = <Made>(make: (plotted: Plotted & { look: Look }) => Made) =>
    steps.map((group) => group.map((one) => make({ look: look(labels.indexOf(one.label)), ...one })));
  return [
    problem.domain.length === 2
      ? picturePlots(
        page,
        problem,
        each(({ label, look, frame, withoutRegions }) => ({ label, look, picture: frame as Picture, withoutRegions })),
      )
      : profilePlots(
        page,
        problem,
        each(({ frame, ...rest }) => ({ ...rest, profile: frame as Profile })),
        truths,
      ),
    early.map(([label, time]) =>
      markup`<p class="warning">${label} ended at t = ${significant(time, 6)}. The slider goes back to it.</p>`
    ),
  ];
}
