/** The rules of docs/architecture.md. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import manifest from "./deno.json" with { type: "json" };
import npmManifest from "./package.json" with { type: "json" };
import { testFiles } from "./testing/suite/parts.ts";

const ROOT = import.meta.dirname;
const MAY_IMPORT = {
  core: [],
  dsl: ["core", "schemes", "equations"],
  tables: ["core", "dsl"],
  verify: ["core", "dsl", "tables"],
  benchmarks: ["core", "dsl", "problems"],
  reports: [],
};
/** What `reports` may see of the others: the result types, and what describes a field, its variables and a run. */
const RESULT_TYPES = [
  "verify/frame_schemas.ts",
  "verify/result_schemas.ts",
  "verify/audit/audit_schemas.ts",
  "verify/batch/sweep_schemas.ts",
  "verify/comparison/compare_schemas.ts",
  "verify/scoring/score_results.ts",
  "benchmarks/bench_schemas.ts",
];
const DESCRIPTIONS = [
  "core/config.ts",
  "core/mesh/grid.ts",
  "core/mesh/field.ts",
  "core/laws/vocabulary.ts",
  "verify/stored_law.ts",
  "verify/solver/skips.ts",
  "verify/comparison/machines.ts",
  "verify/batch/sweep_settings.ts",
];
/** Each part of `core/` imports only those before it. */
const CORE_ORDER = ["graph", "config.ts", "mesh", "laws", "schemes", "engine", "boundaries", "stepping"];

/** The folders that are about the gas: its law, its part of the language, its audit, and the paper's analysis and claims. */
const OF_THE_GAS = ["core/laws/euler/", "dsl/euler/", "verify/audit/", "verify/stability/", "verify/paper/"];
/** The only other files that import it: each chooses it for what names no law. */
const CHOOSE_THE_GAS = [
  "cli/commands/compare_problems.ts",
  "dsl/law_file.ts",
  "dsl/laws/compiled.ts",
  "dsl/problem.ts",
  "dsl/scheme_file.ts",
  "mod.ts",
  "tables/written_names.ts",
  "verify/stored_law.ts",
];
/** Where released types, keys and formats fix the gas's names. */
const NAME_THE_GAS = {
  rho: [
    "core/config.ts",
    "core/mesh/field.ts",
    // The key of a picture's own raster.
    "verify/frame_schemas.ts",
    "verify/measures/frames.ts",
    "reports/drawing/sheets.ts",
    "reports/sections/differences.ts",
    "dsl/suggest.ts",
  ],
  gamma: ["core/config.ts", "dsl/"],
};

function sourcesOf(folder) {
  if (folder.endsWith(".ts")) return [{ path: folder, text: Deno.readTextFileSync(join(ROOT, folder)) }];
  return readdirSync(join(ROOT, folder), { recursive: true }).filter((name) => /(?<!_test)\.ts$/.test(name))
    .map((name) => ({
      path: join(folder, name).replaceAll("\\", "/"),
      text: Deno.readTextFileSync(join(ROOT, folder, name)),
    }));
}

/** The project's own files that a source names in its imports. */
function importsOf({ path, text }) {
  return [...text.matchAll(/(?:import|export)( type)?[^;]*?(?:from |\()"(\.[^"]+)"/g)].map((
    [, typeOnly, specifier],
  ) => ({
    target: posix.join(posix.dirname(path), specifier),
    typeOnly,
  }));
}

Deno.test("each folder imports only what it may", () => {
  let crossings = 0;
  for (const [folder, allowed] of Object.entries(MAY_IMPORT)) {
    for (const { path, text } of sourcesOf(folder)) {
      for (const { target, typeOnly } of importsOf({ path, text })) {
        const [owner] = target.split("/");
        if (owner === folder) continue;
        crossings++;
        const forReports = folder === "reports" &&
          (DESCRIPTIONS.includes(target) || (typeOnly && RESULT_TYPES.includes(target)));
        assert.ok(allowed.includes(owner) || forReports, `${path} imports ${target}`);
      }
    }
  }
  assert.ok(crossings > 50);
});

const SOURCES = [...Object.keys(MAY_IMPORT), "cli", "mod.ts"].flatMap(sourcesOf);
const isAmong = (path, places) => places.some((place) => path.startsWith(place));

/** The files that import anything from these places. */
function importersOf(...places) {
  return SOURCES.filter((source) => importsOf(source).some(({ target }) => isAmong(target, places)))
    .map(({ path }) => path).sort();
}

Deno.test("the folders of the core import one way", () => {
  const rankOf = (path) => CORE_ORDER.indexOf(path.split("/")[1]);
  for (const source of sourcesOf("core")) {
    assert.ok(rankOf(source.path) >= 0, `${source.path} has no place in the order`);
    for (const { target } of importsOf(source)) {
      assert.ok(rankOf(target) <= rankOf(source.path), `${source.path} imports ${target}`);
    }
  }
});

Deno.test("no general folder imports the gas", () => {
  const outsiders = importersOf("core/laws/euler/", "dsl/euler/").filter((path) => !isAmong(path, OF_THE_GAS));
  assert.deepEqual(outsiders, CHOOSE_THE_GAS);
});

Deno.test("no general code names the gas's variables, or states its law", () => {
  for (const { path, text } of SOURCES.filter(({ path }) => !isAmong(path, [...OF_THE_GAS, "mod.ts"]))) {
    // Comments and messages may, and so may the readers of formats that only gas codes write.
    const code = text.replace(/\/\*\*[^]*?\*\/|\/\/ .*|"(?:[^"\\\n]|\\.)*"|`[^`]*`/g, "");
    for (const [name, places] of Object.entries(NAME_THE_GAS)) {
      if (!isAmong(path, places)) assert.doesNotMatch(code, new RegExp(`\\b${name}\\b`), path);
    }
    assert.doesNotMatch(code, /\bgamma(\.sub|\.mul| [-*])/, path);
  }
});

Deno.test("the library does not import the command line", () => {
  assert.deepEqual(importersOf("cli/").filter((path) => !path.startsWith("cli/")), []);
});

Deno.test("one file takes a batch through its shard and Slurm, and only score has a pool of its own", () => {
  assert.deepEqual(importersOf("cli/slurm/shards.ts"), ["cli/batch/run_batch.ts"]);
  assert.deepEqual(importersOf("cli/batch/pool.ts"), ["cli/batch/run_batch.ts", "cli/commands/score.ts"]);
});

Deno.test("a problem gets its table as it is compiled, and a trial its step without another compilation", () => {
  for (const { path, text } of SOURCES) {
    assert.doesNotMatch(text, /\.\.\.(problem|compiled),[^}]*\btable\b|\.table = |[`"]dt ?=\$?\{/, path);
  }
});

Deno.test("no imports run in a circle, not even those of types", () => {
  const imports = new Map(SOURCES.map((source) => [source.path, importsOf(source)]));
  const cleared = new Set();
  function follow(path, trail) {
    assert.ok(!trail.includes(path), [...trail.slice(trail.indexOf(path)), path].join(" imports "));
    if (!cleared.has(path)) { for (const { target } of imports.get(path) ?? []) follow(target, [...trail, path]); }
    cleared.add(path);
  }
  for (const { path } of SOURCES) follow(path, []);
  assert.ok(cleared.size > 100);
});

Deno.test("the core, the language, the readers and the verification never print, and few of them touch files", () => {
  for (const { path, text } of ["core", "dsl", "tables", "verify"].flatMap(sourcesOf)) {
    assert.doesNotMatch(text, /\bconsole\.|Deno\.std/, path);
    if (!isAmong(path, ["core/engine/native/", "tables/disk.ts"])) {
      assert.doesNotMatch(text, /\bDeno\.\w|node:fs/, path);
    }
  }
});

Deno.test("commands print through one file", () => {
  const printing = sourcesOf("cli").filter(({ text }) => /\bconsole\./.test(text));
  assert.deepEqual(printing.map(({ path }) => path), ["cli/terminal/output.ts"]);
});

Deno.test("until a command runs, no library is loaded but the one that reads the command line", () => {
  const [loaded, libraries] = [new Set(["cli/task.ts", "cli/main.ts"]), new Set()];
  for (const path of loaded) {
    const text = Deno.readTextFileSync(join(ROOT, path));
    for (const [, specifier] of text.matchAll(/^(?:import|export) (?!type )(?:[^;"]*from )?"([^"]+)"/gm)) {
      if (specifier.startsWith(".")) loaded.add(posix.join(posix.dirname(path), specifier));
      else if (!specifier.startsWith("node:")) libraries.add(specifier);
    }
  }
  assert.ok(loaded.has("cli/commands/solve_usage.ts"));
  assert.deepEqual([...libraries], ["commander"]);
});

Deno.test("a test file that does more in the full tests says which tests, so that CI runs them", () => {
  const tests = testFiles().map((path) => ({ path, text: Deno.readTextFileSync(join(ROOT, path)) }));
  const scaled = tests.filter(({ text }) => /import .*\bFULL\b.* from/.test(text));
  for (const { path, text } of scaled) assert.match(text, /\bscaledTest\(/, path);
  assert.ok(scaled.length > 5);
});

Deno.test("no task asks for the network, or for everything", () => {
  for (const [name, command] of Object.entries(manifest.tasks)) {
    // Firefox can be driven only through a port of this machine.
    const asked = name === "test:browser" ? command.replace(" --allow-net=127.0.0.1 ", " ") : command;
    assert.doesNotMatch(asked, /--allow-(net|all|import)| -[AN]\b/, name);
  }
});

Deno.test("every way to install has the same version and the same flags", () => {
  assert.equal(npmManifest.version, manifest.version);
  assert.ok(manifest.tasks.install.includes(manifest.tasks.shockbench.replace(/^.*deno run | cli\/task.ts$/g, "")));
});
