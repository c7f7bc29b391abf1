/** What differs between two verifications, A and B. Times are left out: they differ on every run. */
import type { Frame } from "../../verify/frame_schemas.ts";
import type {
  CaseResult,
  Check,
  ProblemResult,
  RunResult,
  VerifyResults,
  Warning,
} from "../../verify/result_schemas.ts";
import { meshText, NORMS, setupText } from "../formats/labels.ts";
import { repairsOf } from "../formats/runs.ts";
import { headlineOf } from "../formats/variables.ts";
import { checkGroups, standingOf } from "./verdicts.ts";

/** Of A and of B. */
export type Both<Item> = [Item, Item];

/** What either has, by key. The n-th of a key in one goes with the n-th in the other. */
function matched<Item>(lists: Item[][], keyOf: (item: Item) => unknown): Both<Item | undefined>[] {
  const [a, b] = lists.map((list) => Map.groupBy(list, (item) => JSON.stringify(keyOf(item))));
  return [...new Set([...b.keys(), ...a.keys()])].flatMap((key) => {
    const [ofA = [], ofB = []] = [a.get(key), b.get(key)];
    return Array.from({ length: Math.max(ofA.length, ofB.length) }, (_, k): Both<Item | undefined> => [ofA[k], ofB[k]]);
  });
}

function inBoth<Item>(pair: Both<Item | undefined>): pair is Both<Item> {
  return !pair.includes(undefined);
}

/** A lone scheme goes with a lone scheme whatever their names, as after --with. Others go by name. */
function areLone(problems: Both<ProblemResult | undefined>): boolean {
  return problems.every((problem) => problem?.cases.length === 1);
}

/** Of a scheme and its counterpart. */
export function schemesText(names: (string | undefined)[]): string {
  return [...new Set(names.filter(Boolean))].join(" → ");
}

export interface MeasureChange {
  scheme: string;
  cells: number[];
  measure: string;
  values: Both<number>;
  /** The change as a share of A. Infinite from 0, and NaN where only one is a number. */
  share: number;
  isRoundOff: boolean;
}

/** A drift or an asymmetry is a share of a total. Below this, so is any change as a share of its measure. */
const ROUND_OFF = 1e-13;

/** Each with the change that round-off could make of it. */
function measuresOf(run: RunResult): Map<string, Both<number>> {
  const { errors = {}, floor, measures, steps, statistics } = run;
  const others = Object.entries({
    ...statistics && { steps, repairs: repairsOf(run) },
    ...Object.fromEntries(Object.entries(statistics?.mean ?? {}).map(([share, value]) => [`average(${share})`, value])),
    ...measures,
  });
  return new Map([
    ...others.map(([name, value]): [string, Both<number>] => [
      name,
      [value, ROUND_OFF * (/^(drift|asymmetry)\(/.test(name) ? 1 : Math.abs(value))],
    ]),
    ...Object.entries(errors).flatMap(([variable, norms]) =>
      NORMS.map((norm): [string, Both<number>] => [`${norm}(${variable})`, [norms[norm], floor[variable]?.[norm] ?? 0]])
    ),
  ]);
}

/** Of runs that ended alike, and at the same time. For others, their end is itself the change. */
function measurePairs(scheme: string, runs: Both<RunResult>): MeasureChange[] {
  if (runs[0].status !== runs[1].status || runs[0].time !== runs[1].time) return [];
  const [a, b] = runs.map(measuresOf);
  return [...a].filter(([measure]) => b.has(measure)).map(([measure, [before, noise]]) => {
    const [after] = b.get(measure)!, share = (after - before) / Math.abs(before);
    return {
      scheme,
      cells: runs[0].cells,
      measure,
      values: [before, after],
      share,
      isRoundOff: Math.abs(after - before) <= noise,
    };
  });
}

/** For sorting: what has become or ceased to be a number comes first, and round-off last. */
function sizeOf({ share, isRoundOff }: MeasureChange): number {
  return isRoundOff ? 0 : Math.min(Math.abs(share), 1e300) || (Number.isNaN(share) ? 1e301 : 0);
}

/** To the digits that every run keeps. */
function headlineIn(problem: ProblemResult, frame?: Frame): string {
  if (frame?.kind === "picture") return String([frame.low, frame.high, frame.rho]);
  return String(frame?.values[headlineOf(problem).name].map((value) => value.toPrecision(8)));
}

function truthText({ truth, reference, referenceFile }: ProblemResult): string {
  return reference ? `reference on ${meshText(reference)} cells` : referenceFile ?? truth ?? "";
}

/** What was asked for, and how the runs ended. `lone` names a lone scheme together with its counterpart. */
function circumstancesOf(problem: ProblemResult, lone?: string): [what: string, value: string][] {
  const { input, cases, domain } = problem;
  const ending = ({ cells, status }: RunResult) => meshText(cells) + (status === "finished" ? "" : ` (${status})`);
  return [
    ["domain", domain.map((ends) => `[${ends.join(", ")}]`).join(", ")],
    ["last time", String(Math.max(0, ...cases.flatMap(({ runs }) => runs.map(({ time }) => time))))],
    ["truth", truthText(problem)],
    ["suite", input.suite],
    ["--set", input.set.join(" ")],
    ...cases.flatMap(({ scheme, settings, solver, runs, failure }): [string, string][] => [
      [`scheme ${lone ?? scheme}`, setupText({ settings, solver })],
      [`runs of ${lone ?? scheme}`, failure ?? runs.map(ending).join(", ")],
    ]),
  ];
}

/** The first line in which two texts differ, if any does. */
function firstDifference(what: string, texts: string[]): [string, string, string][] {
  const [a, b] = texts.map((text) => text.split(/\r\n?|\n/));
  const line = (a.length > b.length ? a : b).findIndex((_, k) => a[k] !== b[k]);
  return line < 0 ? [] : [[`${what}, first at line ${line + 1}`, a[line] ?? "", b[line] ?? ""]];
}

/** Of two lists with commas, the items that the other lacks. */
function unshared(texts: string[]): Both<string> {
  const [a, b] = texts.map((text) => text.split(", "));
  const own = [a.filter((item) => !b.includes(item)), b.filter((item) => !a.includes(item))];
  return own.map((items) => items.join(", ")) as Both<string>;
}

export interface ProblemChange {
  name: string;
  problems: Both<ProblemResult>;
  /** How many measures both have. */
  compared: number;
  /** Largest first. */
  measures: MeasureChange[];
  /** The cases whose measures or final headline variable differ. */
  cases: Both<CaseResult>[];
  circumstances: [what: string, a: string, b: string][];
}

function problemChange(problems: Both<ProblemResult>): ProblemChange {
  const [a, b] = problems.map(({ cases }) => cases);
  const lone = areLone(problems) ? schemesText([a[0].scheme, b[0].scheme]) : undefined;
  const pairs = matched([a, b], ({ scheme }) => lone ?? scheme).filter(inBoth);
  const compared = pairs.map((cases) =>
    matched(cases.map(({ runs }) => runs), ({ cells }) => cells).filter(inBoth)
      .flatMap((runs) => measurePairs(lone ?? cases[1].scheme, runs))
  );
  const changed = compared.map((list) => list.filter(({ values: [a, b] }) => a !== b && !Object.is(a, b)));
  const showSame = (cases: Both<CaseResult>) =>
    new Set(cases.map(({ runs }, k) => headlineIn(problems[k], runs.at(-1)?.frames.at(-1)))).size === 1;
  return {
    name: problems[0].name,
    problems,
    compared: compared.flat().length,
    measures: changed.flat().sort((a, b) => sizeOf(b) - sizeOf(a)),
    cases: pairs.filter((cases, k) => changed[k].length > 0 || !showSame(cases)),
    circumstances: [
      ...firstDifference("problem's text", problems.map(({ input }) => input.text)),
      ...firstDifference("law's text", problems.map(({ input }) => input.law?.text ?? "")),
      ...firstDifference("--with", problems.map(({ input }) => input.with?.text ?? "")),
      ...matched(problems.map((each) => circumstancesOf(each, lone)), ([what]) => what).filter(([a, b]) =>
        a?.[1] !== b?.[1]
      )
        .map(([a, b]): [string, string, string] => {
          const [what] = (a ?? b)!, texts: Both<string> = [a?.[1] ?? "", b?.[1] ?? ""];
          return [what, ...what.startsWith("scheme ") ? unshared(texts) : texts];
        }),
    ],
  };
}

type Standing = ReturnType<typeof standingOf>;

interface CheckChange {
  name: string;
  checks: Both<Check | undefined>;
  isNewFailure: boolean;
}

/** Of one group. A check that only B made is no new failure where A failed it with another bound or scheme. */
function checkChanges(name: string, pairs: Both<Check | undefined>[]): CheckChange[] {
  const gone = pairs.flatMap(([a, b]) => a?.outcome === "failed" && !b ? [a] : []);
  const failedBefore = ({ text, line }: Check) => gone.some((a) => a.text === text || (line && a.line === line));
  return pairs.filter(([a, b]) => a?.outcome !== b?.outcome).map(([a, b]) => ({
    name,
    checks: [a, b],
    isNewFailure: b?.outcome === "failed" && (a !== undefined || !failedBefore(b)),
  }));
}

export interface Differences {
  /** Also of the problems that only one run has. */
  verdicts: { name: string; standings: Both<Standing | undefined> }[];
  /** Those whose outcome differs, or that only one run made. */
  checks: CheckChange[];
  /** Those that only one run gave. */
  warnings: Both<Warning | undefined>[];
  /** All that both have, with the largest change first. */
  problems: ProblemChange[];
}

export function differencesOf(runs: Both<VerifyResults>): Differences {
  const pairs = matched(runs.map(({ problems }) => problems), ({ name }) => name);
  const verdicts = pairs.map((pair) => ({
    name: (pair[0] ?? pair[1])!.name,
    standings: pair.map((problem, k) => problem && standingOf(problem, runs[k])) as Both<Standing | undefined>,
  }));
  const lone = new Set(pairs.filter(areLone).map(([problem]) => problem!.name));
  const schemeKey = (problem: string, scheme?: string) => scheme && (lone.has(problem) || scheme);
  const checks = matched(runs.map(checkGroups), ({ name, file }) => [name, file === undefined]).filter(inBoth)
    .flatMap(([{ name, checks: a }, { checks: b }]) =>
      checkChanges(name, matched([a, b], ({ text, scheme }) => [text, schemeKey(name, scheme)]))
    );
  const warnings = matched(
    runs.map(({ warnings }) => warnings),
    ({ kind, problem, scheme }) => [kind, problem, schemeKey(problem, scheme)],
  );
  // Of a problem that only one ran, a warning has neither come nor gone.
  const shared = new Set(pairs.filter(inBoth).map(([{ name }]) => name));
  const largest = ({ measures }: ProblemChange) => measures.length > 0 ? sizeOf(measures[0]) : -1;
  return {
    verdicts: verdicts.filter(({ standings: [a, b] }) => a?.text !== b?.text),
    checks,
    warnings: warnings.filter(([a, b]) => !(a && b) && shared.has((a ?? b)!.problem)),
    problems: pairs.filter(inBoth).map(problemChange).sort((a, b) => largest(b) - largest(a)),
  };
}
