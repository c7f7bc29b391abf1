/** The runs of a solver that did not take place. */
import type { RunResult } from "../result_schemas.ts";

export interface Skip {
  word: "declined" | "not offered";
  /** A clause. */
  reason: string;
}

/** That of the first run that was skipped, if any was. A solver's last line may say why it declined. */
export function skipOf(runs: RunResult[]): Skip | undefined {
  const { status, solver } = runs.find(({ status }) => status === "declined" || status === "not-offered") ?? {};
  if (!solver) return undefined;
  if (status === "not-offered") {
    return { word: "not offered", reason: `problem.json cannot state this problem, since ${solver.obstacle}` };
  }
  const said = solver.output?.split("\n").at(-1)?.trim().slice(0, 200);
  return { word: "declined", reason: `the solver declined it${said ? `, and said "${said}"` : ""}` };
}
