/** Runs the examples in the README and the docs, page by page and in order. */
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { findProblem } from "./cli/storage/problem_files.ts";
import { BLOCKS, PROBLEM_KEYS, SCHEME_KEYS, SCHEME_WORDS } from "./dsl/keys.ts";
import { LAW_KEYS } from "./dsl/laws/lines.ts";
import { statOf } from "./tables/disk.ts";
import { Folder } from "./testing/cli.ts";
import { slowTest } from "./testing/scope.ts";

const ROOT = import.meta.dirname;
const PAGES = [
  "README.md",
  ...[...Deno.readDirSync(join(ROOT, "docs"))].filter(({ isFile }) => isFile).map(({ name }) => `docs/${name}`),
];

/** Examples that take minutes, or need a cluster, run with these arguments added. */
const SHORTENED = [
  [/--slurm/, ["--dry-run"]],
  [/^solve .*--max-steps/, ["--set=cells=30x30"]],
  [/^verify --suite paper/, ["sod"]],
  [/^audit (?!.*--(only|strict))/, ["--only=flux"]],
  [/^compare .*--equations/, ["--max-steps=2"]],
  [/^compare (?!.*--(on|random|equations))/, ["--on=lax"]],
  [/^compare .*--on .*(shu-osher|titarev-toro|blast)/, ["--max-steps=2"]],
  [/^bench .*--whole/, ["--slurm", "--dry-run"]],
  [/^bench (?!.*--whole)/, ["--quick", "--filter=precision, order 3, 50x50", "--threshold=1e9", "--rounds=1"]],
];
/** `.ci/run` runs these as they are. */
const IN_CI = /^(verify|test|test:full|test:mutations|install|pack)$|^npm install|^RIEMANN_PROBLEMS/;

/** `e2e/gate_test.ts` runs the blocks in these languages. */
const IN_GATE_TEST = ["bash", "yaml"];

async function runLine(folder, line) {
  const command = line.replace(/\s+#.*/, "").replace(/^(npx -y deno@2 task|deno task|npx shockbench|shockbench) /, "");
  if (IN_CI.test(command)) return "";
  const words = [...command.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
  return await folder.run([...words, ...SHORTENED.flatMap(([pattern, added]) => pattern.test(command) ? added : [])]);
}

for (const page of PAGES) {
  const text = Deno.readTextFileSync(join(ROOT, page));

  slowTest(`the examples of ${page} run`, async () => {
    using folder = new Folder();
    // So many commands would mostly spend their time on starting.
    folder.prefersThisProcess = true;
    let output = "";
    for (const [, language, code] of text.matchAll(/^```(\w*)\n([^]*?)^```/gm)) {
      if (language === "ivp") {
        const name = /^# (\S+)/.exec(code)[1];
        folder.write(name, code);
        await folder.run(code.includes("domain") ? ["verify", name] : ["solve", "sod", "--with", name]);
      } else if (language === "ts") {
        folder.write("example.ts", code);
        await folder.exec(
          Deno.execPath(),
          "run",
          "--check",
          "--config",
          join(ROOT, "deno.json"),
          "--allow-read",
          "example.ts",
        );
      } else if (language === "sh") {
        for (const line of code.trim().split("\n")) output = await runLine(folder, line);
      } else if (language === "json") {
        assert.equal(code, Deno.readTextFileSync(join(ROOT, "testing", "stored", "1", "solver", "problem.json")));
      } else if (!IN_GATE_TEST.includes(language)) {
        // A block of text is the output of the block before it.
        assert.ok(output.includes(code), `expected the output\n${code}\nbut found\n${output}`);
      }
    }
  });

  Deno.test(`the paths and the links of ${page} lead somewhere`, () => {
    for (
      const [, path] of text.matchAll(
        /`((?:core|dsl|tables|verify|reports|cli|benchmarks|problems|schemes|equations|testing)\/[a-z_/.-]+)`/g,
      )
    ) {
      assert.ok(
        statOf(join(ROOT, path)) ?? (path.endsWith(".ivp") && findProblem(join(ROOT, path))),
        `${path} is missing`,
      );
    }
    for (const [, file, anchor] of text.matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      assert.ok(statOf(target), `${file} is missing`);
      if (!anchor) continue;
      const anchors = [...Deno.readTextFileSync(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
      );
      assert.ok(anchors.includes(anchor), `${file}#${anchor} is missing`);
    }
  });
}

/** The last cell of each row under a heading of the language's page, by each name in the row's first cell. */
function rowsUnder(heading) {
  const sections = Deno.readTextFileSync(join(ROOT, "docs", "language.md")).split(/^#+ /m);
  const rows = sections.find((section) => section.startsWith(`${heading}\n`)).matchAll(/^\| (`.*) \|$/gm);
  return new Map([...rows].flatMap(([, row]) => {
    const cells = row.split(" | ");
    return [...cells[0].matchAll(/`(\w+)[^`]*`/g)].map(([, name]) => [name, cells.at(-1).replaceAll("`", "")]);
  }));
}

Deno.test("the language's page lists exactly the keys, the blocks and the lines of a law", () => {
  const tables = {
    "Keys": Object.keys(PROBLEM_KEYS),
    "Blocks": Object.keys(BLOCKS),
    "Scheme keys": SCHEME_WORDS,
    "Lines of a law": [...LAW_KEYS, "conserved", "recover"],
  };
  for (const [heading, names] of Object.entries(tables)) {
    assert.deepEqual([...rowsUnder(heading).keys()].sort(), names.toSorted(), heading);
  }
});

Deno.test("the language's page gives the default that each key declares", () => {
  for (const [heading, keys] of [["Keys", PROBLEM_KEYS], ["Scheme keys", SCHEME_KEYS]]) {
    const defaults = rowsUnder(heading);
    for (const [name, key] of Object.entries(keys)) {
      const expected = key.required ? "required" : ["times", "vector"].includes(key.type) ? undefined : key.default;
      if (expected !== undefined) assert.equal(defaults.get(name), String(expected), name);
    }
  }
});
