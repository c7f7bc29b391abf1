/** The folders through which a solver gets its problems and gives its answers. */
import { join, resolve } from "node:path";
import { ProblemError } from "../../dsl/diagnostics.ts";
import { csvChunks } from "../../reports/formats/csv.ts";
import { npyChunks } from "../../reports/formats/npy.ts";
import { namesIn, reasonOf } from "../../tables/disk.ts";
import { checkSizes, readTableFile } from "../../tables/files.ts";
import type { TableField } from "../../tables/fit_field.ts";
import type { Setup } from "../../tables/table.ts";
import { type OpenFolder, type SolverCommand, statementText } from "../../verify/solver/protocol.ts";
import { tryTo, writeChunks } from "../storage/files.ts";
import { runCommand } from "./process.ts";

function runsFolder(out: string): string {
  return join(out, "cache", "runs");
}

function remove(folder: string): void {
  tryTo(() => Deno.removeSync(folder, { recursive: true }));
}

/** Those that an earlier command kept. */
export function clearRunFolders(out: string): void {
  remove(runsFolder(out));
}

function faultOf(error: unknown): string {
  if (!(error instanceof ProblemError)) return reasonOf(error);
  const [{ file, line, message }] = error.diagnostics;
  return `${file}:${line}: ${message}`;
}

/** A solver may write several, such as `final.h5` and `final.log`. The first that can be read counts. */
function readFinal(folder: string, setup: Setup): TableField | string {
  const faults: string[] = [];
  for (const name of namesIn(folder).filter((each) => /^final(\.|$)/.test(each)).sort()) {
    const path = join(folder, name);
    try {
      checkSizes([path], setup.law);
      return { ...readTableFile(path, {}, setup), file: name };
    } catch (error) {
      faults.push(faultOf(error).replaceAll(path, name));
    }
  }
  return faults.join("; ") || "the solver wrote no file final.* in the folder that it was given";
}

export function foldersFor(solver: SolverCommand, out: string): OpenFolder {
  return (statement, initial) => {
    // Plain, so that a solver's own scripts need not quote it.
    const prefix = `${[solver.name, statement.name, statement.cells.join("x")].join("-").slice(-100)}-`
      .replace(/[^A-Za-z\d]+/g, "-").replace(/^-/, "");
    Deno.mkdirSync(runsFolder(out), { recursive: true });
    const folder = join(runsFolder(out), prefix + crypto.randomUUID().slice(0, 8));
    Deno.mkdirSync(folder);
    const files = {
      "problem.json": statementText(statement),
      "initial.csv": csvChunks(initial),
      "initial.npy": npyChunks(initial),
    };
    for (const [name, chunks] of Object.entries(files)) {
      using file = Deno.createSync(join(folder, name));
      writeChunks(file, chunks);
    }
    let isKept = false;
    return {
      run: (signal) => runCommand(solver, resolve(folder), signal),
      readFinal: (setup) => readFinal(folder, setup),
      keep() {
        isKept = true;
        return folder;
      },
      [Symbol.dispose]: () => isKept || remove(folder),
    };
  };
}
