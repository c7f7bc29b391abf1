/** Joins `reports/client/`, all that it imports, and the libraries' browser builds into one script. */
import { createRequire, stripTypeScriptTypes } from "node:module";
import { dirname, join } from "node:path";

/** Each library's browser build, from the folder of its entry point. */
function buildOf(library: string): string {
  return { "fflate": "../umd/index.js", "chart.js": "chart.umd.min.js" }[library] ?? `../dist/${library}.min.js`;
}

// Never called. Without the lock file, Deno fetches only the packages that it sees imported, and only pages use these.
void (() => [import("chart.js"), import("chartjs-plugin-zoom")]);

const IMPORT = /^import (\{[^}]*\}|\w+) from "([^"]+)";/gm;
const EXPORT = /^export (?=(?:async function|function\*?|const|class) (\w+))/gm;

/** Runs each module once, when it is first required. */
const LOADER = `function require(name) {
  if (!loaded[name]) modules[name](loaded[name] = { exports: {} }, loaded[name].exports);
  return loaded[name].exports;
}`;

const REPORTS = new URL("../", import.meta.url);
const START = "client/main.ts";

class Bundle {
  readonly modules = new Map<string, string>();

  /** As CommonJS. These modules import nothing with `*`, and export only their own declarations. */
  addOwn(name: string): string {
    if (this.modules.has(name)) return name;
    const url = new URL(name, REPORTS);
    const requireOf = (specifier: string) =>
      specifier.startsWith(".")
        ? this.addOwn(new URL(specifier, url).href.slice(REPORTS.href.length))
        : this.addLibrary(specifier, url);
    const source = stripTypeScriptTypes(Deno.readTextFileSync(url));
    const exported = [...source.matchAll(EXPORT)].map(([, name]) => name);
    const code = source
      .replace(
        IMPORT,
        (_, names, specifier) => `const ${names.replaceAll(" as ", ": ")} = require("${requireOf(specifier)}");`,
      )
      .replace(EXPORT, "")
      .replace(/^\s+/gm, "");
    this.modules.set(name, `"use strict";\n${code}\nmodule.exports = { ${exported.join(", ")} };`);
    return name;
  }

  addLibrary(name: string, user: string | URL): string {
    if (this.modules.has(name)) return name;
    const entry = createRequire(user).resolve(name);
    const code = Deno.readTextFileSync(join(dirname(entry), buildOf(name))).replace(/^\/\/# sourceMap.*/m, "");
    this.modules.set(name, code);
    if (name === "chart.js") this.modules.set("chart.js/helpers", `module.exports = require("chart.js").helpers;`);
    for (const [, other] of code.matchAll(/require\("(d3-[\w-]+)"\)/g)) this.addLibrary(other, entry);
    return name;
  }
}

let script: string | undefined;

export function pageScript(): string {
  if (script) return script;
  const bundle = new Bundle();
  bundle.addOwn(START);
  const modules = [...bundle.modules].map(([name, code]) => `"${name}"(module, exports) {\n${code}\n},\n`);
  // Either would end the page's script element early, or keep it from ending.
  return script = `(() => {\nconst loaded = {}, modules = {\n${
    modules.join("")
  }};\n${LOADER}\nrequire("${START}");\n})();`
    .replace(/<(?=\/script|!--)/gi, "\\x3c");
}
