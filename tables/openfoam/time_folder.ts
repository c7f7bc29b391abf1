/** The files that go with one field of OpenFOAM's: the other fields of its time, and its case's mesh. */
import type { CornerMesh } from "../cell_boxes.ts";
import { type StatedTime, timeFromDigits } from "../stated_time.ts";
import { baseName, refuse, type TableFile } from "../table.ts";
import { componentsIn, fieldIn, type FoamField, RECONSTRUCT } from "./field.ts";
import { type FoamFile, foamFileIn, foamFileOf } from "./foam_file.ts";
import { polyMeshIn } from "./poly_mesh.ts";

/** As the compressible solvers call them. */
export const USUAL_FIELDS = ["rho", "U", "p", "rhoU", "rhoE"];

/** Such as `0.007`, or for one of several regions `0.007/air`. */
function locationOf({ header }: FoamFile): { stated?: StatedTime; region?: string } {
  const [time, region] = (header.get("location") ?? "").split("/");
  return { stated: timeFromDigits(time, true), region };
}

export class TimeFolder {
  readonly format: string;
  readonly stated?: StatedTime;
  /** The name of the given field, if it is one on the cells. */
  readonly given?: string;
  readonly #file: TableFile;
  readonly #fields = new Map<string, FoamField | undefined>();
  /** What stands before and after a field's name in its file's, as in `tube-rho.100`. Without it there are no others. */
  readonly #affixes?: string[];
  /** The ways to the case and from its `constant` to the region, if the file is still in its place. */
  readonly #case?: { root: string; region: string };

  constructor(file: TableFile) {
    const own = foamFileOf(baseName(file), file.bytes()), kind = own.header.get("class") ?? "";
    if (kind === "decomposedBlockData") refuse(RECONSTRUCT);
    if (!/^(vol|surface|point)\w+Field/.test(kind)) {
      refuse("it is a file of OpenFOAM's, but no field; give a time folder");
    }
    const name = baseName(file).replace(/\.gz$/, ""), object = own.header.get("object") || name;
    const { stated, region } = locationOf(own), timeOfFolder = timeFromDigits(file.folder?.name ?? "", true);
    const at = name.lastIndexOf(object), affixes = [name.slice(0, at), name.slice(at + object.length)];
    this.#file = file;
    this.format = `OpenFOAM (${own.scanner.binary ? "binary" : "text"})`;
    this.stated = stated ?? timeOfFolder;
    if (at >= 0 && !/[a-z]$/i.test(affixes[0]) && !/^[a-z]/i.test(affixes[1])) this.#affixes = affixes;
    if (region && region === file.folder?.name) this.#case = { root: "../..", region: `/${region}` };
    else if (timeOfFolder || name === object) this.#case = { root: "..", region: "" };
    if (componentsIn(own)) this.#fields.set(this.given = object, fieldIn(own));
  }

  field(name: string): FoamField | undefined {
    if (this.#fields.has(name)) return this.#fields.get(name);
    const file = this.#affixes && foamFileIn(this.#file.folder, this.#affixes.join(name));
    const field = file && fieldIn(file), time = file && locationOf(file).stated?.time;
    // Cell centres, and fields that were written by hand, are copied from one time to another.
    if (field?.count && USUAL_FIELDS.includes(name) && time !== undefined && time !== (this.stated?.time ?? time)) {
      refuse(`it is of the time ${this.stated!.time}, but ${field.name} beside it is of the time ${time}`);
    }
    this.#fields.set(name, field);
    return field;
  }

  polyMesh(): CornerMesh | undefined {
    const { root, region } = this.#case ?? {};
    return root ? polyMeshIn(this.#file.folder, ["polyMesh", `${root}/constant${region}/polyMesh`]) : undefined;
  }

  blockMeshDict(): FoamFile | undefined {
    const { root, region } = this.#case ?? {};
    const places = root ? [`${root}/system${region}`, `${root}/constant${region}/polyMesh`] : [];
    return foamFileIn(this.#file.folder, ...places.map((place) => `${place}/blockMeshDict`));
  }
}
