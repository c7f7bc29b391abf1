/**
 * Writes the loops of a long formula as AVX2 instructions inside its C function. Compilers spill too much from 16 registers,
 * constants among it, and take longer to do so.
 */
import type { Program } from "../../../graph/program.ts";
import { at, type CLines } from "../c_lines.ts";
import { Frame } from "./frame.ts";
import { Selection } from "./instructions.ts";
import { Allocation, POINTER_REGISTERS, VECTOR_REGISTERS } from "./registers.ts";

const CHANGED = [
  ...POINTER_REGISTERS,
  ...Array.from({ length: VECTOR_REGISTERS }, (_, k) => `xmm${k}`),
  "cc",
  "memory",
];

function bodyOf(selection: Selection, lines: CLines, carries: boolean): string[] {
  const { text } = new Allocation(selection);
  const operands = ["frame", "constants", "rows", "column"].map((name) => `[${name}] "r"(${name})`);
  return [
    ...selection.before.flatMap(({ target, line }) => [lines.text(line), `${target} = (Vec)${line.result.name};`]),
    "__asm__ volatile(",
    ...text.map((instruction) => `"${instruction}\\n"`),
    `:: ${[...operands, ...carries ? ['[carried] "r"(carried[n])'] : []].join(", ")}`,
    `: ${CHANGED.map((name) => `"${name}"`).join(", ")});`,
    ...selection.after.map(({ source, access }) => `storeFlags(${at(access)}, (Flags)${source}, count - column);`),
  ];
}

/** The statements of each loop, and those that go before and after all of them. */
export function assembled(program: Program, lines: CLines): { before: string[]; bodies: string[][]; after: string[] } {
  const frame = new Frame(program.invariants);
  const bodies = program.loops.map((loop) => bodyOf(new Selection(loop, frame), lines, program.slots > 0));
  const totals = program.totals.map((total) => [total.name, frame.slotFor(total).variable]);
  const constants = [...frame.constants.keys()].map((bits) =>
    `{${Array(4).fill(`0x${bits.toString(16)}`).join(", ")}}`
  );
  const before = [
    `static const Unsigned constants[] = {${[...constants, "{0}"].join(", ")}};`,
    "const Int column = 0;",
    `char *const rows[] = {${[...frame.rows.values()].map(({ access }) => at(access)).join(", ")}};`,
    `Vec frame[${frame.size + 1}];`,
    ...[...frame.fixed].map((value) => `${frame.slotFor(value).variable} = (Vec)${value.name};`),
    ...totals.map(([name, slot]) => `${slot} = ${name};`),
  ];
  return { before, bodies, after: totals.map(([name, slot]) => `${name} = ${slot};`) };
}
