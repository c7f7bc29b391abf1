/** Bounds on the tables of one command, so that none can exhaust the memory. */
export const TABLE_LIMITS = {
  /** Of each file. It can be searched for line ends within a second or two. */
  bytes: 500_000_000,
  /** Of all files together: a row for each cell of the largest mesh that the core takes, and some to spare. */
  lines: 34_000_000,
  /** Characters in a line that is no comment. */
  lineLength: 1_000_000,
};
