import { CommanderError } from "commander";
import { NativeUnavailable } from "../../core/engine/native/host.ts";
import { ProblemError } from "../../dsl/diagnostics.ts";
import { TooLarge } from "../../dsl/limits.ts";
import { UnreadableFile } from "../../tables/disk.ts";
import { CommandError, EXIT } from "./exit.ts";
import { remark } from "./output.ts";

/** Prints what went wrong, without a stack trace, and returns the exit code. */
export function explain(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof NativeUnavailable) {
    return explain(new CommandError(`--backend native: ${error.reason}. --backend wasm needs no compiler.`));
  }
  const message = error instanceof Error ? error.message : String(error);
  remark(error instanceof ProblemError ? message : `error: ${message}`);
  if (error instanceof CommandError) return error.code;
  return [ProblemError, TooLarge, UnreadableFile].some((kind) => error instanceof kind) ? EXIT.badInput : EXIT.failed;
}
