/** The entry point of `deno task`, which moves to the checkout. Paths are relative to where the user stands. */
import { Buffer } from "node:buffer";
import { statOf } from "../tables/disk.ts";
import { run } from "./program.ts";

/** Each task sets TASK_CWD through bin/task_cwd.sh. Where the system cannot tell, as on Windows, INIT_CWD must do. */
function folderOfUser(): string {
  const told = Buffer.from(Deno.env.get("TASK_CWD") ?? "", "hex").toString().replace(/\n$/, "");
  return told && statOf(told)?.isDirectory ? told : Deno.env.get("INIT_CWD") || ".";
}

Deno.chdir(folderOfUser());
Deno.exitCode = await run(Deno.args);
