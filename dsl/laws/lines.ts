/** Gathers the lines of a problem's law: from its block, from what that is `like`, or from the law that it names. */
import { byKey, repeated, single } from "../blocks/values.ts";
import { Mistake, spanOf, textOf } from "../diagnostics.ts";
import { outlineOf } from "../schemes/origins.ts";
import { closest, unknown } from "../suggest.ts";
import { define } from "../syntax/definitions.ts";
import { isFromCommandLine, type LawLines, type Outline } from "../syntax/outline.ts";
import type { Assignment, Block, Let } from "../syntax/statements.ts";
import { wordOf } from "../syntax/tokens.ts";
import { BUILT_IN, LAWS, type LawText } from "./library.ts";

/** Gives the file at a path, or says why it cannot. A path starts at the problem's folder, unless it is from the command line. */
export type LawReader = (path: string, fromCommandLine: boolean) => LawText | string;

/** Keeps the file that it reads with a problem's text, which can then be compiled again where that file is not. */
export function keepingIn(input: { law?: LawText }, reader?: LawReader): LawReader {
  return (path, fromCommandLine) => {
    const found = input.law?.path === path ? input.law : reader?.(path, fromCommandLine) ?? "no file can be read here";
    if (typeof found !== "string") input.law = { ...found, path };
    return found;
  };
}

const ALONG_AXES = ["flux", "speeds", "waves", "left_waves"].flatMap((key) => [key, `${key}_y`]);
const PARTS = ["conserved", "recover"];
export const LAW_KEYS = ["like", "variables", "positive", "watch", "source", ...ALONG_AXES];

function nameIn(assignment: Assignment): string {
  return textOf(single(assignment)).replaceAll(" ", "").toLowerCase();
}

/** The text that a key names. Only a problem has a `reader`, so a law's file can be like the library's alone. */
function textNamed(assignment: Assignment, reader?: LawReader): LawText {
  const tokens = single(assignment), [first] = tokens;
  const isFile = tokens.length === 1 && first.kind === "string", name = isFile ? first.text : nameIn(assignment);
  if (!isFile) {
    const hint = /\.\w+$/.test(name) ? "; a file's name stands in quotation marks" : "";
    const found = LAWS.get(name);
    if (found) return found;
    if (name === BUILT_IN) throw new Mistake(first, `the built-in gas has no lines; as text it is "euler"`);
    throw new Mistake(spanOf(tokens), unknown("law", name, [...LAWS.keys()]) + hint);
  }
  const found = reader?.(name, isFromCommandLine(first)) ?? "here a law can only be one of the library's";
  if (typeof found !== "string") return found;
  throw new Mistake(first, found + (LAWS.has(name) ? `; the library's law is ${name}, without quotation marks` : ""));
}

function linesOfFile(assignment: Assignment, { diagnostics }: Outline, reader?: LawReader): LawLines {
  const text = textNamed(assignment, reader), outline = outlineOf(text, diagnostics), span = spanOf(single(assignment));
  const [block] = outline.all("equations");
  if (!block) throw new Mistake(span, `${text.file} has no block "equations { … }"`);
  const lines = linesOfBlock(block, outline, outline.fileTitle);
  for (const [name, definition] of outline.letsUsedBy(block.tokens)) {
    if (!lines.lets.has(name)) lines.lets.set(name, definition);
  }
  return { ...lines, span, sources: [...lines.sources, outline.source] };
}

function linesOfBlock(block: Block, outline: Outline, unnamed: string, reader?: LawReader): LawLines {
  const { diagnostics } = outline, { keyword, names, assignments, parts, damaged } = block;
  for (const { key } of assignments.filter(({ key }) => PARTS.includes(wordOf(key)))) {
    diagnostics.error(key, `"${key.text}" is a block; write ${wordOf(key)} { NAME = …, NAME = … }`);
  }
  for (const { key } of assignments) {
    if ([...LAW_KEYS, ...PARTS].includes(wordOf(key)) || closest(key.text, [...LAW_KEYS, ...PARTS])) continue;
    diagnostics.error(key, `${unknown("key", key.text, LAW_KEYS)}. For a constant, write let ${key.text} = …`);
  }
  const own = byKey(assignments, LAW_KEYS, diagnostics, [...LAW_KEYS, ...PARTS]), like = own.get("like");
  const base = like && linesOfFile(like, outline, reader), lets = new Map<string, Let>();
  own.delete("like");
  for (const definition of block.lets) diagnostics.attempt(() => define(lets, definition, diagnostics));
  const lines: LawLines = {
    // With other lines it is another law, and no solver may take it for the library's.
    name: names[0]?.text ?? (!base ? unnamed : own.size + parts.length > 0 ? `${base.name}, changed` : base.name),
    span: keyword,
    keys: new Map([...base?.keys ?? [], ...own]),
    parts: new Map(base?.parts),
    lets: new Map([...base?.lets ?? [], ...lets]),
    sources: base?.sources ?? [],
  };
  for (const [word, { values }] of own) {
    // The inverse of other waves is of no use.
    if (word.startsWith("waves") && !own.has(`left_${word}`)) lines.keys.delete(`left_${word}`);
    if (values.flat().length === 1 && wordOf(values[0][0]) === "none" && !lines.lets.has("none")) {
      lines.keys.delete(word);
    }
  }
  for (const part of parts) {
    const word = wordOf(part.keyword), first = parts.find((other) => wordOf(other.keyword) === word)!;
    if (LAW_KEYS.includes(word)) diagnostics.error(part.keyword, `"${word}" is no block; write ${word} = …`);
    else if (!PARTS.includes(word)) diagnostics.error(part.keyword, unknown("block", part.keyword.text, PARTS));
    else if (first !== part) diagnostics.error(part.keyword, repeated(part.keyword, first.keyword));
    else lines.parts.set(word, part);
  }
  // A line that is misspelt would be reported again as missing.
  const isWhole = own.size + Number(Boolean(like)) === assignments.length &&
    parts.every((part) => lines.parts.get(wordOf(part.keyword)) === part);
  if (damaged || !isWhole || parts.some((part) => part.damaged)) throw new Mistake();
  return lines;
}

/** Nothing for the built-in gas. Without its law a problem means nothing, so an error here ends the reading. */
export function gatherLaw(outline: Outline, reader?: LawReader): LawLines | undefined {
  const { keys, diagnostics } = outline, [key, [block]] = [keys.get("equations"), outline.all("equations")];
  const lines = diagnostics.attempt(() => {
    if (!key) {
      return block
        ? linesOfBlock(block, outline, "unnamed", reader)
        : outline.hasTried("equations")
        ? undefined
        : false;
    }
    return nameIn(key) !== BUILT_IN && linesOfFile(key, outline, reader);
  });
  if (lines === undefined) diagnostics.throwErrors();
  return lines || undefined;
}
