/** `reference = "catalogue:NAME"`: a table that comes with the catalogue, wherever that is installed. */
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { namesIn, UnreadableFile } from "./disk.ts";

export const CATALOGUE_PREFIX = "catalogue:";

/** Its path, or undefined for a name without the prefix. As a problem's, its name is its file's, whatever the group. */
export function catalogueTable(named: string): string | undefined {
  if (!named.startsWith(CATALOGUE_PREFIX)) return undefined;
  const catalogue = fileURLToPath(new URL("../problems", import.meta.url));
  const tables = namesIn(catalogue).map((group) => join(catalogue, group))
    .flatMap((group) => namesIn(group).filter((name) => !/\.(ivp|ts)$/.test(name)).map((name) => join(group, name)));
  const found = tables.find((path) => CATALOGUE_PREFIX + basename(path) === named);
  if (found) return found;
  const listed = tables.map((path) => basename(path)).join(", ");
  throw new UnreadableFile(named, `the catalogue has no such table; it has ${listed}`);
}
