/** Guesses which known word was meant. */

/** What other codes call the same things. */
const SYNONYMS: Record<string, string[]> = {
  rho: ["density", "dens", "d"],
  p: ["pressure", "pres", "press"],
  u: ["vx", "velocity", "vel"],
  v: ["vy"],
  end: ["tend", "t_end", "tmax", "tlim", "tfinal", "time"],
  cells: ["nx", "ny", "n", "resolution", "grid"],
  wall: ["reflect", "reflecting", "reflective", "solid", "symmetry"],
  free: ["outflow", "open", "transmissive", "extrap", "neumann"],
  otherwise: ["else", "default"],
  where: ["if", "when"],
  log: ["ln"],
  muscl: ["minmod2", "mc"],
};

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  // Row i has the distances from the first i letters of `a`. Only the last three rows are needed.
  let [older, last, row] = [0, 1, 2].map(() => new Int32Array(b.length + 1));
  for (let j = 0; j <= b.length; j++) last[j] = j;
  for (let i = 1; i <= a.length; i++) {
    row[0] = i;
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2] + 1 : Infinity;
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + Number(a[i - 1] !== b[j - 1]), swap);
    }
    [older, last, row] = [last, row, older];
  }
  return last[b.length];
}

const LONGEST_WORD = 32;
const MOST_CANDIDATES = 200;

export function closest(word: string, known: readonly string[]): string | undefined {
  const lower = word.toLowerCase();
  const synonym = known.find((name) => Object.hasOwn(SYNONYMS, name) && SYNONYMS[name].includes(lower));
  if (synonym || word.length > LONGEST_WORD) return synonym;
  let best: string | undefined;
  let least = Math.min(2, Math.floor(word.length / 2)) + 1;
  for (const name of known.filter(({ length }) => Math.abs(length - word.length) <= 2).slice(0, MOST_CANDIDATES)) {
    const distance = editDistance(lower, name.toLowerCase());
    if (distance < least) [best, least] = [name, distance];
  }
  return best;
}

const MOST_LISTED = 20;

/** `unknown key "gama"; did you mean "gamma"?`, or a list of the choices if none is close. */
export function unknown(what: string, word: string, known: readonly string[]): string {
  const guess = closest(word, known);
  const start = `unknown ${what} "${word.slice(0, 80)}"`;
  if (guess) return `${start}; did you mean "${guess}"?`;
  return known.length > 0 && known.length <= MOST_LISTED ? `${start}; the choices are ${known.join(", ")}` : start;
}
