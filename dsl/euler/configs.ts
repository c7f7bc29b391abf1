/** Holds a config that was built in code to the same keys as a problem file. */
import { type Config, ROUGH_METHODS, type Scheme, type Side, SIDES, startsAtOrigin } from "../../core/config.ts";
import { boundaryFlaw, geometryFlaw, intervalFlaw, meshFlaw } from "../../core/engine/mesh_flaws.ts";
import { withGasLaw } from "../../core/laws/euler/law.ts";
import { gasConfig } from "../../core/laws/euler/public_types.ts";
import { type AnyConfig, type AnyRule, boundFormulas } from "../../core/laws/law.ts";
import { fluxFor } from "../../core/schemes/face.ts";
import { basisFlaw } from "../../core/schemes/methods.ts";
import { tableauFlaw } from "../../core/schemes/tableau.ts";
import { CONFIG_KEYS, OPTIONAL_FUNCTIONS } from "../config_keys.ts";
import { isFluxFunction, isStencilFunction } from "../expressions/kernel_steps.ts";
import { defaultsFor, type Key, rangeFlaw } from "../key_types.ts";
import { SCHEME_KEYS } from "../keys.ts";
import { compiledOf, equationsOfProblem } from "../laws/compiled.ts";
import { fluxFlaw, lackOf, lawOfConfig, strayNameIn } from "../laws/config_flaws.ts";
import type { LawConfig } from "../laws/law_types.ts";
import type { Problem } from "../problem.ts";
import { compileSchemeFile } from "../scheme_file.ts";
import { LIBRARY } from "../schemes/library.ts";

let sharpDefaults: Scheme | undefined;

/** `method = sharp` has defaults of its own. A hybrid takes none of those of its limited faces. */
function schemeDefaults({ method, roughMethod }: Scheme): object {
  if (method !== "sharp") return defaultsFor(SCHEME_KEYS);
  sharpDefaults ??= compileSchemeFile(LIBRARY.get("sharp")!).schemes[0].scheme;
  return roughMethod ? { ...sharpDefaults, reconstruction: undefined } : sharpDefaults;
}

function withDefaults<Values extends object>(defaults: object, values: Values): Values {
  const absent = Object.entries(defaults).filter(([name]) => Reflect.get(values, name) === undefined);
  return absent.length === 0 ? values : { ...values, ...Object.fromEntries(absent) };
}

function* keyFlaws(keys: Record<string, Key>, values: object): Generator<string | undefined> {
  for (const [name, key] of Object.entries(keys)) {
    const value = Reflect.get(values, name);
    // A formula is a function here, and the run checks what it returns.
    if (key.type === "formula" || (value === undefined && !("required" in key))) continue;
    if ("range" in key) yield* [value].flat().map((each) => rangeFlaw(name, key.range, each));
    if (key.type === "function" && !isStencilFunction(value, key.widths)) {
      yield `${name} must be the ${name} of a scheme that compileScheme or compile gave`;
    }
    if (key.type === "tableau" && Array.isArray(value) && value.every(Array.isArray)) yield tableauFlaw(value)?.message;
    else if ("choices" in key && !key.choices.includes(value)) yield `${name} must be one of ${key.choices.join(", ")}`;
  }
}

function hasLaw(config: Config | LawConfig): config is LawConfig {
  return Reflect.get(config, "equations") !== undefined;
}

function* partFlaws(run: AnyConfig): Generator<string | undefined | false> {
  const { law, scheme, scheme: { fluxFunction, roughMethod } } = run;
  yield fluxFlaw(run);
  yield fluxFunction !== undefined && !isFluxFunction(fluxFunction, law) &&
    "fluxFunction must be that of a scheme that compileScheme or compile gave" +
      (law.digest ? " for these equations" : "");
  yield roughMethod !== undefined && !ROUGH_METHODS.includes(roughMethod) &&
    `roughMethod must be one of ${ROUGH_METHODS.join(", ")}`;
  yield basisFlaw(scheme);
}

function* flawsOf(config: Config | LawConfig): Generator<string | undefined | false> {
  const { domain, cells, gravity, snapshots, scheme } = config;
  yield cells.length !== domain.length && "cells needs one number for each interval of the domain";
  yield gravity.length < domain.length && "gravity needs one number for each interval of the domain";
  yield* domain.map(intervalFlaw);
  yield* keyFlaws(CONFIG_KEYS, config);
  yield* OPTIONAL_FUNCTIONS.map((name) =>
    !["function", "undefined"].includes(typeof config[name]) && `${name} must be a function`
  );
  yield geometryFlaw(config);
  yield snapshots.some((time, k) => time > config.end || time <= snapshots[k - 1]) &&
    "snapshots must increase, up to end";
  const run = runOf(config);
  yield meshFlaw(run.law, domain, cells);
  yield* keyFlaws(SCHEME_KEYS, scheme);
  yield* partFlaws(run);
  yield hasLaw(config) && lackOf(run);
  yield meshFlaw(run.law, domain, cells, scheme, run);
  yield* domain.map((_, axis) => boundaryFlaw(run, SIDES[axis]));
  yield hasLaw(config) && strayNameIn(run);
}

/** As the core takes it. Its functions may be methods, so it keeps its prototype. */
export function runOf(config: Config | LawConfig): AnyConfig {
  if (!hasLaw(config)) return withGasLaw(config);
  return Object.assign(Object.create(Object.getPrototypeOf(config)), config, { law: lawOfConfig(config) });
}

/** Gives absent keys their defaults. Throws a RangeError for the first thing that is wrong. */
export function completeConfig<Given extends Config | LawConfig>(given: Given): Given {
  const dimensions = given.domain.length;
  if (dimensions < 1 || dimensions > 2) throw new RangeError("domain needs one or two intervals");
  let scheme = withDefaults(schemeDefaults(given.scheme), given.scheme);
  const defaults = defaultsFor(CONFIG_KEYS, dimensions);
  if (hasLaw(given)) {
    const flux = fluxFor(scheme.flux, boundFormulas(lawOfConfig(given), dimensions));
    if (flux !== scheme.flux) scheme = { ...scheme, flux };
    Reflect.deleteProperty(defaults, "gamma");
  }
  const config = withDefaults(defaults, scheme === given.scheme ? given : { ...given, scheme });
  for (const flaw of flawsOf(config)) if (flaw) throw new RangeError(flaw);
  return config;
}

/** How a config's sides may be given: for each, one kind or a list of rules. `all` covers the sides that are not named. */
type Sides = Partial<Record<Side | "all", AnyRule["kind"] | AnyRule[]>>;

/** From the parts that `createConfig` takes. */
export function configFrom(
  parts: Pick<Config, "domain" | "geometry"> & { boundary: object; scheme?: object },
): Config | LawConfig {
  // Without a type check, either would silently give the default scheme.
  if (typeof parts.scheme === "string" || typeof Reflect.get(parts.scheme ?? {}, "like") === "string") {
    throw new RangeError("scheme takes settings; compileScheme(NAME) gives those of a library scheme");
  }
  const sides: Sides = parts.boundary;
  const boundary = Object.fromEntries(
    SIDES.slice(0, parts.domain.length).flat().map((side) => {
      const given = sides[side] ?? (side === "left" && startsAtOrigin(parts) ? "wall" : sides.all) ?? [];
      return [side, Array.isArray(given) ? given : [{ kind: given }]];
    }),
  );
  const config = completeConfig({ ...parts, boundary, scheme: { ...parts.scheme } } as Config | LawConfig);
  if (hasLaw(config)) compiledOf(config.equations).checkOn?.(runOf(config));
  return config;
}

/** The public form of a problem's run. */
export function configOfProblem(problem: Problem, scheme: Scheme): Config | LawConfig {
  const run = problem.config(scheme, problem.cells), { law, ...rest } = run;
  return law.digest ? { ...rest, equations: equationsOfProblem(problem) } : gasConfig(run);
}
