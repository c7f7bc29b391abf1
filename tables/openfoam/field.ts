/** A field of OpenFOAM's: a scalar or a vector in each cell, and then the values on the boundary's patches. */
import { pointsOf, refuse } from "../table.ts";
import type { FoamFile } from "./foam_file.ts";
import type { Scanner } from "./scanner.ts";

export interface FoamField {
  /** Its file's. */
  name: string;
  components: number;
  /** Undefined where one value stands for all cells. */
  count?: number;
  /** One component, in so many cells. */
  read(component: number, cells: number): Float64Array;
  /** The number of faces of each patch that lists its values. */
  patchSizes(): number[];
}

export const RECONSTRUCT =
  "it is the output of a decomposed case; run reconstructPar, and give the time folder that it writes";
const WIDTHS = new Map(
  Object.entries({ scalar: 1, vector: 3, sphericalTensor: 1, symmTensor: 6, tensor: 9, label: 1 }),
);

/** Undefined for a file that is no scalar or vector on the cells. */
export function componentsIn({ header }: FoamFile): number | undefined {
  const kind = /^vol(Scalar|Vector)Field$/.exec(header.get("class") ?? "")?.[1];
  return kind && WIDTHS.get(kind.toLowerCase()) || undefined;
}

function scanBoundary(scanner: Scanner): number[] {
  const sizes: number[] = [];
  for (let word, before; (word = scanner.next()); before = word) {
    if (before === "type" && word.startsWith("processor")) refuse(RECONSTRUCT);
    const item = /^List<(\w+)>$/.exec(word)?.[1] ?? "", width = WIDTHS.get(item);
    if (!width) continue;
    const isValue = before === "nonuniform", { length } = scanner.list(item === "label" ? "label" : "scalar", width);
    if (isValue) sizes.push(length / width);
  }
  return sizes;
}

export function fieldIn(file: FoamFile): FoamField {
  const { scanner, scanner: { name } } = file;
  const components = componentsIn(file) ?? refuse(`${name} is no volScalarField or volVectorField`);
  for (let word; (word = scanner.next()) !== "internalField";) if (!word) scanner.unexpected(word, "internalField");
  const kind = scanner.next();
  if (kind !== "uniform" && kind !== "nonuniform") scanner.unexpected(kind, '"uniform" or "nonuniform"');
  if (kind === "nonuniform" && scanner.peek().startsWith("List<")) scanner.next();
  const count = kind === "uniform" ? undefined : pointsOf([scanner.count()]);
  let body: { values: ArrayLike<number>; patches: number[] } | undefined;
  function readBody() {
    const values = count === undefined ? scanner.item(components) : scanner.items(count, "scalar", components);
    scanner.expect(";");
    return { values, patches: scanBoundary(scanner) };
  }
  return {
    name,
    components,
    count,
    read(component, cells) {
      if (cells !== (count ?? cells)) refuse(`${name} has ${count} values, where the mesh has ${cells} cells`);
      const { values } = body ??= readBody(), stride = count === undefined ? 0 : components;
      return new Float64Array(cells).map((_, cell) => values[cell * stride + component]);
    },
    patchSizes: () => (body ??= readBody()).patches,
  };
}
