/** A helper thread: joins every pass until the team closes. */
import type { CompiledKernels } from "../backends.ts";
import { Layout, type Shape } from "../layout.ts";
import { Workspace } from "../workspace.ts";
import { CONTROL, Schedule, SPINS } from "./schedule.ts";

export interface Briefing {
  shape: Shape;
  threads: number;
  thread: number;
  compiled: CompiledKernels;
  memory: WebAssembly.Memory;
  control: Int32Array;
}

/** Declared here, since a project that links this one checks it without the DOM's types. */
declare const self: Pick<Worker, "postMessage" | "onmessage">;

function serve({ shape, threads, thread, compiled, memory, control }: Briefing): void {
  const schedule = new Schedule(new Workspace(new Layout(shape, threads), compiled, memory, thread), control, thread);
  self.postMessage("ready");
  for (;;) {
    const round = Atomics.load(control, CONTROL.round);
    if (Atomics.load(control, CONTROL.closed)) return;
    schedule.work();
    for (let spin = 0; spin < SPINS && Atomics.load(control, CONTROL.round) === round; spin++);
    Atomics.add(control, CONTROL.sleepers, 1);
    Atomics.wait(control, CONTROL.round, round);
    Atomics.sub(control, CONTROL.sleepers, 1);
  }
}

self.onmessage = ({ data }: MessageEvent<Briefing>) => {
  try {
    serve(data);
  } catch (error) {
    // The main thread may be waiting, and so deaf to events.
    Atomics.store(data.control, CONTROL.failed, 1);
    Atomics.notify(data.control, CONTROL.unfinished);
    throw error;
  }
};
