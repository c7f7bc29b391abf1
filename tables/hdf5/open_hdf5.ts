/** Tells an HDF5 file, and which layout it has. */
import type { Law } from "../../core/laws/law.ts";
import { latin1 } from "../foreign_files.ts";
import type { OpenTable, TableFile } from "../table.ts";
import { isAthena, openAthena } from "./athena.ts";
import { Hdf5File } from "./hdf5_file.ts";
import { openNamedDatasets } from "./named_datasets.ts";

const SIGNATURE = "\x89HDF\r\n\x1a\n";
/** A block of the user's own may come first. */
const SIGNATURE_PLACES = [0, 512, 1024, 2048];

export function isHdf5(start: Uint8Array): boolean {
  const text = latin1(start);
  return SIGNATURE_PLACES.some((place) => text.startsWith(SIGNATURE, place));
}

export function openHdf5({ bytes }: TableFile, law: Law): OpenTable {
  const file = new Hdf5File(bytes()), open = (isAthena(file) ? openAthena : openNamedDatasets)(file, law);
  return {
    ...open,
    read(map, setup) {
      try {
        return open.read(map, setup);
      } finally {
        file.release();
      }
    },
  };
}
