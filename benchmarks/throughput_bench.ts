/** The cases of the `bench` command, for plain `deno bench`. */
import { findCompiler } from "../core/engine/native/compiler.ts";
import { benchCases } from "./cases.ts";
import { Workload } from "./workload.ts";

const mayStartThreads = Deno.permissions.querySync({ name: "read", path: import.meta.dirname }).state === "granted";
const hasCompiler = await findCompiler().then(() => true, () => false);

/** One at a time, since the large ones hold much memory. */
let current: { name: string; workload: Workload } | undefined;

for (const definition of benchCases({}, hasCompiler ? ["wasm", "native"] : ["wasm"])) {
  const { name, dimensions, flow, threads } = definition;
  const options = { name, group: `${dimensions}-D ${flow}`, n: 3, warmup: 0, ignore: threads > 1 && !mayStartThreads };
  Deno.bench(options, async (bench) => {
    if (current?.name !== name) {
      current?.workload.simulation.close();
      current = { name, workload: await Workload.prepare(definition) };
      current.workload.warmUp();
    }
    current.workload.reset();
    bench.start();
    current.workload.run();
    bench.end();
  });
}
