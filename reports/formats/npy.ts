import type { AnyField } from "../../core/mesh/field.ts";
import { centreX, centreY } from "../../core/mesh/grid.ts";

const MAGIC = [0x93, ...new TextEncoder().encode("NUMPY")];
const ALIGNMENT = 64;
const CELLS_PER_CHUNK = 16_384;

/**
 * One NumPy record array of shape (ny, nx), or (nx,) in 1-D, with the columns of the CSV as its fields.
 * Each chunk is valid until the next.
 */
export function* npyChunks(field: AnyField): Generator<string | Uint8Array> {
  const { grid, region } = field;
  const [variables, columns] = [Object.keys(field.values), Object.values(field.values)];
  const doubles = [...["x", "y"].slice(0, grid.dimensions), ...variables];
  const fields = [...doubles.map((name) => `('${name}', '<f8')`), "('region', '|u1')"].join(", ");
  const shape = grid.dimensions === 2 ? `(${grid.ny}, ${grid.nx})` : `(${grid.nx},)`;
  const description = `{'descr': [${fields}], 'fortran_order': False, 'shape': ${shape}, }`;
  // A name such as ψ needs version 3, whose header is in UTF-8 and has four bytes for its length.
  const bytes = new TextEncoder().encode(description).length, isPlain = bytes === description.length;
  const preamble = MAGIC.length + (isPlain ? 4 : 6);
  const length = Math.ceil((preamble + bytes + 1) / ALIGNMENT) * ALIGNMENT - preamble;
  yield Uint8Array.of(...MAGIC, isPlain ? 1 : 3, 0, length % 256, length >> 8, ...isPlain ? [] : [0, 0]);
  yield `${description}${" ".repeat(length - bytes - 1)}\n`;

  const buffer = new DataView(new ArrayBuffer(CELLS_PER_CHUNK * (8 * doubles.length + 1)));
  let end = 0;
  const put = (value: number) => buffer.setFloat64((end += 8) - 8, value, true);
  for (let cell = 0; cell < region.length; cell++) {
    put(centreX(grid, cell % grid.nx));
    if (grid.dimensions === 2) put(centreY(grid, Math.floor(cell / grid.nx)));
    for (const values of columns) put(values[cell]);
    buffer.setUint8(end++, region[cell]);
    if (end < buffer.byteLength && cell < region.length - 1) continue;
    yield new Uint8Array(buffer.buffer, 0, end);
    end = 0;
  }
}
