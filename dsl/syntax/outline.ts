/** Sorts a file's statements by what they define, and applies the overrides of a suite and of `--set`. */
import { BOUNDARY_KINDS } from "../blocks/boundaries.ts";
import { byKey, repeated, single } from "../blocks/values.ts";
import { type Diagnostics, Mistake, type Source, type Span } from "../diagnostics.ts";
import { BLOCKS, FIRST_KEYS, PROBLEM_KEYS, SCHEME_WORDS } from "../keys.ts";
import { closest, unknown } from "../suggest.ts";
import { type Suite, SUITES } from "../suites.ts";
import { define } from "./definitions.ts";
import { type Assignment, type Block, bodyOf, type Let, parseSyntax } from "./statements.ts";
import { type Token, wordOf } from "./tokens.ts";

const TOP_LEVEL = Object.keys(PROBLEM_KEYS);
const TEXT_KEYS = Object.entries(PROBLEM_KEYS).filter(([, { type }]) => type === "text").map(([name]) => name);

/** No exponent, as in 2.e3. */
const FILE_ENDING = /\.(?![ed]\d+$)[a-z]\w*$/i;

const COMMAND_LINE = "--set";

/** One of another suite is checked, but does not apply. */
type Override = Assignment & { applies: boolean };

export function isFromCommandLine({ source }: Token): boolean {
  return source.name === COMMAND_LINE;
}

/** The lines of a law, as `like` and its file leave them. */
export interface LawLines {
  name: string;
  /** Where the problem states or names it. */
  span: Span;
  /** By their keys. `conserved` and `recover` are blocks. */
  keys: Map<string, Assignment>;
  parts: Map<string, Block>;
  lets: Map<string, Let>;
  /** The texts that it draws on, beside the problem's. */
  sources: Source[];
}

/** What else an outline's overrides reach. */
export interface Reach {
  /** The file that brings the scheme. */
  guest?: Outline;
  /** Finds the law that the outline states or names, if any. */
  gatherLaw?: (outline: Outline) => LawLines | undefined;
}

export class Outline {
  readonly keys: Map<string, Assignment>;
  readonly lets = new Map<string, Let>();
  readonly schemeOverrides = new Map<string, Assignment>();
  /** Top-level keys that were overridden. */
  readonly overridden = new Set<string>();
  readonly guest?: Outline;
  readonly law?: LawLines;
  readonly #blocks: Block[];
  readonly #attempted: Set<string>;

  constructor(
    readonly source: Source,
    readonly diagnostics: Diagnostics,
    suite: Suite,
    set: string[],
    { guest, gatherLaw }: Reach = {},
  ) {
    this.guest = guest;
    const { assignments, lets, blocks, attempted } = parseSyntax(source, diagnostics);
    this.#attempted = attempted;
    const misplaced = assignments.filter(({ key }) => SCHEME_WORDS.includes(wordOf(key)));
    for (const { key } of misplaced) {
      diagnostics.error(key, `unknown key "${key.text}" here; it belongs in a "scheme { }" block`);
    }
    this.keys = byKey(assignments, TOP_LEVEL, diagnostics);
    for (const { key } of assignments) attempted.add(closest(wordOf(key), TOP_LEVEL) ?? "");
    for (const definition of lets) diagnostics.attempt(() => define(this.lets, definition, diagnostics));
    this.#blocks = blocks.filter((block) =>
      diagnostics.attempt(() => checkNames(block)) || void attempted.add(wordOf(block.keyword))
    );
    this.#rejectRepeatedBlocks();

    const overrides = [
      ...this.all("suite").flatMap((block) => this.#listed(block.assignments, wordOf(block.names[0]) === suite)),
      ...set.flatMap((text) => this.#listed(this.#parseSet({ name: COMMAND_LINE, text }), true)),
    ];
    // The law comes first, since the others may be meant for its constants.
    const choosesLaw = ({ key }: Assignment) => wordOf(key) === "equations";
    for (const each of overrides.filter(choosesLaw)) diagnostics.attempt(() => this.#override(each));
    this.law = gatherLaw?.(this);
    for (const each of overrides) if (!choosesLaw(each)) diagnostics.attempt(() => this.#override(each));
  }

  all(...keywords: string[]): Block[] {
    return this.#blocks.filter((block) => keywords.includes(wordOf(block.keyword)));
  }

  /** The file's name, without its folder and its ending. */
  get fileTitle(): string {
    return this.source.name.replace(/^.*[/\\]|\.ivp$/gi, "");
  }

  /** Whether it states schemes or their functions, and nothing of a problem. */
  get isSchemeFile(): boolean {
    const hasFunctions = this.#blocks.length === 0 && [...this.lets.values()].some(({ parameters }) => parameters);
    return this.#lacksProblem && (hasFunctions || this.all("scheme").length > 0);
  }

  /** Whether it states a law, and nothing else. */
  get isLawFile(): boolean {
    return this.#lacksProblem && this.#blocks.length > 0 && !this.isSchemeFile;
  }

  get #lacksProblem(): boolean {
    return this.all("scheme", "equations").length === this.#blocks.length &&
      [...this.keys.keys()].every((name) => TEXT_KEYS.includes(name) || name === "equations");
  }

  /** Those of every key's value and every block. */
  tokensOutsideLets(): Token[] {
    return [
      ...[...this.keys.values()].flatMap(({ values }) => values.flat()),
      ...this.#blocks.flatMap(({ tokens }) => tokens),
    ];
  }

  /** The definitions that these tokens use, directly or not. */
  letsUsedBy(tokens: Token[]): Map<string, Let> {
    const used = new Map<string, Let>();
    const names = new Set(tokens.map(({ text }) => text));
    for (const name of names) {
      const definition = this.lets.get(name);
      if (!definition) continue;
      used.set(name, definition);
      for (const { text } of bodyOf(definition)) names.add(text);
    }
    return used;
  }

  /** Whether a key or a block was begun, but could not be read. */
  hasTried(word: string): boolean {
    return this.#attempted.has(word);
  }

  /** The error for something that every problem needs, unless a failed try at it has been reported. */
  missing(word: string, example: string): Mistake {
    if (this.hasTried(word)) return new Mistake();
    return new Mistake({ source: this.source, start: 0, end: 0 }, `missing "${word}"; add, for example, ${example}`);
  }

  /** The first scheme, of a file that is asked for one. */
  requireScheme(): Block {
    const [block] = this.all("scheme");
    if (!block) throw this.missing("scheme", "scheme { method = godunov, reconstruction = NAME }");
    return block;
  }

  #rejectRepeatedBlocks(): void {
    // `equations`, `exact` and `forcing` may each be a key or a block.
    const first = new Map([...this.keys].map(([name, { key }]) => [name, key]));
    for (const { keyword, names } of this.#blocks) {
      if (BLOCKS[wordOf(keyword)].repeats) continue;
      const word = wordOf(keyword);
      const identity = word === "equations" ? word : [word, ...names.map(({ text }) => text)].join(" ");
      if (first.has(identity)) {
        this.diagnostics.error(keyword, repeated({ ...keyword, text: identity }, first.get(identity)!));
      } else first.set(identity, keyword);
    }
  }

  #parseSet(source: Source): Assignment[] {
    // A shell has eaten the quotation marks of most titles and file names.
    const isText = (name: string, words: string) =>
      TEXT_KEYS.includes(name) || (["reference", "equations"].includes(name) && FILE_ENDING.test(words));
    const text = source.text.replace(
      /^(\s*(\w+)\s*=\s*)([^"“'\s].*)$/,
      (whole, start, name, words) =>
        isText(name.toLowerCase(), words) && !this.lets.has(name) ? start + JSON.stringify(words) : whole,
    );
    const { assignments, lets, blocks, attempted } = parseSyntax({ ...source, text }, this.diagnostics);
    if (attempted.size === 0 && (assignments.length === 0 || lets.length + blocks.length > 0)) {
      this.diagnostics.error({ source, start: 0, end: source.text.length }, "expected KEY=VALUE");
    }
    return assignments;
  }

  #listed(assignments: Assignment[], applies: boolean): Override[] {
    const seen = new Map<string, Token>();
    for (const { key } of assignments) {
      if (seen.has(key.text)) this.diagnostics.error(key, repeated(key, seen.get(key.text)!));
      seen.set(key.text, key);
    }
    return assignments.map((assignment) => ({ ...assignment, applies }));
  }

  #override({ applies, ...assignment }: Override): void {
    const { key } = assignment;
    const word = wordOf(key);
    const reached = this.guest && isFromCommandLine(key) ? [this.lets, this.guest.lets] : [this.lets];
    if (this.law?.lets.has(key.text) && reached.some((lets) => lets.has(key.text))) {
      throw new Mistake(
        key,
        `"${key.text}" is ambiguous: it is a "let" of the law, and also one outside it. Rename that`,
      );
    }
    if (this.law) reached.push(this.law.lets);
    const owners = reached.filter((lets) => lets.has(key.text));
    const definition = owners[0]?.get(key.text);
    const table = TOP_LEVEL.includes(word) ? this.keys : SCHEME_WORDS.includes(word) ? this.schemeOverrides : undefined;
    if (definition && FIRST_KEYS.includes(key.text)) {
      throw new Mistake(key, `"${word}" is ambiguous: it is a key, and also a "let". Rename the "let"`);
    }
    if (owners.length > 1 && this.guest!.source.text !== this.source.text) {
      const files = `${this.source.name} and ${this.guest!.source.name}`;
      throw new Mistake(key, `"${key.text}" is ambiguous: both ${files} have such a "let". Rename one of them`);
    }
    if (definition?.parameters) {
      throw new Mistake(key, `"${key.text}" is a function, and only constants can be overridden`);
    }
    if (!definition && !table) {
      const constants = reached.flatMap((lets) => [...lets]).filter(([, { parameters }]) => !parameters).map(([name]) =>
        name
      );
      throw new Mistake(key, unknown("key", key.text, [...TOP_LEVEL, ...SCHEME_WORDS, ...constants]));
    }
    if (!applies) return;
    for (const lets of owners) lets.set(key.text, { key, values: [single(assignment)] });
    if (definition) return;
    table!.set(word, assignment);
    this.overridden.add(word);
  }
}

function checkNames({ keyword, names }: Block): true {
  const word = wordOf(keyword);
  const [least, most] = BLOCKS[word].names;
  if (names.length < least) throw new Mistake(keyword, `"${word}" needs a name before its "{"`);
  if (names.length > most) throw new Mistake(names[most], `expected "{", but found "${names[most].text}"`);
  const name = wordOf(names[0]);
  if (word === "suite" && !SUITES.some((suite) => suite === name)) {
    throw new Mistake(names[0], unknown("suite", names[0].text, SUITES));
  }
  if (word === "state" && BOUNDARY_KINDS.some((kind) => kind === name)) {
    throw new Mistake(names[0], `"${name}" is a kind of boundary; choose another name`);
  }
  return true;
}
