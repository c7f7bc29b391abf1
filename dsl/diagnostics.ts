/** Errors and warnings that point at their place in a text. */
import { LIMITS } from "./limits.ts";

export interface Source {
  name: string;
  text: string;
}

export interface Span {
  source: Source;
  start: number;
  end: number;
}

/** A message about a place in a problem file. */
export interface Diagnostic {
  /** The file's name, or `--set` for an override. */
  file: string;
  /** From 1. */
  line: number;
  /** From 1, in characters. */
  column: number;
  /** What is wrong, with a suggestion where one exists. */
  message: string;
  /** The line, and under it a caret. */
  excerpt: string;
}

/** Something that is allowed, but probably not meant, or that makes a result mislead. */
export interface Doubt {
  /** For programs that sort warnings; docs/warnings.md lists them. */
  kind:
    | "no-effect"
    | "unstable"
    | "tie"
    | "shock-exit"
    | "inexact"
    | "short-pulse"
    | "coarse-reference"
    | "lost-order"
    | "lopsided"
    | "law"
    | "units";
  span: Span;
  /** The scheme that it concerns, if only one. */
  scheme?: string;
  cause: string;
  /** A whole sentence. */
  remedy: string;
}

/** Characters of a long line that are shown on either side of the place. */
const CONTEXT = 100;

export function lineOf({ source, start }: Span): number {
  return source.text.slice(0, start).split("\n").length;
}

export function textOf(spans: Span[]): string {
  return spans[0].source.text.slice(spans[0].start, spans.at(-1)!.end).replace(/(#.*)?\n/g, " ").replace(/\s+/g, " ");
}

export function spanOf(spans: Span[]): Span {
  return { source: spans[0].source, start: spans[0].start, end: spans.at(-1)!.end };
}

/** Control characters would act on the terminal that shows them. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, "\ufffd");
}

export function locate(span: Span, message: string): Diagnostic {
  const { source: { name, text }, start, end } = span;
  const before = [...text.slice(text.slice(0, start).lastIndexOf("\n") + 1, start)];
  const after = text.slice(start, start + CONTEXT).split("\n")[0];
  const lead = (before.length > CONTEXT ? "…" : "") + before.slice(-CONTEXT).join("");
  const caret = lead.replace(/[^\t]/gu, " ") + "^".repeat(Math.max(1, [...after.slice(0, end - start)].length));
  const excerpt = printable(`${lead}${after}\n${caret}`);
  return { file: name, line: lineOf(span), column: before.length + 1, message: printable(message), excerpt };
}

export function formatDiagnostic({ file, line, column, message, excerpt }: Diagnostic): string {
  return `${file}:${line}:${column}: ${message}\n${excerpt.replace(/^/gm, "  ")}`;
}

/** Everything that is wrong with a problem file. The message lists it all, with carets. */
export class ProblemError extends Error {
  /** Takes the errors, in the order of their places. */
  constructor(
    /** The errors, in the order of their places. */
    readonly diagnostics: Diagnostic[],
  ) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
    this.name = "ProblemError";
  }
}

/** Abandons one part of a file. Without a span, the cause has been reported already. */
export class Mistake {
  constructor(readonly span?: Span, readonly message = "") {}
}

/** For a value whose own error was reported: what depends on it is dropped without another. */
export function needed<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Mistake();
  return value;
}

/** Collects mistakes, so that a file's errors are reported together. */
export class Diagnostics {
  readonly doubts: Doubt[] = [];
  readonly #errors = new Map<string, Diagnostic>();

  /** Keeps the first error at each place. */
  error(span: Span, message: string): void {
    const key = JSON.stringify([span.source.text.slice(0, CONTEXT), span.start, span.end === span.start && message]);
    if (!this.#errors.has(key)) this.#errors.set(key, locate(span, message));
    if (this.#errors.size >= LIMITS.errors) this.throwErrors();
  }

  warn(doubt: Doubt): void {
    this.doubts.push(doubt);
  }

  /** The result of `work`, or undefined after noting its mistake. */
  attempt<Value>(work: () => Value): Value | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      if (error.span) this.error(error.span, error.message);
    }
  }

  throwErrors(): void {
    if (this.#errors.size === 0) return;
    const inOrder = (a: Diagnostic, b: Diagnostic) =>
      a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column;
    throw new ProblemError([...this.#errors.values()].sort(inOrder));
  }
}
