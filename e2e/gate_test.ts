/** Follows docs/gating.md in the repositories of two small solvers. */
import assert from "node:assert/strict";
import { quote } from "../cli/slurm/script.ts";
import { Folder } from "../testing/cli.ts";

const read = (path) => Deno.readTextFileSync(new URL(path, import.meta.url));
const SOLVER = read("../testing/small_solver.py");
const FILES = Object.fromEntries(
  [...read("../docs/gating.md").matchAll(/^```\w+\n(# (\S+)\n[^]*?)^```/gm)].map(([, text, name]) => [name, text]),
);

const [install, build, audit, summarise] = [...FILES[".github/workflows/gate.yml"].matchAll(/ run: (.*)/g)]
  .map(([, line]) => line);

/** Runs the workflow's commands but the first, whose install `install_test.ts` tries. */
async function runWorkflow(files, check = "sh check.sh") {
  using folder = new Folder({ ...FILES, ...files });
  folder.write("node_modules/.bin/shockbench", `#!/bin/sh\nexec ${folder.command.map(quote).join(" ")} "$@"\n`);
  folder.write("package.json", "{}");
  Deno.chmodSync(folder.at("node_modules/.bin/shockbench"), 0o755);
  folder.env = { GITHUB_STEP_SUMMARY: folder.at("shown.md"), npm_config_offline: "true" };
  const { code, output } = await folder.spawn(["sh", "-c", check]).done;
  await folder.exec("sh", "-c", summarise);
  const script = `import glob, xml.etree.ElementTree as E
for file in sorted(glob.glob("out/*/junit.xml")):
    for case in E.parse(file).iter("testcase"):
        assert float(case.get("time")) >= 0
        if case[0].tag == "failure": print(case.get("name"))`;
  return { code, output, failures: await folder.exec("python3", "-c", script), shown: folder.text("shown.md") };
}

Deno.test("the workflow needs no variable of the repository, and never asks a registry for shockbench", () => {
  assert.match(install, /"git\+https:/);
  for (const text of Object.values(FILES)) assert.doesNotMatch(text, /vars\.|npx (?!--no -- )/);
});

Deno.test("the example in C passes the workflow's audit, and one that cannot start fails it", async () => {
  const right = await runWorkflow({ "solver.c": read("../examples/solver.c") }, `${build} && ${audit}`);
  assert.deepEqual([right.code, right.failures], [0, ""], right.output);
  assert.match(right.shown, /\*\*Sound\.\*\* mine meets all 8 requirements, with the order 5/);
  const absent = await runWorkflow({}, `${audit} --only mirror`);
  assert.equal(absent.code, 1, absent.output);
  assert.match(absent.shown, /\*\*Not sound[^]*not found/);
});

Deno.test("without an adapter, a right solver passes the gate", async () => {
  const { code, output, failures, shown } = await runWorkflow({ "solver.py": SOLVER });
  assert.deepEqual([code, failures], [0, ""], output);
  assert.equal(shown.match(/\*\*Passed\.\*\*/g).length, 2);
});

for (
  const [bug, right, wrong, failure] of [
    ["a slope that is a tenth too small", "slope(*three) / 2", "slope(*three) / 2.2", /rate\(l1\(rho\)\)/],
    ["too little work in the energy flux", "[2] + p)]", "[2] + 0.9 * p)]", /at\(rho, 0.77\)/],
  ]
) {
  Deno.test(`${bug} fails it`, async () => {
    assert.ok(SOLVER.includes(right));
    const { code, output, failures, shown } = await runWorkflow({ "solver.py": SOLVER.replace(right, wrong) });
    assert.equal(code, 1, output);
    assert.match(failures, failure);
    assert.match(shown, /\*\*Failed\.\*\*/);
  });
}
