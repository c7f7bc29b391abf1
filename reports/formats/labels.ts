/** Numbers and settings as text. What is not a number is a dash. */
import type { CaseResult, Settings, Verdict } from "../../verify/result_schemas.ts";

export const DASH = "–";

export function scientific(value: number | undefined): string {
  return Number.isFinite(value) ? value!.toExponential(2).replace(/e([-+])(\d)$/, "e$10$2") : DASH;
}

export function fixed(value: number | undefined, digits: number): string {
  return Number.isFinite(value) ? value!.toFixed(digits) : DASH;
}

export function significant(value: number | undefined, digits = 4): string {
  if (!Number.isFinite(value)) return DASH;
  const rounded = Number(value!.toPrecision(digits));
  return rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e6)
    ? rounded.toExponential()
    : String(rounded);
}

/** How many digits tell apart values that are a thousandth of an interval from each other. */
export function digitsWithin([low, high]: number[]): number {
  const late = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / Math.abs(high - low)));
  return Math.min(4 + (Number.isFinite(late) ? Math.max(late, 0) : 0), 17);
}

/** A short decimal was written by the user, and keeps all its digits. Any other time is rounded to `digits`. */
export function timeText(time: number, digits = 6): string {
  const isWritten = Number(time.toPrecision(12)) === Number(time.toPrecision(15));
  return significant(time, isWritten ? 12 : digits);
}

/** Of what is shown together. That is one time, except where two runs ended at different ones. */
export function timesText(times: number[]): string {
  const distinct = [...new Set(times)];
  const digits = Math.max(digitsWithin([distinct[0], distinct.at(-1)!]), 6);
  return `t = ${distinct.map((time) => timeText(time, digits)).join(" and ")}`;
}

export function percent(share: number | undefined): string {
  return Number.isFinite(share) ? `${(100 * share!).toFixed(1)}%` : DASH;
}

/** A ratio as a surcharge: 1.07 is +7.0%. */
export function surcharge(ratio: number): string {
  return Number.isFinite(ratio) ? (ratio >= 1 ? "+" : "") + percent(ratio - 1) : DASH;
}

export function meshText(cells: number[]): string {
  return cells.join(" × ");
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

export const NORM_LABELS = { l1: "L1", l2: "L2", linf: "L∞" };
export const NORMS = ["l1", "l2", "linf"] as const;

export const VERDICT_LABELS: Record<Verdict, string> = {
  passed: "passed",
  failed: "failed",
  unchecked: "not checked",
  incomplete: "incomplete",
};

/** Whether the scheme sorts its cells into regions. A solver has no settings. */
export function findsRegions(settings?: Settings): boolean {
  return settings?.method === "adaptive" || settings?.method === "sharp";
}

/** A scheme's settings, or a solver's command. */
export function setupText({ settings, solver }: Pick<CaseResult, "settings" | "solver">): string {
  if (settings) return settingsText(settings);
  return solver ? `${solver.command} (${solver.averages ? "cell averages" : "point values"})` : "";
}

/** What a scheme's limited faces are made of, as far as its method reads that. */
function limitedParts({ method, rough, reconstruction, flux, basis, splitting }: Settings): (string | false)[] {
  if (method === "linear") return [];
  const isHybrid = !["minmod2", "mp5"].includes(rough.toLowerCase());
  const goesWithoutSaying = flux === "ldcu" && (isHybrid || method === "adaptive" || method === "ldcu");
  return [
    isHybrid && `rough = ${rough}`,
    !(isHybrid && (reconstruction ?? rough) === rough) && (reconstruction ?? rough),
    method !== "split" && !goesWithoutSaying && `flux = ${flux}`,
    basis !== "characteristic" && (isHybrid || method !== "sharp") && `basis = ${basis}`,
    splitting !== "local" && (isHybrid || method === "split") && `splitting = ${splitting}`,
  ];
}

function methodText({ method, values, basis }: Settings): string {
  if (method !== "godunov") return method;
  if (values !== "averages") return "godunov (at most second order on nonlinear flow)";
  return `godunov on cell averages (at most second order on nonlinear flow${basis === "primitive" ? "" : " in 2-D"})`;
}

const DESCRIBED = ("method order c1 c2 guard rough reconstruction flux basis splitting values integrator indicator " +
  "cfl dt damping").split(" ");

export function settingsText(settings: Settings): string {
  return settingsParts(settings).join(", ");
}

/** The settings that the method reads, and any that a newer Shockbench has stored. */
export function settingsParts(settings: Settings): string[] {
  const { method, order, c1, c2, guard, indicator, integrator, cfl, dt, damping } = settings;
  return [
    methodText(settings),
    (findsRegions(settings) || method === "linear") && `order ${order}`,
    ...limitedParts(settings),
    findsRegions(settings) && indicator && `indicator = ${indicator}`,
    ...findsRegions(settings) ? [`c1 = ${c1}`, `c2 = ${c2}`] : [],
    method === "adaptive" && `guard = ${guard}`,
    integrator !== "ssp3" && `integrator = ${integrator}`,
    dt ? `dt = ${dt}` : `cfl = ${significant(cfl)}`,
    damping && `damping = ${damping}`,
    ...Object.entries(settings).filter(([key]) => !DESCRIBED.includes(key)).map(([key, value]) =>
      `${key} = ${typeof value === "string" ? value : JSON.stringify(value)}`
    ),
  ].flatMap((part) => part || []);
}

/** As "a, b and c". */
export function listed(items: string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}
