/** Warnings of an audit: where it tests less than its user may think, and slips that can leave a scheme sound but not as it was meant. */
import type { StencilFunction } from "../../core/config.ts";
import { onNumbers } from "../../core/schemes/stencil_function.ts";
import { ROUND_OFF } from "../measures/norms.ts";
import type { Warning } from "../result_schemas.ts";
import type { SchemeSubject, Subject, TraitResult } from "./audit_schemas.ts";
import { HIGHEST_COURANT } from "./noise.ts";
import { USUAL_IN_TIME } from "./order.ts";
import { isHybrid } from "./requirement.ts";

type Doubt = Pick<Warning, "kind" | "cause" | "remedy">;

/** As a share of the values' range. */
const VISIBLE = 0.01;

function shown(values: number[]): string {
  return `(${values.map((value) => Number(value.toFixed(4))).join(", ")})`;
}

/** Irregular, and between 1 and 2. */
function roughStencils(width: number): number[][] {
  return [1, 2, 3, 4, 5, 6].map((pace) =>
    Array.from({ length: width }, (_, k) => 1.5 + Math.sin(pace * (k + 1) ** 2) / 2)
  );
}

function steps(width: number): number[][] {
  const cells = [...Array(width).keys()];
  return cells.slice(1).flatMap((place) =>
    [1, -1].map((sign) => cells.map((k) => 1.5 + sign * (k < place ? 0.5 : -0.5)))
  );
}

/** Also with ripples, which decide between stencils that would tie. */
function unevenSteps(width: number): number[][] {
  const rippled = roughStencils(width).flatMap((ripple) =>
    steps(width).map((values) => values.map((value, k) => value + (ripple[k] - 1.5) / 1000))
  );
  return [...steps(width), ...rippled];
}

/** Some functions are linear on all but jumps, so those are tried too. */
export function isLinear(code: StencilFunction): boolean {
  const at = onNumbers(code), [first, ...others] = [...roughStencils(code.width), ...steps(code.width)];
  return others.every((values) =>
    Math.abs(at(values.map((value, k) => value + first[k])) - at(values) - at(first)) <= ROUND_OFF
  );
}

function* functionDoubts(name: string, code: StencilFunction): Generator<Doubt> {
  const { width } = code, at = onNumbers(code);
  const leak = unevenSteps(width).find((values) => {
    const beside = values.slice(Math.floor((width - 1) / 2)).slice(0, 2), value = at(values);
    return value < Math.min(...beside) - VISIBLE || value > Math.max(...beside) + VISIBLE;
  });
  if (leak) {
    yield {
      kind: "leaky",
      cause: `${name} will ring at jumps, although it is not linear. For the values ${shown(leak)} it gives ` +
        `${at(leak).toFixed(3)}, which lies outside the two cells beside the face`,
      remedy:
        "Check that the smoothest stencil is preferred, that each weight uses its own stencil's measure, and that each bound is applied.",
    };
  }

  const raisedBy = (values: number[], level: number) => at(values.map((value) => value + level)) - level;
  const moved = [...roughStencils(width), ...steps(width)].find((values) =>
    Math.abs(raisedBy(values, 9) - raisedBy(values, -1)) > VISIBLE
  );
  if (moved) {
    yield {
      kind: "level",
      cause: `${name} depends on the level of its values, and not on their differences alone. Adding 10 to ` +
        `${shown(moved.map((value) => value - 1))} adds ${
          (10 + raisedBy(moved, 9) - raisedBy(moved, -1)).toFixed(2)
        } to its result`,
      remedy: "Check each difference in the measures of smoothness. Its coefficients must add up to 0.",
    };
  }
}

function* schemeDoubts(subject: SchemeSubject, code?: StencilFunction): Generator<Doubt> {
  const { name, claimedOrder, linearOrder, settings: { method, reconstruction, dt, cfl } } = subject;
  const usesFunction = code !== undefined && code.width > 1 && method !== "linear";
  if (claimedOrder === undefined && usesFunction && !isHybrid(subject)) {
    yield {
      kind: "no-claim",
      cause:
        `${name} claims no order, so it is held only to the order ${linearOrder} that its own formulas give. A wrong ` +
        "coefficient could go unseen",
      remedy: "State the order that you mean it to have, with design_order in its block or with --order. " +
        "A scheme loses its design_order if its method or its reconstruction is changed, after like or by --set.",
    };
  }
  if (subject.orderInTime < Math.min(claimedOrder ?? linearOrder, USUAL_IN_TIME)) {
    yield {
      kind: "lost-order",
      cause:
        `the integrator of ${name} is of order ${subject.orderInTime}, so the scheme has no higher order at a fixed ` +
        "Courant number. Its order in space is measured with ssp3 instead",
      remedy: "If the integrator is a tableau of a higher order, look for a wrong entry.",
    };
  }
  if (dt !== undefined) {
    yield {
      kind: "own-step",
      cause: `${name} has a dt, which may not suit the audit's meshes, so it is audited at cfl = ${cfl}`,
      remedy: "Give it a cfl in place of the dt.",
    };
  }
  if (usesFunction && !isLinear(code)) yield* functionDoubts(reconstruction!, code);
}

function asWarnings({ name, file }: SchemeSubject, doubts: Iterable<Doubt>): Warning[] {
  return [...doubts].map((doubt) => ({ problem: name, place: file, ...doubt }));
}

/** `reconstruction` is the scheme's function, if it has one. */
export function doubtsAbout(subject: Subject, reconstruction?: StencilFunction): Warning[] {
  if (!("solver" in subject)) return asWarnings(subject, schemeDoubts(subject, reconstruction));
  return subject.claimedOrder !== undefined ? [] : [{
    kind: "no-claim",
    problem: subject.name,
    cause:
      "no order is claimed, so the solver is held only to first order. A fault that lowers its order would go unseen",
    remedy: "State the order that you mean it to have, with --order.",
  }];
}

/** A quarter of Gibbs's overshoot, which a scheme has when it does not limit at all. */
const RINGING = 0.09 / 4;

/** Where a trait is at odds with what the scheme says of itself. */
function* traitDoubts(subject: SchemeSubject, traits: TraitResult[]): Generator<Doubt> {
  const { name, limits, settings: { cfl } } = subject, where = subject.equations ? "at a jump" : "on Lax's tube";
  const [overshoot, ...courant] = ["overshoot", "courant-1d", "courant-2d"].map((wanted) =>
    traits.find(({ name }) => name === wanted)
  );
  if (limits && (overshoot?.value ?? 0) > RINGING) {
    yield {
      kind: "rings",
      cause: `${name} is meant to limit, yet overshoots by ${
        overshoot!.seen
      } ${where}. With no limiting at all it would be about 9%`,
      remedy: "Look for a bound that is too wide, a comparison the wrong way round, or an indicator that lacks an abs.",
    };
  }
  // The limit itself lies somewhere within the next step of 0.1.
  const exceeded = courant.findIndex((trait, axis) => {
    const limit = trait?.value ?? Infinity;
    return limit < HIGHEST_COURANT[axis] && cfl > limit + 0.0999;
  });
  if (exceeded >= 0) {
    yield {
      kind: "unstable",
      cause: `${name} has cfl = ${cfl}, but in ${exceeded + 1}-D its largest stable Courant number is ${
        courant[exceeded]!.seen
      }`,
      remedy: "Lower its cfl. A limiter may keep such noise small, but it costs accuracy.",
    };
  }
}

export function doubtsFromTraits(subject: Subject, traits: TraitResult[]): Warning[] {
  return "solver" in subject ? [] : asWarnings(subject, traitDoubts(subject, traits));
}
