import { join } from "node:path";
import { ROOT } from "../cli/installation.ts";
import { statOf } from "../tables/disk.ts";

/** The output folder of a run of the whole catalogue. CI has just made one. Elsewhere it is made in `folder`. */
export async function catalogueRun(folder) {
  const out = Deno.env.get("CI") ? join(ROOT, "out", "verify") : folder.at("catalogue");
  if (!statOf(join(out, "index.html"))) await folder.run(["verify", "--figures", "svg", "--out", out]);
  return out;
}
