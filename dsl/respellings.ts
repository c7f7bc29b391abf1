/** The library's functions that a release spelled in another way. They differ at round-off, so stored work fits either. */
import { createHash } from "node:crypto";

/** The digests of each spelling, as an identity has it. */
const SPELLINGS = {
  wenoz5: ["5b21efb0c30c015b", "3f96c0a5a4c10c05"],
  wenoz7: ["ee8fce094d58e18d", "341e1506edaff42e"],
  wenoz9: ["fd8f385ec80d851b", "5b5dd5844faa9c31"],
  wenojs5: ["4693a96e679c2b4e", "ad16b41259483ea5"],
  teno5: ["f5064c7be1953058", "1d1f4470dfffc9e3"],
  aweno5: ["be4b428092152221", "8cbc70215e63961d"],
};

export function areSpellingsOfOneFunction(...formulas: (string | undefined)[]): boolean {
  const digests = formulas.map((formula = "") => createHash("sha256").update(formula).digest("hex").slice(0, 16));
  return Object.values(SPELLINGS).some((spellings) => digests.every((digest) => spellings.includes(digest)));
}
