/** What a figure of fields says of its runs. */
import { meshText } from "../formats/labels.ts";
import type { Origin } from "./figures.ts";
import type { Scene } from "./scene.ts";

/** `shown` is the number of points or pixels along each axis. */
export type ShownRun = Origin & { shown: number[] };

export function isAveraged({ cells, shown }: ShownRun): boolean {
  return cells !== undefined && String(cells) !== String(shown);
}

/** The mesh if there is one alone, any averaging, and a lone scheme's settings. Several schemes go by their names. */
export function originText(runs: ShownRun[]): string {
  const [{ cells, shown, settings }] = runs;
  const isOneMesh = cells && runs.every((run) => String(run.cells) === String(cells));
  const averaging = runs.some(isAveraged) && (isOneMesh ? `averaged to ${meshText(shown)}` : "fine meshes averaged");
  const mesh = [isOneMesh && `${meshText(cells)} cells`, averaging].filter(Boolean).join(", ");
  return [mesh, runs.length === 1 && settings].filter(Boolean).join("; ");
}

export function originOf({ panels }: Scene): string {
  return originText(panels.map((panel) => ({ ...panel, shown: [panel.sheet.nx, panel.sheet.ny] })));
}
