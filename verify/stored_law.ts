/** Which law stored results are about. Those that name none are the gas's, as all were when the formats were fixed. */
import { GAS_NAMES } from "../core/laws/euler/names.ts";
import type { Vocabulary } from "../core/laws/vocabulary.ts";
import type { Description } from "./result_schemas.ts";

export function storedLaw({ name, variables, conserved, headline, derived }: Vocabulary): Description["law"] {
  return name === GAS_NAMES.name ? undefined : { name, variables, conserved, headline, derived };
}

export function vocabularyOf({ law }: Pick<Description, "law">): Vocabulary {
  return law ?? GAS_NAMES;
}
