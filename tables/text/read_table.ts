/** Reads a table of numbers as another solver or a spreadsheet wrote it. Nothing in the data is skipped silently. */
import { Mistake } from "../../dsl/diagnostics.ts";
import { listAtCellCentres } from "../coordinates.ts";
import { type ColumnMap, mainOf } from "../find_columns.ts";
import { quoted, type Setup, type Table, type TextFile } from "../table.ts";
import { contentsOf, numberOfLine } from "./contents.ts";
import { Growing } from "./growing.ts";
import { layoutOf } from "./layout.ts";
import { type Line, placeOfLine, type TableErrors } from "./lines.ts";
import { isComment, numberOf, split, textsOf } from "./split_cells.ts";

function placeBareColumn(table: Table, firstLine: number, setup: Setup): Table {
  const fail = (message: string): never => {
    throw new Mistake(placeOfLine(firstLine), message);
  };
  const values = mainOf(table.values, setup.law);
  if (values.length > 2 && values[0] === values.length - 1) {
    fail("this is the count of the values below it; remove the line");
  }
  return listAtCellCentres(table, setup, fail);
}

/** So many values of one length show a fixed format. */
const ENOUGH_ALIKE = 8;

/** Takes each row's last value in turn, and says whether it is shorter than all before it, which had one length. */
function shorteningWatch(): (text: string) => boolean {
  let usual: number | undefined, alike = 0;
  return (text) => {
    const length = text.length - Number(text[0] === "-"), isShort = alike >= ENOUGH_ALIKE && length < usual!;
    alike += length === (usual ??= length) ? 1 : -Infinity;
    return isShort;
  };
}

/** Keeps only numbers. Where the problem has solid cells, the caller judges values that are not finite. */
export function readTable(source: TextFile, map: ColumnMap, setup: Setup, errors: TableErrors): Table {
  const { firstLine, separator, width, columns, ...described } = layoutOf(source, map, setup.law, setup.domain.length);
  const lines = new Growing(Int32Array), values = columns.map(() => new Growing(Float64Array));
  const isShort = shorteningWatch();
  let cutValue: string | undefined;
  for (const row of contentsOf(source)) {
    if (numberOfLine(row) < firstLine || isComment(row)) continue;
    const texts = textsOf(row, separator);
    const length = texts.findLastIndex((text) => text !== "") + 1;
    if (texts.length < width || length > width) {
      errors.add(row, `expected ${width} ${width === 1 ? "column" : "columns"}, but this row has ${length}`);
      continue;
    }
    for (let k = 0; k < columns.length; k++) {
      const { index, name, quantity } = columns[k], text = texts[index], value = numberOf(text);
      values[k].push(value);
      if (Number.isFinite(value) || (setup.solidOn && quantity !== "x" && quantity !== "y")) continue;
      const fault = text === "" ? "empty" : `"${text.slice(0, 40)}", which is not a finite number`;
      errors.add(split(row, separator)[index], `${name} is ${fault}`);
    }
    lines.push(numberOfLine(row));
    if (isShort(texts[width - 1]) && (row.source as Line).isUnended) cutValue = texts[width - 1];
  }
  const table: Table = {
    ...described,
    columns: Object.fromEntries(columns.map(({ quantity, name }) => [quantity, name])),
    values: Object.fromEntries(columns.map(({ quantity }, k) => [quantity, values[k].values])),
    text: { source, lines: lines.values },
    ...cutValue && columns.some(({ index }) => index === width - 1) && { cutValue: quoted(cutValue) },
  };
  return table.values.x ? table : placeBareColumn(table, firstLine, setup);
}
