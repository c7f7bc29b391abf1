/** Reads a formula without running it in a kernel. */
import { type Node, Vec } from "./vec.ts";

/** Stand-ins for a formula's arguments. Each has its number as its `detail`. */
export function inputs(count: number, first = 0): Vec[] {
  return Array.from({ length: count }, (_, k) => new Vec("parameter", [], first + k));
}

/** Gives each node a meaning, from the meanings of its operands. A node is visited once, and after them. */
export function interpreter<Meaning>(meaningOf: (node: Node, operands: Meaning[]) => Meaning): (node: Node) => Meaning {
  const known = new Map<Node, Meaning>();
  return function interpret(node): Meaning {
    if (!known.has(node)) known.set(node, meaningOf(node, node.operands.map(interpret)));
    return known.get(node)!;
  };
}

/** Numbers formulas, so that two have the same number if they have the same bits for all inputs. */
export function numbering(): (node: Node) => number {
  const numbers = new Map<string, number>();
  return interpreter<number>(({ operation, detail }, operands) => {
    const commutes = operation === "add" || operation === "mul";
    const key = [operation, Object.is(detail, -0) ? "-0" : detail, ...commutes ? operands.toSorted() : operands].join();
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key)!;
  });
}

/** The numbers of the inputs that a formula reads. */
export function inputsOf(formula: Node): Set<number> {
  return interpreter<Set<number>>(({ operation, detail }, operands) =>
    new Set(operation === "parameter" ? [detail] : operands.flatMap((each) => [...each]))
  )(formula);
}
