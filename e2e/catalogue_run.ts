import { join } from "node:path";
import { ROOT } from "../cli/installation.ts";
import { statOf } from "../tables/disk.ts";

/** The output folder of the run of the whole catalogue that CI has just made, if this is CI. */
export function catalogueRunOfCi() {
  const out = join(ROOT, "out", "verify");
  return Deno.env.get("CI") && statOf(join(out, "index.html")) ? out : undefined;
}

/** The same anywhere. Outside CI it is made in `folder`. */
export async function catalogueRun(folder) {
  const made = catalogueRunOfCi();
  if (made) return made;
  await folder.run(["verify", "--figures", "svg", "--out", folder.at("catalogue")]);
  return folder.at("catalogue");
}
