/** `audit` must pass every sound scheme, and fail each planted fault. A fault is made in a copy of the source. */
import assert from "node:assert/strict";
import { FLUXES } from "../core/config.ts";
import { LIBRARY } from "../dsl/schemes/library.ts";
import { Folder } from "../testing/cli.ts";
import { copyOfSource, edit } from "../testing/edited_copy.ts";
import { inLanes } from "../testing/lanes.ts";
import { AUDIT_FAULTS, OWN_SCHEMES, withFlux } from "./audit_faults.ts";

/** In CI, compiling repays itself on these long audits, whatever `auto` expects. */
const LONG = ["requirements", "order", "smooth"];

function auditOf(scheme, part) {
  return `audit ${scheme} --only ${part} --backend ${Deno.env.get("CI") && LONG.includes(part) ? "native" : "auto"}`;
}

function withOwnSchemes(folder) {
  folder.write("own.ivp", OWN_SCHEMES);
  return folder;
}

const SOUND = [
  ...[...LIBRARY.keys()].reverse(),
  ...FLUXES.map((flux) => withFlux("first", flux)),
  ...FLUXES.filter((flux) => flux !== "hllc").map((flux) => withFlux("muscl", flux)),
];

// In this process, whose threads stay warm. A new one spends seconds of each audit on loading and optimising the code.
Deno.test("audit passes", async (test) => {
  for (const scheme of SOUND) {
    await test.step(scheme, async () => {
      using folder = withOwnSchemes(new Folder());
      assert.match(await folder.run(`${auditOf(scheme, "requirements")} --strict`), /^Sound\./m);
    });
  }
});

Deno.test("audit fails when", (test) =>
  inLanes(
    test,
    AUDIT_FAULTS,
    () => withOwnSchemes(copyOfSource()),
    ({ name, scheme, requirement, file, from, to }, folder) => ({
      name: `${name}: ${requirement}`,
      async fn() {
        const original = folder.text(file);
        try {
          edit(folder, file, from, to);
          assert.match(await folder.run(`${auditOf(scheme, requirement)} --threads 1`, 1), /^Not sound\./m);
        } finally {
          folder.write(file, original);
        }
        // A crash says nothing of the checks.
        assert.ok(folder.json("out/audit/results.json").probes.every((probe) => !probe.case.failure));
      },
    }),
  ));
