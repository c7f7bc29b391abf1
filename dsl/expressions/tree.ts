/**
 * Tokens to expression trees, through the mathjs parser.
 * mathjs sees only operators and one placeholder for each name or number. So its units, matrices and functions cannot
 * leak in, and every leaf keeps its place in the file.
 */
import {
  isConditionalNode,
  isFunctionNode,
  isOperatorNode,
  isParenthesisNode,
  isRelationalNode,
  isSymbolNode,
  type MathNode,
  parse,
} from "mathjs/number";
import { Mistake, type Span, spanOf } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import { DECIMAL_COMMA } from "../syntax/statements.ts";
import { isSymbol, type Token, wordOf } from "../syntax/tokens.ts";

/** A name, or a call if it has operands. `owner` is the scheme in `fifth.l1(rho)`. */
export interface Reference {
  kind: "reference";
  name: Token;
  owner?: Token;
  operands?: Expression[];
}

export type Expression =
  & { span: Span }
  & (
    | { kind: "number"; value: number }
    | Reference
    | { kind: "operation"; operator: string; operands: Expression[] }
    | { kind: "comparison"; operators: string[]; operands: Expression[] }
  );

const COMPARISONS: Record<string, string> = {
  smaller: "<",
  smallerEq: "<=",
  larger: ">",
  largerEq: ">=",
  equal: "==",
  unequal: "!=",
};

interface Piece {
  /** An operator, or undefined for a name or number. */
  symbol?: string;
  token: Token;
  owner?: Token;
}

function rejectForeign(token: Token): void {
  if (token.kind === "string") throw new Mistake(token, "expected a number, but found text in quotation marks");
  if (isSymbol(token, "[", "]")) throw new Mistake(token, "square brackets only mark intervals; group with ( )");
  if (isSymbol(token, ".")) throw new Mistake(token, `unexpected "."`);
  if (token.kind === "number" && !Number.isFinite(Number(token.text))) {
    throw new Mistake(token, "this number is too large");
  }
}

/** Refuses a product without its sign where readers disagree on what it means. */
function checkImpliedProduct(previous: Token, token: Token, lastOperator: Token | undefined): void {
  const touching = previous.end === token.start;
  if (token.kind === "number") throw new Mistake(token, `expected an operator before ${token.text}`);
  if (touching && previous.kind === "number" && /^[ed]$/i.test(token.text)) {
    throw new Mistake(token, "this exponent has no digits; write a product with *");
  }
  if (isSymbol(lastOperator, "/")) {
    throw new Mistake(token, "ambiguous: 1/2x may mean (1/2)*x or 1/(2*x); write * or add parentheses");
  }
  // A superscript shows where it ends, and shares its place with the "^" made for it.
  if (isSymbol(lastOperator, "^") && touching && lastOperator!.start !== previous.start) {
    throw new Mistake(token, "ambiguous: a^2x may mean (a^2)*x or a^(2*x); write * or add parentheses");
  }
}

interface Level {
  opening?: Token;
  isCall: boolean;
  /** The last operator that was no sign; "/" stays until something weaker than "^" follows. */
  lastOperator?: Token;
  /** Parentheses opened after `not`, which mathjs would otherwise bind tighter than a comparison. */
  negations: number;
}

/** Checks the tokens, and writes out implied products and the reach of `not`. */
function piecesOf(tokens: Token[]): Piece[] {
  const pieces: Piece[] = [];
  const levels: Level[] = [{ isCall: false, negations: 0 }];
  const closeNegations = (token: Token) => {
    for (const level = levels.at(-1)!; level.negations > 0; level.negations--) pieces.push({ symbol: ")", token });
  };
  for (let k = 0; k < tokens.length; k++) {
    const [previous, level] = [tokens[k - 1], levels.at(-1)!];
    const qualified = tokens[k].kind === "name" && isSymbol(tokens[k + 1], ".") && tokens[k + 2]?.kind === "name";
    const owner = qualified ? tokens[(k += 2) - 2] : undefined;
    const token = tokens[k];
    rejectForeign(token);
    const afterOperand = previous !== undefined && (previous.kind !== "symbol" || previous.text === ")");
    const isCall = isSymbol(token, "(") && previous?.kind === "name" && wordOf(previous) !== "pi";
    if (afterOperand && !isCall && (token.kind !== "symbol" || token.text === "(")) {
      checkImpliedProduct(previous, token, level.lastOperator);
      pieces.push({ symbol: "*", token });
      level.lastOperator = undefined;
    }
    if (isSymbol(token, "and", "or", "?", ":", ",", ")")) closeNegations(token);
    pieces.push({ symbol: token.kind === "symbol" ? token.text : undefined, token, owner });

    if (isSymbol(token, "(")) levels.push({ opening: token, isCall, negations: 0 });
    else if (isSymbol(token, ")")) levels.pop();
    else if (isSymbol(token, ",") && !level.isCall) throw new Mistake(token, `unexpected ",": ${DECIMAL_COMMA}`);
    else if (isSymbol(token, "not")) {
      pieces.push({ symbol: "(", token });
      level.negations++;
    } else if (token.kind === "symbol" && afterOperand && !(token.text === "^" && isSymbol(level.lastOperator, "/"))) {
      level.lastOperator = token;
    }
    if (levels.length === 0) throw new Mistake(token, `this ")" closes nothing`);
    if (levels.length + level.negations > LIMITS.nesting + 1) {
      throw new Mistake(token, `parentheses nest deeper than the limit of ${LIMITS.nesting}`);
    }
  }
  if (levels.length > 1) throw new Mistake(levels.at(-1)!.opening, `this "(" is never closed`);
  closeNegations(tokens.at(-1)!);
  return pieces;
}

/** Every piece gets the same width, so that a position in the text gives the piece. */
const WIDTH = 8;

function parsePieces(pieces: Piece[]): MathNode {
  try {
    return parse(pieces.map(({ symbol }, k) => (symbol ?? `_${k}`).padEnd(WIDTH)).join(""));
  } catch (error) {
    if (error instanceof RangeError) {
      throw new Mistake(pieces[0].token, `operations nest deeper than the limit of ${LIMITS.depth}`);
    }
    const piece = pieces[Math.floor(((error as { char?: number }).char ?? 1) / WIDTH)];
    const last = pieces.at(-1)!.token;
    throw piece
      ? new Mistake(piece.token, `unexpected "${piece.token.text}"`)
      : new Mistake(last, `the expression is incomplete after "${last.text}"`);
  }
}

function convert(node: MathNode, pieces: Piece[], depth: number): Expression {
  if (depth > LIMITS.depth) {
    throw new Mistake(pieces[0].token, `operations nest deeper than the limit of ${LIMITS.depth}`);
  }
  const all = (nodes: MathNode[]) => nodes.map((child) => convert(child, pieces, depth + 1));
  const over = (nodes: MathNode[]) => {
    const operands = all(nodes);
    return { operands, span: spanOf(operands.map(({ span }) => span)) };
  };
  const leaf = (name: string) => pieces[Number(name.slice(1))] as Piece | undefined;

  if (isParenthesisNode(node)) return convert(node.content, pieces, depth);
  if (isConditionalNode(node)) {
    return { kind: "operation", operator: "?", ...over([node.condition, node.trueExpr, node.falseExpr]) };
  }
  if (isRelationalNode(node)) {
    return { kind: "comparison", operators: node.conditionals.map((name) => COMPARISONS[name]), ...over(node.params) };
  }
  if (isOperatorNode(node)) {
    if (node.fn in COMPARISONS) return { kind: "comparison", operators: [node.op], ...over(node.args) };
    return { kind: "operation", operator: node.op, ...over(node.args) };
  }
  const piece = isSymbolNode(node) ? leaf(node.name) : isFunctionNode(node) ? leaf(node.fn.name) : undefined;
  if (!piece) throw new Mistake(spanOf(pieces.map(({ token }) => token)), "this is not an arithmetic expression");
  const { token, owner } = piece;
  if (token.kind === "number") return { kind: "number", value: Number(token.text), span: token };
  const operands = isFunctionNode(node) ? all(node.args) : undefined;
  return { kind: "reference", name: token, owner, operands, span: spanOf([owner ?? token, token]) };
}

const parsed = new WeakMap<Token[], Expression | Mistake>();

/** An empty list stands for a value whose error was reported already. */
export function parseExpression(tokens: Token[]): Expression {
  if (tokens.length === 0 || parsed.get(tokens) instanceof Mistake) throw parsed.get(tokens) ?? new Mistake();
  if (tokens.length > LIMITS.expressionTokens) {
    throw new Mistake(tokens[0], `this expression is longer than the limit of ${LIMITS.expressionTokens} tokens`);
  }
  try {
    if (!parsed.has(tokens)) {
      const pieces = piecesOf(tokens);
      parsed.set(tokens, convert(parsePieces(pieces), pieces, 0));
    }
    return parsed.get(tokens) as Expression;
  } catch (error) {
    if (error instanceof Mistake) parsed.set(tokens, error);
    throw error;
  }
}

/** One spelling for an expression, as reports show it. */
export function printExpression(expression: Expression, nested = false): string {
  if (expression.kind === "number") return String(expression.value);
  if (expression.kind === "reference") {
    const { owner, name, operands } = expression;
    const call = operands ? `(${operands.map((operand) => printExpression(operand)).join(", ")})` : "";
    return (owner ? `${owner.text}.` : "") + name.text + call;
  }
  const [first, ...rest] = expression.operands.map((operand) => printExpression(operand, true));
  const operators = expression.kind === "comparison" ? expression.operators : [expression.operator, ":"];
  const text = rest.length === 0
    ? `${operators[0]}${operators[0] === "not" ? " " : ""}${first}`
    : first + rest.map((operand, k) => ` ${operators[k]} ${operand}`).join("");
  return nested ? `(${text})` : text;
}
