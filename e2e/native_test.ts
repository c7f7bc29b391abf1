/** The core's own tests on the native back end: with GCC and Clang, at each width, under sanitizers, and on ARM. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../cli/installation.ts";
import { Folder } from "../testing/cli.ts";

const BOTH = "core/engine/backends_test.ts";
const ORACLE = "core/engine/kernels_test.ts";
const PHYSICS = ["core/schemes/fluxes", "core/schemes/methods", "core/stepping/robustness_test.ts"];
const DENO = ["--config", join(ROOT, "deno.json"), "--no-check", "--allow-all"];

function siteWith(env) {
  const folder = new Folder();
  folder.env = { ...env, TEST_BACKEND: "native", SHOCKBENCH_CACHE: folder.path, CPATH: folder.path };
  return folder;
}

function preloading(name) {
  return name ? ["--preload", join(ROOT, "testing", name)] : [];
}

async function assertPasses({ env, files, preload, filter }) {
  using folder = siteWith(env);
  await folder.exec(Deno.execPath(), "run", ...DENO, join(ROOT, "testing", "precompile.ts"), ".");
  const args = [
    ...DENO,
    ...preloading(preload),
    ...filter ? ["--filter", filter] : [],
    ...files.map((file) => join(ROOT, file)),
  ];
  assert.match(await folder.exec(Deno.execPath(), "test", ...args), /^ok \| [1-9]\d* passed/m);
  assert.ok(folder.list("kernels").some((name) => name.endsWith(".so")));
}

const SANITIZED = {
  // The compiler itself runs unwatched, and with checks as calls it takes a third of the time.
  CC: "env -u LD_PRELOAD gcc -O0 -fsanitize=address --param asan-instrumentation-with-call-threshold=0",
  LD_PRELOAD: new TextDecoder().decode(
    new Deno.Command("gcc", { args: ["-print-file-name=libasan.so"] }).outputSync().stdout,
  ).trim(),
  // Deno keeps memory to its end, and catches WebAssembly's faults itself.
  ASAN_OPTIONS: "detect_leaks=0:handle_segv=0",
};

function macrosOf(compiler, ...flags) {
  const args = [...flags, "-dM", "-E", "-x", "c", "/dev/null"];
  return new TextDecoder().decode(new Deno.Command(compiler, { args }).outputSync().stdout);
}

/** In CI, `test:full` compares the back ends with the system's compiler, on more grids than here. */
const isCovered = Boolean(Deno.env.get("CI")) && !macrosOf(Deno.env.get("CC") ?? "cc").includes("__clang__");
const hasWidth4 = () => macrosOf("gcc", "-march=native").match(/__AVX(512F)?__/g)?.join() === "__AVX__";

const SETTINGS = {
  "under AddressSanitizer": { env: SANITIZED, files: [BOTH, ORACLE], preload: "guard_gaps.ts" },
  "with GCC": { env: { CC: "gcc" }, files: [...isCovered ? [] : [BOTH], ...PHYSICS] },
  "with Clang": { env: { CC: "clang" }, files: [BOTH] },
  ...Deno.build.arch === "x86_64" && {
    // Unless that is this processor's own width.
    ...!hasWidth4() && { "with vectors of 4": { env: { CC: "gcc -march=x86-64-v3" }, files: [BOTH] } },
    "with vectors of 2": { env: { CC: "clang -march=x86-64" }, files: [BOTH] },
    "on ARM": {
      env: { CC: "aarch64-linux-gnu-gcc", EMULATED: "1" },
      files: [BOTH],
      preload: "on_arm.ts",
      filter: "/^(every|exp|order 9|sharp)/",
    },
  },
};

Deno.test("the kernels' tests pass", async (test) => {
  const waiting = Object.entries(SETTINGS).values();
  await Promise.all(Array.from({ length: navigator.hardwareConcurrency }, async () => {
    for (const [name, setting] of waiting) {
      // Steps may overlap only without Deno's own sanitizers.
      await test.step({
        name,
        fn: () => assertPasses(setting),
        sanitizeOps: false,
        sanitizeResources: false,
        sanitizeExit: false,
      });
    }
  }));
});

Deno.test("AddressSanitizer catches a kernel that runs past one scratch array", async () => {
  using folder = siteWith(SANITIZED);
  const from = (path) => JSON.stringify(join(ROOT, path));
  folder.write(
    "overrun.js",
    `import { Simulation } from ${from("core/stepping/simulation.ts")};
    import { withGasLaw } from ${from("core/laws/euler/law.ts")};
    import { createConfig } from ${from("mod.ts")};
    const parts = { domain: [[0, 1]], cells: [3000], end: 1, initial: () => ({ rho: 1, p: 1 }), boundary: { all: "wall" } };
    const { space } = await Simulation.start(withGasLaw(createConfig(parts)), { backend: "native" });
    const { layout: { states, scratchPitch }, scratch } = space;
    space.run(space.script(({ kernels }) => kernels.pointFluxes(states[0], scratch.pointFluxes, 0, scratchPitch)));`,
  );
  const { code, output } = await folder.spawn([
    Deno.execPath(),
    "run",
    ...DENO,
    ...preloading("guard_gaps.ts"),
    "overrun.js",
  ]).done;
  assert.notEqual(code, 0);
  assert.match(output, /AddressSanitizer: use-after-poison[^]*in pointFluxes/);
});
