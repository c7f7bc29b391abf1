/** Warns of a function whose own scale, in a problem's units, changes what it does at a jump (docs/method.md, "Units"). */
import type { AnyConfig } from "../../core/laws/law.ts";
import { gridOf } from "../../core/mesh/grid.ts";
import { FunctionScale, type Role, ROLES } from "../../core/schemes/function_scale.ts";
import { METHOD } from "../../core/schemes/methods.ts";
import { sizesSeen } from "../../core/stepping/units.ts";
import type { Doubt, Span } from "../diagnostics.ts";

/** The share of a jump by which the result must change. */
const MATTERS = 0.01;
/** The jumps that a run must limit are smaller than its largest value, and more so once they are smeared. */
const JUMP = 1 / 4;
/** Sizes within this factor of 1 are those that published constants are meant for. */
const ORDINARY = 8;

/** A constant that was chosen for these units is far below their jumps, which are then treated as the largest are. */
function matters(scale: FunctionScale, size: number): boolean {
  const jump = JUMP * size, farAbove = 1024 * Math.max(jump, scale.threshold);
  return Math.max(size, 1 / size) > ORDINARY &&
    Math.min(scale.change(jump, JUMP), scale.change(jump, farAbove)) > MATTERS;
}

/** The domain's length, if it is so far from 1 that a function of `dx` acts otherwise than on the same mesh over [0, 1]. */
function oddLength(scale: FunctionScale, config: AnyConfig): number | undefined {
  const [[low, high]] = config.domain, length = high - low, { dx } = gridOf(config);
  const isOdd = Math.max(length, 1 / length) > ORDINARY ** 2 && scale.changeWithSpacing(dx, dx / length) > MATTERS;
  return isOdd ? length : undefined;
}

/** `places` are where the scheme chooses its functions. */
export function* thresholdsInUnits(
  config: AnyConfig,
  name: string,
  places: Partial<Record<Role, Span>>,
): Generator<Doubt> {
  const { limits } = METHOD[config.scheme.method];
  const isRead = { reconstruction: limits !== "none", indicator: limits === "some" };
  for (const role of ROLES) {
    const [code, span] = [config.scheme[role], places[role]];
    const scale = code && isRead[role] && FunctionScale.of(code, role);
    if (!scale || !span) continue;
    const length = oddLength(scale, config);
    if (length) {
      yield {
        kind: "units",
        span,
        scheme: name,
        cause: `the ${role} reads the cell width dx, so what it does depends on the unit of length. ` +
          `This domain is about ${
            length.toExponential(0)
          } long, so it will act differently than on a domain of length 1`,
        remedy: "State the problem in units that make its length near 1, or divide dx by that length in the function.",
      };
    }
    if (scale.isGuarded || scale.threshold === 0) continue;
    const size = sizesSeen(config, role).find((each) => matters(scale, each));
    if (size === undefined) continue;
    const effect = role === "indicator"
      ? "flag other cells than it would at values near 1"
      : "limit jumps differently than at values near 1, or not at all";
    yield {
      kind: "units",
      span,
      scheme: name,
      cause: `the ${role} has a scale of its own, such as a threshold or a small constant ε. In this problem's units ` +
        `it sees values of about ${size.toExponential(0)}, so it will ${effect}`,
      remedy: "State the problem in units that make its values near 1, or use a function without such a scale. " +
        "A constant as small as 1e-40 only prevents a division by zero, and works in any units.",
    };
  }
}
