/** One round of the `bench` command, as a process of its own. It prints a line of JSON for each sample, and then its own processor time. */
import { cpuUsage, threadCpuUsage } from "node:process";
import type { CaseDefinition, Sample } from "./bench_schemas.ts";
import { Workload } from "./workload.ts";

const SAMPLES = 3;

function secondsOf({ user, system }: { user: number; system: number }): number {
  return (user + system) / 1e6;
}

for (const definition of await new Response(Deno.stdin.readable).json() as CaseDefinition[]) {
  const workload = await Workload.prepare(definition);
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
  workload.simulation.close();
}
console.log(JSON.stringify({ cpuSeconds: secondsOf(cpuUsage()) }));
