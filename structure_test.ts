/** The rules of docs/architecture.md. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import manifest from "./deno.json" with { type: "json" };
import npmManifest from "./package.json" with { type: "json" };

const ROOT = import.meta.dirname;
const MAY_IMPORT = {
  core: [],
  dsl: ["core"],
  verify: ["core", "dsl"],
  benchmarks: ["core", "dsl", "problems"],
  reports: [],
};
/** What `reports` may see of the others: the result types, and the geometry of a field. */
const RESULT_TYPES = ["verify/results.ts", "benchmarks/results.ts"];
const FIELD = "core/grid.ts";

function sourcesOf(folder) {
  return readdirSync(join(ROOT, folder), { recursive: true }).filter((name) => /(?<!_test)\.ts$/.test(name))
    .map((name) => ({ path: join(folder, name), text: Deno.readTextFileSync(join(ROOT, folder, name)) }));
}

Deno.test("each folder imports only what it may", () => {
  let crossings = 0;
  for (const [folder, allowed] of Object.entries(MAY_IMPORT)) {
    for (const { path, text } of sourcesOf(folder)) {
      for (const [, typeOnly, specifier] of text.matchAll(/(?:import|export)( type)?[^;]*?(?:from |\()"(\.[^"]+)"/g)) {
        const target = relative(ROOT, join(ROOT, dirname(path), specifier)).replaceAll("\\", "/");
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

Deno.test("the core, the language and the verification neither touch files nor print", () => {
  for (const { path, text } of ["core", "dsl", "verify"].flatMap(sourcesOf)) {
    assert.doesNotMatch(text, /\bDeno\.\w|\bconsole\.|node:fs/, path);
  }
});

Deno.test("no task asks for the network, or for everything", () => {
  for (const [name, command] of Object.entries(manifest.tasks)) {
    assert.doesNotMatch(command, /--allow-(net|all|import)| -[AN]\b/, name);
  }
});

Deno.test("every way to install has the same version and the same flags", () => {
  assert.equal(npmManifest.version, manifest.version);
  assert.ok(manifest.tasks.install.includes(manifest.tasks.shockbench.replace(/^deno run | cli\/task.ts$/g, "")));
});
