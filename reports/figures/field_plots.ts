/** Plots of solutions, in 1-D or 2-D, with all that was computed at one time side by side. */
import type { Frame, Picture, Profile } from "../../verify/frame_schemas.ts";
import type { Description } from "../../verify/result_schemas.ts";
import type { Look, Origin } from "../drawing/figures.ts";
import { look } from "../drawing/looks.ts";
import { isAveraged } from "../drawing/origins.ts";
import { timeText } from "../formats/labels.ts";
import { type Content, markup } from "../formats/markup.ts";
import { note, type Page } from "../pages/page.ts";
import { picturePlots } from "./picture_plots.ts";
import { profilePlots } from "./profile_plots.ts";

export interface Plotted extends Origin {
  label: string;
  frame: Frame;
  /** A table from another solver has no regions. */
  withoutRegions?: boolean;
  /** By default, the next one. */
  look?: Look;
}

function sizeOf(frame: Frame): number[] {
  return frame.kind === "picture" ? [frame.nx, frame.ny] : [Object.values(frame.values)[0].length];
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
    early.map(([label, time]) =>
      markup`<p class="warning">${label} ended early, at t = ${timeText(time)}. To see its last state, move the
slider back to that time. Each time shows only the schemes that have a field for it.</p>`
    ),
    problem.domain.length === 2
      ? picturePlots(
        page,
        problem,
        each(({ frame, ...rest }) => ({ ...rest, picture: frame as Picture })),
      )
      : profilePlots(
        page,
        problem,
        each(({ frame, ...rest }) => ({ ...rest, profile: frame as Profile })),
        truths,
      ),
    plotted.some(({ cells, frame }) => isAveraged({ cells, shown: sizeOf(frame) })) &&
    note(
      "This mesh is finer than a page can hold, so the plots show averages over several cells, and narrow peaks look lower. " +
        "To get every cell, run with --figures svg.",
    ),
  ];
}
