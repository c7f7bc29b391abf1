/** The entry point of an installed `shockbench`. */
import { run } from "./program.ts";

Deno.exitCode = await run(Deno.args);
