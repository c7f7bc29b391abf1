/** The rules of docs/architecture.md. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import manifest from "./deno.json" with { type: "json" };
import npmManifest from "./package.json" with { type: "json" };

const ROOT = import.meta.dirname;
const MAY_IMPORT = {
  core: [],
  dsl: ["core", "schemes"],
  verify: ["core", "dsl"],
  benchmarks: ["core", "dsl", "problems"],
  reports: [],
};
/** What `reports` may see of the others: the result types, and the geometry of a field. */
const RESULT_TYPES = [
  "verify/result_schemas.ts",
  "verify/comparison/compare_schemas.ts",
  "verify/scoring/score_results.ts",
  "benchmarks/bench_schemas.ts",
];
const FIELD = "core/mesh/grid.ts";

function sourcesOf(folder) {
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
        const forReports = folder === "reports" && (target === FIELD || (typeOnly && RESULT_TYPES.includes(target)));
        assert.ok(allowed.includes(owner) || forReports, `${path} imports ${target}`);
      }
    }
  }
  assert.ok(crossings > 50);
});

Deno.test("no imports run in a circle, not even those of types", () => {
  const sources = [...Object.keys(MAY_IMPORT), "cli"].flatMap(sourcesOf);
  const imports = new Map(sources.map((source) => [source.path, importsOf(source)]));
  const cleared = new Set();
  function follow(path, trail) {
    assert.ok(!trail.includes(path), [...trail.slice(trail.indexOf(path)), path].join(" imports "));
    if (!cleared.has(path)) { for (const { target } of imports.get(path) ?? []) follow(target, [...trail, path]); }
    cleared.add(path);
  }
  for (const { path } of sources) follow(path, []);
  assert.ok(cleared.size > 100);
});

Deno.test("the core, the language and the verification never print, and only the native back end touches files", () => {
  for (const { path, text } of ["core", "dsl", "verify"].flatMap(sourcesOf)) {
    assert.doesNotMatch(text, /\bconsole\.|Deno\.std/, path);
    if (!path.startsWith("core/engine/native/")) assert.doesNotMatch(text, /\bDeno\.\w|node:fs/, path);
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

Deno.test("no task asks for the network, or for everything", () => {
  for (const [name, command] of Object.entries(manifest.tasks)) {
    assert.doesNotMatch(command, /--allow-(net|all|import)| -[AN]\b/, name);
  }
});

Deno.test("every way to install has the same version and the same flags", () => {
  assert.equal(npmManifest.version, manifest.version);
  assert.ok(manifest.tasks.install.includes(manifest.tasks.shockbench.replace(/^.*deno run | cli\/task.ts$/g, "")));
});
