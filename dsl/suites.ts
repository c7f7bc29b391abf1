/** The size at which `verify` runs: `quick`, or the `paper`'s own. */
export type Suite = "quick" | "paper";
export const SUITES: Suite[] = ["quick", "paper"];
