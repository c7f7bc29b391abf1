/** The threads that are between jobs. Starting one takes longer than most small cases. */
const idle: Worker[] = [];
let kept = false;

/** For a process that runs many commands: each leaves its threads to the next. They keep the process alive. */
export function keepThreadsBetweenCommands(): void {
  kept = true;
}

export function takeThread(): Worker {
  return idle.pop() ?? new Worker(new URL("./pool_worker.ts", import.meta.url), { type: "module" });
}

export function returnThread(worker: Worker): void {
  idle.push(worker);
}

/** A thread that was told to stop takes no more work, so after an interrupt none is kept. */
export function dismissThreads(interrupted: boolean): void {
  if (kept && !interrupted) return;
  for (const worker of idle.splice(0)) worker.terminate();
}
