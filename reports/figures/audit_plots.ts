/** The charts of an audit: errors against cells, one variable against the truth, and noise against the Courant number. */
import type { ProbeResult, TraitResult } from "../../verify/audit/audit_schemas.ts";
import type { Profile } from "../../verify/frame_schemas.ts";
import { type Chart, extentOf, type Series } from "../drawing/figures.ts";
import { INK, look } from "../drawing/looks.ts";
import { variablesOf } from "../formats/variables.ts";

/** Of each of the `wanted` variables that has an error above round-off. There is none for a single mesh. */
export function errorChart(probe: ProbeResult, wanted?: string[]): Chart | undefined {
  const runs = probe.case.runs.filter(({ status, errors }) => status === "finished" && errors);
  const x = runs.map(({ cells }) => Math.max(...cells));
  const series = variablesOf(probe, probe.domain.length)
    .filter(({ name }) => wanted?.includes(name) ?? runs.some(({ errors, floor }) => errors![name].l1 > floor[name].l1))
    .map(({ name, label }, k): Series => ({
      label,
      x,
      y: runs.map(({ errors }) => errors![name].l1),
      style: "both",
      ...look(k),
    }));
  if (runs.length < 2 || series.length === 0) return undefined;
  return {
    x: { label: "cells", log: true, ticks: x, min: x[0] / 1.15, max: x.at(-1)! * 1.15 },
    y: { label: "L1 error", log: true },
    series,
  };
}

function profileChart({ shows }: TraitResult, probe: ProbeResult): Chart | undefined {
  const { frames = [], truth = [] } = probe.case.runs.at(-1) ?? {}, [min, max] = probe.zoom ?? probe.domain[0];
  const seriesOf = (label: string, { x, dx, values }: Profile) => ({
    label,
    x: { first: x, step: dx },
    y: values[shows!],
  });
  if (frames.length === 0) return undefined;
  return {
    x: { label: "x", min, max },
    y: { label: variablesOf(probe).find((variable) => variable.name === shows)!.label },
    series: [
      ...truth.slice(-1).map((profile): Series => ({ ...seriesOf("exact", profile), style: "line", colour: INK })),
      { ...seriesOf("computed", frames.at(-1) as Profile), style: "line", ...look(0) },
    ],
  };
}

/** A run that broke down has no point. */
function noiseChart({ value = 0 }: TraitResult, probes: ProbeResult[]): Chart | undefined {
  const points = probes.flatMap(({ case: { settings, runs } }) =>
    runs.filter(({ status, measures }) => status === "finished" && measures.noise > 0)
      .map(({ measures }) => [settings!.cfl, measures.noise])
  );
  if (points.length === 0) return undefined;
  return {
    x: { label: "Courant number", min: 0, max: probes.at(-1)!.case.settings!.cfl },
    y: { label: "noise, as a share of the wave", log: true },
    series: [
      { label: "computed", x: points.map(([x]) => x), y: points.map(([, y]) => y), style: "both", ...look(0) },
      {
        label: "largest stable",
        x: [value, value],
        y: extentOf(points.map(([, y]) => y)),
        style: "dashed",
        colour: INK,
      },
    ],
  };
}

/** For a trait whose picture is no 2-D field. There is none if its runs left nothing to show. */
export function traitChart(trait: TraitResult, probes: ProbeResult[]): Chart | undefined {
  if (trait.shows) return profileChart(trait, probes[0]);
  return probes.length > 1 ? noiseChart(trait, probes) : errorChart(probes[0], probes[0].law ? undefined : ["rho"]);
}
