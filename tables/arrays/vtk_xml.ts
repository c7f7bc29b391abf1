/** VTK's XML formats for one piece: `.vti`, `.vtr`, `.vts` and `.vtu`. */
import { TABLE_LIMITS } from "../limits.ts";
import { isTimeName, type StatedTime, timeFromBits, timeFromDigits } from "../stated_time.ts";
import { quoted, refuse } from "../table.ts";
import { numberOf } from "../text/split_cells.ts";
import { componentOf, type NumberType, numberType } from "./numbers.ts";
import { checkArrayCount, type VtkArray, wholeNumber } from "./vtk_arrays.ts";
import { axesOfPoints, checkUnturned, listedAxes, type Mesh, uniformAxes } from "./vtk_mesh.ts";
import { cornerCount, type UnstructuredMesh } from "./vtk_unstructured.ts";
import { type Encoding, takeBase64, takeRaw, unpacked } from "./vtk_xml_data.ts";
import { Words } from "./words.ts";
import { type Tag, tagsOf } from "./xml_tags.ts";

const FORMATS = new Map(Object.entries({
  ImageData: "VTK image data",
  RectilinearGrid: "VTK rectilinear grid",
  StructuredGrid: "VTK structured grid",
  UnstructuredGrid: "VTK unstructured grid",
}));
const MERGE = "open it in ParaView, apply Merge Blocks, and save that as one .vtu";
const AS_VTU = "save it as an unstructured grid (.vtu)";
const UNDERSCORE = 0x5f;

function refuseType(type: string): never {
  if (type === "Collection") {
    refuse("it is a ParaView collection (.pvd), which only lists files; give the one at the end time");
  }
  if (/PolyData/.test(type)) refuse(`it is VTK's polygonal data, as in a .vtp; ${AS_VTU}`);
  if (FORMATS.has(type.slice(1))) refuse(`it is a parallel VTK file, which only lists its pieces; ${MERGE}`);
  if (/MultiBlock|AMR|Partitioned|Hierarchical/.test(type)) {
    refuse(`it is a VTK file of many blocks, as a .vtm is; ${MERGE}`);
  }
  refuse(`it is a VTK file of the type ${quoted(type)}; ${AS_VTU}`);
}

function typeNamed(name = ""): NumberType | undefined {
  const [, kind, bits] = /^(Float|Int|UInt)(\d+)$/.exec(name) ?? [];
  return kind ? numberType(kind[0].toLowerCase() + Number(bits) / 8) : undefined;
}

function encodingOf({ attributes }: Tag): Encoding {
  const compressor = attributes.get("compressor");
  if (compressor && compressor !== "vtkZLibDataCompressor") {
    refuse(`it is compressed with ${quoted(compressor)}; save it with zlib, or without compression`);
  }
  return {
    header: numberType(attributes.get("header_type") === "UInt64" ? "u8" : "u4")!,
    isLittle: attributes.get("byte_order") !== "BigEndian",
    isCompressed: Boolean(compressor),
  };
}

function numbersIn({ attributes }: Tag, key: string, count: number, otherwise?: string): number[] {
  const numbers = (attributes.get(key) ?? otherwise ?? "").split(/\s+/).map(numberOf);
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  refuse(`it is damaged: its ${key} is not ${count} numbers`);
}

function arrayOf({ attributes, content }: Tag, count: number, encoding: Encoding, appended?: Tag): VtkArray {
  const name = attributes.get("Name") ?? "", what = quoted(name), format = attributes.get("format");
  const components = wholeNumber(
    `the width of ${what}`,
    attributes.get("NumberOfComponents") ?? "1",
    TABLE_LIMITS.arrays,
  );
  function take() {
    if (format === "binary") return takeBase64(what, content);
    const mark = appended?.content.indexOf(UNDERSCORE) ?? -1;
    if (format !== "appended" || !appended || mark < 0) refuse(`it is cut short or damaged: ${what} has no data`);
    const bytes = appended.content.subarray(mark + 1 + wholeNumber(`the offset of ${what}`, attributes.get("offset")));
    return (appended.attributes.get("encoding") === "base64" ? takeBase64 : takeRaw)(what, bytes);
  }
  function read(component: number): Float64Array {
    if (format === "ascii") {
      const words = new Words(content), values = words.numbers(what, count, components, component);
      if (words.skipBlanks()) refuse(`it is damaged: ${what} has more values than the ${count} of its mesh`);
      return values;
    }
    const type = typeNamed(attributes.get("type")) ?? refuse(`${what} is of no type of number`);
    const bytes = unpacked(what, take(), count * components * type.bytes, encoding);
    return componentOf(bytes, { type, isLittle: encoding.isLittle, count, components }, component);
  }
  return { name, components, count, read };
}

function timeAmong(fields: Tag[], encoding: Encoding, appended?: Tag): StatedTime | undefined {
  const tag = fields.find(({ attributes }) =>
    isTimeName(attributes.get("Name") ?? "") && typeNamed(attributes.get("type")) &&
    ["NumberOfTuples", "NumberOfComponents"].every((key) => (attributes.get(key) ?? "1") === "1")
  );
  if (!tag) return undefined;
  return tag.attributes.get("format") === "ascii"
    ? timeFromDigits(new Words(tag.content).word("the time"), true)
    : timeFromBits(arrayOf(tag, 1, encoding, appended).read(0)[0], typeNamed(tag.attributes.get("type"))!.bytes);
}

function axesOfImage(image: Tag, extent: number[], sizes: number[]): Mesh["axis"] {
  checkUnturned(numbersIn(image, "Direction", 9, "1 0 0 0 1 0 0 0 1"));
  const spacing = numbersIn(image, "Spacing", 3, "1 1 1"), origin = numbersIn(image, "Origin", 3, "0 0 0");
  return uniformAxes(sizes, origin.map((low, axis) => low + extent[2 * axis] * spacing[axis]), spacing);
}

export function meshInVtkXml(bytes: Uint8Array): Mesh | UnstructuredMesh {
  const tags = tagsOf(bytes), named = (name: string) => tags.filter((tag) => tag.name === name);
  const one = (name: string) => named(name)[0] ?? refuse(`it is cut short or damaged: it has no <${name}>`);
  const file = one("VTKFile"), type = file.attributes.get("type") ?? "", format = FORMATS.get(type) ?? refuseType(type);
  if (named("Piece").length > 1) refuse(`it is a VTK file of ${named("Piece").length} pieces; ${MERGE}`);
  const encoding = encodingOf(file), [appended] = named("AppendedData"), arrays = named("DataArray");
  checkArrayCount(arrays.length);
  const under = (parent: string) => arrays.filter((tag) => tag.parent === parent);
  const arraysOf = (parent: string, count: number) =>
    under(parent).map((tag) => arrayOf(tag, count, encoding, appended));
  const stated = timeAmong(under("FieldData"), encoding, appended);
  const dataOn = (cells: number, points: number) => (
    { format, stated, onCells: arraysOf("CellData", cells), onPoints: arraysOf("PointData", points) }
  );

  if (type === "UnstructuredGrid") {
    const [cells, points] = ["NumberOfCells", "NumberOfPoints"].map((key) =>
      wholeNumber(`its ${key}`, one("Piece").attributes.get(key), TABLE_LIMITS.lines)
    );
    const listOf = (name: string, count: number) =>
      (arraysOf("Cells", count).find((array) => array.name === name) ??
        refuse(`it is damaged: its cells have no ${name}`))
        .read(0);
    const readCells = () => {
      const ends = listOf("offsets", cells);
      return { ends, corners: listOf("connectivity", cornerCount(ends)) };
    };
    return { ...dataOn(cells, points), cells, points: arraysOf("Points", points)[0], readCells };
  }

  const extent = numbersIn(one("Piece"), "Extent", 6);
  if (!extent.every(Number.isInteger)) refuse("it is damaged: its Extent is not whole numbers");
  const sizes = [0, 2, 4].map((k) => extent[k + 1] - extent[k] + 1);
  const [points, cells] = [0, 1].map((less) => sizes.reduce((product, size) => product * Math.max(size - less, 1), 1));
  const axis = type === "ImageData"
    ? axesOfImage(one(type), extent, sizes)
    : type === "RectilinearGrid"
    ? listedAxes(sizes, under("Coordinates").map((tag, k) => arrayOf(tag, sizes[k], encoding, appended)))
    : axesOfPoints(sizes, arraysOf("Points", points)[0]);
  return { ...dataOn(cells, points), sizes, axis };
}
