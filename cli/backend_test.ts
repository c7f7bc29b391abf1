/** The back ends as a user meets them: with a cache of their own, and compilers that are missing or broken. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { digestOf } from "../core/engine/native/cache.ts";
import { Folder, waitFor, withoutTimes } from "../testing/cli.ts";
import { NO_COMPILER } from "../testing/compilers.ts";
import { SOD, sodCellsLasting } from "../testing/problems.ts";
import { slowTest } from "../testing/scope.ts";
import { ROOT } from "./installation.ts";

/** `cc` in it is the system's compiler, which notes each library that it builds. */
class Site extends Folder {
  constructor() {
    super({ "tmp/.keep": "" });
    this.env = {
      SHOCKBENCH_CACHE: this.at("cache"),
      TMPDIR: this.at("tmp"),
      CC: this.compiler("cc", 'echo >>"$0.log"'),
    };
  }

  /** A script that runs `line` when asked for a library, and then the system's compiler. */
  compiler(name, line) {
    this.write(name, `#!/bin/sh\ncase "$*" in *-shared*) ${line};; esac\nexec cc "$@" $LAST\n`);
    Deno.chmodSync(this.at(name), 0o755);
    return this.at(name);
  }

  get builds() {
    return this.list(".").includes("cc.log") ? this.text("cc.log").length : 0;
  }

  get entries() {
    return this.list("cache/kernels").filter((name) => name.endsWith(".so")).map((name) => `cache/kernels/${name}`);
  }

  async backendOf(args) {
    await this.run(`solve ${args} --out last`);
    return this.json("last/summary.json").backend;
  }
}

function siteTest(name, test) {
  if (NO_COMPILER) return Deno.test.ignore(name, test);
  slowTest(name, async () => {
    using site = new Site();
    await test(site);
  }, { needsShell: true });
}

siteTest(
  "auto compiles for a long run alone, changes over with the same bits, and then has the cache",
  async (site) => {
    assert.equal(await site.backendOf("sod"), "wasm");
    assert.deepEqual([site.builds, site.list("cache")], [0, []]);
    const long = `sod --set cells=${await sodCellsLasting(5)} --threads 2`;
    assert.equal(await site.backendOf(long), "native");
    assert.match(site.json("last/summary.json").environment["Back end"], /^native, (GCC|Clang) \d.*vectors of [248]$/);
    await site.run(`solve ${long} --backend wasm --out slow`);
    assert.equal(site.text("last/final.csv"), site.text("slow/final.csv"));
    assert.deepEqual([await site.backendOf("lax"), await site.backendOf("lax --backend wasm")], ["native", "wasm"]);
    assert.equal(site.builds, 1);
  },
);

siteTest("with an empty cache, auto compiles for the catalogue, and so for each of its shards", async (site) => {
  await site.run("verify --shard 60/60 --out part");
  const runs = site.json("part/results.json").problems.flatMap(({ cases }) => cases).flatMap(({ runs }) => runs);
  assert.deepEqual(new Set(runs.map(({ backend }) => backend)), new Set(["native"]));
  assert.ok(site.builds > 0 && site.entries.length === site.builds);
});

siteTest("checkpoints and shards mix, and a batch takes one back end", async (site) => {
  await site.run("solve blast --backend wasm --max-steps 300 --out mixed");
  await site.run("solve blast --backend native --max-steps 600 --resume --out mixed");
  await site.run("solve blast --backend wasm --resume --out mixed");
  await site.run("solve blast --backend wasm --out whole");
  assert.equal(site.text("mixed/final.csv"), site.text("whole/final.csv"));

  // Only the kernels of order 9 are cached.
  const sweep = "sweep sod --vary order=5,9";
  const backendsIn = (out) => site.json(`${out}/results.json`).rows.map((row) => row.case.runs[0].backend).sort();
  await site.run(`${sweep} --out one`);
  assert.deepEqual(backendsIn("one"), ["wasm", "wasm"]);
  await site.run(`${sweep} --shard 1/2 --backend native --out parts/1`);
  await site.run(`${sweep} --shard 2/2 --backend wasm --out parts/2`);
  assert.match(await site.run("report parts --out merged"), /Back end/);
  assert.deepEqual(backendsIn("merged"), ["native", "wasm"]);
  assert.deepEqual(withoutTimes(site.json("merged/results.json")), withoutTimes(site.json("one/results.json")));
});

siteTest("without a compiler that works, auto says so once and native is an error", async (site) => {
  site.env.CC = "no-such-compiler";
  // A reference chooses its own back end, in another thread.
  site.write("tube.ivp", `${SOD}reference = 800, expect { l1(rho) < 0.01 }`);
  for (const command of ["solve sod", "verify sod lax tube.ivp --strict --threads 2"]) {
    assert.equal((await site.run(command)).match(/^note: .*WebAssembly.*no C compiler "no-such-compiler"/gm).length, 1);
    assert.doesNotMatch(await site.run(`${command} --backend wasm`), /note:/);
    assert.match(await site.run(`${command} --backend native`, 2), /error: --backend native: there is no C compiler/);
  }
  site.env.CC = "true";
  assert.match(await site.run("solve sod --backend native", 2), /"true" does not answer as GCC or Clang would/);
  site.env.CC = `"${
    site.compiler("no linker", "printf 'ld: cannot find crti.o\\ncollect2: error\\n' >&2; exit 1")
  }" -g`;
  assert.match(await site.run("verify sod --backend native", 2), /failed: ld: cannot find crti.o/);
  assert.match(
    await site.run(`solve sod --set cells=${await sodCellsLasting(3)}`),
    /note: .*crti.o[^]*Reached t = 0.2/,
  );
  site.env.CC = site.compiler("careless", "LAST='-fassociative-math -fno-signed-zeros -fno-trapping-math'");
  assert.match(await site.run("solve sod --backend native", 2), /does not round as IEEE 754 says/);
  assert.deepEqual(site.entries, []);
});

siteTest("other flags get another entry, and none of them changes a bit", async (site) => {
  await site.run("solve blast --backend wasm --out plain");
  for (const flags of ["", "-Ofast -ffp-contract=fast"]) {
    site.env.CC = `${site.at("cc")} ${flags}`;
    assert.equal(await site.backendOf("blast --backend native"), "native");
    assert.equal(site.text("last/final.csv"), site.text("plain/final.csv"));
  }
  assert.equal(site.entries.length, 2);
});

siteTest(
  "twenty processes start at once, and an entry that is damaged or does not load is built again",
  async (site) => {
    // Each of them compiles, and none runs for long.
    site.env.CC += " -O0";
    await Promise.all(Array.from({ length: 20 }, (_, k) => site.run(`solve sod --backend native --out out/${k}`)));
    assert.equal(new Set(site.list("out").map((k) => site.text(`out/${k}/final.csv`))).size, 1);
    assert.equal(site.entries.length, 1);
    const [entry] = site.entries, { builds } = site;
    site.write(entry, site.bytes(entry).slice(0, 5000));
    assert.equal(await site.backendOf("sod --backend native"), "native");
    Deno.removeSync(site.at(site.entries[0]));
    site.write(entry.replace(/\w+\.so$/, `${digestOf("no library")}.so`), "no library");
    assert.equal(await site.backendOf("sod --backend native"), "native");
    assert.deepEqual([site.builds, site.entries.length], [builds + 2, 1]);
  },
);

siteTest("where the cache cannot be made, kernels go to the temporary folder", async (site) => {
  site.write("cache", "a file");
  assert.equal(await site.backendOf("sod --backend native"), "native");
  assert.equal(await site.backendOf("sod"), "native");
  assert.equal(Deno.statSync(site.at(`tmp/${site.list("tmp").at(-1)}`)).mode & 0o777, 0o700);
});

siteTest("a signal stops the compiler too, and waits for none of its children", async (site) => {
  // The child keeps the pipes open until the site is gone.
  site.env.CC = site.compiler("slow", 'touch "$0.started"; (while [ -e "$0" ]; do sleep 0.1; done)');
  for (const [command, signal, expected] of [["solve", "SIGINT", 130], ["verify", "SIGTERM", 143]]) {
    const running = site.start(`${command} sod --backend native`);
    await waitFor("the compiler", () => site.list(".").includes("slow.started"));
    running.kill(signal);
    const { code, output } = await running.done;
    assert.equal(code, expected, output);
    assert.match(output, /^Compiling \d set[^\n]*\nerror: interrupted/);
    Deno.removeSync(site.at("slow.started"));
  }
});

/** Hangs when its arguments match, in a child that ignores SIGTERM. `pids` lists both processes. */
function hangingCompiler(site, pattern) {
  const hang = `sh -c 'trap "" TERM; echo $PPID $$ >>"$0"; while [ -e "$0" ]; do sleep 0.1; done' "${site.at("pids")}"`;
  site.write("pids", "");
  site.write("hangs", `#!/bin/sh\ncase "$*" in ${pattern}) ${hang};; esac\nexec cc "$@"\n`);
  Deno.chmodSync(site.at("hangs"), 0o755);
  return site.at("hangs");
}

async function assertNoCompilerLeft(site) {
  const pids = site.text("pids").trim().split(/\s+/);
  assert.ok(pids.length >= 2, "the compiler was never asked");
  const states = async () => (await site.spawn(["ps", "-o", "stat=", "-p", pids.join()]).done).output;
  await waitFor("the compiler's end", async () => !/^\s*[^Z\s]/m.test(await states()));
  site.write("pids", "");
}

siteTest("a compiler that never answers is asked once by a short run, and is not left behind", async (site) => {
  site.env.CC = hangingCompiler(site, "*");
  site.write("tube.ivp", `${SOD}reference = 400, expect { l1(rho) < 0.01 }`);
  for (const command of ["solve sod --max-steps 5", "verify sod --strict"]) {
    assert.equal((await site.run(command)).match(/^note: .*WebAssembly.*hangs" is slow to answer/gm).length, 1);
    assert.equal(site.text("pids").trim().split("\n").length, 1);
    await assertNoCompilerLeft(site);
  }
  // A reference asks from a thread of its own.
  await site.run("verify tube.ivp --strict");
  await assertNoCompilerLeft(site);
});

siteTest("a run goes on while the compiler hangs in a build, and a batch gives up on it", async (site) => {
  site.env.CC = hangingCompiler(site, "*-shared*");
  const cells = await sodCellsLasting(4);
  // There is no note, since the run ends before any limit on the compiler does.
  assert.match(await site.run(`solve sod --set cells=${cells}`), /^Compiling 1 set(?![^]*note:)[^]*Reached t = 0.2/m);
  await assertNoCompilerLeft(site);
  assert.match(await site.run("sweep sod --vary cells=12000"), /note: .*is slow to compile/);
  await assertNoCompilerLeft(site);
  assert.deepEqual(site.list("cache/kernels").filter((name) => !name.endsWith(".lock")), []);
});

siteTest("a killed command takes its compiler along", async (site) => {
  for (const [pattern, signal] of [["*", "SIGINT"], ["*", "SIGKILL"], ["*-shared*", "SIGKILL"]]) {
    site.env.CC = hangingCompiler(site, pattern);
    const running = site.start("solve sod --backend native");
    await waitFor("the compiler", () => site.text("pids"));
    running.kill(signal);
    assert.doesNotMatch((await running.done).output, /took over/);
    await assertNoCompilerLeft(site);
  }
});

siteTest("a long run still goes native with a compiler that was slow to answer", async (site) => {
  site.write("late", '#!/bin/sh\n[ -e "$0.asked" ] || { touch "$0.asked"; sleep 20; }\nexec cc "$@"\n');
  Deno.chmodSync(site.env.CC = site.at("late"), 0o755);
  assert.equal(await site.backendOf(`sod --set cells=${await sodCellsLasting(10)}`), "native");
});

siteTest(
  "LD_* reaches the compiler from a task, and does not stop the library under a scoped --allow-run",
  async (site) => {
    Object.assign(site.env, {
      LD_LIBRARY_PATH: site.path,
      CC: site.compiler("module", 'echo "$LD_LIBRARY_PATH" >"$0.saw"'),
    });
    const config = ["--quiet", "--config", join(ROOT, "deno.json")];
    await site.exec(Deno.execPath(), "task", ...config, "solve", "sod", "--backend", "native");
    assert.equal(site.text("module.saw"), `${site.path}\n`);

    site.env.CC = "cc";
    site.write(
      "main.js",
      `import { compile, solve } from ${JSON.stringify(join(ROOT, "mod.ts"))};
    const options = { backend: Deno.args[0], onFallback: console.log };
    console.log(await solve(compile(${JSON.stringify(SOD)}), options).then(({ backend }) => backend, String));`,
    );
    const run = (backend, ...permissions) =>
      site.exec(Deno.execPath(), "run", ...config, ...permissions, "main.js", backend);
    const files = ["--allow-read", "--allow-write", "--allow-env"];
    assert.equal(await run("native", ...files, "--allow-ffi", "--allow-run=cc"), "native\n");
    assert.equal(await run("auto"), "Deno was not given --allow-ffi and --allow-run\nwasm\n");
    assert.match(await run("native", ...files, "--allow-run"), /not available: Deno was not given --allow-ffi\n$/);
    assert.match(await run("native", "--allow-ffi", "--allow-run"), /may not read and write there/);
  },
);
