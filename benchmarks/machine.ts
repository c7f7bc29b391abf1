/** The hardware and runtime that a figure was measured on. */
import { cpus } from "node:os";
import { cpuUsage } from "node:process";
import { secondsOf } from "../core/stepping/processor_time.ts";
import type { CoreSeconds, Machine } from "./bench_schemas.ts";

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

/** The time that all cores have spent so far, and the part of it that went to other processes. */
export function coreSeconds(): CoreSeconds {
  const total = { all: 0, others: -secondsOf(cpuUsage()) };
  for (const { times: { user, nice, sys, irq, idle } } of cpus()) {
    total.others += (user + nice + sys + irq) / 1000;
    total.all += (user + nice + sys + irq + idle) / 1000;
  }
  return total;
}
