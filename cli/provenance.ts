/** Which code and which machine made a result. */
import { join } from "node:path";
import { describeMachine } from "../benchmarks/machine.ts";
import { digest } from "../verify/batch/digest.ts";
import { type Header, headerFor } from "../verify/result_schemas.ts";
import { ROOT, VERSION } from "./installation.ts";
import { statOf } from "./storage/files.ts";

/** Read from git's own files, which needs no permission to run programs. */
export function commit(): string {
  const read = (name: string) =>
    statOf(join(ROOT, ".git", name)) ? Deno.readTextFileSync(join(ROOT, ".git", name)).trim() : "";
  const head = read("HEAD");
  const branch = /^ref: (.*)/.exec(head)?.[1];
  const packed = () => read("packed-refs").split("\n").find((line) => line.endsWith(` ${branch}`))?.split(" ")[0];
  return (branch ? read(branch) || packed() : head) || "no commit";
}

function sourcesIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1).flatMap(({ name, isDirectory }) => {
    if (isDirectory) return sourcesIn(join(folder, name));
    return name.endsWith(".ts") && !name.endsWith("_test.ts")
      ? [Deno.readTextFileSync(join(folder, name)).replaceAll("\r", "")]
      : [];
  });
}

let fingerprint: string | undefined;

/** Changes with any code that decides a number, committed or not. Stored work is reused only under the same one. */
export function codeFingerprint(): string {
  return fingerprint ??= digest(["core", "dsl", "verify"].map((folder) => sourcesIn(join(ROOT, folder))));
}

export function newHeader(): Header {
  const { cpu, cores, memoryBytes, os, deno, v8 } = describeMachine();
  const memory = `${(memoryBytes / 2 ** 30).toFixed(1)} GiB`;
  return headerFor({
    Shockbench: VERSION,
    Commit: commit().slice(0, 10),
    CPU: cpu,
    Cores: String(cores),
    Memory: memory,
    OS: os,
    Deno: deno,
    V8: v8,
  });
}
