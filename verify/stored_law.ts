/** Which law stored results are about. Those that name none are the gas's, as all were when the formats were fixed. */
import { GAS_NAMES } from "../core/laws/euler/names.ts";
import type { Law } from "../core/laws/law.ts";
import type { Vocabulary } from "../core/laws/vocabulary.ts";
import type { Description } from "./result_schemas.ts";

export function storedLaw({ name, digest, variables, conserved, headline, derived }: Law): Description["law"] {
  return digest === undefined ? undefined : { name, variables, conserved, headline, derived };
}

export function vocabularyOf({ law }: Pick<Description, "law">): Vocabulary {
  return law ?? GAS_NAMES;
}
