/** One round of the `bench` command, as a process of its own. It prints a line of JSON for each sample, and for each case's load. */
import { threadCpuUsage } from "node:process";
import { secondsOf } from "../core/stepping/processor_time.ts";
import type { CaseDefinition, CoreSeconds, Sample } from "./bench_schemas.ts";
import { coreSeconds } from "./machine.ts";
import { Workload } from "./workload.ts";

const SAMPLES = 3;

for (const definition of await new Response(Deno.stdin.readable).json() as CaseDefinition[]) {
  const workload = await Workload.prepare(definition);
  // Only now, or the compiler would count as another process.
  const atStart = coreSeconds();
  workload.warmUp();
  for (let left = definition.flow === "whole" ? 1 : SAMPLES; left > 0; left--) {
    workload.reset();
    const before = threadCpuUsage();
    workload.run();
    const [cpuSeconds, { seconds }] = [secondsOf(threadCpuUsage(before)), workload.simulation.clock];
    console.log(
      JSON.stringify({ name: definition.name, seconds, cpuSeconds, ...workload.describe() } satisfies Sample),
    );
  }
  const { all, others } = coreSeconds();
  console.log(JSON.stringify({ all: all - atStart.all, others: others - atStart.others } satisfies CoreSeconds));
  workload.simulation.close();
}
