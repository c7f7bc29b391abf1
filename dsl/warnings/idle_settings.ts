/** Keys, definitions and lines that have no effect. Those of a scheme are found where it is read. */
import { describeMesh, forEachCell, type Grid } from "../../core/mesh/grid.ts";
import type { Physics } from "../blocks/physics.ts";
import { referenceFileOf, type Setting } from "../blocks/setting.ts";
import { moveTo, type Piecewise } from "../blocks/states.ts";
import type { Doubt, Span } from "../diagnostics.ts";
import { BLOCKS, PROBLEM_KEYS, SCHEME_WORDS } from "../keys.ts";
import { isFromCommandLine, type Outline } from "../syntax/outline.ts";
import { bodyOf } from "../syntax/statements.ts";
import { isSymbol, wordOf } from "../syntax/tokens.ts";

const PICTURE_KEYS = ["show", "range", "contours"];

/** The top-level keys that a command does not read. */
const UNREAD: Record<string, string[]> = {
  solve: ["meshes", "reference", "reference_cfl", "rank"],
  verify: ["rank"],
  score: ["rank"],
  sweep: ["meshes", "zoom", ...PICTURE_KEYS],
};

function idle(span: Span, cause: string, remedy: string): Doubt {
  return { kind: "no-effect", span, cause, remedy };
}

export function* idleKeys(
  outline: Outline,
  { domain, zoom, reference, snapshots, show }: Setting,
  command: string,
): Generator<Doubt> {
  const { keys } = outline;
  const given = (name: string) => keys.get(name)?.key;
  const isSet = (name: string) => keys.has(name) && isFromCommandLine(given(name)!);
  for (const name of UNREAD[command]?.filter(isSet) ?? []) {
    if (name === "reference" && referenceFileOf(outline)) continue;
    const readers = name === "rank" ? "compare or sweep" : "verify";
    yield idle(given(name)!, `${name} has no effect on ${command}`, `Leave it out, or use ${readers}.`);
  }
  if (["verify", "compare"].includes(command) && isSet("cells") && keys.has("meshes") && !isSet("meshes")) {
    yield idle(
      given("cells")!,
      `cells has no effect on the size of the runs, since ${command} takes that from "meshes"`,
      `Set "meshes" instead.`,
    );
  }
  if (keys.has("reference_cfl") && !reference) {
    yield idle(
      given("reference_cfl")!,
      `reference_cfl has no effect without a reference run`,
      "Remove it, or ask for such a run with reference = CELLS.",
    );
  }
  if (keys.has("snapshots") && snapshots.length === 0 && !outline.overridden.has("end")) {
    yield idle(
      given("snapshots")!,
      "snapshots has no effect: the first would come after the end",
      "Shorten the time between them.",
    );
  }
  for (const name of domain.length === 1 ? PICTURE_KEYS.filter(given) : []) {
    yield idle(given(name)!, `${name} has no effect in 1-D`, "Remove it.");
  }
  const hasTruth = keys.has("exact") || keys.has("reference") || outline.all("exact").length > 0;
  if (domain.length === 2 && show?.includes("error") && !hasTruth) {
    yield idle(
      given("show")!,
      `show = error has no effect without a truth to measure the error against`,
      `Add "exact" or "reference".`,
    );
  }
  if (zoom && domain.length === 2) yield idle(given("zoom")!, "zoom has no effect in 2-D", "Remove it.");
  else if (zoom && (zoom[1] <= domain[0][0] || zoom[0] >= domain[0][1])) {
    yield idle(given("zoom")!, "zoom has no effect outside the domain", "Choose an interval inside it.");
  }
}

/**
 * A definition that nothing uses is harmless, unless the user counts on it: by overriding it, by taking it for a key, or by
 * writing it in a file that has no other purpose than its scheme.
 */
export function* idleLets(outline: Outline, overrides = outline.schemeOverrides): Generator<Doubt> {
  const blocks = outline.all(...Object.keys(BLOCKS));
  const used = outline.letsUsedBy([
    ...[...outline.keys.values(), ...blocks.flatMap(({ assignments }) => assignments)].flatMap(({ values }) => values),
    ...[...overrides.values(), ...outline.law?.lets.values() ?? []].flatMap(({ values }) => values),
    ...blocks.filter(({ assignments, lets, parts }) => assignments.length === 0 || lets.length + parts.length > 0).map((
      { tokens },
    ) => tokens),
  ].flat());
  for (const [name, definition] of outline.lets) {
    if (used.has(name)) continue;
    const { key, parameters } = definition;
    const [cause, word] = [`${name} has no effect: nothing uses this "let"`, wordOf(key)];
    if (SCHEME_WORDS.includes(word)) yield idle(key, cause, `To set the key, write scheme { ${word} = … }.`);
    else if (Object.hasOwn(PROBLEM_KEYS, word) && word !== "gamma") {
      yield idle(key, cause, `To set the key, leave out "let".`);
    } else if (isFromCommandLine(key)) yield idle(key, cause, "Use it in the file, or leave the override out.");
    else if (outline.isSchemeFile) {
      const has = (symbol: string) => bodyOf(definition).some((token) => isSymbol(token, symbol));
      const uses = !parameters ? has("[") && ["integrator"] : has(".") ? ["flux"] : ["reconstruction", "indicator"];
      const remedy = uses
        ? `To use it, write ${uses.map((each) => `${each} = ${name}`).join(" or ")} in the scheme.`
        : "Use it or remove it. It cannot change a library scheme, which keeps its own constants. For that, edit a copy " +
          `of the file that the "list" command prints.`;
      yield idle(key, cause, remedy);
    }
  }
}

/** A region that is smaller than a cell, or hidden by an earlier line, silently leaves the problem. */
export function idleRegions({ conditions, compiler }: Piecewise, grid: Grid): Doubt[] {
  const [unused, slots] = [new Set(conditions), compiler.slots(grid)];
  forEachCell(grid, (_, x, y) => {
    if (unused.size > 0) unused.delete(conditions.find(({ run }) => run(moveTo(slots, x, y, 0)) === 1)!);
  });
  return [...unused].map(({ span }) =>
    idle(
      span,
      `this line has no effect on ${
        describeMesh(grid)
      } cells: its region holds no cell's centre that an earlier line has not taken`,
      "Widen the region, refine the mesh, or move the line up.",
    )
  );
}

export function idleSolid(physics: Physics, grid: Grid): Doubt[] {
  const isSolid = physics.solidOn(grid)!;
  let found = false;
  forEachCell(grid, (_, x, y) => found ||= isSolid(x, y));
  const cause = `solid has no effect on ${describeMesh(grid)} cells: no cell's centre lies inside it`;
  return found ? [] : [idle(physics.solid!.span, cause, "Widen the solid, or refine the mesh.")];
}
