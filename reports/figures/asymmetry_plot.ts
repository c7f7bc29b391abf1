/** Where a flow that failed the requirement `mirror` differs from its mirror image. The field alone seldom shows that. */
import type { ProbeResult } from "../../verify/audit/audit_schemas.ts";
import type { Window } from "../drawing/figures.ts";
import { look } from "../drawing/looks.ts";
import { centreOf, sheetOf } from "../drawing/sheets.ts";
import { significant } from "../formats/labels.ts";
import type { Content } from "../formats/markup.ts";
import { headlineOf, variablesOf } from "../formats/variables.ts";
import { note, type Page, row } from "../pages/page.ts";

/** A stored profile has at least eight digits. */
const PROFILE_BLUR = 5e-8;
/** A difference under this many times the blur of the stored values may be mostly that blur. */
const LEAST_BLURS = 10;

interface Lines {
  /** The headline variable along the axis, on each line of cells, with that line's place on the other axis. */
  lines: { values: number[]; place?: number }[];
  blur: number;
}

function linesOf(probe: ProbeResult, axis: number): Lines | undefined {
  const run = probe.case.runs.at(-1), frame = run?.frames.at(-1), headline = headlineOf(probe).name;
  if (!frame || run!.status !== "finished") return undefined;
  if (frame.kind === "profile") {
    const values = frame.values[headline];
    return { lines: [{ values }], blur: PROFILE_BLUR * Math.max(...values.map(Math.abs)) };
  }
  const sheet = sheetOf(frame, { domain: probe.domain as Window, headline }), { values, blur } = sheet.stored(headline);
  const counts = [sheet.nx, sheet.ny], strides = [1, sheet.nx];
  const lines = Array.from({ length: counts[1 - axis] }, (_, line) => ({
    values: Array.from({ length: counts[axis] }, (_, k) => values[line * strides[1 - axis] + k * strides[axis]]),
    place: centreOf(sheet, 1 - axis, line),
  }));
  return { lines, blur };
}

/** The axis that the mirror reverses. A flow that has a twin lies along its longer side. */
function axisOf({ case: { runs } }: ProbeResult): number {
  const { cells: [nx, ny = 0], measures: { about_x = 0, about_y = 0 } } = runs.at(-1)!;
  return Number(about_x + about_y > 0 ? about_y > about_x : ny > nx);
}

function largest(values: number[]): number {
  return Math.max(...values.map(Math.abs));
}

/** The mirror of a scalar law also turns u into a constant less u. That constant is what most cells add up to. */
function differencesOf(own: number[], image: number[], isTurned: boolean): number[] {
  if (!isTurned) return own.map((value, k) => value - image[k]);
  const sums = own.map((value, k) => value + image[k]), constant = sums.toSorted((a, b) => a - b)[sums.length >> 1];
  return sums.map((sum) => sum - constant);
}

/** `twin` is the run that `probe` should mirror, if that is not its own. */
export function asymmetryPlot(page: Page, probe: ProbeResult, twin = probe): Content {
  if (probe.case.runs.length === 0) return undefined;
  const axis = axisOf(probe), [own, other] = [probe, twin].map((each) => linesOf(each, axis));
  if (!own || !other) return undefined;
  const isTurned = twin !== probe && variablesOf(probe).length === 1;
  const { y, place } = own.lines
    .map(({ values, place }, k) => ({ y: differencesOf(values, other.lines[k].values.toReversed(), isTurned), place }))
    .reduce((worst, line) => largest(line.y) > largest(worst.y) ? line : worst);
  if (largest(y) <= LEAST_BLURS * own.blur) {
    return note("The asymmetry is too small to plot, because the stored field has too few digits to show it.");
  }
  const [min, max] = probe.domain[axis], step = (max - min) / y.length;
  const label = `${headlineOf(probe).label} minus its mirror image`;
  const where = place === undefined ? "" : `, on the line ${"yx"[axis]} = ${significant(place)}, where it is largest`;
  return row(
    "wide",
    page.chart("asymmetry", `The asymmetry${where}`, {
      x: { label: "xy"[axis], min, max },
      y: { label },
      series: [{ label, unlisted: true, x: { first: min + step / 2, step }, y, style: "line", ...look(0) }],
    }),
  );
}
