/** The `boundary` block. */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import { type Side, SIDES } from "../../core/config.ts";
import type { AnyConfig, AnyFlow, AnyRule, Law } from "../../core/laws/law.ts";
import { centreNearest, centreX, centreY, describePlace, type Grid } from "../../core/mesh/grid.ts";
import { lineOf, Mistake, needed } from "../diagnostics.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { closest, unknown } from "../suggest.ts";
import type { Block, Clause } from "../syntax/statements.ts";
import { type Token, wordOf } from "../syntax/tokens.ts";
import {
  checkState,
  type Condition,
  holds,
  moveTo,
  type NamedStates,
  readCondition,
  readState,
  rejectAssignments,
  type StateFormula,
} from "./states.ts";

export const BOUNDARY_KINDS = ["free", "wall", "periodic", "exact"] as const;

interface Rule {
  clause: Clause;
  condition?: Condition;
  kind: (typeof BOUNDARY_KINDS)[number] | StateFormula;
}

/** Present in radial geometry. */
interface Radial {
  /** The left side is then no boundary, and mirrors the gas. */
  startsAtOrigin: boolean;
}

export class Boundaries {
  /** The lines that have applied to a ghost cell in some check. */
  readonly #used = new Set<Rule>();
  readonly #rules = new Map<Side, Rule[]>();

  constructor(readonly compiler: Compiler, block: Block, named: NamedStates, hasExact: boolean, radial?: Radial) {
    const { diagnostics } = compiler;
    const sides = SIDES.slice(0, compiler.dimensions).flat();
    const clausesOf = new Map(sides.map((side) => [side, [] as Clause[]]));
    const rules = new Map<Clause, Rule | undefined>();
    let sound = !block.damaged;
    const misspelt: (string | undefined)[] = [];

    for (const clause of block.clauses) {
      rules.set(clause, diagnostics.attempt(() => this.#readRule(clause, block, named, hasExact)));
      for (const token of clause.sides) {
        const covered = diagnostics.attempt(() => sidesOpenTo(token, clausesOf));
        if (!covered) misspelt.push(closest(wordOf(token), sides));
        for (const side of covered ?? []) clausesOf.get(side)!.push(clause);
      }
    }
    for (const flaw of radial ? block.clauses.flatMap((clause) => radialFlaw(clause, radial) ?? []) : []) {
      diagnostics.error(flaw.span!, flaw.message);
      sound = false;
    }
    const isOrigin = (side: Side) => side === "left" && radial?.startsAtOrigin;
    const missing = sides.filter((side) => clausesOf.get(side)!.length === 0 && !isOrigin(side));
    const unexplained = missing.filter((side) => !misspelt.includes(side));
    if (sound && unexplained.length > 0) {
      diagnostics.error(
        block.keyword,
        `missing boundary for ${unexplained.join(" and ")}; add a line such as "${unexplained[0]}: free"`,
      );
    }
    for (const pair of radial ? [] : SIDES.slice(0, compiler.dimensions)) {
      const flaw = periodicFlaw(pair, clausesOf);
      if (flaw) diagnostics.error(flaw.span!, flaw.message);
      sound &&= !flaw;
    }
    if (!sound || missing.length > 0) throw new Mistake();
    for (const [side, clauses] of clausesOf) this.#rules.set(side, clauses.map((clause) => needed(rules.get(clause))));
    if (isOrigin("left")) this.#rules.set("left", [{ clause: block.clauses[0], kind: "wall" }]);
  }

  #readRule(clause: Clause, block: Block, named: NamedStates, hasExact: boolean): Rule {
    const line = this.compiler.diagnostics.attempt(() => ({
      condition: readCondition(this.compiler, clause.condition),
    }));
    const standard = BOUNDARY_KINDS.find((kind) => kind === wordOf(clause.word));
    if (standard) rejectAssignments(clause, block);
    if (standard === "exact" && !hasExact) {
      throw new Mistake(clause.word, `an "exact" boundary needs an exact solution; add one`);
    }
    const offered = BOUNDARY_KINDS.filter((each) => hasExact || each !== "exact");
    const kind = standard ?? readState(this.compiler, clause, block, named, offered);
    return { clause, kind, ...needed(line) };
  }

  conditionsOf(side: Side): Condition[] {
    return this.#rules.get(side)!.flatMap(({ condition }) => condition ?? []);
  }

  /** For each axis, the word "wall" of a side across it, if there is one. */
  wallsByAxis(): (Token | undefined)[] {
    return SIDES.slice(0, this.compiler.dimensions).map((sides) =>
      sides.flatMap((side) => this.#rules.get(side)!).find(({ kind }) => kind === "wall")?.clause.word
    );
  }

  /** The word "free", if that is the rule in force at a ghost cell. */
  freeAt(side: Side, grid: Grid, x: number, y: number, t: number): Token | undefined {
    const slots = moveTo(this.compiler.slots(grid), x, y, t);
    const rule = this.#rules.get(side)!.find(({ condition }) => (condition?.run(slots) ?? 1) === 1);
    return rule?.kind === "free" ? rule.clause.word : undefined;
  }

  on(grid: Grid, exact: AnyFlow | undefined): AnyConfig["boundary"] {
    const slots = this.compiler.slots(grid);
    const convert = ({ condition, kind }: Rule): AnyRule => ({
      kind: kind === "exact" ? exact! : typeof kind === "string" ? kind : (x, y, t) => kind.at(moveTo(slots, x, y, t)),
      where: condition && ((x, y, t) => condition.run(moveTo(slots, x, y, t)) === 1),
      steady: !condition?.uses.has("t") && (typeof kind === "string" ? kind !== "exact" : kind.steady),
    });
    return Object.fromEntries([...this.#rules].map(([side, rules]) => [side, rules.map(convert)]));
  }

  warnOfIdleLines(): void {
    const rules = [...this.#rules.values()].filter((side) => !side.some(({ condition }) => condition?.uses.has("t")));
    for (const { condition } of new Set(rules.flat()).difference(this.#used)) {
      if (!condition) continue;
      this.compiler.diagnostics.warn({
        kind: "no-effect",
        span: condition.span,
        cause: "this line applies nowhere",
        remedy: "Its condition is tested at the centres of the ghost cells, which lie just outside the domain. " +
          "Write it for those points, and not for the side itself.",
      });
    }
  }

  /** Refuses ghost cells that no line covers, or whose state is not valid, at t = 0. Those behind a solid need none. */
  check(grid: Grid, layers: number, law: Law, exact: AnyFlow | undefined, solid: AnyConfig["solid"]): void {
    const slots = this.compiler.slots(grid);
    const faulty = new Set<Side>();
    forEachSideGhost(grid, layers, (side, _axis, i, j) => {
      if (faulty.has(side)) return;
      const x = centreX(grid, i), y = centreY(grid, j);
      const fine = this.compiler.diagnostics.attempt(() => {
        const rules = this.#rules.get(side)!;
        const rule = rules.find(({ condition }) => holds(condition, moveTo(slots, x, y, 0), grid));
        if (rule) this.#used.add(rule);
        if (solid?.(...centreNearest(grid, i, j))) return true;
        if (!rule) {
          throw new Mistake(
            rules[0].clause.head,
            `no line covers the ${side} boundary at ${describePlace(grid, x, y)}; add one without "where"`,
          );
        }
        if (typeof rule.kind !== "string") checkState(rule.kind, slots, grid, law);
        const flaw = rule.kind === "exact" && law.flawOf(needed(exact)(x, y, 0));
        if (flaw) {
          throw new Mistake(rule.clause.word, `in the exact solution, ${flaw.message} at ${describePlace(grid, x, y)}`);
        }
        return true;
      });
      if (!fine) faulty.add(side);
    });
  }
}

/** The sides that a word names and that earlier lines leave some of. `all` thus serves as "all the others". */
function sidesOpenTo(token: Token, clausesOf: Map<Side, Clause[]>): Side[] {
  const word = wordOf(token);
  const sides = [...clausesOf.keys()].filter((side) => word === "all" || side === word);
  if (sides.length === 0) {
    if (SIDES[1].some((side) => side === word)) {
      throw new Mistake(token, `"${word}" needs a 2-D domain, and this one has a single interval`);
    }
    throw new Mistake(token, unknown("side", token.text, [...clausesOf.keys(), "all"]));
  }
  const cover = (side: Side) => clausesOf.get(side)!.find(({ condition }) => !condition);
  const open = sides.filter((side) => !cover(side));
  if (open.length > 0) return open;
  throw new Mistake(
    token,
    `"${word}" is repeated and never reached: line ` +
      `${lineOf(cover(sides[0])!.head)} covers it already, and the first match wins`,
  );
}

function radialFlaw({ head, sides, word, condition }: Clause, { startsAtOrigin }: Radial): Mistake | undefined {
  if (wordOf(word) === "periodic") return new Mistake(word, "a radius cannot be periodic");
  const isPlainWall = wordOf(word) === "wall" && !condition;
  if (!startsAtOrigin || isPlainWall || !sides.some((side) => wordOf(side) === "left")) return undefined;
  return new Mistake(
    word ?? head,
    `the left side is the origin, where the gas meets itself; write "left: wall", or leave it out`,
  );
}

function periodicFlaw(pair: [Side, Side], clausesOf: Map<Side, Clause[]>): Mistake | undefined {
  const periodic = pair.map((side) => clausesOf.get(side)!.find(({ word }) => wordOf(word) === "periodic"));
  for (const [k, clause] of periodic.entries()) {
    if (!clause) continue;
    if (clause.condition || clausesOf.get(pair[k])!.length > 1) {
      return new Mistake(clause.word, `"periodic" must cover the whole ${pair[k]} side`);
    }
    if (!periodic[1 - k]) {
      return new Mistake(clause.word, `${pair[k]} is periodic, so ${pair[1 - k]} must be periodic too`);
    }
  }
}
