/** The two neighbouring numbers, or nearly, between which a condition turns from false at `from` to true at `to`. */
export function bisect(from: number, to: number, holds: (value: number) => boolean): [before: number, after: number] {
  for (let halving = 0; halving < 64; halving++) {
    const middle = (from + to) / 2;
    if (middle === from || middle === to) break;
    if (holds(middle)) to = middle;
    else from = middle;
  }
  return [from, to];
}
