/** Times the cases, round after round. Each is a process of its own: a machine's speed drifts, and samples in a row would hide that. */
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import type { BenchResults, CaseDefinition, CoreSeconds, Sample } from "../../benchmarks/bench_schemas.ts";
import { summarise } from "../../benchmarks/statistics.ts";
import { denoCommand, ROOT } from "../installation.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { Interrupt } from "../terminal/interrupt.ts";
import { ProgressDisplay } from "../terminal/progress.ts";

async function runRound(
  cases: CaseDefinition[],
  signal: AbortSignal,
  onMessage: (message: Sample | CoreSeconds) => void,
): Promise<void> {
  const [program, ...args] = [...denoCommand(), join(ROOT, "benchmarks", "round.ts")];
  const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  const child = new Deno.Command(program, { args, signal, env: { NO_COLOR: "1" }, ...pipes }).spawn();
  const told = new Blob([JSON.stringify(cases)]).stream().pipeTo(child.stdin).catch(() => {});
  const complaint = new Response(child.stderr).text();
  for await (const line of createInterface({ input: Readable.from(child.stdout) })) onMessage(JSON.parse(line));
  const [{ success, code }, errors] = await Promise.all([child.status, complaint, told]);
  if (success || signal.aborted) return;
  throw new CommandError(
    `the benchmark failed: ${/^error: (.*)/m.exec(errors)?.[1] ?? `exit code ${code}`}`,
    EXIT.failed,
  );
}

/** The wall time of the user's own command line. */
async function timeYardstick(command: string, signal: AbortSignal): Promise<number> {
  const started = performance.now();
  const child = new Deno.Command("sh", { args: ["-c", command], signal, stdin: "null", stdout: "null" }).spawn();
  const { success, code } = await child.status;
  if (success || signal.aborted) return (performance.now() - started) / 1000;
  throw new CommandError(`--yardstick "${command}" ended with exit code ${code}`);
}

export async function measure(
  cases: CaseDefinition[],
  rounds: number,
  command?: string,
): Promise<Pick<BenchResults, "rounds" | "cases" | "otherLoad" | "yardstick">> {
  const samples: Sample[] = [], seconds: number[] = [], cores = { all: 0, others: 0 };
  using interrupt = new Interrupt();
  using display = new ProgressDisplay();
  for (let round = 0; round < rounds; round++) {
    // First, so that a mistyped command costs no time.
    if (command) {
      display.update(round / rounds, command);
      seconds.push(await timeYardstick(command, interrupt.signal));
      interrupt.check("No results were saved.");
    }
    await runRound(cases, interrupt.signal, (message) => {
      if ("name" in message) {
        samples.push(message);
        const done = cases.findIndex(({ name }) => name === message.name) + 1;
        display.update((round + done / cases.length) / rounds, message.name);
      } else {
        cores.all += message.all;
        cores.others += message.others;
      }
    });
    interrupt.check("No results were saved.");
  }
  return {
    rounds,
    otherLoad: cores.all > 0 ? Math.max(0, cores.others / cores.all) : undefined,
    cases: cases.map((definition) => summarise(definition, samples.filter(({ name }) => name === definition.name))),
    yardstick: command ? { command, seconds } : undefined,
  };
}
