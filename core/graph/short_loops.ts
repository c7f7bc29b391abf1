/** Runs a long formula as several short loops, which pass their values on through numbered slots. */
import { inputsOf, type Line, type Value } from "./lines.ts";
import { inBusyOrder } from "./order.ts";

/** The vectors that go through all of the loops together, so that what they carry stays in the nearest cache. */
export const STRIP = 8;
export const MAX_SLOTS = 512;

interface Carriage {
  slotOf: Map<Value, number>;
  slots: number;
}

/** A slot is free again after the last loop that reads it. */
function carriageOf(loops: Line[][]): Carriage {
  const lastLoop = new Map(loops.flatMap((lines, n) => lines.flatMap(inputsOf).map((input) => [input, n])));
  const [slotOf, busyThrough] = [new Map<Value, number>(), [] as number[]];
  for (const [n, lines] of loops.entries()) {
    for (const line of lines) {
      if (!("result" in line) || line.kind === "if any" || !(lastLoop.get(line.result)! > n)) continue;
      const free = busyThrough.findIndex((last) => last < n), slot = free < 0 ? busyThrough.length : free;
      busyThrough[slot] = lastLoop.get(line.result)!;
      slotOf.set(line.result, slot);
    }
  }
  return { slotOf, slots: busyThrough.length };
}

/** Fetches each input where the loop first needs it, and keeps each result that a later loop needs. */
function connected(lines: Line[], loads: Map<Value, Line>, { slotOf }: Carriage): Line[] {
  const [all, scopes] = [[] as Line[], [new Set<Value>()]];
  for (const line of lines) {
    for (const input of inputsOf(line)) {
      if (scopes.some((scope) => scope.has(input))) continue;
      scopes.at(-1)!.add(input);
      if (loads.has(input)) all.push(loads.get(input)!);
      else if (slotOf.has(input)) all.push({ kind: "recall", result: input, slot: slotOf.get(input)! });
    }
    all.push(line);
    if (line.kind === "if any") scopes.push(new Set());
    if (line.kind === "end if") scopes.pop();
    if (!("result" in line) || line.kind === "if any") continue;
    scopes.at(-1)!.add(line.result);
    if (slotOf.has(line.result)) all.push({ kind: "keep", value: line.result, slot: slotOf.get(line.result)! });
  }
  return all;
}

/** Evenly, since the processor stalls when too many requests are under way at once. */
function spread(prefetches: Line[], loops: Line[][]): void {
  const places = loops.flatMap((loop) => loop.map((line) => ({ loop, line })));
  prefetches.forEach((prefetch, k) => {
    const { loop, line } = places[Math.floor(k / prefetches.length * places.length)];
    loop.splice(loop.indexOf(line), 0, prefetch);
  });
}

/** It stays one loop if too much would have to be carried. */
export function inShortLoops(lines: Line[], mayCut = true): { loops: Line[][]; slots: number } {
  // A load waits for nothing, and is repeated sooner than carried.
  const loads = new Map(lines.flatMap((line) => line.kind === "load" ? [[line.result, line]] : []));
  const loops = inBusyOrder(lines.filter(({ kind }) => kind !== "load" && kind !== "prefetch"), mayCut);
  const carriage = carriageOf(loops);
  if (carriage.slots > MAX_SLOTS) return inShortLoops(lines, false);
  spread(lines.filter(({ kind }) => kind === "prefetch"), loops);
  return { loops: loops.map((loop) => connected(loop, loads, carriage)), slots: carriage.slots };
}
