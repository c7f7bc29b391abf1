/** What the paper prints. These values appear only as labelled comparisons. */

/** By order: the flux as whole numbers over a denominator, the viscosity's weights, B*, and the B of its figure. */
export const PRINTED_SCHEMES = [
  {
    order: 7,
    denominator: 840,
    central: [533, -139, 29, -3],
    viscous: [35, -21, 7, -1],
    optimalB: 1 / 256,
    figureB: [0, 0.002, 0.006, 0.008],
  },
  {
    order: 9,
    denominator: 2520,
    central: [1627, -473, 127, -23, 2],
    viscous: [126, -84, 36, -9, 1],
    optimalB: 1 / 1024,
    figureB: [0, 0.0005, 0.0015, 0.002],
  },
];
export const FIGURE_LAMBDAS = [0.25, 0.5, 0.75, 1];

/** L1 density errors and rates, by catalogue problem, then by scheme and cells along x. */
export const PRINTED_TABLES = [
  {
    problem: "simple-wave",
    method: "runge",
    rows: [
      { scheme: "seventh", cells: 80, error: 2.28e-8, rate: 7.05 },
      { scheme: "seventh", cells: 160, error: 1.8e-10, rate: 7.02 },
      { scheme: "ninth", cells: 80, error: 4.03e-10, rate: 8.99 },
      { scheme: "ninth", cells: 160, error: 8.14e-13, rate: 8.97 },
    ],
  },
  {
    problem: "vortex",
    method: "exact",
    rows: [
      { scheme: "seventh", cells: 200, error: 2.01e-5, rate: NaN },
      { scheme: "seventh", cells: 400, error: 1.57e-7, rate: 7 },
      { scheme: "seventh", cells: 800, error: 1.27e-9, rate: 6.95 },
      { scheme: "ninth", cells: 200, error: 7.09e-6, rate: NaN },
      { scheme: "ninth", cells: 400, error: 1.43e-8, rate: 8.96 },
      { scheme: "ninth", cells: 800, error: 2.88e-11, rate: 8.95 },
    ],
  },
];
