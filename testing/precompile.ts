/**
 * Precompiles the intrinsics' header for the compiler in `CC`, into the folder that is its argument. With that folder in
 * `CPATH`, GCC builds the same kernels about 0.4 s sooner each. Where it does not fit, a compiler passes over it.
 */
import { join } from "node:path";
import { findCompiler } from "../core/engine/native/compiler.ts";

const [folder] = Deno.args, { name, lanes, command: [program, ...flags] } = await findCompiler();
if (name.startsWith("GCC") && lanes > 4) {
  const source = join(folder, "intrinsics.h");
  Deno.writeTextFileSync(source, "#include <immintrin.h>\n");
  const args = [...flags, "-x", "c-header", source, "-o", join(folder, "immintrin.h.gch")];
  Deno.exit((await new Deno.Command(program, { args }).spawn().status).code);
}
