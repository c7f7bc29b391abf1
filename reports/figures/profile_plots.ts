/** The figures of 1-D fields. */
import type { Profile } from "../../verify/frame_schemas.ts";
import type { Description } from "../../verify/result_schemas.ts";
import {
  abscissaOf,
  extentOf,
  type Interval,
  type Look,
  type Origin,
  type Series,
  timeSuffix,
  type WholeOf,
} from "../drawing/figures.ts";
import { INK, REGIONS } from "../drawing/looks.ts";
import { originText } from "../drawing/origins.ts";
import { timesText } from "../formats/labels.ts";
import { type Content, markup } from "../formats/markup.ts";
import { capitalised, headlineOf, type Variable, variablesOf } from "../formats/variables.ts";
import { note, type Page, row } from "../pages/page.ts";
import { player } from "./player.ts";

export interface Curve extends Origin {
  label: string;
  profile: Profile;
  look: Look;
  withoutRegions?: boolean;
}

function circumstancesOf(curves: Curve[]): string {
  const origin = originText(
    curves.map((curve) => ({ ...curve, shown: [Object.values(curve.profile.values)[0].length] })),
  );
  return [timesText(curves.map(({ profile }) => profile.time)), origin].filter(Boolean).join("; ");
}

function inFull(profile: Profile, wholeOf: WholeOf): Profile {
  const whole = wholeOf(profile);
  if (!whole) return profile;
  const dx = profile.dx * Object.values(profile.values)[0].length / whole.nx;
  const values = Object.fromEntries(Object.entries(whole.values).map(([name, column]) => [name, [...column]]));
  return { ...profile, x: profile.x + (dx - profile.dx) / 2, dx, values, region: whole.region && [...whole.region] };
}

function seriesOf(
  { label, profile: { x, dx, values }, look }: Curve,
  variable: string,
  style: Series["style"],
): Series[] {
  return values[variable] ? [{ label, x: { first: x, step: dx }, y: values[variable], style, ...look }] : [];
}

/** The limited cells, in the colours of the 2-D region maps. */
function regionSeries({ label, profile: { x, dx, values, region = [] } }: Curve, variable: string): Series[] {
  return REGIONS.flatMap(({ name, ...look }, code): Series[] => {
    const cells = region.flatMap((flag, i) => flag === code ? [i] : []);
    const points = { x: cells.map((i) => x + i * dx), y: cells.map((i) => values[variable][i]) };
    return look.marker && cells.length > 0
      ? [{ label: name === label ? `${name} cells` : name, ...points, style: "dots", ...look }]
      : [];
  });
}

interface View {
  name: string;
  variable: string;
  label: string;
  caption: string;
  interval: Interval;
  isZoom?: boolean;
}

/** What a view holds at any time, so that its axis stands still while the snapshots play. */
function extentIn({ variable, interval: [min, max] }: View, curves: Curve[]): Interval {
  const isShown = (series: Series, k: number) => abscissaOf(series, k) >= min && abscissaOf(series, k) <= max;
  return extentOf(
    curves.flatMap((curve) => seriesOf(curve, variable, "line"))
      .flatMap((series) => series.y.filter((_, k) => isShown(series, k))),
  );
}

/** `steps` has the curves of each time. */
export function profilePlots(page: Page, problem: Description, steps: Curve[][], truths: Profile[]): Content {
  const { domain: [domain], zoom, geometry } = problem;
  const viewOf = (variable: Variable): View => {
    const { name, noun, label } = variable;
    return { name: noun, variable: name, label, caption: capitalised(variable), interval: domain };
  };
  const headline = headlineOf(problem), others = variablesOf(problem, 1).filter(({ name }) => name !== headline.name);
  const whole = viewOf(headline);
  const wide = zoom
    ? [whole, {
      ...whole,
      name: `${whole.name}-zoom`,
      caption: `Zoom on [${zoom.join(", ")}]`,
      interval: zoom,
      isZoom: true,
    }]
    : [whole];
  const views = [...wide, ...others.map(viewOf)];
  // A scheme may have any name, and a line is known by its label.
  const isTaken = steps.flat().some(({ label }) => label === problem.truth);
  const trueCurves = truths.map((profile) => ({
    label: problem.truth + (isTaken ? " solution" : ""),
    profile,
    look: { colour: INK },
  }));
  const extents = views.map((view) => steps.length > 1 ? extentIn(view, [...steps.flat(), ...trueCurves]) : undefined);
  const times = steps.map(([{ profile }]) => profile.time);

  const chartsAt = (step: number) => {
    const curves = steps[step], own = curves.map(({ profile }) => profile.time);
    const truth = trueCurves.find(({ profile }) => own.every((time) => time === profile.time));
    // Dots show the resolution, but several schemes' dots hide each other.
    const isDotted = truth && curves.length === 1 && curves[0].profile.values[headline.name].length <= 300;
    return views.map(({ name, variable, label, caption, isZoom, interval: [min, max] }, k) =>
      page.chart(
        name + timeSuffix(times[step], step === steps.length - 1),
        `${caption} at ${timesText(own)}`,
        (wholeOf) => {
          const full = (curve: Curve) => ({ ...curve, profile: inFull(curve.profile, wholeOf) });
          const shown = curves.map(full),
            hasRegions = shown.length === 1 && variable === headline.name && !shown[0].withoutRegions;
          return {
            x: { label: geometry ? `x, the ${geometry} radius` : "x", min, max },
            y: { label, including: extents[k] },
            series: [
              ...shown.flatMap((curve) => seriesOf(curve, variable, isDotted && !isZoom ? "dots" : "line")),
              ...truth ? seriesOf(full(truth), variable, "line") : [],
              ...hasRegions ? regionSeries(shown[0], variable) : [],
            ],
            note: circumstancesOf(shown),
          };
        },
      )
    );
  };
  const figures = steps.map((_, step) => {
    const charts = chartsAt(step);
    const rows = [
      row("wide", charts.slice(0, wide.length)),
      others.length > 0 && row("narrow", charts.slice(wide.length)),
    ];
    return markup`<div class="step"${step < steps.length - 1 && " hidden"}>${rows}</div>`;
  });
  return [
    markup`<div>${player(times)}${figures}</div>`,
    note(
      "Drag a box to zoom, and drag with Shift to pan. Click a name to hide its line.",
    ),
  ];
}
