/** What passes between the reader and the thread that runs the HDF5 library. */

/** A number of an item, or a field of a record. */
export interface Part {
  /** Empty, unless the items are records. */
  name: string;
  /** As NumPy has it, such as `<f8`; for what is no number, a word. */
  descr: string;
  offset: number;
}

export interface Dataset {
  shape: number[];
  itemBytes: number;
  parts: Part[];
  /** For each axis, the path of its dimension scale or else its label, if it has either. */
  axes: (string | undefined)[];
}

/** A group, a dataset or a link. */
export interface Hdf5Object {
  /** Such as `/fields/rho`. The root's is empty. */
  path: string;
  /** Only the short ones, of numbers or strings. `bytes` is the size of one item. */
  attributes: Map<string, { items: (number | string)[]; bytes: number }>;
  dataset?: Dataset;
  /** Its values lie in another file, or nowhere. */
  isElsewhere?: boolean;
}

/** Bytes travel as bare buffers, since Deno's ports visit every item of a typed array. */
export type Request =
  | { kind: "open"; bytes: ArrayBuffer }
  /** With `layer`, only that index of the first axis. */
  | { kind: "read"; path: string; layer?: number }
  | { kind: "close" };

export interface Answers {
  open: Hdf5Object[];
  read: ArrayBuffer;
  close: undefined;
}

/** A `refusal` is a clause for the user. A `failure` is what the library said. */
export type Reply = { answer: Answers[keyof Answers] } | { refusal: string } | { failure: string };

export class Refusal extends Error {}
