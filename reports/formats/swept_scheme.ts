/** What reports call the scheme of a sweep. */
import type { SweepResults } from "../../verify/batch/sweep_schemas.ts";
import { settingsParts } from "./labels.ts";

/** A problem's scheme that has no name is stored as "default". A shard may have no rows. */
export function sweptScheme({ rows }: SweepResults): string {
  const name = rows.at(0)?.case.scheme ?? "default";
  return name === "default" ? "the problem's own scheme" : name;
}

/** Names the problem, the scheme, and the settings that all cases share. */
export function sweptSentence(results: SweepResults): string {
  const [first = [], ...others] = results.rows.flatMap(({ case: { settings } }) =>
    settings ? [settingsParts(settings)] : []
  );
  const shared = first.filter((part) => others.every((parts) => parts.includes(part)));
  return `${results.problem.title}, with ${sweptScheme(results)}${shared.length > 0 ? ` (${shared.join(", ")})` : ""}.`;
}
