/**
 * Only what pushes on a wall passes it. A mirror image sees to that by itself, but a wall that continues the
 * stratification has none, so its other fluxes are cleared.
 */
import type { Workspace } from "../workspace.ts";

/** `faces` is a row of fluxes across `axis` in a tile: those left of row `j`'s cells, or those below them. */
export function sealWalls(space: Workspace, index: number, axis: number, j: number, faces: number): void {
  const { layout, layout: { shape: { nx, ny } }, bytes, doubles } = space;
  const { i0, i1 } = space.tiles[index];
  const seal = (end: number, along: number, column: number) => {
    if (!bytes[layout.wall(axis, end, along)]) return;
    space.finish();
    for (let k = 0; k < layout.variables; k++) {
      if (!layout.normals[axis].includes(k)) doubles[faces / 8 + k * layout.scratchPitch + column] = 0;
    }
  };
  if (axis === 0) {
    if (i0 === 0) seal(0, j, 0);
    if (i1 === nx) seal(1, j, i1 - i0);
  } else if (j === 0 || j === ny) {
    for (let i = i0; i < i1; i++) seal(j === 0 ? 0 : 1, i, i - i0);
  }
}
