/** Warnings on standard error, each once. */
import type { Problem } from "../../dsl/problem.ts";
import type { FileWarning, Use } from "../../dsl/warnings/gather.ts";
import { count } from "../../reports/formats/labels.ts";
import { warningLine } from "../../reports/sections/warnings.ts";
import { fileWarnings } from "../../verify/batch/warnings.ts";
import type { Warning } from "../../verify/result_schemas.ts";
import { noteOnce, remark, warnOnce } from "./output.ts";

/** Shows the warnings of a problem's text, before any time is spent on it, and returns them for the results. */
export function warnOfText(name: string, problem: Problem, use: Use): Warning[] {
  return showFileWarnings(name, problem.warnings(use));
}

export function showFileWarnings(name: string, found: FileWarning[]): Warning[] {
  const warnings = fileWarnings(name, found);
  warnings.forEach((warning, k) => warnOnce(warningLine(warning), found[k].excerpt));
  return warnings;
}

export function showWarnings(warnings: Warning[]): void {
  for (const warning of warnings) warnOnce(warningLine(warning));
}

/** No warning, since the results are the same. */
export function noteFallback(reason: string): void {
  noteOnce(
    `note: running on WebAssembly, which is slower than native kernels: ${reason}. To hide this note, use --backend wasm.`,
  );
}

export function noteCompiling(compiler: string, sets = 1): void {
  remark(`Compiling ${count(sets, "set")} of native kernels with ${compiler}, for this run and later ones.`);
}
