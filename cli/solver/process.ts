/** Runs a solver's command, within limits on its time and its output. Nothing that it starts outlives the run. */
import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { startSupervised } from "../../core/engine/native/process.ts";
import { TimeLimit } from "../../core/engine/native/time_limit.ts";
import { DECLINED, type Ending, type SolverCommand } from "../../verify/solver/protocol.ts";
import { tryTo } from "../storage/files.ts";

const MOST_OUTPUT_BYTES = 100e6;
const TAIL = { bytes: 3000, lines: 30 };
/** A process that has left the group may hold the pipes open for ever. */
const LINGER_MS = 500;
/** Some shells count the user's and the system's time in hundredths of a second, and round each down. */
const CLOCK_SLACK = 0.02;

/**
 * Runs its first argument, with the folder after it, and sends all that it prints down one pipe, so that the order stays.
 * The other pipe gets the processor time. The trap makes it wait while the solver cleans up after SIGTERM.
 */
const RUNNER = `trap : TERM
exec 4>&1 1>&2
/bin/sh -c "$1"' "$1"' sh "$2" 4>&-
code=$?
times >&4
exit $code`;

/** The end of a stream, however long that is. */
class Tail {
  total = 0;
  #bytes = new Uint8Array();

  add(chunk: Uint8Array): void {
    this.total += chunk.length;
    this.#bytes = new Uint8Array([...this.#bytes, ...chunk.subarray(-TAIL.bytes)]).subarray(-TAIL.bytes);
  }

  /** As a terminal would leave it: without colours, and without what a progress bar has overwritten. */
  get text(): string {
    const lines = new TextDecoder().decode(this.#bytes).replace(/\p{Cc}\[[\d;?]*[A-Za-z]/gu, "").trimEnd().split("\n");
    const shown = lines.slice(-TAIL.lines).map((line) => line.trimEnd().split("\r").at(-1)).join("\n");
    return this.total > TAIL.bytes || lines.length > TAIL.lines ? `…\n${shown}` : shown;
  }
}

/** The wall time is finer than the shell's clock, and serves wherever that allows it. */
function processorSecondsIn(times: string, seconds: number): number {
  const ofChildren = [...times.matchAll(/(\d+)m([\d.,]+)s/g)].slice(2);
  const counted = ofChildren.reduce((sum, [, m, s]) => sum + 60 * Number(m) + Number(s.replace(",", ".")), 0);
  return Math.min(Math.max(seconds, counted), counted + CLOCK_SLACK);
}

function causeOfExit({ code, signal }: Deno.CommandStatus): string {
  const name = signal ?? Object.entries(constants.signals).find(([, number]) => number === code - 128)?.[0];
  if (name) return `the solver was ended by ${name}`;
  const meaning = { 126: ", so its program cannot be run", 127: ", so its program was not found" }[code] ?? "";
  return `the solver exited with code ${code}${meaning}`;
}

export async function runCommand(
  { command, timeout }: SolverCommand,
  folder: string,
  signal?: AbortSignal,
): Promise<Ending> {
  if (signal?.aborted) return { status: "aborted", output: "", seconds: 0, processorSeconds: 0 };
  const [flooded, letGo] = [new AbortController(), new AbortController()], [output, times] = [new Tail(), new Tail()];
  using limit = new TimeLimit(timeout, AbortSignal.any([flooded.signal, ...signal ? [signal] : []]));
  const started = performance.now();
  const { child, stop } = startSupervised(["/bin/sh", "-c", RUNNER, "sh", command, folder]);
  limit.signal.addEventListener("abort", stop);
  const read = (stream: ReadableStream<Uint8Array>, tail: Tail) => {
    const write = (chunk: Uint8Array) => {
      tail.add(chunk);
      if (tail.total > MOST_OUTPUT_BYTES) flooded.abort();
    };
    return stream.pipeTo(new WritableStream({ write }), { signal: letGo.signal });
  };
  const reading = Promise.allSettled([read(child.stderr, output), read(child.stdout, times)]);

  const status = await child.status, seconds = (performance.now() - started) / 1000, wasLate = limit.isPast;
  tryTo(() => Deno.kill(-child.pid, "SIGKILL"));
  await Promise.race([reading, sleep(LINGER_MS, undefined, { signal: letGo.signal })]);
  letGo.abort();
  await Promise.all([reading, stop()]);

  const ending = { output: output.text, seconds, processorSeconds: processorSecondsIn(times.text, seconds) };
  if (signal?.aborted) return { status: "aborted", ...ending };
  const cause = flooded.signal.aborted
    ? `the solver printed over ${MOST_OUTPUT_BYTES / 1e6} MB, and was stopped`
    : wasLate
    ? `the solver had not ended after ${timeout} s, which is its time limit`
    : status.success || status.code === DECLINED
    ? undefined
    : causeOfExit(status);
  return { status: cause ? "failed" : status.success ? "finished" : "declined", cause, ...ending };
}
