/** The hardware and runtime that a figure was measured on. */
import { cpus } from "node:os";
import type { Machine } from "./bench_schemas.ts";

export function describeMachine(): Machine {
  return {
    cpu: cpus()[0]?.model.trim() ?? "unknown",
    cores: navigator.hardwareConcurrency,
    memoryBytes: Deno.systemMemoryInfo().total,
    os: `${Deno.build.os} ${Deno.osRelease()} ${Deno.build.arch}`,
    deno: Deno.version.deno,
    v8: Deno.version.v8,
  };
}

/** The time that all cores have spent, and the part of it in which they were busy. */
export function coreSeconds(): { all: number; busy: number } {
  const total = { all: 0, busy: 0 };
  for (const { times: { user, nice, sys, irq, idle } } of cpus()) {
    total.busy += (user + nice + sys + irq) / 1000;
    total.all += (user + nice + sys + irq + idle) / 1000;
  }
  return total;
}
