/** Runs the command line as a user would, in a folder of its own. */
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { keepThreadsBetweenCommands } from "../cli/batch/idle_threads.ts";
import { selfCommand } from "../cli/installation.ts";
import { run } from "../cli/program.ts";
import { FULL } from "./scope.ts";

export async function waitFor(what, condition, seconds = 60) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(25)) {
    const value = await condition();
    if (value) return value;
  }
  assert.fail(`gave up waiting for ${what}`);
}

keepThreadsBetweenCommands();

/** Test files run side by side, but share one working folder. So their commands take turns. */
async function runInProcess(args, folder) {
  using turn = await Deno.open(new URL("./working_folder.lock", import.meta.url));
  await turn.lock(true);
  const before = Deno.cwd();
  let output = "";
  const collect = (text) => output += `${text}\n`;
  Deno.chdir(folder);
  try {
    const code = await run(args, { standard: collect, error: collect, isTerminal: false });
    return { code, output };
  } finally {
    Deno.chdir(before);
  }
}

function wordsOf(args) {
  return typeof args === "string" ? args.split(" ") : args;
}

/** Of a CSV text without quoted fields: the rows under its headings, with numbers as such. */
export function rowsOf(csv) {
  const valueOf = (field) => field === "" ? NaN : Number.isNaN(Number(field)) ? field : Number(field);
  return csv.trim().split("\n").slice(1).map((line) => line.split(",").map(valueOf));
}

const OWN_COMMAND = selfCommand();

export class Folder {
  path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "shockbench-test-" }));
  command = OWN_COMMAND;
  env = {};
  prefersThisProcess = !FULL;

  constructor(files = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  at(name) {
    return join(this.path, name);
  }

  write(name, content) {
    Deno.mkdirSync(dirname(this.at(name)), { recursive: true });
    Deno.writeFileSync(this.at(name), typeof content === "string" ? new TextEncoder().encode(content) : content);
  }

  text(name) {
    return Deno.readTextFileSync(this.at(name));
  }

  bytes(name) {
    return Deno.readFileSync(this.at(name));
  }

  json(name) {
    return JSON.parse(this.text(name));
  }

  /** The rows of a CSV file. */
  rows(name) {
    return rowsOf(this.text(name));
  }

  list(name) {
    try {
      return [...Deno.readDirSync(this.at(name))].map((entry) => entry.name).sort();
    } catch {
      return [];
    }
  }

  /** Starts any program. `output` grows as it prints. */
  spawn([program, ...args]) {
    const env = { NO_COLOR: "1", ...this.env };
    const child = new Deno.Command(program, {
      args,
      env,
      cwd: this.path,
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    const running = { output: "", kill: (signal) => child.kill(signal) };
    const collect = async (stream) => {
      for await (const text of stream.pipeThrough(new TextDecoderStream())) running.output += text;
    };
    running.done = Promise.all([child.status, collect(child.stdout), collect(child.stderr)])
      .then(([{ code }]) => ({ code, output: running.output }));
    return running;
  }

  /** Arguments as a list, or as one string without spaces inside any. */
  start(args) {
    return this.spawn([...this.command, ...wordsOf(args)]);
  }

  /**
   * Runs Shockbench, checks its exit code, and returns what it printed. It gets a process of its own by default in the
   * full tests, and whenever `command` or `env` has been changed.
   */
  async run(args, expected = 0) {
    const needsProcess = !this.prefersThisProcess || this.command !== OWN_COMMAND || Object.keys(this.env).length > 0;
    const { code, output } = await (needsProcess ? this.start(args).done : runInProcess(wordsOf(args), this.path));
    assert.equal(code, expected, output);
    assert.doesNotMatch(output, /^\s+at .*:\d+:\d+/m, "a stack trace");
    return output;
  }

  /** Runs another program, which must succeed. */
  async exec(...command) {
    const { code, output } = await this.spawn(command).done;
    assert.equal(code, 0, output);
    return output;
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.path, { recursive: true });
  }
}

/** Results without what differs from run to run. */
export function withoutTimes(results) {
  return JSON.parse(
    JSON.stringify(
      results,
      (key, value) =>
        ["seconds", "backend", "timing", "created", "reused", "environments"].includes(key) ? undefined : value,
    ),
  );
}
