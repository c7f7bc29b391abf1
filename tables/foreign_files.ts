/** Names the files that cannot be read, and says what to do instead. */
import { Buffer } from "node:buffer";
import { encodingOf } from "../dsl/syntax/decode.ts";
import { baseName, type TableFile } from "./table.ts";

const EXPORT = "save the arrays with numpy.savez(FILE, x=x, rho=rho), or as a text table";
const UNPACK = "unpack it first";
const OWN_FIELDS = "give a field that solve wrote, such as final.csv";
const NUMBERS = "give the numbers that it was drawn from";

/** How each starts, what it is, and the remedy. */
const SIGNATURES: [starts: string[], what: string, remedy: string][] = [
  [["MATLAB 5.0 MAT", "MATLAB 7.3 MAT"], "a MATLAB file", "save a text table with writetable"],
  [["CDF\x01", "CDF\x02", "CDF\x05"], "a classic NetCDF file", "convert it to NetCDF-4, with nccopy -k nc4"],
  [["SIMPLE  ="], "a FITS file", EXPORT],
  [["#!TDV", "#!SZPLT"], "a binary Tecplot file", "write it in Tecplot's ASCII format"],
  [["\xd0\xcf\x11\xe0"], "an Excel workbook or another Office file", "save the sheet as CSV"],
  [["PAR1\x15", "ARROW1\0"], "a Parquet or Arrow file", "save it as CSV"],
  [["\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"], "a Python pickle, which is never loaded", EXPORT],
  [["\x1f\x8b\x08"], "compressed with gzip", `${UNPACK}, with gunzip`],
  [["BZh91AY"], "compressed with bzip2", `${UNPACK}, with bunzip2`],
  [["\xfd7zXZ"], "compressed with xz", `${UNPACK}, with unxz`],
  [["\x28\xb5\x2f\xfd"], "compressed with Zstandard", `${UNPACK}, with unzstd`],
  [["\x89PNG"], "a PNG image", NUMBERS],
  [["\xff\xd8\xff\xe0", "\xff\xd8\xff\xe1", "\xff\xd8\xff\xdb"], "a JPEG image", NUMBERS],
  [["GIF87a", "GIF89a"], "a GIF image", NUMBERS],
  [["II*\0", "MM\0*"], "a TIFF image", NUMBERS],
  [["%PDF-"], "a PDF document", NUMBERS],
  [["shockbench checkpoint "], "a Shockbench checkpoint", OWN_FIELDS],
];

/** Text that is no table. A table's title could look like any of these. */
const OTHER_TEXTS: [RegExp, what: string, remedy: string][] = [
  [/^\s*\{\s*"kind":\s*"\w+",\s*"formatVersion"/, "a Shockbench results file", OWN_FIELDS],
  [/^\s*(\{\s*"|\[\s*[[{])/, "a JSON file", EXPORT],
  [/<svg[\s>]/, "an SVG image", NUMBERS],
  [/^\s*<(!doctype html|html)/i, "a web page", "give the table itself; of a download, the raw file"],
  [/<Xdmf[\s>]/, "an XDMF file, which describes data in HDF5", "give the HDF5 file that it names"],
  [/^\s*<\?xml/, "an XML file, but not VTK's", EXPORT],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "fetch its file with git lfs pull"],
  [/^ *domain *= *\[/m, "a problem file", "give the problem first, and then the tables"],
  [/^.{1,40} time *\r?\n.{1,40} (meqn|num_eqn)\b/, "Clawpack's fort.t, which holds no values", "give its fort.q"],
  [/^\d+ \S+ \S+ \d+ (single_file|multiple_files) /, "PLUTO's list of outputs", "give a .tab or .vtk file of the run"],
];

export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

/** For a file that its first bytes rule out. */
export function namedBySignature({ start }: TableFile): string | undefined {
  if (start.length === 0) return "it is empty; check that the solver finished writing it";
  const text = latin1(start);
  const found = SIGNATURES.find(([starts]) => starts.some((each) => text.startsWith(each)));
  return found && `it is ${found[1]}; ${found[2]}`;
}

function isBinary(start: Uint8Array): boolean {
  const text = new TextDecoder(encodingOf(start)).decode(start);
  const odd = text.match(encodingOf(start) === "utf-8" ? /[^\P{Cc}\s]/gu : /[^\s -~]/g)?.length ?? 0;
  return odd > text.length / (encodingOf(start) === "utf-8" ? 25 : 4);
}

/** For a file that has failed as a text table. */
export function namedByLook(file: TableFile): string | undefined {
  if (isBinary(file.start)) {
    const name = baseName(file);
    if (/\.(dbl|flt)$/.test(name)) return "it is PLUTO's raw binary output; turn on tab or vtk in pluto.ini";
    if (/^fort\.b\d+$/.test(name)) return "it is Clawpack's raw binary output; run with output_format = 'ascii'";
    return `it is binary data of no known format; read it with numpy.fromfile and ${EXPORT}`;
  }
  const text = latin1(file.start), found = OTHER_TEXTS.find(([pattern]) => pattern.test(text));
  return found && `it is ${found[1]}; ${found[2]}`;
}
