/** A function of WebAssembly may have 50,000 locals, and a long law has more values. So those that are never needed at once share one. */
import { inputsOf, type Line, type Value } from "../../graph/lines.ts";

/** The lines of one loop, with its own values renamed. */
export function withSharedLocals(lines: Line[]): Line[] {
  const lastUse = new Map(lines.flatMap((line, n) => inputsOf(line).map((input) => [input, n])));
  const [renamed, free] = [new Map<Value, Value>(), [] as string[]];
  let count = 0;
  const local = (value: Value) => renamed.get(value) ?? value;
  return lines.map((line, n) => {
    if ("result" in line && !renamed.has(line.result)) {
      renamed.set(line.result, { ...line.result, name: free.pop() ?? `shared${count++}` });
    }
    for (const input of new Set(inputsOf(line))) {
      if (renamed.has(input) && lastUse.get(input) === n) free.push(local(input).name);
    }
    return {
      ...line,
      ..."result" in line && { result: local(line.result) },
      ..."value" in line && { value: local(line.value) },
      ...line.kind === "define" && { operands: line.operands.map(local) },
      ...line.kind === "if any" && { condition: local(line.condition), otherwise: local(line.otherwise) },
    };
  });
}
