/** How much of a run's fields is kept for its plots, and the room that this takes. */

export interface Detail {
  /** The most points of a 1-D plot. */
  points: number;
  /** The most digits of its values. */
  digits: number;
  /** The most pixels along each side of a picture. */
  pixels: number;
  /** Small frames may be more than `SNAPSHOTS.always`, while together they take no more than this. */
  filmBytes?: number;
  headlineAlone?: boolean;
}

export const LEAST_DIGITS = 8;

const SIZES = [1, 2, 4, 8, 16].map((divisor) => ({ points: 2000 / divisor, digits: 14, pixels: 1024 / divisor }));

/** Finest first. */
export const DETAILS: Detail[] = [{ ...SIZES[0], filmBytes: 50e6 }, ...SIZES, {
  ...SIZES.at(-1)!,
  digits: LEAST_DIGITS,
  headlineAlone: true,
}];

const SNAPSHOTS = { always: 8, most: 50 };

/** At most: a picture that does not compress, or a profile with the truth beside it. */
export function frameBytes([nx, ny]: number[], { points, digits, pixels, headlineAlone }: Detail): number {
  if (!ny) return 3 * (digits + 7) * (Math.min(nx, points) + points);
  return (headlineAlone ? 4 : 17.5) * Math.min(nx, pixels) * Math.min(ny, pixels);
}

/** A page shows at most this many snapshots, evenly chosen. */
export function mostSnapshots(cells: number[], detail = DETAILS[0]): number {
  const affordable = Math.floor((detail.filmBytes ?? 0) / frameBytes(cells, detail));
  return Math.min(Math.max(affordable, SNAPSHOTS.always), SNAPSHOTS.most);
}
