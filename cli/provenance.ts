/** Which code and which machine made a result. */
import { join } from "node:path";
import { describeMachine } from "../benchmarks/machine.ts";
import type { Backend } from "../core/config.ts";
import { findCompiler } from "../core/engine/native/compiler.ts";
import { statOf } from "../tables/disk.ts";
import { digest } from "../verify/batch/digest.ts";
import { type Header, headerFor } from "../verify/result_schemas.ts";
import { type Checkout, describeCheckout } from "./checkout.ts";
import { ROOT, SOURCE_FOLDERS, VERSION } from "./installation.ts";

/** The same on every system, whatever git has done to the line endings. */
function textOf(path: string): string {
  return Deno.readTextFileSync(path).replaceAll("\r", "");
}

function sourcesIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1).flatMap(({ name, isDirectory }) => {
    if (isDirectory) return sourcesIn(join(folder, name));
    return /(?<!_test)\.(ts|h|ivp)$/.test(name) ? [textOf(join(folder, name))] : [];
  });
}

const digests = new Map<string, string>();

/** Of folders of source, and of files. Each is read once, since the code that runs is the code as it was at the start. */
function fingerprintOf(...parts: string[]): string {
  for (const part of parts.filter((each) => !digests.has(each))) {
    const path = join(ROOT, part), found = statOf(path);
    digests.set(part, digest(found?.isDirectory ? sourcesIn(path) : found ? textOf(path) : null));
  }
  return digest(parts.map((part) => digests.get(part)));
}

/**
 * Changes with all that decides a number, committed or not. Stored work is reused only under the same one. The readers are
 * left out, since a case is known by the digest of the values that they gave it.
 */
export function codeFingerprint(): string {
  return fingerprintOf("core", "dsl", "schemes", "equations", "verify", "deno.lock");
}

/** Git is asked once, as each folder is read once. */
let startingCheckout: Checkout | undefined;

/** Which code this is: a commit alone says nothing of edits since. */
export function describeCode(): { commit: string; checkout: string; code: string; lockFile: string } {
  const { commit, state } = startingCheckout ??= describeCheckout();
  const [code, lockFile] = [SOURCE_FOLDERS, ["deno.lock"]].map((parts) => fingerprintOf(...parts).slice(0, 12));
  return { commit, checkout: state, code, lockFile };
}

/** Call it before the work, which may take long enough for the checkout to change. */
export function newHeader(): Header {
  const { cpu, cores, memoryBytes, os, deno, v8 } = describeMachine();
  const memory = `${(memoryBytes / 2 ** 30).toFixed(1)} GiB`;
  const { commit, checkout, code, lockFile } = describeCode();
  return headerFor({
    Shockbench: VERSION,
    Commit: commit.slice(0, 10),
    Checkout: checkout,
    Code: code,
    "Lock file": lockFile,
    CPU: cpu,
    Cores: String(cores),
    Memory: memory,
    OS: os,
    Deno: deno,
    V8: v8,
  });
}

/** Adds the back end, which is chosen after the header is made. */
export async function withBackend<Some extends Header>(header: Some, backend?: Backend): Promise<Some> {
  const compiler = backend === "native" ? await findCompiler() : undefined;
  const text = compiler ? `native, ${compiler.name}, vectors of ${compiler.lanes}` : "WebAssembly";
  return { ...header, environments: header.environments.map((each) => ({ ...each, "Back end": text })) };
}
