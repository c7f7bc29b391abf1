/** Reads the top-level keys, each by its declared type. */
import { meshFlaw } from "../../core/engine/mesh_flaws.ts";
import type { Law } from "../../core/laws/law.ts";
import { Mistake, needed, type Span, spanOf } from "../diagnostics.ts";
import type { Equations } from "../equations.ts";
import type { Compiled } from "../expressions/closures.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { defaultOf, type ProblemKey, type Range, type ValueOf, type ValuesOf } from "../key_types.ts";
import { PROBLEM_KEYS } from "../keys.ts";
import { LIMITS } from "../limits.ts";
import { isFromCommandLine, type Outline } from "../syntax/outline.ts";
import type { Assignment } from "../syntax/statements.ts";
import { canonical, type Token, wordOf } from "../syntax/tokens.ts";
import {
  decimalCommaIn,
  exactly,
  readInterval,
  readNumber,
  readText,
  readWord,
  single,
  splitAtCrosses,
  withoutRoundOff,
} from "./values.ts";

type Interval = [number, number];

/** The words of `show` are the law's. */
export type Setting = Omit<ValuesOf<typeof PROBLEM_KEYS>, "show"> & { law: Law; show?: string[] };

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

function checkedMesh(law: Law, domain: Interval[], cells: number[], tokens: Token[]): number[] {
  const flaw = meshFlaw(law, domain, cells);
  if (flaw) throw new Mistake(spanOf(tokens), flaw);
  return cells;
}

/** A mesh given by its cells along x, in the proportions of `cells`. */
function scaledMesh(
  compiler: Compiler,
  outline: Outline,
  { law, domain, cells }: Partial<Setting>,
  tokens: Token[],
): number[] {
  const nx = readNumber(compiler, "cells", PROBLEM_KEYS.cells.range, tokens);
  const exact = needed(cells).map((n) => n * nx / cells![0]);
  // Overriding `cells` for one run must not make the file's other meshes an error.
  const mesh = outline.overridden.has("cells") ? exact.map(Math.ceil) : exact;
  if (!mesh.every(Number.isInteger)) {
    throw new Mistake(
      spanOf(tokens),
      `${nx} cells along x would need ${mesh[1]} along y, to keep the proportions of "cells"`,
    );
  }
  return checkedMesh(law!, needed(domain), mesh, tokens);
}

function readList(values: Token[][], limit: number, what: string): Token[][] {
  if (values.length > limit) throw new Mistake(values[limit][0], `more than the limit of ${limit} ${what}`);
  return values;
}

function readMeshes(
  compiler: Compiler,
  outline: Outline,
  setting: Partial<Setting>,
  { values }: Assignment,
): number[][] {
  const meshes = readList(values, LIMITS.meshes, "meshes").map((tokens) =>
    scaledMesh(compiler, outline, setting, tokens)
  );
  const coarser = meshes.findIndex((mesh, k) => k > 0 && mesh[0] <= meshes[k - 1][0]);
  if (coarser >= 0) throw new Mistake(spanOf(values[coarser]), "each mesh must be finer than the one before");
  return meshes;
}

/** The multiples of a spacing, each as it would be typed: 3 × 0.1 is 0.3. */
function timesEvery(spacing: number, end: number, tokens: Token[]): number[] {
  if (spacing === 0) throw new Mistake(spanOf(tokens), "the time between snapshots must be greater than 0");
  const count = Math.floor(withoutRoundOff(end / spacing, Math.round(end / spacing)));
  if (count > LIMITS.snapshots) {
    throw new Mistake(spanOf(tokens), `this gives ${count} snapshots, more than the limit of ${LIMITS.snapshots}`);
  }
  const times = Array.from({ length: count }, (_, k) => Number(((k + 1) * spacing).toPrecision(15)));
  return times.map((time) => Math.min(withoutRoundOff(time, end), end));
}

/** A user's `let` may be called "every" too, but no number can follow it. */
function isEvery(outline: Outline, [word, next]: Token[]): boolean {
  return wordOf(word) === "every" && next !== undefined && (!outline.lets.has(word.text) || next.kind === "number");
}

function readTimes(
  outline: Outline,
  name: string,
  end: number | undefined,
  { values }: Assignment,
  readTime: (tokens: Token[]) => number,
): number[] {
  if (values.some((tokens) => isEvery(outline, tokens))) {
    if (values.length > 1) {
      throw decimalCommaIn(values) ??
        new Mistake(spanOf(values.flat()), `"every" stands alone, without a list of times`);
    }
    const spacing = values[0].slice(1);
    return timesEvery(readTime(spacing), needed(end), spacing);
  }
  const times = readList(values, LIMITS.snapshots, name).map((tokens) =>
    withoutRoundOff(readTime(tokens), needed(end))
  );
  // 1,2,3 can only be a list, but 0,5 and 0,1, 0,2 may be decimals.
  const isList = times.length > 2 &&
    times.every((time, k) => k === 0 || (time > times[k - 1] && decimalCommaIn(values.slice(k - 1, k + 1))));
  const comma = decimalCommaIn(values);
  if (comma && !isList) throw comma;
  const late = times.findIndex((time) => time > needed(end));
  // Shortening a run from the command line just drops the snapshots that it no longer reaches.
  if (late >= 0 && (!outline.overridden.has("end") || outline.overridden.has(name))) {
    throw new Mistake(spanOf(values[late]), `the snapshot at ${times[late]} comes after the end, ${end}`);
  }
  return [...new Set(times)].filter((time) => time <= end!).sort((a, b) => a - b);
}

/** The components of a vector, if any of them depends on the place. */
export function varyingVector(compiler: Compiler, given?: Assignment): Compiled[] | undefined {
  const components = given?.values.map((tokens) => compiler.value(tokens, {}, ["t"]));
  return components?.some(({ uses }) => uses.size > 0) ? components : undefined;
}

/** A file that stands in for an exact solution. */
export interface ReferenceFile {
  /** As written: from the problem's folder, unless it was given on the command line. */
  path: string;
  fromCommandLine: boolean;
  span: Span;
}

export function referenceFileOf({ keys }: Outline): ReferenceFile | undefined {
  const [[token] = []] = keys.get("reference")?.values ?? [];
  if (token?.kind !== "string") return undefined;
  return { path: token.text, fromCommandLine: isFromCommandLine(token), span: token };
}

function readKey(
  compiler: Compiler,
  outline: Outline,
  earlier: Partial<Setting>,
  [name, key]: [string, ProblemKey],
  { names, shown }: Equations,
): ValueOf<ProblemKey> | undefined {
  const given = outline.keys.get(name);
  if (!given) {
    if (key.required) {
      throw outline.missing(name, `${name} = ${key.required[compiler.dimensions - 1] ?? key.required[0]}`);
    }
    return key.type === "meshes" ? [needed(earlier.cells)] : defaultOf(key, compiler.dimensions);
  }
  const within = (range: Range) => (tokens: Token[]) => readNumber(compiler, name, range, tokens);
  switch (key.type) {
    case "number":
      return within(key.range)(single(given));
    case "word":
      return readWord(given, key.choices);
    case "words": {
      const words = given.values.map((tokens) =>
        readWord({ ...given, values: [tokens] }, shown ? Object.keys(shown) : key.choices)
      );
      return [...new Set(words.map((word) => shown?.[word] ?? word))];
    }
    case "law":
      return names.name;
    case "text":
      return readText(given);
    case "condition":
      compiler.condition(single(given), {}, ["t"]);
      return canonical(single(given));
    case "measure":
      return canonical(given.values.flat());
    case "interval":
      return readInterval(compiler, single(given));
    case "domain":
      return readDomain(compiler, given);
    case "counts": {
      const counts = splitAtCrosses(given.values);
      if (earlier.domain) forEachAxis(earlier.domain, counts);
      const cells = counts.map(within(key.range));
      return checkedMesh(earlier.law!, needed(earlier.domain), cells, given.values.flat());
    }
    case "vector": {
      const components = forEachAxis(needed(earlier.domain), given.values);
      return varyingVector(compiler, given) ? defaultOf(key, components.length) : components.map(within(key.range));
    }
    case "times":
      return readTimes(outline, name, earlier.end, given, within(key.range));
    case "mesh":
      return referenceFileOf(outline) ? void readText(given) : scaledMesh(compiler, outline, earlier, single(given));
    case "meshes":
      return readMeshes(compiler, outline, earlier, given);
    default:
      return key satisfies never;
  }
}

/** A key that has an error is left undefined. */
export function readSetting(compiler: Compiler, outline: Outline, equations: Equations): Partial<Setting> {
  const setting: Partial<Setting> = {};
  compiler.inherited = equations.constants ?? compiler.inherited;
  for (const [name, hint] of equations.hints ?? []) compiler.hints.set(name, hint);
  for (const [name, key] of Object.entries(PROBLEM_KEYS)) {
    Reflect.set(
      setting,
      name,
      compiler.diagnostics.attempt(() => readKey(compiler, outline, setting, [name, key], equations)),
    );
    if (name === "gamma") {
      compiler.gamma = { value: setting.gamma };
      // The limits on a mesh need the law, but not its parameters.
      setting.law = equations.lawWith(setting.gamma ?? NaN);
      compiler.law = setting.law;
    }
    if (name === "domain") {
      // Without a domain, the number of cell counts is the best guess, which keeps later errors true.
      compiler.dimensions = setting.domain?.length ?? Math.min(2, outline.keys.get("cells")?.values.length ?? 2);
      compiler.corner = setting.domain?.map(([low]) => low) ?? compiler.corner;
    }
  }
  return setting;
}

/** The law, for what needs its parameters too. */
export function lawOf({ law, gamma }: Partial<Setting>): Law {
  needed(gamma);
  return law!;
}
