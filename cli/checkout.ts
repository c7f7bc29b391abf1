/** The git checkout that this copy runs from, if it is one. */
import { join } from "node:path";
import { statOf } from "../tables/disk.ts";
import { ROOT, SOURCE_FOLDERS } from "./installation.ts";

export interface Checkout {
  commit: string;
  /** Whether the files that Shockbench is made of are the commit's. */
  state: "clean" | "changed" | "not known" | "no checkout";
}

/** From git's own files, for where git cannot be run. */
function headCommit(): string | undefined {
  const read = (name: string) =>
    statOf(join(ROOT, ".git", name)) ? Deno.readTextFileSync(join(ROOT, ".git", name)).trim() : "";
  const head = read("HEAD");
  const branch = /^ref: (.*)/.exec(head)?.[1];
  const packed = () => read("packed-refs").split("\n").find((line) => line.endsWith(` ${branch}`))?.split(" ")[0];
  return branch ? read(branch) || packed() : head;
}

function gitStatus(): string | undefined {
  const shipped = [...SOURCE_FOLDERS, "problems", "bin", "mod.ts", "deno.json", "deno.lock"];
  const args = ["--no-optional-locks", "status", "--porcelain=v2", "--branch", "--untracked-files", "--", ...shipped];
  // No other variable: GIT_DIR would point at another repository, and Deno starts no listed program under LD_*.
  const env = Object.fromEntries(
    ["PATH", "HOME"].flatMap((name) => Deno.env.has(name) ? [[name, Deno.env.get(name)!]] : []),
  );
  try {
    const { success, stdout } = new Deno.Command("git", { args, cwd: ROOT, clearEnv: true, env }).outputSync();
    return success ? new TextDecoder().decode(stdout) : undefined;
  } catch {
    return undefined;
  }
}

export function describeCheckout(): Checkout {
  // An installed package may well lie inside somebody else's repository.
  if (!statOf(join(ROOT, ".git"))) return { commit: "no commit", state: "no checkout" };
  const status = gitStatus();
  if (status === undefined) return { commit: headCommit() || "no commit", state: "not known" };
  const commit = /^# branch\.oid ([\da-f]+)$/m.exec(status)?.[1] ?? "no commit";
  return { commit, state: /^[^#\n]/m.test(status) ? "changed" : "clean" };
}
