/** What lies behind the library's opaque `Equations`. */
import type { FluxFunction } from "../../core/config.ts";
import type { AnyConfig, Law } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { sampledGrid } from "../../core/mesh/grid.ts";
import type { Surroundings } from "../blocks/named_solution.ts";
import type { NamedScheme } from "../blocks/schemes.ts";
import { splitAtCrosses } from "../blocks/values.ts";
import { Diagnostics } from "../diagnostics.ts";
import { equationsOf } from "../euler/equations.ts";
import { compileLawFile } from "../law_file.ts";
import { compileProblem, type Problem } from "../problem.ts";
import { compileSchemeFile } from "../scheme_file.ts";
import type { SchemeText } from "../schemes/library.ts";
import { outlineOf } from "../schemes/origins.ts";
import type { Equations } from "./law_types.ts";
import type { LawText } from "./library.ts";
import { gatherLaw, type LawReader } from "./lines.ts";

/** Cells along each axis whose states a law is tried on. */
const SAMPLES = 64;

interface Compiled {
  /** The only number of dimensions that it serves, if it is so bound. */
  dimensions?: number;
  lawIn(dimensions: number): Law;
  /** Tries the law on a run's own states. Throws a `ProblemError`. */
  checkOn?(config: AnyConfig): void;
  /** Those of a text, whose fluxes are then this law's. */
  schemesIn(text: SchemeText, set: string[]): NamedScheme[];
}

const compiled = new WeakMap<Equations, Compiled>();
/** A flux may have a law's constants written in. */
const lawsOfFluxes = new WeakMap<FluxFunction, Law>();

function opaque({ name, variables }: Law, behind: Compiled): Equations {
  const equations = Object.freeze({ name, variables: Object.freeze(namesOf(variables)) });
  compiled.set(equations, behind);
  return equations;
}

export function compiledOf(equations: Equations): Compiled {
  const found = compiled.get(equations);
  if (found) return found;
  throw new RangeError("equations must be the very value that compileEquations or compile gave");
}

export function lawOfFlux(flux: FluxFunction): Law | undefined {
  return lawsOfFluxes.get(flux);
}

function markFluxes(schemes: NamedScheme[], lawOf: () => Law): NamedScheme[] {
  for (const { scheme: { fluxFunction } } of schemes) {
    // Only the gas has values that 1-D lacks.
    if (fluxFunction?.planeOnly.inputs.length === 0) lawsOfFluxes.set(fluxFunction, lawOf());
  }
  return schemes;
}

/** The schemes of a text, for the law that it names, or else for the gas. */
export function schemesOfText(text: SchemeText, set: string[], readLaw: LawReader): NamedScheme[] {
  const { schemes } = compileSchemeFile(text, set, readLaw);
  return markFluxes(schemes, () => compileLawFile(text, { set, readLaw, isTrusted: true }).law);
}

/** The problem has checked its law. */
export function equationsOfProblem({ law, domain, input, schemes }: Problem): Equations {
  markFluxes(schemes, () => law);
  return opaque(law, {
    dimensions: domain.length,
    lawIn: () => law,
    schemesIn: (text, set) =>
      markFluxes(compileProblem({ ...input, with: text, set: [...input.set, ...set] }, "again").schemes, () => law),
  });
}

/** Without `dimensions`, and without a domain in the text, it is compiled for those of each run. */
export function equationsOfText(
  text: LawText,
  options: { set: string[]; dimensions?: number; readLaw: LawReader },
): Equations {
  const { set, readLaw } = options, { law } = compileLawFile(text, options), laws: Law[] = [];
  const outlined = () =>
    outlineOf(text, new Diagnostics(), "quick", set, { gatherLaw: (own) => gatherLaw(own, readLaw) });
  const domain = outlined().keys.get("domain");
  const dimensions = domain ? splitAtCrosses(domain.values).length : options.dimensions;
  return opaque(law, {
    dimensions,
    lawIn: (wanted) => laws[wanted] ??= compileLawFile(text, { ...options, dimensions: wanted, isTrusted: true }).law,
    checkOn(config) {
      const outline = outlined(), { check } = equationsOf(outline, config.domain.length);
      // Walls get only warnings, which a config has no place for.
      const boundaries = { on: () => config.boundary, wallsByAxis: () => [] } as unknown as Surroundings["boundaries"];
      const { law, domain, end } = config, grid = sampledGrid(config, SAMPLES);
      const [initial, solid] = [config.initial.bind(config), config.solid?.bind(config)];
      outline.diagnostics.attempt(() => check!({ law, domain, end, grid, initial, solid, boundaries }));
      outline.diagnostics.throwErrors();
    },
    schemesIn(scheme, own) {
      const ofLaw = [`equations="law"`, ...dimensions === 1 ? ["domain=[0, 1]"] : [], ...set];
      return schemesOfText(scheme, [...ofLaw, ...own], () => text);
    },
  });
}
