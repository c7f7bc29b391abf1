/**
 * Orders a loop's lines so that the processor is kept busy. It looks only a few dozen operations ahead, and a formula in
 * the order of its text is one long chain, in which each operation waits for the last. So while a chain waits, this takes
 * lines from the chains after it. The arithmetic stays as it is, and so do its bits.
 */
import { inputsOf, type Line, type Value } from "./lines.ts";
import type { Operation } from "./vec.ts";

/** In cycles, about as on any recent processor. */
const LATENCY: Partial<Record<Operation, number>> = { add: 3, sub: 3, mul: 3, div: 13, sqrt: 20 };
/** How long each occupies the one divider. */
const DIVIDER: Partial<Record<Operation, number>> = { div: 4.5, sqrt: 8.5 };
const OPERATIONS_PER_CYCLE = 3.5;
/** A line may wait for its inputs so many cycles before a later one goes ahead of it. */
const SLACK = 8;
/** A longer wait than this is more than the processor hides by itself. */
const LONGEST_WAIT = 24;

/** A longer loop does not stay in the processor's cache of decoded instructions. */
const MOST_LINES = 800;

/** One line, or a whole branch. */
interface Task {
  lines: Line[];
  rank: number;
  users: Task[];
  /** How many of its inputs are still to be made, and when those that are made will be there. */
  missing: number;
  ready: number;
}

function tasksOf(lines: Line[]): Task[] {
  const [tasks, makers] = [[] as Task[], new Map<Value, Task>()];
  let depth = 0;
  for (const line of lines) {
    if (depth === 0) tasks.push({ lines: [], rank: tasks.length, users: [], missing: 0, ready: 0 });
    const task = tasks.at(-1)!;
    task.lines.push(line);
    depth += Number(line.kind === "if any") - Number(line.kind === "end if");
    for (const maker of inputsOf(line).map((input) => makers.get(input))) {
      if (!maker || maker === task) continue;
      maker.users.push(task);
      task.missing++;
    }
    if ("result" in line) makers.set(line.result, task);
  }
  return tasks;
}

function costOf(table: typeof LATENCY, { lines: [line] }: Task): number | undefined {
  return line.kind === "define" ? table[line.operation] : undefined;
}

/** Where nothing is left to do but wait, it ends the loop if it `mayCut`: the next vector's chain is then the other work. */
export function inBusyOrder(lines: Line[], mayCut: boolean): Line[][] {
  const loops: Line[][] = [[]], open = tasksOf(lines).filter(({ missing }) => missing === 0);
  let [now, dividerFree] = [0, 0];
  const startOf = (task: Task) => Math.max(task.ready, now, costOf(DIVIDER, task) ? dividerFree : 0);
  while (open.length > 0) {
    if (mayCut && loops.at(-1)!.length >= MOST_LINES) loops.push([]);
    let task = open.find((each) => startOf(each) <= now + SLACK);
    if (!task) {
      task = open.reduce((soonest, each) => startOf(each) < startOf(soonest) ? each : soonest);
      if (mayCut && task.ready > now + LONGEST_WAIT) {
        loops.push([]);
        now = Math.max(dividerFree, ...open.map(({ ready }) => ready));
        continue;
      }
      now = Math.max(now, startOf(task) - LONGEST_WAIT);
    }
    const start = startOf(task), divides = costOf(DIVIDER, task);
    if (divides) dividerFree = start + divides;
    now += 1 / OPERATIONS_PER_CYCLE;
    loops.at(-1)!.push(...task.lines);
    open.splice(open.indexOf(task), 1);
    for (const user of task.users) {
      user.ready = Math.max(user.ready, start + (costOf(LATENCY, task) ?? 1));
      if (--user.missing > 0) continue;
      open.splice(open.findLastIndex(({ rank }) => rank < user.rank) + 1, 0, user);
    }
  }
  return loops;
}
