/** Holds the lines of a law against each other, at one state (docs/equations.md, "How a law is checked"). */
import type { Law } from "../../core/laws/law.ts";
import { normalsOf, turnOf } from "../../core/laws/vocabulary.ts";
import type { Motion } from "../../core/laws/written/program.ts";
import type { Span } from "../diagnostics.ts";
import { valuesAt } from "../expressions/tape_tools.ts";
import { wordOf } from "../syntax/tokens.ts";
import { type Eigenvalue, eigenvaluesOf } from "./eigenvalues.ts";
import { type LawFormulas, type Placed, stepsOf } from "./formulas.ts";

export interface Fault {
  span: Span;
  /** A clause, after which the state is named. */
  message: string;
  /** The state lies where the law has no meaning, or its speeds are constants that bound only some states. */
  isOfState?: boolean;
  /** `recover` gives another state, as it also does past the states that it is for. */
  isOfRecovery?: boolean;
  advice?: string;
}

/** Half of the digits, as a share of a formula's terms. */
const ROUND_OFF = 1e-8;
/** Eigenvalues that coincide are found only to a root of the precision. These are shares of the largest. */
const SLACK = { real: 1e-5, imaginary: 1e-4 };
const SINGULAR = 1e-14;

function shown(value: number): string {
  return String(Number(value.toPrecision(6)));
}

function dot(a: number[], b: number[], change = (term: number) => term): number {
  return a.reduce((total, value, k) => total + change(value * b[k]), 0);
}

/** The determinant, or with a `sign` of 1 the sum of its terms. */
function expanded([row, ...rest]: number[][], sign: number): number {
  if (!row) return 1;
  return dot(row, row.map((_, k) => sign ** k * expanded(rest.map((other) => other.toSpliced(k, 1)), sign)));
}

/** A law's formulas at one state. */
class AtState {
  readonly state: number[];
  /** A size for each conserved quantity. */
  readonly units: number[];
  readonly #values: ReturnType<typeof valuesAt>;

  constructor({ tape, slots, conserved }: LawFormulas, law: Law, readonly variables: number[]) {
    const inputs: number[] = [];
    slots.variables.forEach((slot, k) => inputs[slot] = variables[k]);
    this.#values = valuesAt(tape, inputs);
    this.state = this.of(conserved);
    slots.conserved.forEach((slot, k) => inputs[slot] = this.state[k]);
    this.units = law.scales!.units(this.state);
  }

  of(entries: Placed[]): number[] {
    return this.#values(stepsOf(entries));
  }

  matrix(rows: number[][]): number[][] {
    return rows.map(this.#values);
  }
}

export class LawTrial {
  readonly #jacobians: number[][][] = [];
  readonly #recovery: number[][];

  constructor(readonly formulas: LawFormulas, readonly law: Law) {
    this.#recovery = formulas.jacobian(stepsOf(formulas.recover));
  }

  /** The first that there is. In 1-D, what lies along y is not read. */
  faultAt(variables: number[], dimensions: number): Fault | undefined {
    const at = new AtState(this.formulas, this.law, variables), axes = this.formulas.axes.slice(0, dimensions);
    return this.#notFinite(at, this.formulas.conserved, "conserved quantity") ?? this.#recoveryFault(at) ??
      this.#vectorFault(at, dimensions) ?? axes.values().map((_, axis) => this.#motionFault(at, axis)).find(Boolean);
  }

  /** The conserved quantity whose flux would pass a wall across `axis`, if there is one. */
  leakAt(variables: number[], axis: number): string | undefined {
    const normals = normalsOf(this.law.variables, 2, axis), { flux } = this.formulas.axes[axis];
    const [own, image] = [variables, variables.map((value, k) => normals.includes(k) ? -value : value)]
      .map((values) => new AtState(this.formulas, this.law, values).of(flux));
    const k = own.findIndex((value, k) =>
      Math.abs(value + (normals.includes(k) ? -1 : 1) * image[k]) > ROUND_OFF * Math.abs(value)
    );
    return this.formulas.names.conserved[k]?.text;
  }

  #notFinite(at: AtState, entries: Placed[], what: string): Fault | undefined {
    const values = at.of(entries), k = values.findIndex((value) => !Number.isFinite(value));
    return k < 0 ? undefined : { span: entries[k].span, message: `this ${what} is ${values[k]}`, isOfState: true };
  }

  #recoveryFault(at: AtState): Fault | undefined {
    const { recover, names } = this.formulas, [back, slopes] = [at.of(recover), at.matrix(this.#recovery)];
    const k = back.findIndex((value, k) => {
      const size = Math.abs(at.variables[k]) + (dot(slopes[k], at.state, Math.abs) || 0);
      return !(Math.abs(value - at.variables[k]) <= ROUND_OFF * size && Number.isFinite(value));
    });
    if (k < 0) return undefined;
    const message = `"recover" does not undo "conserved": this gives ${wordOf(names.variables[k])} = ${shown(back[k])}`;
    return { span: recover[k].span, message, isOfState: Number.isNaN(back[k]), isOfRecovery: true };
  }

  /** Walls and faces across y treat the conserved quantities as the variables in their places. */
  #vectorFault(at: AtState, dimensions: number): Fault | undefined {
    const { formulas, law } = this, { conserved, names, lines } = formulas;
    const mirrors = [0, 1].map((axis) => normalsOf(law.variables, 2, axis))
      .map((normals) => (values: number[]) => values.map((value, k) => normals.includes(k) ? -value : value));
    const swap = (values: number[]) => turnOf(law.variables, 2, 1).map((k) => values[k]);
    const changes = [...mirrors, ...dimensions === 2 && !lines.keys.has("flux_y") ? [swap] : []];
    for (const change of changes) {
      const [found, wanted] = [new AtState(formulas, law, change(at.variables)).state, change(at.state)];
      const k = found.findIndex((value, k) => Math.abs(value - wanted[k]) > ROUND_OFF * at.units[k]);
      if (k < 0) continue;
      return {
        span: conserved[k].span,
        message: `this stands in the place of ${wordOf(names.variables[k])}, but does not behave like it where ` +
          (change === swap ? "x and y are swapped," : "a wall reverses a vector,"),
        advice: "List the conserved quantities in the order of the variables",
      };
    }
  }

  #motionFault(at: AtState, axis: number): Fault | undefined {
    const motion = this.formulas.axes[axis], { flux, speeds, waves } = motion;
    const jacobian = at.matrix(this.#jacobians[axis] ??= this.formulas.jacobian(stepsOf(flux)));
    const steep = jacobian.findIndex((row) => !row.every(Number.isFinite));
    const fault = this.#notFinite(at, flux, "flux") ??
      (steep >= 0
        ? { span: flux[steep].span, message: "this flux has no finite derivative", isOfState: true }
        : undefined);
    // Sound waves prove that the eigenvalues are real, and that the speeds are those.
    if (fault || (waves && !this.#waveFault(at, motion, jacobian))) return fault;
    const found = this.#eigenvalueFault(at, motion, jacobian) ?? (waves && this.#waveFault(at, motion, jacobian));
    if (!found || axis === 0) return found;
    const { keys } = this.formulas.lines, key = speeds.some(({ span }) => span === found.span) ? "speeds_y" : "waves_y";
    const isImplied = !keys.has(key) && keys.has("flux_y") && !flux.some(({ span }) => span === found.span);
    return { ...found, message: `along y, ${found.message}`, ...isImplied && { advice: `Give "${key}"` } };
  }

  #eigenvalueFault(at: AtState, { flux, speeds, waves }: Motion<Placed>, jacobian: number[][]): Fault | undefined {
    const even = jacobian.map((row, i) => row.map((entry, j) => entry * at.units[j] / at.units[i]));
    const norm = Math.max(...even.flat().map(Math.abs)) || 1;
    const values: Eigenvalue[] | undefined = even.length === 1
      ? [{ re: even[0][0], im: 0 }]
      : eigenvaluesOf(even.map((row) => row.map((entry) => entry / norm)))
        ?.map(({ re, im }) => ({ re: norm * re, im: norm * im }));
    if (!values) {
      return { span: flux[0].span, message: "the eigenvalues of this flux could not be found", isOfState: true };
    }
    const size = Math.max(...values.map(({ re, im }) => Math.hypot(re, im))) + norm / 100;
    const complex = values.find(({ im }) => Math.abs(im) > SLACK.imaginary * size);
    const tidy = (value: number) => shown(Math.abs(value) < ROUND_OFF * size ? 0 : value);
    if (complex) {
      const pair = `${tidy(complex.re)} ± ${shown(Math.abs(complex.im))} i`;
      const message = `the law is not hyperbolic: the Jacobian of this flux has the eigenvalues ${pair}`;
      const { keys } = this.formulas.lines, isAlongY = flux === this.formulas.axes[1].flux;
      return { span: (isAlongY && keys.get("flux_y") || keys.get("flux")!).key, message, isOfState: true };
    }
    const [real, given] = [values.map(({ re }) => re).sort((a, b) => a - b), at.of(speeds)], slack = SLACK.real * size;
    const listed = even.length === 1
      ? `the flux's derivative is ${tidy(real[0])}`
      : `the eigenvalues are ${real.map(tidy).join(", ")}`;
    const [slowest, fastest] = [Math.min(...given), Math.max(...given)];
    const wrong = waves ? given.findIndex((speed) => real.every((value) => Math.abs(speed - value) > slack)) : -1;
    const short = fastest < real.at(-1)! - slack
      ? given.lastIndexOf(fastest)
      : slowest > real[0] + slack
      ? given.indexOf(slowest)
      : -1;
    if (wrong >= 0) return { span: speeds[wrong].span, message: `this speed is ${shown(given[wrong])}, but ${listed}` };
    return this.#notFinite(at, speeds, "speed") ?? (short < 0 ? undefined : {
      span: speeds[short].span,
      message: given.length === 1 && even.length > 1
        ? `the speeds need both signed bounds, as in [u - c, u + c]: this one is ${shown(slowest)}, but ${listed}`
        : `the speeds reach only from ${shown(slowest)} to ${shown(fastest)}, but ${listed}`,
      isOfState: speeds.every(({ step }) => this.formulas.tape.valueOf(step) !== undefined),
    });
  }

  #waveFault(at: AtState, { speeds, waves, leftWaves }: Motion<Placed>, jacobian: number[][]): Fault | undefined {
    const fault = this.#notFinite(at, speeds, "speed") ??
      this.#notFinite(at, [...waves!, ...leftWaves ?? []].flat(), "wave has an entry that");
    if (fault) return fault;
    const [given, columns, { units }] = [at.of(speeds), waves!.map((wave) => at.of(wave)), at];
    const fastest = Math.max(...given.map(Math.abs));
    for (const [k, column] of columns.entries()) {
      const height = Math.max(...column.map((entry, j) => Math.abs(entry) / units[j]));
      const i = jacobian.findIndex((row, i) =>
        Math.abs(dot(row, column) - given[k] * column[i]) >
          ROUND_OFF * (dot(row, column, Math.abs) + fastest * height * units[i])
      );
      if (i < 0) continue;
      const [found, wanted] = [dot(jacobian[i], column), given[k] * column[i]].map(shown);
      return {
        span: waves![k][0].span,
        message:
          `this is no eigenvector for its speed, ${shown(given[k])}: for ${
            wordOf(this.formulas.names.conserved[i])
          }, ` +
          `the flux's Jacobian times it gives ${found}, and the speed times it ${wanted},`,
      };
    }
    return leftWaves ? this.#inverseFault(at, leftWaves, columns) : this.#dependence(waves!, columns);
  }

  #dependence(waves: Placed[][], columns: number[][]): Fault | undefined {
    const terms = expanded(columns.map((column) => column.map(Math.abs)), 1);
    if (Math.abs(expanded(columns, -1)) > SINGULAR * terms) return undefined;
    return { span: waves.at(-1)![0].span, message: "the waves are not independent, so they have no inverse," };
  }

  #inverseFault(at: AtState, leftWaves: Placed[][], columns: number[][]): Fault | undefined {
    for (const [k, row] of leftWaves.map((wave) => at.of(wave)).entries()) {
      const other = columns.findIndex((column, n) => {
        const size = dot(row, at.units, Math.abs) *
          Math.max(...column.map((entry, j) => Math.abs(entry) / at.units[j]));
        return Math.abs(dot(row, column) - Number(n === k)) > ROUND_OFF * size;
      });
      if (other < 0) continue;
      const found = `times wave ${other + 1} gives ${shown(dot(row, columns[other]))}, and not ${Number(other === k)},`;
      return { span: leftWaves[k][0].span, message: `this is no row of the waves' inverse: it ${found}` };
    }
  }
}
