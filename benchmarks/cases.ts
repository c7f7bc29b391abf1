/** Which cases the benchmark has. */
import { type Backend, ORDERS, type Scheme } from "../core/config.ts";
import { DEFAULT_SCHEME } from "../dsl/keys.ts";
import { compileSchemeFile, schemeNamesIn } from "../dsl/scheme_file.ts";
import { LIBRARY } from "../dsl/schemes/library.ts";
import type { CaseDefinition } from "./bench_schemas.ts";
import parts from "./parts.ivp" with { type: "text" };

/** The paper's methods, by what differs from the default. Any other scheme of a case is the library's, or in `parts.ivp`. */
export const SETTINGS = new Map<string, Partial<Scheme>>([
  ...ORDERS.map((order): [string, Partial<Scheme>] => [`order ${order}`, { order }]),
  ["order 9 mp5", { rough: "mp5" }],
  ["ldcu", { method: "ldcu" }],
]);

/** The library's `paper5` to `paper9` are among the orders. */
const LIBRARY_SCHEMES = [...LIBRARY.keys()].filter((name) => !name.startsWith("paper"));

const PARTS = { file: "benchmarks/parts.ivp", text: parts };

/** Cases that run the gas as it is written in `equations/euler.ivp`, and the scheme of each. */
export const WITH_LAW_AS_TEXT = new Map(
  ["order 9", "wenoz5"].map((scheme) => [`${scheme} with the law as text`, scheme]),
);

export function schemeCalled(name: string): Scheme {
  if (WITH_LAW_AS_TEXT.has(name)) return schemeCalled(WITH_LAW_AS_TEXT.get(name)!);
  const settings = SETTINGS.get(name);
  if (settings) return { ...DEFAULT_SCHEME, ...settings };
  return compileSchemeFile(LIBRARY.get(name) ?? PARTS).schemes.find((each) => each.name === name)!.scheme;
}

/** Cells along each axis, by dimension. The three states take about 0.04 and 1.6 MB, 2.4 and 14 MB, and 150 MB. */
export const SIZES = [{ small: 512, medium: 32_768, large: 2_097_152 }, { small: 128, medium: 384, large: 1280 }];
const PRECISION_SIZES = { small: 50, medium: 100, large: 200 };

const WHOLE_SIZE = 400;

type Draft = Omit<CaseDefinition, "name" | "backend">;

function draft(
  dimensions: number,
  flow: CaseDefinition["flow"],
  scheme: string,
  size: CaseDefinition["size"],
  threads = 1,
): Draft {
  const along = flow === "whole" ? WHOLE_SIZE : (flow === "precision" ? PRECISION_SIZES : SIZES[dimensions - 1])[size];
  return { dimensions, flow, scheme, size, cells: Array(dimensions).fill(along), threads };
}

/** Cases are matched by name with those of stored results, in which WebAssembly goes unnamed. */
export function nameOf({ dimensions, flow, scheme, cells, threads }: Draft, backend: Backend): string {
  return `${dimensions}-D ${flow}, ${scheme}, ${cells.join("x")} cells, ${threads} thread${threads > 1 ? "s" : ""}` +
    (backend === "native" ? ", native" : "");
}

/** Powers of two, and all the cores. */
function threadCounts(cores: number): number[] {
  return Array.from({ length: Math.ceil(Math.log2(cores)) }, (_, k) => Math.min(2 ** (k + 1), cores));
}

export interface Selection {
  /** Only the medium 2-D grid with shocks: the paper's methods, `sharp`, `wenoz5`, a flux and a law as text, and the thread counts. */
  quick?: boolean;
  /** Only the whole runs, which are otherwise left out. */
  whole?: boolean;
  /** Text that a case's name must contain. */
  filter?: string;
}

function shortCases(cores: number): Draft[] {
  const own = [...SETTINGS.keys()];
  return [
    ...[2, 1].flatMap((dimensions) => [
      ...[...own, ...LIBRARY_SCHEMES].map((scheme) => draft(dimensions, "shocks", scheme, "medium")),
      // The library's other schemes limit every face, and cost the same on any flow.
      ...[...own, "sharp"].map((scheme) => draft(dimensions, "smooth", scheme, "medium")),
      ...(["small", "large"] as const).map((size) => draft(dimensions, "shocks", "order 9", size)),
    ]),
    ...[...schemeNamesIn(PARTS), ...WITH_LAW_AS_TEXT.keys()].map((scheme) => draft(2, "shocks", scheme, "medium")),
    ...threadCounts(cores).flatMap((threads) =>
      (["medium", "large"] as const).map((size) => draft(2, "shocks", "order 9", size, threads))
    ),
    ...own.filter((scheme) => !scheme.endsWith("mp5")).flatMap((scheme) =>
      (["small", "medium", "large"] as const).map((size) => draft(2, "precision", scheme, size))
    ),
  ];
}

function wholeCases(cores: number): Draft[] {
  return [
    ...[1, ...threadCounts(cores)].map((threads) => draft(2, "whole", "order 9", "medium", threads)),
    ...["sharp", "muscl_ssp2", "wenoz5"].map((scheme) => draft(2, "whole", scheme, "medium")),
  ];
}

function isQuick({ dimensions, flow, size, scheme }: Draft): boolean {
  return dimensions === 2 && flow === "shocks" && size === "medium" &&
    (SETTINGS.has(scheme) || ["sharp", "wenoz5", "rusanov_as_text", "order 9 with the law as text"].includes(scheme));
}

/** A case's back ends follow one another, so that a drift of the machine's speed touches both alike. */
export function benchCases(
  { quick, whole, filter = "" }: Selection,
  backends: Backend[],
  cores = navigator.hardwareConcurrency,
): CaseDefinition[] {
  const drafts = whole
    ? wholeCases(cores)
    : shortCases(cores).filter((each) => !quick || filter !== "" || isQuick(each));
  // A whole run of the dearer schemes takes minutes on WebAssembly.
  const backendsOf = ({ scheme }: Draft) => whole && !SETTINGS.has(scheme) ? backends.slice(-1) : backends;
  return drafts.flatMap((each) =>
    backendsOf(each).map((backend) => ({ name: nameOf(each, backend), ...each, backend }))
  )
    .filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
}
