/** Hands tiles out to threads. Each starts on its own band, which stays in its cache, and then helps the others. */
import { ForcingPass } from "../passes/forcing_pass.ts";
import { ListPass } from "../passes/list_pass.ts";
import { StagePass } from "../passes/stage_pass.ts";
import { SurveyPass } from "../passes/survey_pass.ts";
import type { Workspace } from "../workspace.ts";

/** A pass over all tiles. Those from 0 on are the stages. */
export const FLAG_CELLS = -1;
export const LIST_FACES = -2;
export const FORCE = -3;

/** Indices into the control array. Counters that different threads write lie on different cache lines. */
export const CONTROL = { round: 0, pass: 1, current: 2, closed: 3, failed: 4, sleepers: 5, unfinished: 16, bands: 32 };
const BAND_SPACING = 16;

/** Polls before a thread sleeps. A pass follows the last within microseconds, and waking takes far longer. */
export const SPINS = 50_000;

export function createControl(threads: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * (CONTROL.bands + BAND_SPACING * threads)));
}

export class Schedule {
  readonly #stages: StagePass[];
  readonly #survey: SurveyPass;
  readonly #lists: ListPass;
  readonly #forcing: ForcingPass;

  constructor(readonly space: Workspace, readonly control: Int32Array, readonly thread: number) {
    this.#stages = space.layout.tableau.map((_, stage) => new StagePass(space, stage));
    this.#survey = new SurveyPass(space);
    this.#lists = new ListPass(space);
    this.#forcing = new ForcingPass(space);
  }

  #bandEnd(band: number): number {
    const { tileCount, threads } = this.space.layout;
    return Math.floor((band + 1) * tileCount / threads);
  }

  /** Opens a pass. `current` is the state that holds the start of the step. */
  open(pass: number, current: number): void {
    const { control } = this;
    Atomics.store(control, CONTROL.pass, pass);
    Atomics.store(control, CONTROL.current, current);
    Atomics.store(control, CONTROL.unfinished, this.space.layout.tileCount);
    for (let band = 0; band < this.space.layout.threads; band++) {
      Atomics.store(control, CONTROL.bands + BAND_SPACING * band, this.#bandEnd(band) - this.#bandEnd(band - 1));
    }
    Atomics.add(control, CONTROL.round, 1);
    if (Atomics.load(control, CONTROL.sleepers) > 0) Atomics.notify(control, CONTROL.round);
  }

  /** Works until no tile is unclaimed. */
  work(): void {
    const { control } = this;
    const { threads } = this.space.layout;
    for (let turn = 0; turn < threads; turn++) {
      const band = (this.thread + turn) % threads;
      for (let left; (left = Atomics.sub(control, CONTROL.bands + BAND_SPACING * band, 1)) > 0;) {
        // Read after the claim: the pass cannot end, and so cannot change, while this tile is unfinished.
        this.run(
          Atomics.load(control, CONTROL.pass),
          Atomics.load(control, CONTROL.current),
          this.#bandEnd(band) - left,
        );
        if (Atomics.sub(control, CONTROL.unfinished, 1) === 1) Atomics.notify(control, CONTROL.unfinished);
      }
    }
  }

  run(pass: number, current: number, tile: number): void {
    if (pass === FLAG_CELLS) this.#survey.run(tile, current);
    else if (pass === LIST_FACES) this.#lists.run(tile);
    else if (pass === FORCE) this.#forcing.run(tile);
    else this.#stages[pass].run(tile, current);
  }
}
