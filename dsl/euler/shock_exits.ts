/**
 * Shocks that leave through a free side. If the gas behind is subsonic, the side reflects a wave that no mesh
 * removes, and the run no longer solves the problem that the exact solution does.
 */
import { type Config, type Flow, type Gas, SIDES } from "../../core/config.ts";
import { soundOf } from "../../core/laws/euler/gas.ts";
import { brief, type Grid } from "../../core/mesh/grid.ts";
import type { Boundaries } from "../blocks/boundaries.ts";
import type { Doubt } from "../diagnostics.ts";

const TIMES = 100;
/** Places along a side in 2-D. */
const PLACES = 9;
/** The pressure ratio of the weakest shock that counts. The reflection is of third order in its strength. */
const WEAKEST = 1.001;

/** The jumps up in pressure at a point. Bisection keeps the steeper half, until only a jump can still be steep. */
function* shocksOf(gasAt: (t: number) => Gas, end: number): Generator<{ time: number; ahead: Gas; behind: Gas }> {
  const rise = (from: number, to: number) => gasAt(to).p / gasAt(from).p;
  for (let k = 0; k < TIMES; k++) {
    let [early, late] = [k * end / TIMES, (k + 1) * end / TIMES];
    for (let halving = 0; halving < 40 && rise(early, late) > WEAKEST; halving++) {
      const middle = (early + late) / 2;
      if (rise(early, middle) > rise(middle, late)) late = middle;
      else early = middle;
    }
    if (rise(early, late) > WEAKEST) yield { time: late, ahead: gasAt(early), behind: gasAt(late) };
  }
}

/** When the first such shock leaves at a point, and the Mach number of the outflow behind it. */
function exitAt(
  gasAt: (t: number) => Gas,
  outward: (gas: Gas) => number,
  { end, gamma }: Pick<Config, "end" | "gamma">,
): { time: number; mach: number } | undefined {
  for (const { time, ahead, behind } of shocksOf(gasAt, end)) {
    const sound = soundOf(behind.rho, behind.p, gamma);
    const leaves = outward(behind) - outward(ahead) > 1e-6 * sound;
    if (leaves && outward(behind) < sound) return { time, mach: outward(behind) / sound };
  }
}

export function shockExits(
  boundaries: Boundaries,
  exact: Flow,
  grid: Grid,
  setting: Pick<Config, "domain" | "end" | "gamma">,
): Doubt[] {
  const { domain } = setting;
  return SIDES.slice(0, grid.dimensions).flatMap((sides, axis) =>
    sides.flatMap((side, high): Doubt[] => {
      const [sign, edge] = [2 * high - 1, domain[axis][high]];
      const [from, to] = domain[1 - axis] ?? [0, 0];
      const exits = Array.from({ length: grid.dimensions === 2 ? PLACES : 1 }, (_, k) => {
        const along = from + (to - from) * (k + 0.5) / PLACES;
        const at = (across: number, t: number): Parameters<Flow> =>
          axis === 0 ? [across, along, t] : [along, across, t];
        const exit = exitAt((t) => exact(...at(edge, t)), (gas) => sign * (gas[axis === 0 ? "u" : "v"] ?? 0), setting);
        const ghost = edge + sign * (axis === 0 ? grid.dx : grid.dy) / 2;
        const span = exit && boundaries.freeAt(side, grid, ...at(ghost, exit.time));
        return span ? [{ ...exit, span }] : [];
      }).flat().sort((a, b) => a.time - b.time);
      return exits.slice(0, 1).map(({ time, mach, span }) => ({
        kind: "shock-exit",
        span,
        cause: `a shock leaves the free ${side} side at t = ${brief(time)} with subsonic gas behind it ` +
          `(Mach ${Math.abs(mach).toFixed(2)}). The side then reflects a wave, so the exact solution no longer holds`,
        remedy: `End the run before then, widen the domain, or impose the exact solution with "${side}: exact".`,
      }));
    })
  );
}
