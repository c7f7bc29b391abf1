/** `verify` alone must notice a wrong solver. Each fault is made in a copy of the source. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { Folder } from "../testing/cli.ts";
import { copyOfSource, edit } from "../testing/edited_copy.ts";
import { MUTATIONS } from "./mutations.ts";
import { catalogueRunOfCi } from "./catalogue_run.ts";

const COPIES = Math.min(navigator.hardwareConcurrency, 4);

/** One scheme is enough where each takes seconds. CI has a compiler, which repays its time there. */
function argumentsOf(problem) {
  return problem === "rayleigh-taylor"
    ? `${problem} --scheme fifth --backend ${Deno.env.get("CI") ? "native" : "auto"}`
    : problem;
}

/** Every problem must fail a check on a run that reached its end: a crash or a breakdown says nothing of the checks. */
async function failures(folder, args) {
  assert.match(await folder.run(`verify ${args} --fresh`, 1), /^FAILED/m);
  const { problems } = folder.json("out/verify/results.json");
  for (const { name, cases, checks } of problems) {
    const finished = ({ failure, runs }) => !failure && runs.every(({ status }) => status === "finished");
    assert.ok(cases.every(finished), `${name} did not finish`);
    assert.ok(checks.some(({ outcome }) => outcome === "failed"), `${name} passed`);
  }
  return problems;
}

Deno.test("the problems that judge the mutations pass on an unedited copy", async () => {
  using folder = copyOfSource();
  // Those that CI has just verified need no second run. One still shows that a copy works.
  const out = catalogueRunOfCi(),
    { problems = [] } = out ? JSON.parse(Deno.readTextFileSync(join(out, "results.json"))) : {};
  const isKnown = (problem) => problems.some(({ name, verdict }) => name === problem && verdict === "passed");
  const judges = new Set(
    MUTATIONS.map(({ problem }) => problem).filter((problem) => problem === "sod" || !isKnown(problem)),
  );
  const all = [...judges].map(argumentsOf);
  const [whole, partial] = [false, true].map((hasScheme) => all.filter((args) => args.includes(" ") === hasScheme));
  await Promise.all([whole.join(" "), ...partial].map(async (args, k) => {
    assert.match(await folder.run(`verify ${args} --threads 1 --out out/${k}`), /^Passed/m);
  }));
});

Deno.test("verify fails when", async (test) => {
  const waiting = MUTATIONS.values();
  await Promise.all(Array.from({ length: COPIES }, async () => {
    // One copy serves many mutations, since Deno compiles each new copy afresh.
    using folder = copyOfSource();
    for (const { name, file, from, to, problem } of waiting) {
      const original = folder.text(file);
      const fn = async () => {
        edit(folder, file, from, to);
        const judged = await failures(folder, `${argumentsOf(problem)} --threads 1`);
        assert.deepEqual(judged.map((each) => each.name), [problem]);
      };
      // Steps may overlap only without the sanitizers.
      await test.step({
        name: `${name}: ${problem}`,
        fn,
        sanitizeOps: false,
        sanitizeResources: false,
        sanitizeExit: false,
      });
      folder.write(file, original);
    }
  }));
});

for (const gamma of [1.5, 1.45]) {
  Deno.test(`all 19 four-quadrant problems fail against the second solver at gamma = ${gamma}`, async () => {
    using folder = new Folder();
    const names = Array.from({ length: 19 }, (_, k) => `riemann-${k + 1}`);
    const problems = await failures(folder, `${names.join(" ")} --set gamma=${gamma}`);
    const failsInside = ({ checks }) =>
      checks.some(({ text, outcome }) => /square\(/.test(text) && outcome === "failed");
    assert.deepEqual(problems.filter(failsInside).map(({ name }) => name), names);
  });
}
