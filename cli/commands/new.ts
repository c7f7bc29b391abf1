import { basename, dirname } from "node:path";
import line from "../starters/1d.ivp" with { type: "text" };
import plane from "../starters/2d.ivp" with { type: "text" };
import starterFlux from "../starters/flux.ivp" with { type: "text" };
import starterLaw from "../starters/law.ivp" with { type: "text" };
import starterScheme from "../starters/scheme.ivp" with { type: "text" };
import starterSolver from "../starters/solver.py" with { type: "text" };
import { statOf } from "../../tables/disk.ts";
import { quote } from "../slurm/script.ts";
import { writeAtomically } from "../storage/files.ts";
import { makeFolder } from "../storage/output_folder.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";

interface NewOptions {
  dimensions: string;
  scheme?: boolean;
  flux?: boolean;
  solver?: boolean;
  equations?: boolean;
}

const STARTERS = { solver: starterSolver, scheme: starterScheme, flux: starterFlux, equations: starterLaw };

function nextStep(path: string, { scheme, flux, solver }: NewOptions): string {
  if (solver) {
    return `It runs as it is: audit --solver ${quote(`mine=python3 ${quote(path)}`)} --averages --order 1`;
  }
  return scheme || flux
    ? "Check it with the audit command, rank it with compare, or give it to solve --with."
    : "Check it with the verify command, or edit it under solve --watch.";
}

export function create(name: string, options: NewOptions): number {
  const { dimensions, solver } = options, ending = solver ? ".py" : ".ivp";
  const path = name.toLowerCase().endsWith(ending) ? name : name + ending;
  const title = basename(path).slice(0, -ending.length);
  if (!/^[^\p{Cc}]+$/u.test(title)) throw new CommandError("the name must be one line of text, and not empty");
  if (statOf(path)) throw new CommandError(`${path} exists already; choose another name`);
  makeFolder(dirname(path));
  const kind = (Object.keys(STARTERS) as (keyof typeof STARTERS)[]).find((each) => options[each]);
  const starter = kind ? STARTERS[kind] : dimensions === "2" ? plane : line;
  writeAtomically(path, starter.replace('"Starter"', () => JSON.stringify(title)));
  say(`Wrote ${path}. ${nextStep(path, options)}`);
  return EXIT.done;
}
