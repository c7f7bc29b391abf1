/** Which cases the benchmark has. */
import { ORDERS, type Scheme } from "../core/config.ts";
import type { CaseDefinition } from "./bench_schemas.ts";

export const SCHEMES = new Map<string, Partial<Scheme>>([
  ...ORDERS.map((order): [string, Partial<Scheme>] => [`order ${order}`, { order }]),
  ["order 9 mp5", { rough: "mp5" }],
  ["ldcu", { method: "ldcu" }],
]);

/** Cells along each axis, by dimension. The three states take about 0.04 and 1.6 MB, 2.4 and 14 MB, and 150 MB. */
export const SIZES = [{ small: 512, medium: 32_768, large: 2_097_152 }, { small: 128, medium: 384, large: 1280 }];
const PRECISION_SIZES = { small: 50, medium: 100, large: 200 };

function define(
  dimensions: number,
  flow: CaseDefinition["flow"],
  scheme: string,
  size: CaseDefinition["size"],
  threads = 1,
): CaseDefinition {
  const cells = Array(dimensions).fill((flow === "precision" ? PRECISION_SIZES : SIZES[dimensions - 1])[size]);
  const name = `${dimensions}-D ${flow}, ${scheme}, ${cells.join("x")} cells, ${threads} thread` +
    `${threads > 1 ? "s" : ""}`;
  return { name, dimensions, flow, scheme, size, cells, threads };
}

/** Powers of two, and all the cores. */
function threadCounts(cores: number): number[] {
  return Array.from({ length: Math.ceil(Math.log2(cores)) }, (_, k) => Math.min(2 ** (k + 1), cores));
}

export interface Selection {
  /** Only the orders on the medium 2-D grid with shocks, with the thread counts. */
  quick?: boolean;
  /** Text that a case's name must contain. */
  filter?: string;
}

export function benchCases({ quick, filter = "" }: Selection, cores = navigator.hardwareConcurrency): CaseDefinition[] {
  const schemes = [...SCHEMES.keys()];
  const cases = [
    ...[2, 1].flatMap((dimensions) => [
      ...(["shocks", "smooth"] as const).flatMap((flow) =>
        schemes.map((scheme) => define(dimensions, flow, scheme, "medium"))
      ),
      ...(["small", "large"] as const).map((size) => define(dimensions, "shocks", "order 9", size)),
    ]),
    ...threadCounts(cores).flatMap((threads) =>
      (["medium", "large"] as const).map((size) => define(2, "shocks", "order 9", size, threads))
    ),
    ...schemes.filter((scheme) => !scheme.endsWith("mp5")).flatMap((scheme) =>
      (["small", "medium", "large"] as const).map((size) => define(2, "precision", scheme, size))
    ),
  ];
  const isQuick = ({ dimensions, flow, size }: CaseDefinition) =>
    dimensions === 2 && flow === "shocks" && size === "medium";
  return cases.filter((each) =>
    each.name.toLowerCase().includes(filter.toLowerCase()) && (!quick || filter !== "" || isQuick(each))
  );
}
