import { tableauOf } from "../../core/schemes/integrators.ts";
import { factsOf } from "../../core/schemes/tableau_analysis.ts";
import { BUILT_IN } from "../../dsl/laws/library.ts";
import { problemKeysIn } from "../../dsl/scheme_file.ts";
import type { SchemeText } from "../../dsl/schemes/library.ts";
import type { Subject } from "../../verify/audit/audit_schemas.ts";
import { concludeAudit } from "../../verify/audit/conclude.ts";
import { doubtsAbout, isLinear } from "../../verify/audit/doubts.ts";
import { auditCases, solverAuditCases } from "../../verify/audit/plan.ts";
import type { Case } from "../../verify/batch/cases.ts";
import { describeProblem } from "../../verify/batch/run.ts";
import type { Warning } from "../../verify/result_schemas.ts";
import { descriptionOf, type SolverCommand } from "../../verify/solver/protocol.ts";
import { runBatch } from "../batch/run_batch.ts";
import { outputFolder } from "../batch/sharding.ts";
import { solversOf } from "../solver/solvers.ts";
import { VERIFY_FILES } from "../storage/output_folder.ts";
import { publishAudit } from "../storage/publish_audit.ts";
import { findScheme } from "../storage/scheme_files.ts";
import { setVerdictAside } from "../storage/stale_verdict.ts";
import { CommandError } from "../terminal/exit.ts";
import type { BatchOptions } from "../terminal/options.ts";
import { showFileWarnings, showWarnings } from "../terminal/warnings.ts";
import { compileForLaw, lawNamedIn, refuseIdleParts } from "./audit_law.ts";

type AuditOptions = BatchOptions & { order?: number; only?: string[]; equations?: string };

export function auditFolder(options: Pick<BatchOptions, "out" | "shard">): string {
  return outputFolder(options, "out/audit");
}

interface Audited {
  subject: Subject;
  warnings: Warning[];
  cases: Case[];
}

/** Results name a law only if it is not the built-in gas. */
function lawPart(equations = BUILT_IN): Pick<Subject, "equations"> {
  return equations === BUILT_IN ? {} : { equations };
}

function ofSolver(solver: SolverCommand, { set, order, only, equations }: AuditOptions): Audited {
  if (set) throw new CommandError("--set changes a scheme; give a solver its settings in its command");
  const subject = { name: solver.name, ...lawPart(equations), solver: descriptionOf(solver), claimedOrder: order };
  const warnings = doubtsAbout(subject);
  showWarnings(warnings);
  return { subject, warnings, cases: solverAuditCases(subject, solver, only) };
}

function ofScheme(
  source: SchemeText,
  { set = [], order, only, equations = lawNamedIn(source) }: AuditOptions,
): Audited {
  const [ofProblem] = problemKeysIn(set, source);
  if (ofProblem === "equations") throw new CommandError("--set equations: choose an audit's law with --equations NAME");
  if (ofProblem) {
    throw new CommandError(
      `--set ${ofProblem}: an audit's problems are fixed, so --set takes only a scheme's keys and its file's constants`,
    );
  }
  const { schemes, warnings } = compileForLaw(source, set, equations);
  const named = schemes.find(({ name }) => name === source.scheme) ?? schemes[0];
  const { name, settings, designOrder, linearOrder, claimedOrder } = named;
  const { file, text } = source, { method, reconstruction } = named.scheme;
  const limits = method !== "linear" && !(reconstruction && isLinear(reconstruction));
  const subject = {
    name,
    ...lawPart(equations),
    file,
    text,
    set,
    settings,
    designOrder,
    linearOrder,
    orderInTime: factsOf(tableauOf(named.scheme)).order,
    isCentred: reconstruction && reconstruction.width % 2 === 0,
    limits,
    claimedOrder: order ?? claimedOrder,
  };
  const ofText = showFileWarnings(name, warnings.filter(({ scheme }) => (scheme ?? name) === name));
  const ofAudit = doubtsAbout(subject, reconstruction);
  showWarnings(ofAudit);
  return { subject, warnings: [...ofText, ...ofAudit], cases: auditCases(subject, source, only) };
}

export function audit(argument: string | undefined, options: AuditOptions): Promise<number> {
  const { order, only, strict, equations } = options, out = auditFolder(options);
  // First of all, so that no way of ending leaves the last run's verdict standing.
  if (!options.dryRun) setVerdictAside(out);
  const [solver] = solversOf(options);
  if (solver && argument !== undefined) {
    throw new CommandError(
      `audit takes a scheme or a --solver, and not both. If "${argument}" is part of the command, put all of NAME=COMMAND in quotes.`,
    );
  }
  if (!solver && argument === undefined) throw new CommandError('give a scheme, or --solver "NAME=COMMAND"');
  const { subject, warnings, cases } = solver ? ofSolver(solver, options) : ofScheme(findScheme(argument!), options);
  refuseIdleParts(subject, only);
  return runBatch({
    command: [
      "audit",
      ...equations ? [`--equations=${equations}`] : [],
      ...order ? [`--order=${order}`] : [],
      ...only ? [`--only=${only.join()}`] : [],
    ],
    args: solver ? [] : [argument!],
    out,
    files: VERIFY_FILES,
    cases,
    quiet: true,
    publish(destination, ran, header) {
      const probes = ran.map(([{ label, problem }, result]) => ({
        name: label,
        ...describeProblem(problem),
        case: result,
      }));
      return publishAudit(destination, concludeAudit({ subject, only, strict, warnings, probes }, header));
    },
  }, options);
}
