/**
 * An HDF5 file, through the library's own thread. The library starts asynchronously, while a problem is compiled with its
 * reference synchronously. A thread can be waited for, and can be stopped when a damaged file has broken the library.
 */
import type { MessagePort, Worker } from "node:worker_threads";
import process from "node:process";
import { quoted, refuse } from "../table.ts";
import type { Answers, Hdf5Object, Reply, Request } from "./messages.ts";
import type { WorkerData } from "./worker.ts";

/** The largest dataset takes a few seconds. */
const PATIENCE_SECONDS = 60;

interface Thread {
  worker: Worker;
  port: MessagePort;
  replied: Int32Array;
  /** The one that it has open. */
  file?: Hdf5File;
}

/** Started by the first HDF5 file, and kept for the next. */
let thread: Thread | undefined;

/** Not imported, since every command would then load it. */
const threads = () => process.getBuiltinModule("node:worker_threads");

function startThread(): Thread {
  const { MessageChannel, Worker } = threads(), { port1, port2 } = new MessageChannel();
  const workerData: WorkerData = { port: port2, replied: new Int32Array(new SharedArrayBuffer(4)) };
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { workerData, transferList: [port2] });
  worker.unref();
  return { worker, port: port1, replied: workerData.replied };
}

/** The library lists its calls from the outermost in, each with a line that says what failed. */
function causeIn(failure: string): string {
  const causes = [...failure.matchAll(/^\s*#\d+: .*? in \w+\(\): (.*)/gm)].map(([, cause]) => cause);
  return (causes.at(-1) ?? failure).slice(0, 200);
}

function ask<Kind extends Request["kind"]>(request: Request & { kind: Kind }, what: string): Answers[Kind] {
  const { worker, port, replied } = thread ??= startThread();
  Atomics.store(replied, 0, 0);
  port.postMessage(request, "bytes" in request ? [request.bytes as ArrayBuffer] : []);
  const deadline = performance.now() + 1000 * PATIENCE_SECONDS;
  // The thread's notice of its last reply may come late, and end a wait early.
  while (Atomics.load(replied, 0) === 0 && Atomics.wait(replied, 0, 0, deadline - performance.now()) !== "timed-out");
  const reply: Reply = threads().receiveMessageOnPort(port)?.message ??
    { failure: `no end after ${PATIENCE_SECONDS} s` };
  if ("answer" in reply) return reply.answer as Answers[Kind];
  thread = undefined;
  port.close();
  worker.terminate();
  refuse(
    "refusal" in reply
      ? reply.refusal
      : `it is cut short or damaged: HDF5 cannot read ${what} (${causeIn(reply.failure)})`,
  );
}

export class Hdf5File {
  /** The root comes first. */
  readonly objects: Hdf5Object[];
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.objects = this.#open();
  }

  #open(): Hdf5Object[] {
    const objects = ask({ kind: "open", bytes: new Uint8Array(this.#bytes).buffer }, "its list of contents");
    thread!.file = this;
    return objects;
  }

  /** A dataset's items, the last axis fastest. With `layer`, only those at that index of the first. */
  bytesOf(path: string, layer?: number): Uint8Array {
    if (thread?.file !== this) this.#open();
    return new Uint8Array(ask({ kind: "read", path, layer }, quoted(path)));
  }

  /** Frees the thread's copy of the file, until it is next read. */
  release(): void {
    if (thread?.file !== this) return;
    thread.file = undefined;
    ask({ kind: "close" }, "its end");
  }
}
