/** Text to tokens. What comes from papers and other languages gets its plain spelling here, and keeps its place. */
import type { Source, Span } from "../diagnostics.ts";

export interface Token extends Span {
  kind: "name" | "number" | "string" | "symbol" | "newline" | "invalid" | "end";
  /** The plain spelling; a string's content; for an invalid token, what is wrong with it. */
  text: string;
}

const SPELLINGS = new Map(
  Object.entries({
    "-": ["−", "–", "—", "‐", "‑", "‒"],
    "*": ["×", "·", "⋅", "∗"],
    "/": ["÷", "∕", "⁄"],
    "^": ["**"],
    "<=": ["≤", "⩽", "≦"],
    ">=": ["≥", "⩾", "≧"],
    "!=": ["≠", "~=", "/="],
    "and": ["&&", "∧"],
    "or": ["||", "∨"],
    "not": ["¬"],
    "rho": ["ρ", "ϱ"],
    "gamma": ["γ"],
    "pi": ["π"],
    "sqrt": ["√"],
    "dx": ["Δx", "∆x"],
    "dy": ["Δy", "∆y"],
    "dt": ["Δt", "∆t"],
  }).flatMap(([plain, others]) => others.map((other) => [other, plain])),
);

const ADVICE = new Map(Object.entries({
  "//": `comments start with "#"`,
  "/*": `comments start with "#"`,
  "%": `write mod(a, b) for a remainder; comments start with "#"`,
  "|": `write abs(a) for a magnitude, or "or"`,
  "&": `write "and"`,
  "!": `write "not"; comments start with "#"`,
  "°": "angles are in radians: write 30 * pi/180",
  "\ufffd": "the file is damaged, or in an encoding other than UTF-8, UTF-16 and Windows-1252",
}));

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const WORD_OPERATORS = ["and", "or", "not"];

// ρ, γ and π stand alone, as in 2πx, unless an index follows, as in ρ0 or ρL.
const LETTER = String.raw`(?![ρϱγπ])[\p{Lu}\p{Ll}\p{Lo}_]`;
const INDEX = String.raw`[\d_₀-₉]`;
const PATTERN = new RegExp(
  [
    String.raw`(?<blank>(?:[^\S\n]|[\u200b-\u200f\u2060\u00ad\x1a])+|#[^\n]*)`,
    String.raw`(?<newline>\n)`,
    String.raw`(?<number>(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+−–]?\d+)?)`,
    String.raw`(?<name>(?:${LETTER}|[ρϱγπ]${INDEX}|[ρϱγ][LR])(?:${LETTER}|${INDEX})*|[ρϱγπ√]|∆[xyt])`,
    String
      .raw`(?<string>"(?:[^"\\\n]|\\.)*"|“(?:[^“”\n]|“[^“”\n]*”)*”|[“”„«][^\n]{0,1000}?[”“"»](?=\s*(?:[#,;}\n]|$))|"[^\n"]*”|['‘’][^\n]{0,1000}?['’](?=\s*(?:[#,;}\n]|$)))`,
    String.raw`(?<power>⁻?[${SUPERSCRIPTS}]+(?:⁻[${SUPERSCRIPTS}]+)*)`,
    String.raw`(?<symbol>\*\*|&&|\|\||//|/\*|[<>=!~/]=|[^])`,
  ].join("|"),
  "uy",
);

const GROUPS = Array.from(PATTERN.source.matchAll(/\(\?<(\w+)>/g), ([, name]) => name);

function describeCharacter(raw: string): string {
  if (/["“”„«'‘’]/.test(raw)) return "this quotation mark is not closed on its line";
  const code = raw.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  const advice = ADVICE.get(raw);
  return `unexpected "${raw}"` + (advice ? `: ${advice}` : /^[ -~]+$/.test(raw) ? "" : ` (U+${code})`);
}

function classify(group: string, raw: string): [Token["kind"], string][] {
  if (group === "blank") return [];
  if (group === "newline") return [["newline", raw]];
  if (group === "number") return [["number", raw.replace(/[dD]/, "e").replace(/[−–]/, "-")]];
  if (group === "string") return [["string", raw.slice(1, -1).replace(/\\(["\\])/g, "$1")]];
  if (group === "power") {
    const digits = [...raw].map((digit) => digit === "⁻" ? "-" : SUPERSCRIPTS.indexOf(digit)).join("");
    // ²⁻¹ is one superscript, and reads 2 − 1.
    const terms = digits.split(/(?=-)/);
    const exponent = terms.length === 1 ? digits : String(terms.reduce((sum, term) => sum + Number(term), 0));
    return [["symbol", "^"], ["number", exponent]];
  }
  const text = SPELLINGS.get(raw) ?? raw;
  if (WORD_OPERATORS.includes(text.toLowerCase())) return [["symbol", text.toLowerCase()]];
  if (group === "name") return [["name", text]];
  return /^([-+*/^()[\]{},;:?.]|[<>=!]=|[<>=])$/.test(text)
    ? [["symbol", text]]
    : [["invalid", describeCharacter(raw)]];
}

export function tokenize(source: Source): Token[] {
  const tokens: Token[] = [];
  const { text } = source;
  for (let start = 0; start < text.length;) {
    PATTERN.lastIndex = start;
    const { 0: raw, groups } = PATTERN.exec(text)!, group = GROUPS.find((name) => groups![name] !== undefined)!;
    const end = start + raw.length;
    for (const [kind, plain] of classify(group, raw)) tokens.push({ kind, text: plain, source, start, end });
    start = end;
  }
  tokens.push({ kind: "end", text: "", source, start: text.length, end: text.length });
  return tokens;
}

export function isSymbol(token: Token | undefined, ...symbols: string[]): boolean {
  return token?.kind === "symbol" && symbols.includes(token.text);
}

/** 1 for an opening bracket, −1 for a closing one, and else 0. */
export function depthChange(token: Token): number {
  return Number(isSymbol(token, "(", "[")) - Number(isSymbol(token, ")", "]"));
}

/** Whether a token is the "^" or the number that a superscript stands for. */
export function isSuperscript(token: Token | undefined): boolean {
  return token !== undefined && token.end > token.start && `⁻${SUPERSCRIPTS}`.includes(token.source.text[token.start]);
}

/** A name as a keyword, in which case does not matter. Empty for other tokens. */
export function wordOf(token: Token | undefined): string {
  return token?.kind === "name" ? token.text.toLowerCase() : "";
}

/** The same text for any spelling and spacing of the same tokens. */
export function canonical(tokens: Token[]): string {
  return tokens.map((token, k) => {
    if (token.kind !== "number") return token.text;
    // Only before another power does a superscript differ from "^": x²^3 is not x^2^3.
    return Number(token.text) + (isSuperscript(token) && isSymbol(tokens[k + 1], "^") ? "⁾" : "");
  }).join(" ");
}
