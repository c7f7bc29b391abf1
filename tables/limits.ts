/** Bounds on the tables of one command, so that none can exhaust the memory. */
export const TABLE_LIMITS = {
  /** Of each file, and of each compressed array once inflated. It can be searched for line ends within a second or two. */
  bytes: 500_000_000,
  /**
   * Of all files together: a row for each cell of the largest mesh that the core takes, and some to spare. In a file of
   * arrays, each point counts as a line.
   */
  lines: 34_000_000,
  /** Characters in a line that is no comment, and in a header. */
  lineLength: 1_000_000,
  /** Arrays in a VTK or NumPy file, components of an array, and variables of a Tecplot file. */
  arrays: 1000,
  /** Groups and datasets in an HDF5 file, which may hold many times. */
  objects: 10_000,
};
