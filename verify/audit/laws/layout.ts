/** Lays a law's flows along an axis, in either direction, as the text of a problem. */
import { AXES, type Axis, meshesAlong, type Probe, probeOf, sidesAlong } from "../probe.ts";
import { type Flow, type LawFacts, type Piece, PLACE, type Tube, type Values } from "./facts.ts";

export interface AuditedLaw extends LawFacts {
  name: string;
}

export function assignments(state: Values): string {
  return Object.entries(state).map(([name, formula]) => `${name} = ${formula}`).join(", ");
}

export function block(word: string, pieces: Piece[]): string[] {
  if (pieces.length === 1) return [`${word} { ${assignments(pieces[0].state)} }`];
  const lines = pieces.map(({ where, state }) => `  ${where ? `where ${where}` : "otherwise"}: ${assignments(state)}`);
  return [`${word} {`, ...lines, "}"];
}

/** The lines that state the law and the end. */
export function heading(law: AuditedLaw, { end, gamma = law.gamma }: Omit<Flow, "name">, isMirrored = false): string[] {
  const { name, mirroredLaw } = law;
  return [
    isMirrored && mirroredLaw ? `equations { like = ${name}; ${mirroredLaw} }` : `equations = ${name}`,
    ...gamma ? [`gamma = ${gamma}`] : [],
    `end = ${end}`,
  ];
}

export class Layout {
  /** A law that prefers a direction is never mirrored. */
  readonly isMirrored: boolean;

  constructor(readonly law: AuditedLaw, readonly axis: Axis, direction: 1 | -1 = 1) {
    this.isMirrored = direction < 0 && law.mirror !== undefined;
  }

  /** Along each axis, in each direction that the law has. */
  static all(law: AuditedLaw): Layout[] {
    return AXES.flatMap((axis) => [new Layout(law, axis), ...law.mirror ? [new Layout(law, axis, -1)] : []]);
  }

  state(state: Values): Values {
    const { law, axis } = this, directed = this.isMirrored ? law.mirror!(state) : state;
    return axis.coordinate === "x" ? directed : law.turn(directed);
  }

  block(word: string, pieces: Piece[]): string[] {
    return block(word, pieces.map(({ where, state }) => ({ where, state: this.state(state) })));
  }

  sides(kind: string): string {
    return sidesAlong(this.axis, kind);
  }

  tube({ jump, left, right }: Tube): string[] {
    return [
      ...this.block("initial", [{ where: `${PLACE} < ${jump}`, state: left }, { state: right }]),
      this.sides("free"),
    ];
  }

  probe(flow: Flow, counts: number[], lines: string[], more?: Partial<Probe>): Probe {
    const { law, axis, isMirrored } = this;
    return probeOf(`${flow.name}${isMirrored ? ", mirrored" : ""}, ${axis.name}`, meshesAlong(axis, counts), [
      ...heading(law, flow, isMirrored),
      `let ${PLACE} = ${isMirrored ? "1 - " : ""}${axis.coordinate}`,
      ...flow.lets ?? [],
      ...lines,
    ], more);
  }
}
