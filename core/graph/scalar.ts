/** Compiles formulas to JavaScript on plain numbers, so that code outside the kernels need not state them again. */
import { inputs, interpreter } from "./interpret.ts";
import type { Node, Vec } from "./vec.ts";

const CODE: Partial<Record<Node["operation"], (a: string, b: string, c: string) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  sqrt: (a) => `Math.sqrt(${a})`,
  abs: (a) => `Math.abs(${a})`,
  neg: (a) => `-${a}`,
  min: (a, b) => `${b} < ${a} ? ${b} : ${a}`,
  max: (a, b) => `${a} < ${b} ? ${b} : ${a}`,
  select: (yes, no, where) => `${where} ? ${yes} : ${no}`,
  above: (a, b) => `${a} > ${b}`,
  atMost: (a, b) => `${a} <= ${b}`,
  equals: (a, b) => `${a} === ${b}`,
  and: (a, b) => `${a} && ${b}`,
  or: (a, b) => `${a} || ${b}`,
  unless: (a, b) => `${a} && !${b}`,
  not: (a) => `!${a}`,
};

/** Statements, and the names that they give to the results. Only numbers and the table above reach this text. */
function codeOf(results: Vec[], input: (k: number) => string): { statements: string; names: string[] } {
  const lines: string[] = [];
  const nameOf = interpreter<string>(({ operation, detail }, [a, b, c]) => {
    if (operation === "constant") return `(${Object.is(detail, -0) ? "-0" : Number(detail)})`;
    const code = operation === "parameter" ? input(detail) : CODE[operation]?.(a, b, c);
    if (!code) throw new Error(`"${operation}" runs only in kernels`);
    return `v${lines.push(`const v${lines.length} = ${code};`) - 1}`;
  });
  const names = results.map(nameOf);
  return { statements: lines.join("\n"), names };
}

/** Reads its inputs `spacing` apart, from `index` on. The array that it returns is valid until the next call. */
export type ListFunction = (source: ArrayLike<number>, index: number, spacing: number) => Float64Array;

export function listFunction(count: number, formula: (inputs: Vec[]) => Vec[]): ListFunction {
  const { statements, names } = codeOf(formula(inputs(count)), (k) => `source[index + ${k} * spacing]`);
  const stores = names.map((name, k) => `results[${k}] = ${name};`).join("\n");
  const code = `return (source, index, spacing) => {\n${statements}\n${stores}\nreturn results;\n};`;
  return new Function("results", code)(new Float64Array(names.length));
}

/** A formula with one result, as a function of as many numbers as it has arguments. */
export function scalarFunction(formula: (...inputs: Vec[]) => Vec): (...inputs: number[]) => number {
  const given = inputs(formula.length), nameOf = (k: number) => `input${k}`;
  const { statements, names: [result] } = codeOf([formula(...given)], nameOf);
  return new Function(...given.map((_, k) => nameOf(k)), `${statements}\nreturn ${result};`) as () => number;
}
