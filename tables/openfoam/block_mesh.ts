/** What a `blockMeshDict` says of a mesh that is itself absent: whether its cells are equal, and come with x fastest. */
import { refuse } from "../table.ts";
import type { FoamFile } from "./foam_file.ts";

export const GIVE_MESH =
  "keep the case's constant/polyMesh, or write the cell centres with postProcess -func writeCellCentres";
/** Far more than one block needs. */
const MOST_WORDS = 100_000;

const NUMBERS = (count: number) => String.raw`\( ((?:[-+.\deE]+ ){${count}})\)`;

function numbersIn(text: string): number[] {
  return text.trim().split(" ").map(Number);
}

/** Whether the block's first two directions are +x and +y. Vertices that are computed are taken on trust. */
function runsAlongAxes(text: string, [origin, alongX, , alongY]: number[], rows: number | undefined): boolean {
  const listed = new RegExp(String.raw`\bvertices \( ((?:${NUMBERS(3)} )+)\)`).exec(text)?.[1] ?? "";
  const vertices = [...listed.matchAll(new RegExp(NUMBERS(3), "g"))].map(([, numbers]) => numbersIn(numbers));
  return [alongX, ...rows === 1 ? [] : [alongY]].every((end, axis) => {
    const step = vertices[origin] && vertices[end]?.map((value, k) => value - vertices[origin][k]);
    return !step || step[axis] >= Math.max(...step.map(Math.abs));
  });
}

/** The cells along x, y and z, if it states them as numbers. Any mesh but one uniform block is refused. */
export function cellsOfBlock({ scanner }: FoamFile): number[] | undefined {
  const words: string[] = [];
  for (let word; words.length < MOST_WORDS && (word = scanner.next());) words.push(word);
  const text = words.join(" "), blocks = words.filter((word) => word === "hex").length;
  const fail = (what: string) =>
    refuse(`${scanner.name} describes ${what}, so the places of the cells are not known; ${GIVE_MESH}`);
  if (blocks !== 1) fail(blocks > 1 ? `${blocks} blocks` : "no plain block");
  const [, corners, counts] = new RegExp(String.raw`\bhex ${NUMBERS(8)} (?:\w+ )?(?:${NUMBERS(3)})?`).exec(text) ?? [];
  const cells = counts ? numbersIn(counts) : undefined;
  const grading = /\b(?:simple|edge)Grading \( ([^;]*?) \)/.exec(text)?.[1];
  if (grading && numbersIn(grading).some((ratio) => ratio !== 1)) fail("a graded block");
  if (/\bedges \( [^)]/.test(text)) fail("curved edges");
  if (corners && !runsAlongAxes(text, numbersIn(corners), cells?.[1])) fail("a block that does not run along x and y");
  return cells;
}
