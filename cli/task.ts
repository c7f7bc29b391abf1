/** The entry point of `deno task`, which moves to the checkout. Paths are relative to where the user stands. */
import { run } from "./program.ts";

Deno.chdir(Deno.env.get("INIT_CWD") ?? ".");
Deno.exitCode = await run(Deno.args);
