/** What happens when a key is added, tried on a copy of the source. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../cli/installation.ts";
import { copyOfSource, edit } from "./edited_copy.ts";
import { SOD } from "./problems.ts";
import { slowTest } from "./scope.ts";

slowTest("one line declares a key, and what users stored before it still works", async () => {
  using folder = copyOfSource();
  for (const [table, name] of [["SCHEME_KEYS", "of_scheme"], ["PROBLEM_KEYS", "of_problem"]]) {
    const line = `${name}: { type: "number", range: above(0), default: 2, changesSolution: true },`;
    edit(folder, "dsl/keys.ts", `const ${table} = {`, `$& ${line}`);
  }
  cpSync(join(ROOT, "testing", "stored", "1"), folder.at("old"), { recursive: true });
  folder.write("own.ivp", `${SOD.replace("0.2", "of_scheme + of_problem")}let of_scheme = 1, let of_problem = 1`);

  for (const name of ["of_scheme", "of_problem"]) {
    assert.match(await folder.run(`validate sod --set ${name}=0`, 2), new RegExp(`${name} must be greater than 0`));
    assert.match(
      await folder.run(`solve old/tube.ivp --out old --resume --set ${name}=3`, 2),
      new RegExp(`its "${name}" is absent, not 3`),
    );
  }
  await folder.run("solve old/tube.ivp --out old --resume --set of_scheme=2");
  await folder.run("report old/verify.json --out before");
  assert.equal(folder.json("before/results.json").problems[0].cases[0].settings.of_scheme, 2);

  await folder.run("verify old/tube.ivp --set of_scheme=3");
  await folder.run("report out/verify");
  assert.match(folder.text("out/report/index.html"), /of_scheme = 3/);

  await folder.run("solve own.ivp --set of_scheme=0.125 --set of_problem=0.0625");
  assert.equal(folder.json("out/own/summary.json").time, 0.1875);

  folder.write(
    "program.ts",
    `import { compile, solve } from "./mod.ts";
    const { of_problem, scheme: { of_scheme, ...scheme }, ...rest } = compile(${JSON.stringify(SOD)});
    console.log(of_problem, of_scheme, (await solve({ ...rest, scheme })).status);`,
  );
  assert.equal(await folder.exec(Deno.execPath(), "run", "--quiet", "--no-check", "program.ts"), "2 2 finished\n");
});

slowTest("an edit of a reader keeps the saved work, and one of the solver discards it", async () => {
  using folder = copyOfSource();
  const afterEditing = (file) => {
    folder.write(file, `${folder.text(file)}// An edit.\n`);
    return folder.run("verify sod --resume");
  };
  await folder.run("verify sod");
  assert.match(await afterEditing("tables/fit_field.ts"), /kept from an earlier invocation/);
  assert.doesNotMatch(await afterEditing("core/laws/euler/gas.ts"), /kept from an earlier invocation/);
});
