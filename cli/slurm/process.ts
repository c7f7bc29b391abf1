/** Runs one of Slurm's commands: without a shell, so that every argument stays data, and never for ever. */
import { CommandError } from "../terminal/exit.ts";

/**
 * squeue and scancel take filters from theirs, which would hide our jobs. Two of sbatch's stand for options that are
 * refused. The last is left over from a job that we may be running in, and would set the threads of ours.
 */
const IN_THE_WAY = /^(SQUEUE_|SCANCEL_|(SBATCH_WAIT|SBATCH_ARRAY_INX|SLURM_CPUS_PER_TASK)$)/;
/** Deno lets these through only where it may run any program, since they load other code into one. */
const OF_THE_LOADER = /^(LD|DYLD)_/;
/** Far above Slurm's own MessageTimeout, so that only a command that hangs is ended. */
const LIMIT_MS = 150_000;

export interface Outcome {
  /** A command that was stopped, by us or by a signal, may or may not have done its work. */
  end: "succeeded" | "failed" | "stopped";
  output: string;
  error: string;
}

const UNANSWERED: Outcome = { end: "stopped", output: "", error: "it gave no answer in time" };

function environment(): Record<string, string> {
  const mayRunAnything = Deno.permissions.querySync({ name: "run" }).state === "granted";
  return Object.fromEntries(
    Object.entries(Deno.env.toObject())
      .filter(([name]) => !IN_THE_WAY.test(name) && (mayRunAnything || !OF_THE_LOADER.test(name))),
  );
}

function start(program: string, args: string[]): Deno.ChildProcess {
  try {
    const streams = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
    return new Deno.Command(program, { args, clearEnv: true, env: environment(), ...streams }).spawn();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotCapable)) throw error;
    throw new CommandError(
      `--slurm needs Slurm, but ${program} was not found on the PATH. Without --slurm, the work runs on this machine.`,
    );
  }
}

async function textOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>, signal: AbortSignal): Promise<string> {
  let text = "";
  const collector = new WritableStream<string>({ write: (piece) => void (text += piece) });
  await stream.pipeThrough(new TextDecoderStream()).pipeTo(collector, { signal });
  return text.trim();
}

/** A timer that can be cleared. That of `AbortSignal.timeout` would keep the process alive until it is due. */
export function timeLimit(ms: number): Disposable & { signal: AbortSignal } {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), ms);
  return { signal: controller.signal, [Symbol.dispose]: () => clearTimeout(timer) };
}

export async function call(program: string, args: string[], signal: AbortSignal, limitMs = LIMIT_MS): Promise<Outcome> {
  if (signal.aborted) return UNANSWERED;
  const child = start(program, args);
  using limit = timeLimit(limitMs);
  const stop = AbortSignal.any([signal, limit.signal]);
  const aborted = Promise.withResolvers<never>();
  stop.onabort = aborted.reject;
  try {
    // Neither the pipes nor the process are waited for: a wrapper's child may hold the one, and a dead disk the other.
    const [output, error, status] = await Promise.race([
      Promise.all([textOf(child.stdout, stop), textOf(child.stderr, stop), child.status]),
      aborted.promise,
    ]);
    if (status.signal) return { end: "stopped", output, error: `it was ended by ${status.signal}` };
    return { end: status.success ? "succeeded" : "failed", output, error };
  } catch (error) {
    if (!stop.aborted) throw error;
    child.unref();
    try {
      child.kill("SIGKILL");
    } catch { /* It has ended, and only its pipes were open. */ }
    return UNANSWERED;
  } finally {
    stop.onabort = null;
  }
}
