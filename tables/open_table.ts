/** Tells a file's format from its content, and hands it to that format's reader. */
import type { Law } from "../core/laws/law.ts";
import { ProblemError } from "../dsl/diagnostics.ts";
import { openNpy, openNpz } from "./arrays/numpy_table.ts";
import { meshInLegacyVtk } from "./arrays/vtk_legacy.ts";
import { type Mesh, openMesh } from "./arrays/vtk_mesh.ts";
import { openUnstructured, type UnstructuredMesh } from "./arrays/vtk_unstructured.ts";
import { meshInVtkXml } from "./arrays/vtk_xml.ts";
import { latin1, namedByLook, namedBySignature } from "./foreign_files.ts";
import { isHdf5, openHdf5 } from "./hdf5/open_hdf5.ts";
import { isFoamFile } from "./openfoam/foam_file.ts";
import { openFoam } from "./openfoam/open_foam.ts";
import { type OpenTable, refuse, type TableFile } from "./table.ts";
import { openText } from "./text/open_text.ts";
import { plutoEntryOf } from "./text/pluto.ts";

function openVtk(mesh: Mesh | UnstructuredMesh, law: Law): OpenTable {
  return "sizes" in mesh ? openMesh(mesh, law) : openUnstructured(mesh, law);
}

function openLegacyVtk(file: TableFile, law: Law): OpenTable {
  const mesh = meshInLegacyVtk(file.bytes());
  return openVtk({ ...mesh, stated: mesh.stated ?? plutoEntryOf(file, "vtk")?.stated }, law);
}

const ARRAY_FORMATS: [RegExp, (file: TableFile, law: Law) => OpenTable][] = [
  [/^\x93NUMPY/, (file, law) => openNpy(file.bytes(), law)],
  // deno-lint-ignore no-control-regex
  [/^PK(\x03\x04|\x05\x06)/, (file, law) => openNpz(file.bytes(), law)],
  [/^(\xef\xbb\xbf)?\s*# *vtk +DataFile/i, openLegacyVtk],
  [/^(\xef\xbb\xbf)?\s*(<[?!][^]*)?<VTKFile\s/, (file, law) => openVtk(meshInVtkXml(file.bytes()), law)],
];

/** Throws `Unreadable` for a file that is no table, as its methods do for a fault that has no line. */
export function openTable(file: TableFile, law: Law): OpenTable {
  if (isFoamFile(file.start)) return openFoam(file, law);
  const foreign = namedBySignature(file), start = latin1(file.start);
  if (foreign) refuse(foreign);
  if (isHdf5(file.start)) return openHdf5(file, law);
  const open = ARRAY_FORMATS.find(([pattern]) => pattern.test(start))?.[1];
  if (open) return open(file, law);

  // Only once it has failed, since a table may hold stray bytes and any title.
  function naming<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      const what = error instanceof ProblemError && namedByLook(file);
      if (what) refuse(what);
      throw error;
    }
  }
  const text = openText(file);
  return {
    dimensions: (setup) => naming(() => text.dimensions(setup)),
    read: (map, setup) => naming(() => text.read(map, setup)),
  };
}
