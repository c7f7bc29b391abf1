/**
 * `deno task test` runs the test files in a few parts, as `deno.json` lists them. Deno would give each file an isolate of
 * its own, which loads and warms up the whole project again, and that would take longer than the tests.
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../cli/installation.ts";
import { FULL } from "../scope.ts";

const PARTS = 4;
/** The folders that have no tests for this task. */
const PASSED_OVER = /^(\..*|e2e|out|node_modules)$/;

export function testFiles() {
  return readdirSync(ROOT, { withFileTypes: true }).filter(({ name }) => !PASSED_OVER.test(name)).flatMap((entry) =>
    entry.isDirectory()
      ? readdirSync(join(ROOT, entry.name), { recursive: true }).map((name) => join(entry.name, name))
      : [entry.name]
  ).filter((path) => path.endsWith("_test.ts")).sort();
}

/** Commands in this process take turns anyway, so the files that run them stay together. As processes, they do not. */
function partOf(path, index) {
  if (FULL) return index % PARTS + 1;
  return Deno.readTextFileSync(join(ROOT, path)).includes("new Folder(") ? 1 : 2;
}

export async function declareTests(part) {
  for (const [index, path] of testFiles().entries()) {
    if (partOf(path, index) === part) await import(pathToFileURL(join(ROOT, path)));
  }
}
