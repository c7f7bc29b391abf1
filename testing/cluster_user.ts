/** A user of a test cluster, with one small verification whose tasks run only when the test lets them. */
import assert from "node:assert/strict";
import { Folder, waitFor } from "./cli.ts";
import { SOD } from "./problems.ts";

export class ClusterUser extends Folder {
  #started = [];

  constructor(cluster, expectation = "min(p) > 0") {
    super({ "tube.ivp": `${SOD}scheme a { }, scheme b { order = 3 }\nexpect { ${expectation} }` });
    this.env = { ...cluster.env, GATE: this.at("gate"), PATH: `${this.at("bin")}:${Deno.env.get("PATH")}` };
  }

  /** `sees` waits for a pattern in the output, and `ends` for an exit code. */
  spawn(command) {
    const running = super.spawn(command);
    this.#started.push(running);
    let hasEnded = false;
    running.done.then(() => hasEnded = true);
    const until = (what, condition) =>
      waitFor(what, condition, 240).catch(({ message }) => assert.fail(`${message} in:\n${running.output}`));
    running.sees = async (pattern) => {
      await until(pattern, () => hasEnded || pattern.test(running.output));
      assert.match(running.output, pattern);
      return pattern.exec(running.output)[1];
    };
    running.ends = async (expected) => {
      await until("the end", () => hasEnded);
      assert.equal((await running.done).code, expected, running.output);
      return running.output;
    };
    return running;
  }

  verifyCommand(...options) {
    return [...this.command, ..."verify tube.ivp --slurm --shards=1 --backend=wasm --out=out".split(" "), ...options];
  }

  verify(...options) {
    return this.spawn(this.verifyCommand(...options));
  }

  release(...tasks) {
    for (const task of tasks) this.write(`gate.${task}`, "");
  }

  /** A line for each job that has come to a task's gate: its id, and its LD_LIBRARY_PATH. */
  arrivals(task) {
    const file = `gate.${task}.arrivals`;
    return this.list(".").includes(file) ? this.text(file).match(/^\S.*/gm)?.map((line) => line.trim()) ?? [] : [];
  }

  /** The next sbatch runs these lines of shell, in which `real` is the call that was asked for. */
  aroundNextSbatch(lines) {
    this.write("bin/sbatch", `#!/bin/sh\nrm "$0"\nreal() { /usr/bin/sbatch "$@"; }\n${lines}\n`);
    Deno.chmodSync(this.at("bin/sbatch"), 0o755);
  }

  /** A follower that a failed test left behind would wait for its cluster for ever. */
  async [Symbol.asyncDispose]() {
    await Promise.allSettled(this.#started.map(async (running) => {
      running.kill("SIGKILL");
      await running.done;
    }));
    this[Symbol.dispose]();
  }
}
