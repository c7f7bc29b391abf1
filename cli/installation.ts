/** This copy of Shockbench: where it is, which version, and how to start it again. */
import { join, resolve } from "node:path";
import manifest from "../deno.json" with { type: "json" };

export const ROOT = resolve(import.meta.dirname!, "..");
/** The code that the commands run. */
export const SOURCE_FOLDERS = [
  "core",
  "dsl",
  "schemes",
  "equations",
  "tables",
  "verify",
  "reports",
  "benchmarks",
  "cli",
];
export const VERSION = manifest.version;

/** The `shockbench` task is the one place that lists the flags for every command. */
const FLAGS = manifest.tasks.shockbench.split(" ").filter((word) => word.startsWith("--"));

/** Deno with this copy's configuration, ready for a script. */
export function denoCommand(): string[] {
  return [Deno.execPath(), "run", "--config", join(ROOT, "deno.json"), ...FLAGS];
}

export function selfCommand(): string[] {
  return [...denoCommand(), join(ROOT, "cli", "main.ts")];
}
