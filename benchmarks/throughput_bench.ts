/** The `Deno.bench` cases. Given a selection as its argument, it also prints each sample for the `bench` command. */
import type { Sample } from "./bench_schemas.ts";
import { benchCases } from "./cases.ts";
import { Workload } from "./workload.ts";

/** Long enough for V8 to replace its first, quick compilation of the kernels with the optimised one. */
const WARM_UP_MS = 150;
const SAMPLES = 3;

const [selection] = Deno.args;
const mayStartThreads = Deno.permissions.querySync({ name: "read", path: import.meta.dirname }).state === "granted";

/** One at a time, since the large ones hold much memory. */
let current: { name: string; workload: Workload } | undefined;

for (const definition of benchCases(selection ? JSON.parse(selection) : {})) {
  const { name, dimensions, flow, threads } = definition;
  const options = {
    name,
    group: `${dimensions}-D ${flow}`,
    n: SAMPLES,
    warmup: 0,
    ignore: threads > 1 && !mayStartThreads,
  };
  Deno.bench(options, async (bench) => {
    if (current?.name !== name) {
      current?.workload.simulation.close();
      current = { name, workload: await Workload.prepare(definition) };
      for (const started = performance.now(); performance.now() - started < WARM_UP_MS; current.workload.run()) {
        current.workload.reset();
      }
    }
    const { workload } = current;
    workload.reset();
    bench.start();
    workload.run();
    bench.end();
    if (!selection) return;
    const sample: Sample = { name, seconds: workload.simulation.clock.seconds, ...workload.describe() };
    // Not through the console, whose output deno bench decorates or drops.
    Deno.stdout.writeSync(new TextEncoder().encode(`\n${JSON.stringify(sample)}\n`));
  });
}
