import type { AnyField } from "../../core/mesh/field.ts";
import { centreX, centreY } from "../../core/mesh/grid.ts";
import type { History } from "../../verify/result_schemas.ts";

const ROWS_PER_CHUNK = 4096;

/** One row for each cell, x fastest, with the shortest digits that read back to the same doubles. */
export function* csvChunks(field: AnyField): Generator<string> {
  const { grid, region } = field;
  const [variables, columns] = [Object.keys(field.values), Object.values(field.values)];
  let chunk = `${[...["x", "y"].slice(0, grid.dimensions), ...variables, "region"].join()}\n`;
  for (let cell = 0; cell < region.length; cell++) {
    chunk += centreX(grid, cell % grid.nx);
    if (grid.dimensions === 2) chunk += `,${centreY(grid, Math.floor(cell / grid.nx))}`;
    for (const values of columns) chunk += `,${values[cell]}`;
    chunk += `,${region[cell]}\n`;
    if ((cell + 1) % ROWS_PER_CHUNK > 0) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** A measure's name has only letters, digits and underscores, so none needs quoting. */
export function historyCsv(history: History): string {
  const columns = Object.values(history);
  const rows = history.time.map((_, row) => columns.map((values) => values[row]));
  return [Object.keys(history), ...rows].map((row) => `${row.join()}\n`).join("");
}
