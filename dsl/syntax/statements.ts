/** Tokens to statements. Expressions stay lists of tokens here. */
import { type Diagnostics, Mistake, type Source } from "../diagnostics.ts";
import type { BlockKind } from "../key_types.ts";
import { BLOCKS } from "../keys.ts";
import { closest, unknown } from "../suggest.ts";
import { depthChange, isSymbol, type Token, tokenize, wordOf } from "./tokens.ts";

/** `KEY = VALUE, …`, or a `let`. A value that could not be read is empty. */
export interface Assignment {
  key: Token;
  values: Token[][];
}

export interface Let extends Assignment {
  parameters?: Token[];
  /** The lines before the last, where it has braces. */
  locals?: Assignment[];
}

/** All of a definition after its parameters. */
export function bodyOf({ locals = [], values: [value] }: Let): Token[] {
  const symbol = (text: string, near: Token): Token => ({ ...near, kind: "symbol", text });
  return [...locals.flatMap(({ key, values }) => [key, symbol("=", key), ...values[0], symbol(";", key)]), ...value];
}

/** One line of `initial`, `exact`, `state` or `boundary`, with the assignments that follow it. */
export interface Clause {
  head: Token;
  sides: Token[];
  condition?: Token[];
  /** A kind of boundary, or a named state. */
  word?: Token;
  assignments: Assignment[];
}

export interface Block {
  keyword: Token;
  names: Token[];
  assignments: Assignment[];
  clauses: Clause[];
  conditions: Token[][];
  /** A law's own definitions, and the blocks within it. */
  lets: Let[];
  parts: Block[];
  /** All that stands between the braces. */
  tokens: Token[];
  /** Part of it could not be read, so what seems missing may not be. */
  damaged: boolean;
}

export interface Syntax {
  assignments: Assignment[];
  lets: Let[];
  blocks: Block[];
  /** Keys and blocks that were begun but could not be read, or were probably misspelt. */
  attempted: Set<string>;
}

const BLOCK_WORDS = Object.keys(BLOCKS);
const OPERATORS = ["+", "-", "*", "/", "^", "<", ">", "<=", ">=", "==", "!=", "and", "or", "?"];

export const DECIMAL_COMMA = "a comma separates values; the decimal mark is a point, and thousands have no separator";

/** A value that starts with a sign reads as the end of the line before it. It is taken back if only one line can be meant. */
function takeSignedLine(local: Assignment): Token[] | undefined {
  const [tokens] = local.values;
  let depth = 0;
  const starts = tokens.flatMap((token, k) => {
    depth += depthChange(token);
    const isNewLine = k > 0 && token.source.text.slice(tokens[k - 1].end, token.start).includes("\n");
    return depth === 0 && isNewLine && isSymbol(token, "+", "-") && !isSymbol(tokens[k - 1], ...OPERATORS, ":")
      ? [k]
      : [];
  });
  return starts.length === 1 ? tokens.splice(starts[0]) : undefined;
}

class Parser {
  readonly syntax: Syntax = { assignments: [], lets: [], blocks: [], attempted: new Set() };
  #position = 0;
  /** Among conditions, a line that starts with a sign is one of its own. */
  #signsContinue = true;

  constructor(readonly tokens: Token[], readonly diagnostics: Diagnostics) {}

  file(): Syntax {
    while (this.#skipSeparators().kind !== "end") {
      const first = this.#peek();
      if (!this.#recovering(() => this.#statement(), false)) this.syntax.attempted.add(wordOf(first));
    }
    return this.syntax;
  }

  #peek(ahead = 0): Token {
    return this.tokens[Math.min(this.#position + ahead, this.tokens.length - 1)];
  }

  #take(): Token {
    const token = this.#peek();
    if (token.kind !== "end") this.#position++;
    return token;
  }

  #accept(symbol: string): boolean {
    return isSymbol(this.#peek(), symbol) && Boolean(this.#take());
  }

  /** How far ahead the next token is that is no line break. */
  #pastNewlines(ahead = 0): number {
    while (this.#peek(ahead).kind === "newline") ahead++;
    return ahead;
  }

  #skipSeparators(): Token {
    while (this.#peek().kind === "newline" || isSymbol(this.#peek(), ",", ";")) this.#take();
    return this.#peek();
  }

  #expected(what: string): Mistake {
    const token = this.#peek();
    if (token.kind === "invalid") return new Mistake(token, token.text);
    if (token.kind === "number" && isSymbol(this.#peek(-1), ",")) return new Mistake(this.#peek(-1), DECIMAL_COMMA);
    const found = { newline: "the end of the line", end: "the end of the file" }[token.kind as string];
    return new Mistake(token, `expected ${what}, but found ${found ?? `"${token.text.slice(0, 80)}"`}`);
  }

  #name(what: string): Token {
    if (this.#peek().kind !== "name") throw this.#expected(what);
    return this.#take();
  }

  /** After a mistake, drops the rest of the line and any block that it opens. */
  #recovering(parse: () => void, inBlock: boolean): boolean {
    if (this.diagnostics.attempt(() => (parse(), true))) return true;
    for (let depth = 0; this.#peek().kind !== "end"; this.#take()) {
      if (depth <= 0 && (this.#peek().kind === "newline" || (inBlock && isSymbol(this.#peek(), "}")))) break;
      depth += Number(isSymbol(this.#peek(), "{")) - Number(isSymbol(this.#peek(), "}"));
    }
    return false;
  }

  #startsBlock(ahead: number): boolean {
    if (this.#peek(ahead).kind !== "name") return false;
    let next = ahead + 1;
    // Before a comma, the word is the name of a `let`.
    const hasNames = BLOCK_WORDS.includes(wordOf(this.#peek(ahead))) && !isSymbol(this.#peek(next), ",");
    while (hasNames && next < ahead + 200 && (this.#peek(next).kind === "name" || isSymbol(this.#peek(next), ","))) {
      next++;
    }
    return isSymbol(this.#peek(this.#pastNewlines(next)), "{");
  }

  #startsLet(ahead: number): boolean {
    return wordOf(this.#peek(ahead)) === "let" && this.#peek(ahead + 1).kind === "name";
  }

  #startsAssignment(ahead: number): boolean {
    return this.#peek(ahead).kind === "name" && isSymbol(this.#peek(ahead + 1), "=");
  }

  /** Whether a token cannot be the continuation of a value. */
  #startsStatement(ahead: number): boolean {
    const token = this.#peek(ahead);
    return token.kind === "end" || isSymbol(token, "}", ";", ",") || ["where", "otherwise"].includes(wordOf(token)) ||
      this.#startsAssignment(ahead) || this.#startsLet(ahead) || this.#startsBlock(ahead);
  }

  #statement(): void {
    if (this.#startsLet(0)) return this.#let(this.syntax.lets);
    const word = wordOf(this.#peek());
    if (this.#startsBlock(0) || (BLOCK_WORDS.includes(word) && !this.#startsAssignment(0))) return this.#block();
    this.#assignment(this.syntax.assignments, true);
  }

  #let(into: Let[]): void {
    this.#take();
    const definition: Let = { key: this.#take(), values: [[]] };
    into.push(definition);
    if (this.#accept("(")) {
      definition.parameters = [];
      while (!this.#accept(")")) {
        definition.parameters.push(this.#name("a parameter's name"));
        if (!this.#accept(",") && !isSymbol(this.#peek(), ")")) throw this.#expected(`"," or ")"`);
      }
    }
    const hasSign = this.#accept("=");
    if (isSymbol(this.#peek(this.#pastNewlines()), "{")) return this.#localLines(definition);
    if (!hasSign) throw this.#expected(`"="`);
    definition.values = [this.#expression()];
  }

  /** After a mistake the value stays empty, so that the uses of the definition bring no more errors. */
  #localLines(definition: Let): void {
    this.#position += this.#pastNewlines();
    const opening = this.#take();
    const locals: Assignment[] = [];
    let value: Token[] | undefined, sound = true;
    const line = () => {
      if (this.#startsLet(0)) throw new Mistake(this.#peek(), `a local line needs no "let"`);
      if (wordOf(this.#peek()) === "return" && !this.#startsAssignment(0)) {
        throw new Mistake(this.#peek(), `the last line is the value, without "return"`);
      }
      if (value) throw new Mistake(value[0], `only the last line is a value; the others are NAME = …`);
      if (this.#startsAssignment(0)) this.#assignment(locals, false);
      else value = this.#expression();
    };
    while (!isSymbol(this.#skipSeparators(), "}")) {
      if (this.#isPastBlock() || (value && this.#startsLet(0))) throw new Mistake(opening, `this "{" is never closed`);
      sound = this.#recovering(line, true) && sound;
    }
    const closing = this.#take();
    if (!sound) return;
    value ??= locals.length > 0 ? takeSignedLine(locals.at(-1)!) : undefined;
    if (!value) {
      throw new Mistake(
        closing,
        `"${definition.key.text}" needs its value as a last line; if that starts with a sign, put it in parentheses`,
      );
    }
    Object.assign(definition, { locals, values: [value] });
  }

  #isPastBlock(): boolean {
    return this.#peek().kind === "end" || (BLOCK_WORDS.includes(wordOf(this.#peek())) && this.#startsBlock(0));
  }

  #assignment(into: Assignment[], isList: boolean): void {
    const key = this.#name("a key");
    if (!this.#accept("=")) throw this.#expected(`"=" after "${key.text.slice(0, 80)}"`);
    const assignment: Assignment = { key, values: [[]] };
    into.push(assignment);
    const values = [this.#expression()];
    while (isList && isSymbol(this.#peek(), ",") && !this.#startsStatement(this.#pastNewlines(1))) {
      this.#position += this.#pastNewlines(1);
      values.push(this.#expression());
    }
    assignment.values = values;
  }

  /** Runs to a separator outside brackets. A line break inside brackets or beside an operator does not end it. */
  #expression(): Token[] {
    const tokens: Token[] = [];
    for (let depth = 0, questions = 0;;) {
      const token = this.#peek();
      if (token.kind === "newline") {
        const ahead = this.#pastNewlines();
        const goesOn = depth > 0 || questions > 0 || tokens.length === 0 ||
          isSymbol(tokens.at(-1), ...OPERATORS, ":") ||
          isSymbol(this.#peek(ahead), ...OPERATORS.filter((symbol) => this.#signsContinue || !"+-".includes(symbol)));
        if (!goesOn || this.#startsStatement(ahead)) break;
        this.#position += ahead;
        continue;
      }
      if (token.kind === "invalid") throw new Mistake(token, token.text);
      if (isSymbol(token, "=")) {
        throw new Mistake(token, `unexpected "=": separate assignments with a comma, and compare with "=="`);
      }
      if (token.kind === "end" || isSymbol(token, "{", "}", ";")) break;
      if (depth <= 0 && (isSymbol(token, ",") || ["where", "otherwise"].includes(wordOf(token)))) break;
      if (isSymbol(token, ":") && questions-- === 0) break;
      if (isSymbol(token, "?")) questions++;
      depth += depthChange(token);
      tokens.push(this.#take());
    }
    if (tokens.length === 0) throw this.#expected("a value");
    return tokens;
  }

  #block(): void {
    const keyword = this.#take();
    const word = wordOf(keyword);
    if (!BLOCK_WORDS.includes(word)) {
      this.syntax.attempted.add(closest(word, BLOCK_WORDS) ?? word);
      this.#position += this.#pastNewlines();
      throw new Mistake(keyword, unknown("block", keyword.text, BLOCK_WORDS));
    }
    const names: Token[] = [], { holds } = BLOCKS[word];
    while (this.#peek().kind === "name") {
      names.push(holds === "law" ? this.#hyphenatedName() : this.#take());
      this.#accept(",");
    }
    this.#braces(keyword, names, holds, this.syntax.blocks);
  }

  #hyphenatedName(): Token {
    const name = { ...this.#take() };
    while (isSymbol(this.#peek(), "-") && ["name", "number"].includes(this.#peek(1).kind)) {
      name.text += this.#take().text + this.#peek().text;
      name.end = this.#take().end;
    }
    return name;
  }

  #braces(keyword: Token, names: Token[], holds: BlockKind["holds"], into: Block[]): void {
    if (!isSymbol(this.#peek(this.#pastNewlines()), "{")) throw this.#expected(`"{" after "${wordOf(keyword)}"`);
    this.#position += this.#pastNewlines();
    const opening = this.#take();
    const first = this.#position;
    const lines = { assignments: [], clauses: [], conditions: [], lets: [], parts: [], tokens: [] };
    const block: Block = { keyword, names, ...lines, damaged: false };
    into.push(block);
    this.#signsContinue = holds !== "conditions";
    while (!isSymbol(this.#skipSeparators(), "}")) {
      if (this.#isPastBlock()) {
        this.diagnostics.error(opening, `this "{" is never closed`);
        break;
      }
      if (!this.#recovering(() => this.#blockLine(holds, block), true)) block.damaged = true;
    }
    this.#signsContinue = true;
    block.tokens = this.tokens.slice(first, this.#position);
    this.#accept("}");
  }

  #lawLine(block: Block): void {
    if (this.#startsLet(0)) this.#let(block.lets);
    else if (this.#startsBlock(0)) this.#braces(this.#take(), [], "assignments", block.parts);
    else this.#assignment(block.assignments, true);
  }

  #blockLine(holds: BlockKind["holds"], block: Block): void {
    if (holds === "law") return this.#lawLine(block);
    if (this.#startsLet(0)) throw new Mistake(this.#peek(), `"let" belongs outside the braces`);
    const word = wordOf(block.keyword);
    if (holds === "conditions") block.conditions.push(this.#expression());
    else if (holds) this.#assignment(block.assignments, holds === "lists");
    else if (!this.#startsAssignment(0)) this.#clause(block.clauses, word === "boundary");
    else {
      if (block.clauses.length === 0) {
        if (word === "boundary") {
          throw new Mistake(this.#peek(), `a boundary line starts with its sides, as in "left: wall"`);
        }
        block.clauses.push({ head: this.#peek(), sides: [], assignments: [] });
      }
      this.#assignment(block.clauses.at(-1)!.assignments, false);
    }
  }

  #clause(into: Clause[], hasSides: boolean): void {
    const head = this.#peek();
    const clause: Clause = { head, sides: [], assignments: [] };
    if (head.kind !== "name") throw this.#expected(hasSides ? "a side" : "an assignment");
    into.push(clause);
    while (hasSides && (clause.sides.length === 0 || this.#accept(","))) clause.sides.push(this.#name("a side"));
    const word = wordOf(this.#peek());
    if (word === "where") {
      this.#take();
      clause.condition = [];
      clause.condition = this.#expression();
    } else if (word === "otherwise") this.#take();
    else if (!hasSides) {
      clause.word = this.#take();
      if (this.#peek().kind === "newline" || this.#startsStatement(0)) return;
      if (closest(word, ["where", "otherwise"])) {
        throw new Mistake(head, unknown("word", head.text, ["where", "otherwise"]));
      }
      throw this.#expected(`"=" after "${head.text.slice(0, 80)}"`);
    }
    if (!this.#accept(":")) throw this.#expected(`":"`);
    this.#position += this.#pastNewlines();
    if (!this.#startsAssignment(0)) clause.word = this.#name(hasSides ? "a kind of boundary or a state" : "a state");
  }
}

export function parseSyntax(source: Source, diagnostics: Diagnostics): Syntax {
  return new Parser(tokenize(source), diagnostics).file();
}
