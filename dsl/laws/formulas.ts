/** Compiles the lines of a law onto one tape. */
import type { Motion } from "../../core/laws/written/program.ts";
import { turnOf } from "../../core/laws/vocabulary.ts";
import { byKey, single } from "../blocks/values.ts";
import { Mistake, needed, type Span, spanOf, textOf } from "../diagnostics.ts";
import { SLOT, type Term, visitTerms } from "../expressions/closures.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { entriesText, isList, isNumber, listOf, requireNumber, type Value } from "../expressions/lists.ts";
import { Tape } from "../expressions/tape.ts";
import { copied, jacobianOf } from "../expressions/tape_tools.ts";
import { parseExpression } from "../expressions/tree.ts";
import type { LawLines } from "../syntax/outline.ts";
import type { Assignment } from "../syntax/statements.ts";
import { wordOf } from "../syntax/tokens.ts";
import type { LawNames } from "./names.ts";

/** Inverting a larger matrix at every face would cost far more than the scheme. */
const MOST_INVERTED = 4;
const PLACE = ["x", "y", "t"];

/** A step, and the place of the entry that it comes from. */
export interface Placed {
  step: number;
  span: Span;
}

export function stepsOf(entries: Placed[]): number[] {
  return entries.map(({ step }) => step);
}

export class LawFormulas {
  readonly tape: Tape;
  /** The slots of the variables, and of the conserved quantities. */
  readonly slots: Record<"variables" | "conserved", number[]>;
  /** The first reads the variables alone, the second the conserved quantities alone, and all others both. */
  readonly conserved: Placed[];
  readonly recover: Placed[];
  readonly axes: Motion<Placed>[];
  readonly source?: Placed[];

  constructor(readonly compiler: Compiler, readonly lines: LawLines, readonly names: LawNames) {
    const { diagnostics } = compiler;
    this.tape = new Tape(lines.span);
    const [variables, conserved] = [0, 1].map(() => names.variables.map(() => compiler.newSlot()));
    this.slots = { variables, conserved };
    const changes = [diagnostics.attempt(() => this.#readConserved()), diagnostics.attempt(() => this.#readRecover())];
    this.#offer("conserved", "variables");
    for (const definition of lines.lets.values()) diagnostics.attempt(() => compiler.checkLet(definition));
    [this.conserved, this.recover] = changes.map(needed);
    const source = lines.keys.get("source");
    this.source = source && diagnostics.attempt(() => this.#readState(source, PLACE));
    const alongX = this.#readMotion("");
    this.axes = [alongX, this.#readMotion("_y", alongX)];
  }

  inputs(kind: keyof LawFormulas["slots"]): number[] {
    return this.slots[kind].map((slot) => this.tape.input(slot));
  }

  /** The same formulas, of the conserved quantities alone. */
  ofState(steps: number[]): number[] {
    return copied(
      this.tape,
      steps,
      this.tape,
      this.inputs("variables").map((input, k) => [input, this.recover[k].step]),
    );
  }

  /** Their derivatives by the conserved quantities. */
  jacobian(steps: number[]): number[][] {
    return jacobianOf(this.tape, this.ofState(steps), this.slots.conserved);
  }

  /** Makes these names known, and no others. Where two are spelt alike, the later one holds. */
  #offer(...kinds: (keyof LawFormulas["slots"])[]): void {
    const { parameterSlots, hints } = this.compiler;
    parameterSlots.clear();
    hints.clear();
    for (const kind of kinds) {
      this.names[kind].forEach((name, k) => parameterSlots.set(wordOf(name), this.slots[kind][k]));
    }
  }

  #write(value: Value, span: Span, key: Span, allowed: string[] = []): Placed {
    const term = requireNumber(value, span).term!, seen = new Set<Term>();
    visitTerms(term, (each) => seen.has(each), (each) => {
      seen.add(each);
      const name = each.kind === "input" && Object.keys(SLOT)[each.slot];
      if (!name || allowed.includes(name)) return;
      const rule = PLACE.includes(name) ? `; only a law's "source" can` : "";
      throw new Mistake(each.span ?? span, `"${textOf([key])}" cannot depend on ${name}${rule}`);
    });
    this.tape.span = span;
    return { step: copied(this.tape, [this.tape.write(term)])[0], span };
  }

  /** The lines of `conserved` or `recover`. Each sees the `given` quantities, and the lines above it. */
  #readChange(assignments: Assignment[], made: "variables" | "conserved", hint: string): Placed[] {
    const { compiler, tape, names } = this, given = made === "variables" ? "conserved" : "variables";
    const [words, inputs] = [names[made].map(wordOf), this.inputs(made)];
    const results: (Placed | undefined)[] = [], earlier = new Map<number, number>();
    this.#offer(given);
    for (const { text } of names[made]) compiler.hints.set(text, hint);
    for (const assignment of assignments) {
      const { key } = assignment, k = words.indexOf(wordOf(key));
      results[k] = compiler.diagnostics.attempt(() => {
        const tokens = single(assignment), { step, span } = this.#write(compiler.anyValue(tokens), spanOf(tokens), key);
        return { step: copied(tape, [step], tape, earlier)[0], span };
      });
      earlier.set(inputs[k], results[k]?.step ?? inputs[k]);
      if (!compiler.parameterSlots.has(words[k])) compiler.parameterSlots.set(words[k], this.slots[made][k]);
    }
    return words.map((_, k) => needed(results[k]));
  }

  #unchanged(from: "variables" | "conserved"): Placed[] {
    return this.inputs(from).map((step, k) => ({ step, span: this.names.variables[k] }));
  }

  #readConserved(): Placed[] {
    const block = this.lines.parts.get("conserved"), variables = this.names.variables.map(wordOf);
    if (!block) return this.#unchanged("variables");
    const results = this.#readChange(
      block.assignments,
      "conserved",
      `"conserved" sees the variables, and its lines above`,
    );
    this.names.conserved.forEach((name, k) => {
      const twin = variables.indexOf(wordOf(name));
      if (twin < 0 || results[k].step === this.inputs("variables")[twin]) return;
      throw new Mistake(
        name,
        `"${name.text}" is a variable already; a quantity that differs from it needs another name`,
      );
    });
    return results;
  }

  #readRecover(): Placed[] {
    const block = this.lines.parts.get("recover"), variables = this.names.variables.map(wordOf);
    if (!block) return this.#unchanged("conserved");
    const given = byKey(block.assignments, variables, this.compiler.diagnostics);
    const missing = variables.filter((name) => !given.has(name));
    if (given.size < block.assignments.length) throw new Mistake();
    if (missing.length > 0) throw new Mistake(block.keyword, `"recover" is missing ${missing.join(" and ")}`);
    return this.#readChange(
      block.assignments,
      "variables",
      `"recover" sees the conserved quantities, and its lines above`,
    );
  }

  /** A line's entries, whether it has brackets or not. */
  #entriesOf({ values }: Assignment, allowed: string[] = []): { value: Value; span: Span }[] {
    const banned = Object.keys(SLOT).filter((name) => !allowed.includes(name));
    const each = values.map((tokens) =>
      this.compiler.diagnostics.attempt(() => this.compiler.anyValue(tokens, banned))
    );
    const whole = values.length === 1 ? needed(each[0]) : listOf(each.map(needed));
    const [expression] = values.map(parseExpression);
    const spans = values.length > 1 || expression.kind !== "list"
      ? values.map(spanOf)
      : expression.operands.map(({ span }) => span);
    return (isList(whole) ? whole.entries : [whole]).map((value, k) => ({ value, span: spans[k] ?? spans[0] }));
  }

  /** Where a formula states a conserved quantity again, it reads the stored one. That spares work, and often memory. */
  #shortened({ step, span }: Placed): Placed {
    const inputs = this.inputs("conserved"),
      pairs = this.conserved.map((each, k): [number, number] => [each.step, inputs[k]]);
    return { step: copied(this.tape, [step], this.tape, pairs)[0], span };
  }

  #checkLength(found: number, span: Span, what: string): void {
    const { conserved } = this.names,
      wanted = `${entriesText(conserved.length)}, for ${conserved.map(wordOf).join(", ")}`;
    if (found !== conserved.length) throw new Mistake(span, `${what} needs ${wanted}, but has ${found}`);
  }

  #readList(line: Assignment, allowed?: string[]): Placed[] {
    return this.#entriesOf(line, allowed).map(({ value, span }) =>
      this.#shortened(this.#write(value, span, line.key, allowed))
    );
  }

  /** A list with an entry for each conserved quantity. */
  #readState(line: Assignment, allowed?: string[]): Placed[] {
    const entries = this.#readList(line, allowed);
    this.#checkLength(entries.length, spanOf(line.values.flat()), `"${line.key.text}"`);
    return entries;
  }

  #readMatrix(line: Assignment): Placed[][] {
    const count = this.names.variables.length, rows = this.#entriesOf(line);
    if (rows.length !== count || (count > 1 && rows.some(({ value }) => isNumber(value)))) {
      const found = rows.length === count ? "holds a number" : `has ${rows.length}`;
      throw new Mistake(
        spanOf(line.values.flat()),
        `"${line.key.text}" needs ${count} lists, one for each wave, but ${found}`,
      );
    }
    return rows.map(({ value, span }) => {
      const entries = isList(value) ? value.entries : [value];
      this.#checkLength(entries.length, span, "this wave");
      return entries.map((entry) => this.#shortened(this.#write(entry, span, line.key)));
    });
  }

  /** With each vector's components swapped, in what the entries read. */
  #swapped(entries: Placed[]): Placed[] {
    const turn = turnOf(this.names.vocabulary.variables, 2, 1);
    const pairs = [this.inputs("variables"), this.inputs("conserved")]
      .flatMap((inputs) => inputs.map((input, k): [number, number] => [input, inputs[turn[k]]]));
    return copied(this.tape, stepsOf(entries), this.tape, pairs).map((step, k) => ({ step, span: entries[k].span }));
  }

  /** Along y, a line that is absent follows from the one `alongX`. */
  #readMotion(suffix: string, alongX?: Motion<Placed>): Motion<Placed> {
    const { keys, span } = this.lines, count = this.names.variables.length;
    const turn = turnOf(this.names.vocabulary.variables, 2, 1);
    const turned = (entries: Placed[]) => this.#swapped(turn.map((k) => entries[k]));
    const [flux, speeds, waves, leftWaves] = ["flux", "speeds", "waves", "left_waves"].map((key) =>
      keys.get(key + suffix)
    );
    if (!flux && !alongX) throw new Mistake(span, `this law is missing "flux"`);
    if (!speeds && !alongX && count > 1) {
      throw new Mistake(span, `this law is missing "speeds"; give the slowest and the fastest, as in [u - c, u + c]`);
    }
    const read = <Made>(line: Assignment | undefined, make: (line: Assignment) => Made) =>
      line && { made: this.compiler.diagnostics.attempt(() => make(line)) };
    const own = {
      flux: read(flux, (line) => this.#readState(line)),
      speeds: read(speeds, (line) => this.#readList(line)),
      waves: read(waves, (line) => this.#readMatrix(line)),
      leftWaves: read(leftWaves, (line) => this.#readMatrix(line)),
    };
    const fluxes = own.flux ? needed(own.flux.made) : turned(alongX!.flux);
    const slope = count === 1 ? { step: this.jacobian(stepsOf(fluxes))[0][0], span: fluxes[0].span } : undefined;
    const motion: Motion<Placed> = {
      flux: fluxes,
      slope,
      speeds: own.speeds
        ? needed(own.speeds.made)
        : slope && (flux || !alongX)
        ? [slope]
        : this.#swapped(alongX!.speeds),
      waves: own.waves ? needed(own.waves.made) : alongX?.waves?.map(turned),
      leftWaves: own.leftWaves ? needed(own.leftWaves.made) : waves ? undefined : alongX?.leftWaves?.map(turned),
    };
    if (waves && alongX && !alongX.waves) throw new Mistake(waves.key, `"${waves.key.text}" needs "waves" too`);
    if (leftWaves && !motion.waves) throw new Mistake(leftWaves.key, `"${leftWaves.key.text}" needs "waves" too`);
    if (motion.waves && motion.speeds.length !== count) {
      const found = `${count} speeds, one for each wave and in their order, but there are ${motion.speeds.length}`;
      throw new Mistake(spanOf((speeds ?? waves)!.values.flat()), `a law with "waves" needs ${found}`);
    }
    if (waves && !motion.leftWaves && count > MOST_INVERTED) {
      throw new Mistake(waves.key, `past ${MOST_INVERTED} variables, this needs its inverse as "left_waves${suffix}"`);
    }
    return motion;
  }
}
