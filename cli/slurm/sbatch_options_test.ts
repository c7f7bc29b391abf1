import assert from "node:assert/strict";
import { checkSbatchOptions, clustersOf } from "./sbatch_options.ts";

Deno.test("an option that would get in the way is refused in every spelling", () => {
  for (
    const word of "--wait --wai -W -vW -QHWv -a1-3 -va1 --arr=1 --wrap=x --wr=x --test --help -V --usage".split(" ")
  ) {
    assert.throws(() => checkSbatchOptions({ sbatch: [word] }), { code: 2, message: /would get in the way/ }, word);
  }
  for (const word of ["4G", "-", "--", ""]) assert.throws(() => checkSbatchOptions({ sbatch: [word] }), /is no option/);
});

Deno.test("options that only look like those are accepted", () => {
  const words =
    "--wait-all-nodes=1 --quiet --qui -Q -vQ -JWave -vpWest -wa1 -Aa --account=a --verbose --hold --use-min-nodes";
  for (const word of words.split(" ")) assert.doesNotThrow(() => checkSbatchOptions({ sbatch: [word] }), word);
});

Deno.test("the clusters to look on are the last that sbatch is given", () => {
  for (const word of ["--clusters=a,b", "--cluster=a,b", "-Ma,b", "-vMa,b"]) {
    assert.equal(clustersOf({ sbatch: ["-Mc", word, "--cluster-constraint=x", "-JMine"] }), "a,b");
  }
});
