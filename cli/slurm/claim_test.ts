import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { slowTest } from "../../testing/scope.ts";
import { claim, claimInShell, NOBODY } from "./claim.ts";

slowTest("of the jobs of one script, only the one that was named first runs", async () => {
  using folder = new Folder();
  async function runs(job, file) {
    folder.env = { SLURM_ARRAY_JOB_ID: job, SLURM_JOB_ID: job };
    return await folder.exec("sh", "-c", `${claimInShell(folder.at(file))}\necho running`) === "running\n";
  }
  assert.equal(claim(folder.at("it's given up"), NOBODY), NOBODY);
  assert.equal(await runs("7", "it's given up"), false);

  assert.equal(await runs("7", "early"), true);
  assert.equal(claim(folder.at("early"), NOBODY), "7");
  assert.deepEqual([await runs("7", "early"), await runs("8", "early")], [true, false]);
  assert.deepEqual(folder.list("."), ["early", "it's given up"]);
}, { needsShell: true });
