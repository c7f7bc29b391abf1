/** The top-level keys. One that has an error is left undefined. */
import { meshFlaw } from "../../core/checks.ts";
import { DEFAULT_GAMMA, DEFAULT_SCHEME } from "../../core/config.ts";
import { Mistake, needed, spanOf } from "../diagnostics.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { LIMITS } from "../limits.ts";
import type { Outline } from "../syntax/outline.ts";
import type { Assignment } from "../syntax/statements.ts";
import type { Token } from "../syntax/tokens.ts";
import {
  decimalCommaIn,
  exactly,
  readInterval,
  readNumber,
  readText,
  single,
  splitAtCrosses,
  withoutRoundOff,
} from "./values.ts";

type Interval = [number, number];

export interface Setting {
  title?: string;
  source?: string;
  gamma?: number;
  domain?: Interval[];
  cells?: number[];
  end?: number;
  snapshots?: number[];
  gravity?: number[];
  /** The meshes that `verify` runs, coarsest first. */
  meshes?: number[][];
  /** The mesh of the reference run. */
  reference?: number[];
  reference_cfl?: number;
  zoom?: Interval;
}

function readDomain(compiler: Compiler, { values }: Assignment): Interval[] {
  const intervals = splitAtCrosses(values);
  if (intervals.length > 2) throw new Mistake(intervals[2][0], "a domain has one interval or two, each such as [0, 1]");
  return intervals.map((tokens) => readInterval(compiler, tokens));
}

function forEachAxis(domain: Interval[], values: Token[][]): Token[][] {
  return exactly(
    domain.length,
    domain.length === 1 ? "one value for a 1-D domain" : "two values for a 2-D domain",
    values,
  );
}

function checkedMesh(domain: Interval[], cells: number[], tokens: Token[]): number[] {
  const flaw = meshFlaw(domain, cells);
  if (flaw) throw new Mistake(spanOf(tokens), flaw);
  return cells;
}

/** A mesh given by its cells along x, in the proportions of `cells`. */
function scaledMesh(compiler: Compiler, outline: Outline, { domain, cells }: Setting, tokens: Token[]): number[] {
  const nx = readNumber(compiler, "cells", tokens);
  const exact = needed(cells).map((n) => n * nx / cells![0]);
  // Overriding `cells` for one run must not make the file's other meshes an error.
  const mesh = outline.overridden.has("cells") ? exact.map(Math.ceil) : exact;
  if (!mesh.every(Number.isInteger)) {
    throw new Mistake(
      spanOf(tokens),
      `${nx} cells along x would need ${mesh[1]} along y, to keep the proportions of "cells"`,
    );
  }
  return checkedMesh(needed(domain), mesh, tokens);
}

function readList(values: Token[][], limit: number, what: string): Token[][] {
  if (values.length > limit) throw new Mistake(values[limit][0], `more than the limit of ${limit} ${what}`);
  return values;
}

function readMeshes(compiler: Compiler, outline: Outline, setting: Setting, { values }: Assignment): number[][] {
  const meshes = readList(values, LIMITS.meshes, "meshes").map((tokens) =>
    scaledMesh(compiler, outline, setting, tokens)
  );
  const coarser = meshes.findIndex((mesh, k) => k > 0 && mesh[0] <= meshes[k - 1][0]);
  if (coarser >= 0) throw new Mistake(spanOf(values[coarser]), "each mesh must be finer than the one before");
  return meshes;
}

function readSnapshots(
  compiler: Compiler,
  outline: Outline,
  end: number | undefined,
  { values }: Assignment,
): number[] {
  const times = readList(values, LIMITS.snapshots, "snapshots").map((tokens) =>
    withoutRoundOff(readNumber(compiler, "snapshots", tokens), needed(end))
  );
  // 1,2,3 can only be a list, but 0,5 and 0,1, 0,2 may be decimals.
  const isList = times.length > 2 &&
    times.every((time, k) => k === 0 || (time > times[k - 1] && decimalCommaIn(values.slice(k - 1, k + 1))));
  const comma = decimalCommaIn(values);
  if (comma && !isList) throw comma;
  const late = times.findIndex((time) => time > needed(end));
  // Shortening a run from the command line just drops the snapshots that it no longer reaches.
  if (late >= 0 && (!outline.overridden.has("end") || outline.overridden.has("snapshots"))) {
    throw new Mistake(spanOf(values[late]), `the snapshot at ${times[late]} comes after the end, ${end}`);
  }
  return [...new Set(times)].filter((time) => time <= end!).sort((a, b) => a - b);
}

export function readSetting(compiler: Compiler, outline: Outline): Setting {
  const setting: Setting = {};
  function read<Key extends keyof Setting>(
    key: Key,
    reader: (given: Assignment) => Setting[Key],
    absent?: () => Setting[Key],
  ) {
    const given = outline.keys.get(key);
    setting[key] = compiler.diagnostics.attempt(() => given ? reader(given) : absent?.());
  }
  const required = (key: string, example: string) => () => {
    throw outline.missing(key, `${key} = ${example}`);
  };
  const domain = () => needed(setting.domain);

  read("title", readText);
  read("source", readText);
  read("gamma", (given) => readNumber(compiler, "gamma", single(given)), () => DEFAULT_GAMMA);
  compiler.gamma = { value: setting.gamma };
  read("domain", (given) => readDomain(compiler, given), required("domain", "[0, 1]"));
  // Without a domain, the number of cell counts is the best guess, which keeps later errors true.
  compiler.dimensions = setting.domain?.length ?? Math.min(2, outline.keys.get("cells")?.values.length ?? 2);
  read("end", (given) => readNumber(compiler, "end", single(given)), required("end", "0.2"));
  read("cells", ({ values }) => {
    const counts = splitAtCrosses(values);
    if (setting.domain) forEachAxis(setting.domain, counts);
    const cells = counts.map((tokens) => readNumber(compiler, "cells", tokens));
    return checkedMesh(domain(), cells, values.flat());
  }, required("cells", compiler.dimensions === 1 ? "200" : "100, 100"));
  read(
    "gravity",
    ({ values }) => forEachAxis(domain(), values).map((tokens) => readNumber(compiler, "gravity", tokens)),
    () => domain().map(() => 0),
  );
  read("snapshots", (given) => readSnapshots(compiler, outline, setting.end, given), () => []);
  read("meshes", (given) => readMeshes(compiler, outline, setting, given), () => [needed(setting.cells)]);
  read("reference", (given) => scaledMesh(compiler, outline, setting, single(given)));
  read("reference_cfl", (given) => readNumber(compiler, "cfl", single(given)), () => DEFAULT_SCHEME.cfl);
  read("zoom", (given) => readInterval(compiler, single(given)));
  return setting;
}
