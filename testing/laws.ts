/** Laws that are not the gas. They have only what `Law` requires, and put nothing where the gas has it. */
import { allOf, max, min, vec } from "../core/graph/vec.ts";
import type { Formulas, Point, Viewpoint } from "../core/laws/formulas.ts";
import type { Law } from "../core/laws/law.ts";
import { namesOf, normalFirst, positiveNames, type Vocabulary } from "../core/laws/vocabulary.ts";
import type { Equations } from "../dsl/equations.ts";

type Motion = (state: Point["state"], viewpoint: Viewpoint) => Pick<Point, "flux" | "speeds">;

/** A law whose variables are its conserved quantities. */
function linearLaw(names: Vocabulary, parameters: Law["parameters"], motionOf: Motion): Equations {
  const positive = positiveNames(names);
  const law: Law = {
    ...names,
    parameters,
    watched: positive,
    formulas(viewpoint): Formulas {
      const at = (state: Point["state"]): Point => ({ state, variables: state, ...motionOf(state, viewpoint) });
      const places = positive.map((name) => namesOf(names.variables, viewpoint.dimensions).indexOf(name));
      return { atState: at, atVariables: at, admissible: (state) => allOf(places.map((k) => state[k].above(0))) };
    },
    flawOf(state) {
      const isValid = (name: string) =>
        Number.isFinite(state[name] ?? 0) && (!positive.includes(name) || state[name]! > 0);
      const variable = namesOf(names.variables).find((name) => !isValid(name));
      return variable ? { variable, message: `${variable} cannot be ${state[variable]}` } : undefined;
    },
    explainLoss: (conserved) => `the state became ${conserved.join(", ")}`,
  };
  return { names, lawWith: () => law };
}

/** Each of two variables is carried at a velocity of its own: `salt` at (1, ½), and `dye` at (−½, 2). */
export const ADVECTION: Equations = linearLaw(
  {
    name: "advection",
    variables: [{ name: "salt", noun: "salinity", symbol: "S", positive: true }, { name: "dye", positive: true }],
    conserved: [{ name: "salt" }, { name: "dye" }],
    headline: "dye",
  },
  { saltX: 1, saltY: 0.5, dyeX: -0.5, dyeY: 2 },
  (state, { parameters: { saltX, saltY, dyeX, dyeY }, across }) => {
    const [salt, dye] = [[saltX, saltY], [dyeX, dyeY]].map((velocity) => normalFirst(velocity, across));
    return {
      flux: (axis) => [state[0].mul(salt[axis]), state[1].mul(dye[axis])],
      speeds: (axis) => [min(salt[axis], dye[axis]), max(salt[axis], dye[axis])],
    };
  },
);

/** Sound of speed 1 in a medium at rest. Its vector comes first. */
export const ACOUSTICS: Equations = linearLaw(
  {
    name: "acoustics",
    variables: [{ name: "flow", components: ["a", "b"] }, { name: "level", positive: true }],
    conserved: [{ name: "push", components: ["push_x", "push_y"] }, { name: "amount" }],
    headline: "level",
  },
  {},
  (state) => ({
    flux: (axis) => [...state.slice(0, -1).map((_, k) => k === axis ? state.at(-1)! : vec(0)), state[axis]],
    speeds: () => [vec(-1), vec(1)],
  }),
);
