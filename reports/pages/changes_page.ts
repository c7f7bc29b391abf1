/** Two verifications side by side: which verdicts and measures changed, and the fields that differ. */
import { extentOf } from "../drawing/figures.ts";
import { INK } from "../drawing/looks.ts";
import { fieldPlots, type Plotted } from "../figures/field_plots.ts";
import { markdownOf } from "../formats/ci_summaries.ts";
import { findsRegions, timesText } from "../formats/labels.ts";
import type { Content } from "../formats/markup.ts";
import { anchorsOf } from "../formats/names.ts";
import {
  changesHeadline,
  changeTables,
  changeText,
  hasChanged,
  measuresTable,
  type Sides,
  sidesTable,
} from "../sections/change_tables.ts";
import type { Differences, ProblemChange } from "../sections/differences.ts";
import { type Part, withGallery } from "../sections/gallery.ts";
import { banner, note, Page, type Report } from "./page.ts";

/** The problems that changed most have their fields in the page, up to so many bytes. */
const FIELD_BYTES = 7e6;

/** A run goes by its folder, unless its file has a name of its own. */
function folderOf({ file }: Sides[number]): string {
  return file.replace(/[\\/]results\.json$/, "");
}

/** The final fields, each on its own domain. */
function plottedOf({ problems, cases }: ProblemChange): Plotted[] {
  return cases.flatMap((pair) =>
    pair.flatMap(({ scheme, settings, runs }, side) =>
      (runs.at(-1)?.frames.slice(-1) ?? []).map((frame) => ({
        label: `${"AB"[side]}: ${scheme}`,
        frame: frame.kind === "picture" ? { ...frame, domain: problems[side].domain } : frame,
        cells: runs.at(-1)!.cells,
        withoutRegions: !findsRegions(settings),
      }))
    )
  );
}

/** In 1-D, each run's truth at its last time. It is drawn once only where the two are the same. */
function truthsOf({ problems, cases }: ProblemChange): Plotted[] {
  const truths = [0, 1].map((side) =>
    cases.flatMap((pair) => pair[side].runs.at(-1)?.truth ?? []).sort((a, b) => a.time - b.time).at(-1)
  );
  const [a, b] = truths.map((frame, side) => JSON.stringify([problems[side].truth, { ...frame, whole: undefined }]));
  const owners = a === b ? [""] : ["A's ", "B's "];
  return owners.flatMap((owner, side) => {
    const [frame, { truth }] = [truths[side], problems[side]];
    const look = { colour: INK, dash: side > 0 ? [4, 3] : undefined };
    const label = owner + (truth === "exact" ? "exact solution" : truth);
    return frame ? [{ label, frame, look, withoutRegions: true }] : [];
  });
}

/** On axes that hold both domains. Where the times differ, the labels tell. */
function fields(page: Page, change: ProblemChange, plotted: Plotted[]): Content {
  const [a, b] = change.problems;
  if (a.domain.length !== b.domain.length) {
    return note("One run is 1-D and the other 2-D, so their fields share no plot.");
  }
  const domain = b.domain.map((ends, axis) => extentOf([...ends, ...a.domain[axis]]));
  const all = [...plotted, ...truthsOf(change)];
  const labelled = all.every(({ frame }) => frame.time === all[0].frame.time)
    ? all
    : all.map((each) => ({ ...each, label: `${each.label}, ${timesText([each.frame.time])}` }));
  return fieldPlots(page, { ...b, domain }, labelled, [], true);
}

function standingOf({ measures, circumstances }: ProblemChange): Part["card"]["standing"] {
  // A change of the error says more than a larger one of the steps.
  const largest = measures.find(({ measure, isRoundOff }) => measure.startsWith("l1(") && !isRoundOff) ??
    measures.at(0);
  if (circumstances.length > 0 && (!largest || largest.isRoundOff)) {
    return { text: "set up or ended differently", tone: "warning" };
  }
  const text = largest ? `${largest.measure}: ${changeText(largest)}` : "the field differs";
  return { text, tone: largest?.isRoundOff ? "quiet" : "warning" };
}

export function changesPage(sides: Sides, differences: Differences): Report {
  const page = new Page(`Changes from ${folderOf(sides[0])} to ${folderOf(sides[1])}`);
  const changed = differences.problems.filter(hasChanged), anchorOf = anchorsOf(changed);
  let bytes = 0;
  const parts = changed.map((change): Part => {
    const { name, problems: [, problem], measures } = change, plotted = plottedOf(change);
    const hasRoom = (bytes += JSON.stringify(plotted).length) <= FIELD_BYTES || change === changed[0];
    return {
      card: {
        anchor: anchorOf(name),
        name,
        title: problem.title,
        group: "",
        standing: standingOf(change),
      },
      bodyOf: () => [
        hasRoom
          ? fields(page, change, plotted)
          : note("The fields are left out to keep this page small. Each run's own report has them."),
        measures.length > 0 && page.table(measuresTable(change)),
      ],
    };
  });
  const { tone, title, detail } = changesHeadline(sides, differences);
  return page.render(withGallery(page, parts, {
    above: [banner(tone, title, detail), changeTables(differences, anchorOf).map((table) => page.table(table))],
    below: () =>
      page.section(
        "machine",
        "The two runs",
        () => page.table({ ...sidesTable(sides), caption: "Version and machine" }),
      ),
  }));
}

export function changesMarkdown(sides: Sides, differences: Differences): string {
  return markdownOf("Shockbench: two runs side by side", changesHeadline(sides, differences), [
    ...changeTables(differences),
    sidesTable(sides),
  ]);
}
