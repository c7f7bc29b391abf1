/** VTK's XML image data, and the collection that strings snapshots into a time series. */
import { type AnyField, SOLID_REGION } from "../../core/mesh/field.ts";
import { Markup, markup } from "./markup.ts";

export const VTK_MARK = "<!-- Written by Shockbench -->";
const SIZE_BYTES = 8;
/** In the array `vtkGhostType`, this keeps a cell from being drawn. */
const HIDDEN_CELL = 32;

/** Cell data, appended raw. Every platform that Deno runs on is little-endian. */
export function* vtiChunks(field: AnyField, headline: string): Generator<string | Uint8Array> {
  const { grid: { nx, ny, x0, y0, dx, dy, dimensions }, time } = field;
  const data: [string, Float64Array | Uint8Array][] = [...Object.entries(field.values), ["region", field.region]];
  if (field.region.includes(SOLID_REGION)) {
    data.push(["vtkGhostType", field.region.map((region) => region === SOLID_REGION ? HIDDEN_CELL : 0)]);
  }
  const extent = `0 ${nx} 0 ${dimensions === 2 ? ny : 0} 0 0`;
  const arrays = data.map(([name, values], k) => {
    const offset = data.slice(0, k).reduce((total, [, earlier]) => total + SIZE_BYTES + earlier.byteLength, 0);
    const type = values instanceof Uint8Array ? "UInt8" : "Float64";
    return `<DataArray type="${type}" Name="${name}" format="appended" offset="${offset}"/>\n`;
  });
  yield `<?xml version="1.0"?>
${VTK_MARK}
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="${extent}" Origin="${x0} ${y0} 0" Spacing="${dx} ${dy} ${dx}">
<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray></FieldData>
<Piece Extent="${extent}"><CellData Scalars="${headline}">
${arrays.join("")}</CellData></Piece></ImageData>
<AppendedData encoding="raw">_`;
  for (const [, { buffer, byteOffset, byteLength }] of data) {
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
