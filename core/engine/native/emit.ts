/**
 * Writes kernels as a file of C. The text holds the kernels' own names and otherwise only numbers, so nothing that a user
 * wrote can reach the compiler.
 */
import type { Kernel } from "../../graph/kernel.ts";
import { Program } from "../../graph/program.ts";
import { STRIP } from "../../graph/short_loops.ts";
import { BLOCK, RUN } from "../copy_runs.ts";
import { UNIFORM } from "../layout.ts";
import { CALL } from "../script.ts";
import { assembled } from "./avx2/emit.ts";
import { CLines, literal, uniformAt } from "./c_lines.ts";
import routines from "./routines.h" with { type: "text" };
import vectors from "./vectors.h" with { type: "text" };

export interface Target {
  /** The doubles in a vector. */
  lanes: number;
  /** Whether long formulas are written as AVX2 instructions. */
  writesAvx2?: boolean;
}

/** `bodies` has the statements of each loop. */
function loopsOf({ list, slots, kernel: { loop, unrolled = 1 } }: Program, bodies: string[][]): string[] {
  const step = list ? "1" : loop === "bytes" ? "(8 * LANES)" : `(${unrolled} * LANES)`;
  const all = (head: string) =>
    bodies.flatMap((body) => [head, `const Int column = ${list ? "list[turn]" : "turn"};`, ...body, "}"]);
  if (slots === 0) return all(`for (Int turn = 0; turn < count; turn += ${step}) {`);
  return [
    `Slot carried[${STRIP}][${slots}];`,
    `for (Int strip = 0; strip < count; strip += ${STRIP} * ${step}) {`,
    ...all(`for (Int n = 0, turn = strip; n < ${STRIP} && turn < count; n++, turn += ${step}) {`),
    "}",
  ];
}

function functionOf(kernel: Kernel, { writesAvx2 }: Target): string {
  const program = new Program(kernel), { invariants, totals, list } = program, { name, parameters } = kernel;
  const lines = new CLines(kernel.loop === "bytes");
  const { before, bodies, after } = writesAvx2 && kernel.carry
    ? assembled(program, lines)
    : { before: [], bodies: program.loops.map((loop) => loop.map((line) => lines.text(line))), after: [] };
  return [
    `static void ${name}(char *memory, const unsigned *parameters) { // ${parameters.join(", ")}`,
    `const Int pitch = ${uniformAt(8 * UNIFORM.pitch)}, fieldSize = ${uniformAt(8 * UNIFORM.fieldSize)};`,
    ...invariants.map((line) => lines.text(line)),
    ...list ? [`LIST_AT(${list.name})`] : [`const Int count = parameters[${parameters.length - 1}];`],
    ...totals.map(({ name, by }) => `Vec ${name} = splat(${literal(by === "max" ? -Infinity : 0)});`),
    ...before,
    ...loopsOf(program, bodies),
    ...after,
    ...totals.map(({ name, by, address }) =>
      `${by === "max" ? "joinByMax" : "joinByAdd"}((double *)(memory + ${address.name}), ${name});`
    ),
    "}",
  ].join("\n");
}

function enumOf(prefix: string, values: Record<string, number>): string {
  return `enum { ${
    Object.entries(values).map(([name, value]) => `${prefix}_${name.toUpperCase()} = ${value}`).join(", ")
  } };`;
}

export function cSource(kernels: Kernel[], target: Target): string {
  return [
    `#define LANES ${target.lanes}`,
    vectors,
    ...kernels.map((kernel) => functionOf(kernel, target)),
    `static void (*const kernels[])(char *, const unsigned *) = {${
      [...kernels.map(({ name }) => name), 0].join(", ")
    }};`,
    enumOf("CALL", CALL),
    enumOf("RUN", { ...RUN, block: BLOCK }),
    routines,
  ].join("\n\n");
}
