/** One follower for each output folder, since two would each resubmit the same task. The lock dies with its process. */
import { join } from "node:path";
import { tryTo } from "../storage/files.ts";
import { CommandError } from "../terminal/exit.ts";

/** A cluster has several login nodes, and the commands may not ask Deno which this is. */
function thisProcess(): string {
  let host = "";
  tryTo(() => {
    const { stdout } = new Deno.Command("uname", { args: ["-n"] }).outputSync();
    host = new TextDecoder().decode(stdout).trim();
  });
  return `process ${Deno.pid}${host && ` on ${host}`}`;
}

export function lockFolder(folder: string): Disposable {
  const path = join(folder, "follower.lock");
  const file = Deno.openSync(path, { write: true, create: true });
  // Some shared file systems have no locks, which is no reason to refuse the work.
  let isFree = true;
  tryTo(() => isFree = file.tryLockSync(true));
  if (!isFree) {
    file.close();
    throw new CommandError(
      `${Deno.readTextFileSync(path).trim() || "another command"} already follows the jobs in ${folder}. ` +
        "Wait for it, or kill it and run this again: its jobs go on.",
    );
  }
  file.truncateSync();
  file.writeSync(new TextEncoder().encode(`${thisProcess()}\n`));
  return file;
}
