/** A comparison of schemes: the league table, then each way of judging them, then each problem. */
import type { ComparedProblem, CompareResults } from "../../verify/comparison/compare_schemas.ts";
import { machinesOf } from "../../verify/comparison/machines.ts";
import { costPlot, dispersionPlots, lookOf, orderPlot, ratiosPlot } from "../figures/comparison_plots.ts";
import { fieldPlots } from "../figures/field_plots.ts";
import { count, fixed, listed, meshText, percent, settingsText, setupText } from "../formats/labels.ts";
import { type Content, isEmpty, markup } from "../formats/markup.ts";
import { anchorsOf } from "../formats/names.ts";
import { standingIn } from "../formats/ranking.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { isEarlier, secondsTable, startUpTable } from "../sections/compared_costs.ts";
import { ordersTable, studiesOf } from "../sections/compared_orders.ts";
import { breakdownsTable, overshootTable, repairsTable } from "../sections/compared_robustness.ts";
import { runsTable } from "../sections/compared_runs.ts";
import { brokenSolvers, failedRunsAmong } from "../sections/compared_solvers.ts";
import { absenceOf, headlineRun, isCrowded, sectionAnchors } from "../sections/comparison_matrix.ts";
import { comparisonHeadline, leagueTable } from "../sections/league.ts";
import { sourceListing } from "../sections/problem_section.ts";
import { talliesTable, worstText } from "../sections/random_league.ts";
import { failedRunsMarkup } from "../sections/solver_runs.ts";
import { warningsMarkup } from "../sections/warnings.ts";
import { integratorsSection } from "../sections/integrators.ts";
import { banner, folded, note, Page, type Report, row } from "./page.ts";

function ifAnyRows(page: Page, table: Table): Content {
  return table.rows.length > 0 && page.table(table);
}

function namesOf(named: { name: string }[]): string {
  return listed(named.map(({ name }) => name));
}

/** Where a problem's law lacks a scheme's flux, another has run. */
function otherFluxText({ problems }: CompareResults, { name, settings }: CompareResults["schemes"][number]): string {
  const fluxOn = ({ entries }: ComparedProblem) => entries.find(({ scheme }) => scheme === name)?.case.settings?.flux;
  const changed = problems.filter((problem) => (fluxOn(problem) ?? settings?.flux) !== settings?.flux);
  return changed.length > 0 ? `; flux = ${fluxOn(changed[0])} on ${namesOf(changed)}` : "";
}

function schemesSection(page: Page, results: CompareResults): Content {
  const { schemes } = results;
  return page.section("schemes", "Schemes", () => [
    page.table({
      caption: "Settings",
      columns: ["Scheme", "Settings", "Design order"],
      rows: schemes.map((
        each,
      ) => [each.name, setupText(each) + otherFluxText(results, each), numeric(each.designOrder)]),
    }),
    !schemes[0].solver &&
    folded(
      "Sources",
      schemes.map(({ file, text }) => text !== undefined && markup`<h3>${file}</h3><pre>${text}</pre>\n`),
    ),
  ]);
}

function ordersSection(page: Page, results: CompareResults): Content {
  const studies = studiesOf(results);
  const [shrinking, plain] = [true, false].map((wanted) => studies.filter(({ shrinksStep }) => shrinksStep === wanted));
  return studies.length > 0 && page.section("orders", "Observed orders", () => [
    shrinking.length > 0 &&
    markup`<p>On ${namesOf(shrinking)} the time step is chosen so that the error in time hides
nothing. It is proportional to Δx<sup>q</sup>, where Δx is the width of a cell. The power q is the scheme's design order
divided by its integrator's order, kept between 1 and 4.</p>`,
    plain.length > 0 &&
    markup`<p>On ${namesOf(plain)} each scheme takes its usual time step. On fine meshes it can then show no higher
order than its integrator's, which is 3 for ssp3. A jump in the solution allows first order at best.</p>`,
    page.table(ordersTable(results)),
    results.schemes.some(({ solver }) => !solver) && note(
      "Nonlinear weights and limiters lose order where their input is flat to second order. That is common under the " +
        "split method's defaults, because the part of the flux that runs against the wind all but vanishes. Before you " +
        "blame a scheme, try splitting = global or basis = conserved. An order above the design order means that the " +
        "weights or the limiter acted less on the finer mesh.",
    ),
    row("wide", studies.map((problem) => orderPlot(page, results, problem))),
  ]);
}

function robustnessSection(page: Page, results: CompareResults): Content {
  const overshoot = overshootTable(results), hasRepairs = results.schemes.some(({ solver }) => !solver);
  const topics = [...overshoot.rows.length > 0 ? ["overshoot"] : [], "breakdowns", ...hasRepairs ? ["repairs"] : []];
  return page.section("robustness", listed(topics).replace(/^./, (first) => first.toUpperCase()), () => [
    ifAnyRows(page, overshoot),
    ifAnyRows(page, breakdownsTable(results)) || markup`<p>No run broke down.</p>`,
    failedRunsMarkup(failedRunsAmong(results)),
    hasRepairs && page.table(repairsTable(results)),
  ]);
}

function costSection(page: Page, results: CompareResults): Content {
  const timed = results.problems.flatMap(({ entries }) =>
    entries.flatMap((entry) => entry.case.runs.filter(({ timing }) => timing).map((run) => ({ entry, run })))
  );
  const earlier = timed.filter(({ entry, run }) => isEarlier(entry, run)).length;
  const machines = machinesOf(timed.map(({ run }) => run));
  return timed.length > 0 && page.section("cost", "Processor time", () => {
    const plots = results.problems.map((problem) => costPlot(page, results, problem));
    return [
      results.schemes.some(({ solver }) => !solver) &&
      markup`<p>Each scheme ran on one thread, and only its steps were timed. A run shorter than half a second was
repeated, and the least time of each step was kept. Other cases may have run on the other cores.</p>`,
      results.schemes.some(({ solver }) => solver) &&
      markup`<p>A solver's time is that of all its threads and processes, less its start-up. A run has no time if it is
too short to be told from the start-up.</p>`,
      note(`Timed on ${machines.join("; and on ")}.`),
      earlier > 0 &&
      markup`<p class="warning">${earlier} of these ${timed.length} times come from an earlier invocation,
when the machine's load may have differed.</p>`,
      page.table(secondsTable(results)),
      ifAnyRows(page, startUpTable(results)),
      !isEmpty(plots) && markup`<h3>Error against time</h3>
<p>Each point is one mesh. Lower and further left is better.</p>${row("wide", plots)}`,
    ];
  });
}

function dispersionSection(page: Page, results: CompareResults): Content {
  const schemes = results.schemes.filter(({ dispersion }) => dispersion.length > 0);
  return schemes.length > 0 && page.section("dispersion", "Dispersion relation", () => [
    markup`<p>This is the approximate dispersion relation of Pirozzoli (2006). A density wave 1 + <i>amplitude</i> · cos kx
takes one very short step, in a gas whose velocity and pressure are 1. Its wavenumber for one cell of width Δx is φ = k Δx.
The change of its Fourier coefficient gives the modified wavenumber Φ, which an exact scheme would make equal to φ.</p>
<p>Where the real part of Φ is below φ, the wave lags. Where its imaginary part is negative, the wave decays.</p>`,
    dispersionPlots(page, results),
    page.table({
      name: "resolution",
      caption: "Cells per wavelength that are needed to keep Φ within 1% of φ",
      columns: ["Amplitude", ...schemes.map(({ name }) => name)],
      rows: schemes[0].dispersion.map(({ amplitude }, k) => [
        String(amplitude),
        ...schemes.map(({ dispersion }) => numeric(2 * Math.PI / dispersion[k].resolved, (cells) => fixed(cells, 1))),
      ]),
      note: schemes.some(({ dispersion }) => dispersion.some(({ resolved }) => !(resolved > 0)))
        ? "A dash means that not even the longest wave that was measured is within 1%."
        : undefined,
    }),
  ]);
}

function truthOf(problem: ComparedProblem): string {
  const { truth, reference, referenceSettings, entries } = problem;
  if (!truth) return "It has no exact solution or reference, and so no error.";
  if (truth === "exact") return "Errors are against the exact solution.";
  if (problem.referenceFile !== undefined) return `Errors are against the table in ${problem.referenceFile}.`;
  const shifts = entries.flatMap((entry) => {
    const run = headlineRun(problem, entry), standing = run && standingIn(entry, run);
    return standing?.byCoarserReference ? [Math.abs(standing.byCoarserReference / standing.value - 1)] : [];
  });
  return `Errors are against a reference run on ${meshText(reference!)} cells (${settingsText(referenceSettings!)}).` +
    (shifts.length > 0
      ? ` Against a reference half as fine, they change by at most ${percent(Math.max(...shifts))}.`
      : "");
}

function problemSection(page: Page, results: CompareResults, problem: ComparedProblem): Content {
  const shown = problem.entries.map((entry) => ({ name: entry.scheme, run: headlineRun(problem, entry) }));
  const [finished, absent] = [false, true].map((wanted) =>
    shown.filter(({ run }) => Boolean(absenceOf(run)) === wanted)
  );
  const plotted = finished.flatMap(({ name, run }) =>
    run!.frames.map((frame) => ({
      label: name,
      frame,
      cells: run!.cells,
      withoutRegions: true,
      look: lookOf(results, name),
    }))
  );
  const { columns, rows, ...runs } = runsTable([problem]);
  const inner = <Item>(items: Item[]) => items.slice(1, -1);
  return page.section(anchorsOf(results.problems)(problem.name), problem.title, () => [
    markup`<p>${problem.source} The mesh has ${meshText(problem.headline)} cells. ${truthOf(problem)}</p>`,
    results.random?.tallies.map((tally) =>
      tally.worst?.problem === problem.name && markup`<p>This is where ${worstText(tally)}.</p>`
    ),
    absent.length > 0 &&
    markup`<p class="warning">Not shown: ${
      absent.map(({ name, run }) => `${name} (${absenceOf(run)!.text})`).join(", ")
    }.</p>`,
    // The standard set's smooth solutions are right to many digits, and all look the same.
    !(problem.standard && problem.shrinksStep) &&
    fieldPlots(page, problem, plotted, finished.flatMap(({ run }) => run!.truth)),
    rows.length > 0 &&
    folded(
      "Every run",
      page.table({ ...runs, columns: inner(columns), rows: rows.map(inner), sortable: true }),
      problem.shrinksStep && !isCrowded(results),
    ),
    sourceListing(problem),
  ], { text: problem.name, tone: "quiet" });
}

function randomOverview(page: Page, results: CompareResults): Content {
  return [
    results.random!.tallies.length > 0 && [page.table(talliesTable(results)), row("wide", ratiosPlot(page, results))],
    ifAnyRows(page, breakdownsTable(results)),
    failedRunsMarkup(failedRunsAmong(results)),
    folded("Every tube", page.table(leagueTable(results))),
  ];
}

function titleOf({ schemes, problems, random }: CompareResults): string {
  const entrants = schemes.length > 5 ? `${schemes.length} schemes` : namesOf(schemes);
  const subject = random
    ? count(problems.length, "random shock tube")
    : problems.length > 3
    ? `${problems.length} problems`
    : namesOf(problems);
  return `Comparison of ${entrants} on ${subject}`;
}

export function comparePage(results: CompareResults): Report {
  const { schemes, problems, warnings, created, environments, random } = results, anchorOf = sectionAnchors(results);
  const page = new Page(titleOf(results));
  page.hasOneLegend = true;
  const { title, detail } = comparisonHeadline(results);
  const entries = problems.flatMap((problem) => problem.entries);
  const isClean = entries.some(({ rank }) => rank) && warnings.length === 0;
  const hasFailed = entries.some((entry) => entry.case.failure) || brokenSolvers(results).length > 0;
  const canHide = schemes.length > 1 &&
    (schemes.some(({ step }) => step) || entries.some((entry) => entry.case.runs.some(({ frames }) => frames.length)));
  return page.render([
    banner(hasFailed ? "failed" : isClean ? "passed" : "warning", title, detail),
    random ? randomOverview(page, results) : page.table(leagueTable(results)),
    warningsMarkup(page, warnings, anchorOf),
    canHide && note("Click a scheme in any legend to hide it from all plots. Click it again to bring it back."),
    schemesSection(page, results),
    !random && [ordersSection(page, results), robustnessSection(page, results)],
    costSection(page, results),
    dispersionSection(page, results),
    integratorsSection(page, results),
    problems.filter(({ name }) => anchorOf(name)).map((problem) => problemSection(page, results, problem)),
    page.environmentSection(created, environments),
  ]);
}
