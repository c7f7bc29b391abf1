/** The paper's claims about its accuracy tests and six examples, which the catalogue's runs settle. */
import { gasConfig } from "../../core/laws/euler/public_types.ts";
import { DEFAULT_GAMMA } from "../../dsl/keys.ts";
import { compileProblem } from "../../dsl/problem.ts";
import type { Convergence, ProblemResult, RunResult } from "../result_schemas.ts";
import type { ClaimTest, Outcome } from "./examine.ts";

type Test = ClaimTest<ProblemResult[]>["test"];

const ORDERS = ["fifth", "seventh", "ninth"];
const PAPER_ORDERS = ORDERS.map((name) => `${name}_paper`);

/** A test of the finest runs of some schemes of one problem, made only if all of them finished. */
function onRuns(name: string, schemes: string[], test: (runs: RunResult[], problem: ProblemResult) => Outcome): Test {
  return (problems) => {
    const problem = problems.find((each) => each.name === name);
    const cases = schemes.map((scheme) => problem?.cases.find((each) => each.scheme === scheme));
    const finished = cases.every((each) =>
      each && !each.failure && each.runs.every(({ status }) => status === "finished")
    );
    return finished ? test(cases.map((each) => each!.runs.at(-1)!), problem!) : undefined;
  };
}

function list(values: number[], format = (value: number) => value.toPrecision(3)): string {
  return values.map(format).join(", ");
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

function printedRows({ convergence }: ProblemResult): Convergence["rows"] {
  return convergence.flatMap(({ rows }) => rows.filter(({ published }) => published));
}

function errorRatios(problem: ProblemResult): number[] {
  return printedRows(problem).map(({ errors, published }) => errors.l1 / published!.error);
}

function rateGap(problem: ProblemResult): number {
  return Math.max(
    ...printedRows(problem).filter(({ published }) => published!.rate > 0).map(({ rates, published }) =>
      Math.abs(rates.l1 - published!.rate)
    ),
  );
}

function higherOrdersWin(runs: RunResult[]): Outcome {
  const [fifth, seventh, ninth] = runs.map(({ errors }) => errors!.rho.l1);
  return {
    measured: `L1 errors at orders 5, 7 and 9: ${list([fifth, seventh, ninth])}.`,
    holds: Math.max(seventh, ninth) < fifth,
  };
}

const COARSE = "The paper's mesh is finer; the paper suite uses it.";
const RECONSTRUCTED = "The indicator here is a reconstruction";

/** The paper judges by eye. A measure can bear that out, but is too blunt to refute it. */
function exceedsFifth(
  measure: string,
  description: string,
  ninthMost = false,
): (runs: RunResult[], problem: ProblemResult) => Outcome {
  return (runs, { input }) => {
    const [fifth, seventh, ninth] = runs.map(({ measures }) => measures[measure]);
    const [mesh, values] = [runs[0].cells.join(" × "), list([fifth, seventh, ninth])];
    return {
      measured: `${description} at orders 5, 7 and 9, on ${mesh} cells: ${values}.`,
      holds: Math.min(seventh, ninth) > fifth && (!ninthMost || ninth > seventh),
      obstacle: input.suite === "paper" ? undefined : COARSE,
      excuse: `${RECONSTRUCTED}, and this measure only stands in for the paper's pictures.`,
    };
  };
}

/** "A small part" is taken as under a tenth of the faces. The share falls as the mesh is refined. */
function fewFacesAreLimited(runs: RunResult[], { input }: ProblemResult): Outcome {
  const limited = runs.map(({ statistics }) => statistics!.final.limited);
  return {
    measured: `Limited faces at the end, the guard's included, at orders 5, 7 and 9: ${list(limited, percent)}.`,
    holds: limited.every((share) => share < 0.1),
    excuse: input.suite === "paper" ? `${RECONSTRUCTED}, and the guard is ours.` : COARSE,
  };
}

/** The paper gives the vortex's time step only up to a constant. These make its errors come out. */
const FITTED_COURANT = [0.97, 0.7];

/** The Courant numbers of orders 7 and 9 at Δx = 1/10. */
function courantNumbers({ input }: ProblemResult): number[] {
  const { schemes } = compileProblem(input, "again");
  return ["seventh", "ninth"].map((name) =>
    schemes.find((each) => each.name === name)!.scheme.dt!({ dx: 0.1, dy: 0.1, speed: 0.1 })
  );
}

const STRUCTURE = "Total variation of the density";
const TITAREV_TORO = { printedDensity: 1.51695, printedMach: 1.1 };

export const exampleClaims: ClaimTest<ProblemResult[]>[] = [{
  topic: "1-D accuracy",
  claim: "Orders 7 and 9 have the errors and rates of the first table.",
  known: "reproduced",
  test: onRuns("simple-wave", ["seventh", "ninth"], (_, problem) => ({
    measured:
      `With B = B* Δt/Δx and our constant for the time step, errors are ${
        list(errorRatios(problem))
      } times the printed ones, and rates within ` +
      `${rateGap(problem).toFixed(2)}.`,
    holds: errorRatios(problem).every((ratio) => Math.abs(ratio - 1) < 0.25) && rateGap(problem) < 0.2,
  })),
}, {
  topic: "1-D accuracy",
  claim: "Orders 7 and 9 reach their rates with B = B* and Δt ~ Δx^(r/3).",
  known: "contradicted",
  test: onRuns("simple-wave", ["seventh_printed", "ninth_printed"], (runs) => {
    const [seventh, ninth] = runs.map(({ measures }) => measures["runge_rate(rho)"]);
    return {
      measured: `The rates are ${list([seventh, ninth])}, since the viscosity acts in full however short the step is.`,
      holds: seventh > 6.8 && ninth > 8.8,
      asKnown: Math.abs(seventh - 5.6) < 0.2 && Math.abs(ninth - 6.8) < 0.2,
    };
  }),
}, {
  topic: "2-D accuracy",
  claim: "Orders 7 and 9 have the rates of the second table.",
  known: "reproduced",
  test: onRuns("vortex", ["seventh", "ninth"], (_, problem) => ({
    measured: `With B = B* Δt/Δt₀.₄, rates are within ${rateGap(problem).toFixed(2)} of the printed ones.`,
    holds: rateGap(problem) < 0.2,
  })),
}, {
  topic: "2-D accuracy",
  claim: "Orders 7 and 9 have the errors of the second table.",
  known: "reproduced",
  test: onRuns("vortex", ["seventh", "ninth"], (_, problem) => {
    const courant = courantNumbers(problem);
    const fitted = courant.every((value, k) => Math.abs(value - FITTED_COURANT[k]) < 1e-9);
    return {
      measured: `The errors are ${list(errorRatios(problem))} times the printed ones. The paper does not state the ` +
        `time step's constant; the Courant numbers at Δx = 1/10 are ${list(courant)}` +
        `${fitted ? ", fitted to the table" : ""}.`,
      holds: errorRatios(problem).every((ratio) => Math.abs(ratio - 1) < 0.06),
      obstacle: fitted ? undefined : "The errors depend on it, and these are not the fitted ones.",
    };
  }),
}, {
  topic: "Titarev–Toro",
  claim: `The shock has Mach number ${TITAREV_TORO.printedMach}, and density ${TITAREV_TORO.printedDensity} behind it.`,
  known: "erratum",
  test: onRuns("titarev-toro", ["ninth"], (_, { input }) => {
    const problem = compileProblem(input, "again");
    const { rho, p } = gasConfig(problem.config(problem.schemes[0].scheme, problem.cells)).initial(
      problem.domain[0][0],
      0,
      0,
    );
    const gamma = DEFAULT_GAMMA;
    const squared = 1 + (p - 1) * (gamma + 1) / (2 * gamma);
    const density = (gamma + 1) * squared / ((gamma - 1) * squared + 2);
    return {
      measured: `By Rankine and Hugoniot, its pressure ${p} means Mach ${Math.sqrt(squared).toFixed(3)} and density ` +
        `${density.toFixed(6)}.`,
      holds: Math.abs(Math.sqrt(squared) - TITAREV_TORO.printedMach) < 0.05 &&
        Math.abs(density - TITAREV_TORO.printedDensity) < 1e-5,
      asKnown: Math.abs(density - rho) < 1e-6,
    };
  }),
}, {
  topic: "Titarev–Toro",
  claim: "At C1 = 0.02, orders 7 and 9 are more accurate than order 5.",
  test: onRuns("titarev-toro", PAPER_ORDERS, (runs) => ({
    ...higherOrdersWin(runs),
    obstacle: `${RECONSTRUCTED}, and flags the entropy waves at this c1.`,
  })),
}, {
  topic: "Titarev–Toro",
  claim: "Orders 7 and 9 are close, and more accurate than order 5 (here at the default c1 = 0.05).",
  known: "reproduced",
  test: onRuns("titarev-toro", ORDERS, (runs) => {
    const { measured, holds } = higherOrdersWin(runs);
    return { measured, holds: holds && Math.abs(runs[1].errors!.rho.l1 / runs[2].errors!.rho.l1 - 1) < 0.25 };
  }),
}, {
  topic: "Blast wave",
  claim: "The figure, with its contact near x = 0.6, shows t = 5.",
  known: "erratum",
  test: onRuns("blast", ["ninth_paper"], ([{ time, measures }]) => ({
    measured: `The contact is at x = ${measures.left_contact.toFixed(3)} at t = ${time}.`,
    holds: time === 5,
    asKnown: Math.abs(measures.left_contact - 0.6) < 0.01,
  })),
}, {
  topic: "Blast wave",
  claim: "The three orders give similar results, without spurious oscillations.",
  known: "reproduced",
  test: onRuns("blast", PAPER_ORDERS, (runs) => {
    const { rho } = runs[0].truth[0].values;
    const reference = rho.slice(1).reduce((total, value, k) => total + Math.abs(value - rho[k]), 0);
    const errors = runs.map((run) => run.errors!.rho.l1),
      variations = runs.map(({ measures }) => measures.density_variation);
    return {
      measured: `L1 errors ${list(errors)}. ${STRUCTURE} ${list(variations)}, against the reference's ` +
        `${list([reference])}.`,
      holds: Math.max(...errors) < 1.1 * Math.min(...errors) && Math.max(...variations) < 1.05 * reference,
    };
  }),
}, {
  topic: "Configuration 3",
  claim: "Orders 7 and 9 capture the jet's instabilities better than order 5.",
  test: onRuns("configuration-3", ORDERS, exceedsFifth("structure", STRUCTURE)),
}, {
  topic: "Configuration 3",
  claim: "The limiters act in a small part of the domain.",
  test: onRuns("configuration-3", ORDERS, fewFacesAreLimited),
}, {
  topic: "Configuration 6",
  claim: "Orders 7 and 9 capture more vortices than order 5, and order 9 the most.",
  test: onRuns("configuration-6", ORDERS, exceedsFifth("structure", STRUCTURE, true)),
}, {
  topic: "Implosion",
  claim: "The mesh has Δx = 7/10000 on [0, 0.5].",
  known: "erratum",
  test: onRuns("implosion", ["ninth"], (_, { domain: [[low, high]] }) => {
    const cells = (high - low) / 0.0007;
    return {
      measured: `That is ${cells.toFixed(2)} cells. The paper suite uses ${Math.round(cells)}.`,
      holds: Math.abs(cells - Math.round(cells)) < 1e-9,
    };
  }),
}, {
  topic: "Implosion",
  claim: "The jet travels further at orders 7 and 9 than at order 5.",
  test: onRuns("implosion", ORDERS, exceedsFifth("jet", "The tip's x")),
}, {
  topic: "Implosion",
  claim: "The limiters act in a very small part of the domain.",
  test: onRuns("implosion", ORDERS, fewFacesAreLimited),
}, {
  topic: "Implosion",
  claim: "Orders 7 and 9 take about 7.0% and 11.7% more time than order 5.",
  test: onRuns("implosion", ORDERS, ([fifth, ...higher]) => {
    const [seventh, ninth] = higher.map(({ seconds }) => seconds / fifth.seconds - 1);
    const unlike = higher.some(({ backend }) => backend !== fifth.backend) ? ", and on different back ends" : "";
    return {
      measured: `Here they took ${percent(seventh)} and ${percent(ninth)} more, in one sample each${unlike}.`,
      obstacle: "The paper timed another program on another machine.",
      holds: Math.abs(seventh - 0.07) < 0.05 && Math.abs(ninth - 0.117) < 0.05,
    };
  }),
}, {
  topic: "Rayleigh–Taylor",
  claim: "Orders 7 and 9 resolve more small structures than order 5.",
  test: onRuns("rayleigh-taylor", ORDERS, exceedsFifth("structure", STRUCTURE)),
}];
