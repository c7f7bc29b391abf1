/** The entry point of an installed `shockbench`. */
import { run } from "./program.ts";

await run(Deno.args);
