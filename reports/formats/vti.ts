/** VTK's XML image data, and the collection that strings snapshots into a time series. */
import { type Field, variablesOf } from "../../core/mesh/grid.ts";
import { Markup, markup } from "./markup.ts";

export const VTK_MARK = "<!-- Written by Shockbench -->";
const SIZE_BYTES = 8;

/** Cell data, appended raw. Every platform that Deno runs on is little-endian. */
export function* vtiChunks(field: Field): Generator<string | Uint8Array> {
  const { grid: { nx, ny, x0, y0, dx, dy, dimensions }, time } = field;
  const names = [...variablesOf(dimensions), "region" as const];
  const extent = `0 ${nx} 0 ${dimensions === 2 ? ny : 0} 0 0`;
  const arrays = names.map((name, k) => {
    const offset = names.slice(0, k).reduce((total, earlier) => total + SIZE_BYTES + field[earlier].byteLength, 0);
    const type = name === "region" ? "UInt8" : "Float64";
    return `<DataArray type="${type}" Name="${name}" format="appended" offset="${offset}"/>\n`;
  });
  yield `<?xml version="1.0"?>
${VTK_MARK}
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="${extent}" Origin="${x0} ${y0} 0" Spacing="${dx} ${dy} ${dx}">
<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray></FieldData>
<Piece Extent="${extent}"><CellData Scalars="rho">
${arrays.join("")}</CellData></Piece></ImageData>
<AppendedData encoding="raw">_`;
  for (const name of names) {
    const { buffer, byteOffset, byteLength } = field[name];
    yield new Uint8Array(BigUint64Array.of(BigInt(byteLength)).buffer);
    yield new Uint8Array(buffer, byteOffset, byteLength);
  }
  yield "\n</AppendedData>\n</VTKFile>\n";
}

export function pvdText(series: { time: number; file: string }[]): string {
  const entries = series.map(({ time, file }) => markup`<DataSet timestep="${time}" part="0" file="${file}"/>\n`);
  return markup`<?xml version="1.0"?>
${new Markup(VTK_MARK)}
<VTKFile type="Collection" version="1.0" byte_order="LittleEndian"><Collection>
${entries}</Collection></VTKFile>\n`.text;
}
