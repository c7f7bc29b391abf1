/** A Slurm in memory, on a clock that never waits, for what real daemons would take hours to show. */
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { NoAnswer } from "../cli/slurm/client.ts";

export class FakeSlurm {
  /** Every task that was ever submitted. One without a state is forgotten. */
  tasks = [];
  cancelled = [];
  pauses = [];
  isAway = false;
  /** Each stands in for one call of sbatch, and gets the function that would have done it. */
  mishaps = [];
  /** Called after each of the follower's pauses. */
  meanwhile = () => {};
  #now = 0;
  #lastId = 0;

  clock = {
    now: () => this.#now,
    sleep: async (ms, signal) => {
      assert.ok(this.pauses.push(ms) < 10_000, "the follower never ends");
      this.#now += ms;
      await this.meanwhile(this.#now / 1000, signal);
      signal.throwIfAborted();
    },
  };

  /** Ends the tasks that run, or one of them, with results in `folder` if it is given. */
  end(state, folder, index) {
    for (const task of this.tasks.filter((each) => each.state === "RUNNING" && each.index === (index ?? each.index))) {
      task.state = state;
      if (folder) leaveResults(folder, task.index);
    }
  }

  // deno-lint-ignore require-await
  async submit(options, command) {
    this.#answer("sbatch");
    const submit = () => {
      const job = { id: String(++this.#lastId) };
      const [, list, last] = /--array=(1-(\d+)|\S+)/.exec(options.join(" "));
      const indices = last ? Array.from({ length: Number(last) }, (_, k) => k + 1) : list.split(",").map(Number);
      this.tasks.push(...indices.map((index) => ({ job, index, state: "RUNNING", command })));
      return job;
    };
    return this.mishaps.length > 0 ? this.mishaps.shift()(submit) : submit();
  }

  // deno-lint-ignore require-await
  async queue({ id }) {
    this.#answer("squeue");
    return this.tasks.filter(({ job, state }) => state && job.id === (id ?? job.id));
  }

  // deno-lint-ignore require-await
  async cancel({ id }) {
    this.#answer("scancel");
    this.cancelled.push(id);
    for (const task of this.tasks) if (task.job.id === id) task.state = "COMPLETING";
  }

  #answer(program) {
    if (this.isAway) throw new NoAnswer(program, "the controller is away");
  }
}

export function leaveResults(folder, index) {
  const file = join(folder, `task-${index}`, "results.json");
  Deno.mkdirSync(dirname(file), { recursive: true });
  Deno.writeTextFileSync(file, "{}");
}
