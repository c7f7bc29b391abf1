/** The warnings that a problem's text gives before any run. They depend on what a command will do with it. */
import { holdsAverages, type Scheme } from "../../core/config.ts";
import type { AnyFlow } from "../../core/laws/law.ts";
import type { Grid } from "../../core/mesh/grid.ts";
import { expectedStep } from "../../core/stepping/expected_step.ts";
import type { Flows } from "../blocks/flows.ts";
import type { Setting } from "../blocks/setting.ts";
import type { Piecewise } from "../blocks/states.ts";
import { type Doubt, locate, type Span } from "../diagnostics.ts";
import type { Outline } from "../syntax/outline.ts";
import { bodyOf } from "../syntax/statements.ts";
import { isSymbol, type Token, wordOf } from "../syntax/tokens.ts";
import { misfitOfManufactured, shortPulses } from "./forcing.ts";
import { idleKeys, idleLets, idleRegions, idleSolid } from "./idle_settings.ts";
import { thresholdsInUnits } from "./thresholds.ts";
import { mayJump, tiesInBoundaries, tiesInCondition, tiesInFlow, tiesInSolution } from "./ties.ts";

export interface Use {
  command: "validate" | "solve" | "verify" | "sweep" | "compare" | "score";
  /** The schemes and the meshes that it runs. */
  schemes: { name: string; scheme: Scheme; places?: Record<string, Span> }[];
  meshes: number[][];
}

export interface FileWarning extends Pick<Doubt, "kind" | "scheme" | "cause" | "remedy"> {
  /** `FILE:LINE:COLUMN`. */
  place: string;
  /** The line, and under it a caret. */
  excerpt: string;
}

export function located({ span, ...doubt }: Doubt): FileWarning {
  const { file, line, column, excerpt } = locate(span, doubt.cause);
  return { ...doubt, place: `${file}:${line}:${column}`, excerpt };
}

/** The flows of a problem without errors. */
type Parts = Flows & Required<Pick<Flows, "initial" | "boundaries" | "physics">> & { setting: Setting };

/** A reference's own error is a quarter of the run's here, at the first order that shocks allow. */
const REFERENCE_RATIO = 4;
/** The highest at which references have been held against those at the default. */
const REFERENCE_CFL = 0.8;

/** An override reaches every scheme, and is idle only if it is idle in all that run. */
function ofSchemes(doubts: Doubt[], outline: Outline, schemes: string[]): Doubt[] {
  const overrides = new Set<Span>([...outline.schemeOverrides.values()].map(({ key }) => key));
  const running = doubts.filter(({ scheme }) => scheme === undefined || schemes.includes(scheme));
  return running.flatMap((doubt) => {
    if (doubt.kind !== "no-effect" || !overrides.has(doubt.span)) return [doubt];
    const alike = running.filter(({ kind, span }) => kind === doubt.kind && span === doubt.span);
    return alike.length === schemes.length && alike[0] === doubt ? [{ ...doubt, scheme: undefined }] : [];
  });
}

function coarseReference({ outline, setting: { reference, domain } }: Parts, { meshes }: Use, table?: Grid): Doubt[] {
  const finest = Math.max(...meshes.map(([nx]) => nx));
  const cells = table ? Math.round((domain[0][1] - domain[0][0]) / table.dx) : reference?.[0];
  if (!cells || cells >= REFERENCE_RATIO * finest) return [];
  return [{
    kind: "coarse-reference",
    span: outline.keys.get("reference")!.key,
    cause: `the reference has ${cells} cells along x, and the finest mesh that it judges has ${finest}. ` +
      `A reference that is less than ${REFERENCE_RATIO} times as fine distorts the errors and rates with its own error`,
    remedy: table ? "Use a finer table." : `Use reference = ${REFERENCE_RATIO * finest} or more.`,
  }];
}

function unstableReference({ outline, setting: { reference, reference_cfl } }: Parts): Doubt[] {
  if (!reference || reference_cfl <= REFERENCE_CFL) return [];
  return [{
    kind: "unstable",
    span: outline.keys.get("reference_cfl")!.key,
    cause: `reference_cfl ${reference_cfl} is past ${REFERENCE_CFL}, above which the reference may ring or be unstable`,
    remedy: "Lower it.",
  }];
}

function withTheirLets(tokens: Token[], outline: Outline): Token[] {
  return [...tokens, ...[...outline.letsUsedBy(tokens).values()].flatMap(bodyOf)];
}

/** Each mesh has random numbers of its own, and so another problem. */
function randomOnMeshes({ outline, setting: { reference }, physics }: Parts, { command, meshes }: Use): Doubt[] {
  if (meshes.length < 2 && (!reference || command === "solve")) return [];
  const tokens = [
    ...outline.all("initial", "state", "forcing").flatMap((block) => block.tokens),
    ...[...physics.formulas.values()].flat(2),
  ];
  const span = withTheirLets(tokens, outline).find((token, k, all) =>
    wordOf(token) === "random" && isSymbol(all[k + 1], "(") && !outline.lets.has(token.text)
  );
  const cause =
    "random gives another pattern on each mesh, so rates and errors against a reference compare different problems";
  const remedy = "Use one mesh, or replace random with a sum of waves.";
  return span ? [{ kind: "inexact", span, cause, remedy }] : [];
}

function ofForcing(parts: Parts, { schemes, meshes }: Use): Doubt[] {
  const { outline, setting } = parts, span = outline.keys.get("forcing")?.key ?? outline.all("forcing")[0]?.keyword;
  const source = parts.equations.changingSource;
  if (!(span ?? source) || schemes.length === 0) return [];
  const configs = schemes.map(({ scheme }) => parts.config(scheme, meshes[0]));
  const longestStep = configs.reduce((a, b) => expectedStep(b) > expectedStep(a) ? b : a);
  const exact = setting.forcing && parts.exactOn(parts.gridFor(meshes[0]));
  return [
    ...source ? shortPulses(longestStep, "source", source) : [],
    ...span ? shortPulses(longestStep, "forcing", span) : [],
    ...span && exact ? misfitOfManufactured(longestStep, exact, span) : [],
  ];
}

/** Averages have no tie in the flow: a cell that a jump cuts takes its share of each side. */
function onMesh(parts: Parts, cells: number[], takesPoints: boolean): Doubt[] {
  const { outline, setting, initial, exactBlock, boundaries, physics } = parts, grid = parts.gridFor(cells);
  const ties = (pieces: Piecewise | undefined, time: number) => {
    const tokens = [pieces?.block, ...outline.all("state")].flatMap((block) => block?.tokens ?? []);
    return takesPoints && pieces && mayJump(withTheirLets(tokens, outline))
      ? tiesInFlow(setting.law, pieces, grid, time)
      : [];
  };
  return [
    ...ties(initial, 0),
    ...ties(exactBlock, setting.end),
    ...takesPoints && setting.exact && setting.end > 0
      ? tiesInSolution(setting.law, parts.exactOn(grid)!, outline.keys.get("exact")!.key, grid, setting.end)
      : [],
    ...tiesInBoundaries(boundaries, grid),
    ...idleRegions(initial, grid),
    ...physics.solid ? [...tiesInCondition(physics.solid, physics.compiler, grid), ...idleSolid(physics, grid)] : [],
  ];
}

/** A reference reflects what the run does, so it hides a shock's exit. A shock tube's is known all the same. */
function riemannSolutionOf(parts: Parts, grid: Grid): AnyFlow | undefined {
  const solution = parts.equations.solutions?.riemann?.(parts.surroundings(grid));
  return typeof solution !== "object" || solution.flaw() ? undefined : solution.flow;
}

function ofNamedSolution(parts: Parts, grid: Grid): Doubt[] {
  const { outline, setting: { exact } } = parts;
  const doubts = exact ? parts.solution(exact, grid).doubts() : [];
  return doubts.map((doubt) => ({ ...doubt, span: outline.keys.get("exact")!.key }));
}

/** On the problem's own meshes this is an error, found earlier. Tables bring meshes of their own. */
function flawsOnTables(parts: Parts, meshes: number[][]): Doubt[] {
  const { outline, setting: { exact } } = parts;
  return meshes.flatMap((cells): Doubt[] => {
    const flaw = exact && parts.solution(exact, parts.gridFor(cells)).flaw();
    if (!flaw) return [];
    return [{
      kind: "inexact",
      span: outline.keys.get("exact")!.key,
      cause: `on a table's ${cells.join(" × ")} cells, exact = ${exact} ${flaw}`,
      remedy: "State the initial state so that it holds on that mesh too.",
    }];
  }).slice(0, 1);
}

/** `table` is the grid of the points in a reference file. */
export function warningsOf(flows: Flows, use: Use, table?: Grid): FileWarning[] {
  const { command, schemes, meshes } = use;
  const parts = flows as Parts, { outline, setting, setting: { reference } } = parts;
  const usesReference = command !== "solve";
  const grid = parts.gridFor(meshes.at(-1)!);
  const exact = parts.exactOn(grid) ?? (reference && riemannSolutionOf(parts, grid));
  const takesPoints = schemes.length === 0 || setting.exact === "sedov" ||
    schemes.some(({ scheme }) => !holdsAverages(scheme));
  const onMeshes = [
    ...meshes.flatMap((cells) => onMesh(parts, cells, takesPoints)),
    ...usesReference && reference ? onMesh(parts, reference, true) : [],
  ];
  const doubts = [
    ...ofSchemes(outline.diagnostics.doubts, outline, schemes.map(({ name }) => name)),
    ...idleKeys(outline, setting, command),
    ...idleLets(outline),
    ...outline.guest ? idleLets(outline.guest, outline.schemeOverrides) : [],
    ...usesReference || table ? [...coarseReference(parts, use, table), ...unstableReference(parts)] : [],
    // One mesh is enough to make the point.
    ...onMeshes.filter((doubt) =>
      doubt === onMeshes.find(({ kind, span }) => kind === doubt.kind && span === doubt.span)
    ),
    ...ofNamedSolution(parts, grid),
    ...command === "score" ? flawsOnTables(parts, meshes) : [],
    ...ofForcing(parts, use),
    ...schemes.flatMap(({ name, scheme, places }) =>
      places
        ? [
          ...thresholdsInUnits(parts.config(scheme, meshes[0]), name, places),
        ]
        : []
    ),
    ...randomOnMeshes(parts, use),
    ...exact && parts.equations.sideDoubts?.(parts.surroundings(grid), exact) || [],
  ];
  return doubts.map(located);
}
