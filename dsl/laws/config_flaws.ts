/** What a config that was built in code may ask of its law in vain. A problem file is told the same as it is compiled. */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import { ruleAt } from "../../core/config.ts";
import { lawFlaw } from "../../core/engine/mesh_flaws.ts";
import type { AnyConfig, Law, State } from "../../core/laws/law.ts";
import { namesOf, termOf } from "../../core/laws/vocabulary.ts";
import { centreX, centreY, forEachCell, sampledGrid } from "../../core/mesh/grid.ts";
import { unknown } from "../suggest.ts";
import { compiledOf, lawOfFlux } from "./compiled.ts";
import type { LawConfig } from "./law_types.ts";

/** Cells along each axis at which the functions are looked at. */
const SAMPLES = 16;

/** Throws a RangeError where the config does not fit it. */
export function lawOfConfig(config: LawConfig): Law {
  const { equations, domain } = config, { dimensions = domain.length, lawIn } = compiledOf(equations);
  if (dimensions !== domain.length) {
    throw new RangeError(
      `the law "${equations.name}" was compiled for ${dimensions}-D, but the domain is ${domain.length}-D; ` +
        "compileEquations without dimensions gives one for both",
    );
  }
  if (Reflect.get(config, "gamma") === undefined) return lawIn(dimensions);
  throw new RangeError("a law has its constants written in; give gamma as it is compiled, with { set: { gamma } }");
}

export function fluxFlaw({ law, scheme: { fluxFunction } }: AnyConfig): string | undefined {
  const own = fluxFunction && lawOfFlux(fluxFunction);
  if (!own || own.digest === law.digest) return undefined;
  const whose = own.name === law.name ? " with other constants or dimensions" : `, and not for "${law.name}"`;
  return `fluxFunction was compiled for the law "${own.name}"${whose}; give compileScheme this config's equations`;
}

/** A name that the law does not have would be passed over, and the one that was meant would be 0. */
export function strayNameIn(config: AnyConfig): string | undefined {
  const { law, boundary } = config, grid = sampledGrid(config, SAMPLES);
  const [variables, terms] = [namesOf(law.variables), namesOf(law.conserved).map(termOf)];
  let flaw: string | undefined;
  function look(where: string, record: State | undefined, what = "variable", names = variables): void {
    const stray = Object.keys(record ?? {}).find((name) => !names.includes(name));
    if (stray !== undefined) flaw ??= `${where}: ${unknown(what, stray, names)}`;
  }
  forEachCell(grid, (_, x, y) => {
    if (config.solid?.(x, y)) return;
    look("initial", config.initial(x, y, 0));
    look("forcing", config.forcing?.(x, y, 0), "term", terms);
  });
  forEachSideGhost(grid, 1, (side, _axis, i, j) => {
    const [x, y] = [centreX(grid, i), centreY(grid, j)], kind = ruleAt(boundary[side], x, y, 0)?.kind;
    if (typeof kind === "function") look(`the ${side} boundary`, kind(x, y, 0));
  });
  return flaw;
}

/** Gravity, a curved geometry, or a flux. */
export function lackOf(config: AnyConfig): string | undefined {
  return lawFlaw(config)?.replace("flux roe", `"waves", which the flux roe needs`);
}
