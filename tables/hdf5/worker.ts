/** The thread that runs the HDF5 library. It replies to every request, since the reader waits without an event loop. */
import { type MessagePort, workerData } from "node:worker_threads";
import { Refusal, type Reply, type Request } from "./messages.ts";

export interface WorkerData {
  port: MessagePort;
  /** Set to 1 once a reply has been sent. */
  replied: Int32Array;
}

const { port, replied } = workerData as WorkerData;

async function replyTo(request: Request): Promise<Reply> {
  const library = await import("./library.ts").catch((error: Error) => error);
  if (library instanceof Error) return { refusal: `the HDF5 library did not load: ${library.message}` };
  try {
    return { answer: library.answerTo(request) };
  } catch (error) {
    return error instanceof Refusal
      ? { refusal: error.message }
      : { failure: String((error as Error)?.message ?? error) };
  }
}

port.on("message", async (request: Request) => {
  const reply = await replyTo(request);
  port.postMessage(reply, "answer" in reply && reply.answer instanceof ArrayBuffer ? [reply.answer] : []);
  Atomics.store(replied, 0, 1);
  Atomics.notify(replied, 0);
});
