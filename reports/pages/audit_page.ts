/** An audit: the verdict, the two tables, the traits' pictures, and each requirement with its problems. */
import type { AuditResults, ProbeResult, RequirementResult, TraitResult } from "../../verify/audit/audit_schemas.ts";
import type { Chart } from "../drawing/figures.ts";
import { asymmetryPlot } from "../figures/asymmetry_plot.ts";
import { errorChart, traitChart } from "../figures/audit_plots.ts";
import { fieldPlots } from "../figures/field_plots.ts";
import { count, findsRegions, settingsText, setupText } from "../formats/labels.ts";
import { type Content, markup, unbroken } from "../formats/markup.ts";
import {
  auditHeadline,
  failedRunsOf,
  failureLines,
  outcomeCell,
  requirementsTable,
  subjectText,
  traitsTable,
} from "../sections/audit.ts";
import { sourceListing } from "../sections/problem_section.ts";
import { failedRunsMarkup } from "../sections/solver_runs.ts";
import { TONES } from "../sections/verdicts.ts";
import { warningsMarkup } from "../sections/warnings.ts";
import { banner, folded, note, Page, type Report, row } from "./page.ts";

type Probes = Map<string, ProbeResult>;

function fieldsOf(page: Page, probe: ProbeResult, withoutRegions = !findsRegions(probe.case.settings)): Content {
  const { scheme, runs } = probe.case, { frames = [], truth = [], cells } = runs.at(-1) ?? {};
  return fieldPlots(page, probe, frames.map((frame) => ({ label: scheme, frame, cells, withoutRegions })), truth);
}

function failureMarkup(page: Page, requirement: RequirementResult, probes: Probes): Content {
  const [seen, cause] = failureLines(requirement), example = probes.get(requirement.example!)!;
  const errors = errorChart(example);
  return [
    markup`<p><b class="failed">Seen.</b> ${unbroken(seen)}</p><p><b>Usual cause.</b> ${cause}</p>`,
    errors && row("wide", page.chart("errors", `Errors of ${example.name}`, errors)),
    requirement.name === "mirror" && asymmetryPlot(page, example, probes.get(requirement.twin ?? example.name)),
    fieldsOf(page, example),
    sourceListing(example),
    note(
      markup`To look closer, save that source as probe.ivp, and run <code>${
        example.case.solver ? 'verify probe.ivp --solver "NAME=COMMAND"' : "solve probe.ivp --with SCHEME"
      }</code>${example.input.set.length > 0 && " with the overrides above"}.
To audit this requirement alone, add <code>--only ${requirement.name}</code>.`,
    ),
  ];
}

function requirementSection(page: Page, requirement: RequirementResult, probes: Probes): Content {
  const { name, statement, reason, outcome, checks } = requirement;
  const rows = checks.map((check) => [outcomeCell(check), check.probe, check.seen]);
  return page.section(name, statement, () => [
    markup`<p>${unbroken(reason)}</p>`,
    outcome === "failed" && failureMarkup(page, requirement, probes),
    folded(
      `Its ${count(checks.length, "problem")}`,
      page.table({ caption: "Problems", columns: ["Outcome", "Problem", "Seen"], rows }),
      outcome === "failed",
    ),
  ], { text: name, tone: TONES[outcome] });
}

function isField({ shows, probes: [first] }: TraitResult, probes: Probes): boolean {
  return shows !== undefined && probes.get(first)!.domain.length === 2;
}

function chartOf(trait: TraitResult, probes: Probes): Chart | undefined {
  return isField(trait, probes) ? undefined : traitChart(trait, trait.probes.map((name) => probes.get(name)!));
}

/** A section holds one 2-D field at most, so each of those has its own. */
function traitSections(page: Page, measured: TraitResult[], probes: Probes): Content {
  const charted = measured.filter((trait) => chartOf(trait, probes));
  return [
    charted.length > 0 && page.section("traits", "Traits", () => [
      row("narrow", charted.map((trait) => page.chart(trait.name, trait.title, chartOf(trait, probes)!))),
      folded(
        "Their problems",
        charted.map(({ probes: [first] }) => markup`<pre>${probes.get(first)!.input.text}</pre>`),
      ),
    ]),
    measured.filter((trait) => isField(trait, probes)).map(({ name, title, meaning, seen, probes: [first] }) =>
      page.section(name, title, () => [
        markup`<p>${meaning} Measured: ${unbroken(seen!)}.</p>`,
        fieldsOf(page, probes.get(first)!, true),
        sourceListing(probes.get(first)!),
      ])
    ),
  ];
}

export function auditPage(results: AuditResults): Report {
  const { subject, requirements, traits, warnings, created, environments } = results;
  const page = new Page(`Audit of ${subjectText(results)}`), { tone, title, detail } = auditHeadline(results);
  page.subject = subjectText(results);
  const probes: Probes = new Map(results.probes.map((probe) => [probe.name, probe]));
  const measured = traits.filter(({ seen, probes: [first] }) =>
    seen !== undefined && ("settings" in subject || probes.get(first)!.case.runs.at(-1)?.status === "finished")
  );
  const failed = failedRunsOf(results);
  const linkOf = (name: string) => {
    const trait = measured.find((each) => each.name === name);
    if (!trait || isField(trait, probes)) return trait?.name;
    return chartOf(trait, probes) ? "traits" : undefined;
  };
  const sectionsOf = (hasFailed: boolean) =>
    requirements.filter(({ outcome }) => (outcome === "failed") === hasFailed)
      .map((requirement) => requirementSection(page, requirement, probes));
  return page.render([
    banner(tone, title, detail),
    warningsMarkup(page, warnings),
    requirements.length > 0 && page.table(requirementsTable(results)),
    traits.length > 0 && page.table(traitsTable(results, linkOf)),
    page.section("failed-runs", "Failed runs", () => failed.length > 0 && failedRunsMarkup(failed)),
    sectionsOf(true),
    traitSections(page, measured, probes),
    sectionsOf(false),
    "solver" in subject
      ? page.section("solver", "Solver", () => markup`<p><code>${setupText(subject)}</code></p>`)
      : page.section("scheme", "Scheme", () => [
        markup`<p>${settingsText(subject.settings)}</p>`,
        subject.set.length > 0 && note(`With ${subject.set.map((text) => `--set ${text}`).join(" ")}`),
        folded(`Source: ${subject.file}`, markup`<pre>${subject.text}</pre>`),
      ]),
    page.environmentSection(created, environments),
  ]);
}
