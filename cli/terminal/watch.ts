/** Runs a command again whenever its problem file is saved. */
import { basename, dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { explain } from "./explain.ts";
import { forgetWarnings, remark } from "./output.ts";

/** An editor saves in several steps. */
const SETTLE_MS = 150;

/** `run` gets a signal that aborts when the file changes under it. Errors are shown, and the watch goes on. */
export async function watch(
  path: string,
  stop: AbortSignal,
  run: (signal: AbortSignal) => Promise<unknown>,
): Promise<void> {
  // The folder, since many editors save by renaming a new file over the old.
  const real = Deno.realPathSync(path);
  const watcher = Deno.watchFs(dirname(real), { recursive: false });
  let changed = new AbortController();
  const listening = (async () => {
    for await (const { kind, paths } of watcher) {
      if (kind !== "access" && paths.some((each) => basename(each) === basename(real))) changed.abort();
    }
  })();
  while (!stop.aborted) {
    changed = new AbortController();
    const signal = AbortSignal.any([stop, changed.signal]);
    forgetWarnings();
    await run(signal).catch(explain);
    if (!signal.aborted) {
      remark(`Watching ${path}; Ctrl-C ends.`);
      await new Promise((resume) => signal.addEventListener("abort", resume));
    }
    await sleep(SETTLE_MS);
  }
  watcher.close();
  await listening;
}
