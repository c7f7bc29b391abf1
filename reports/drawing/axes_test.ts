import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assertClose, SEED } from "../../testing/problems.ts";
import { rulerOf } from "./axes.ts";
import { look } from "./looks.ts";

/** As a reader takes it. */
function valueOf(label) {
  const plain = label.replace(/^(−?)10(?=[⁰¹²³⁴-⁹⁻])/, "$11×10").replace("×10", "e").normalize("NFKD");
  return Number(plain.replaceAll("−", "-"));
}

const power = (min, max) =>
  fc.integer({ min: 100 * min, max: 100 * max }).map((hundredths) => 10 ** (hundredths / 100));

Deno.test("an axis has labels at any scale, and each says where it stands", async () => {
  const axes = [power(-30, 30), power(-9, 12), fc.constantFrom("log", 1, -1), fc.integer({ min: 200, max: 1200 })];
  await fc.assert(
    fc.property(...axes, fc.boolean(), (size, spread, kind, length, across) => {
      const log = kind === "log", low = log ? size : kind * size, high = low + size * spread;
      const { title, ticks, share } = rulerOf({ label: "x", log }, [low, high], length, across);
      const offset = title === "x" ? 0 : -valueOf(title.slice(1).replaceAll(" ", ""));
      const labelled = ticks.filter(({ label }) => label);
      assert.ok(labelled.length > 0);
      for (const tick of labelled) {
        assertClose(share(valueOf(tick.label) + offset), tick.share, 0.1 / length, tick.label);
      }
    }),
    { seed: SEED, numRuns: 500 },
  );
});

Deno.test("without colour, 35 lines all differ, and any five differ in both marker and dash", () => {
  const looks = Array.from({ length: 35 }, (_, k) => look(k)), kinds = (all) => new Set(all.map(String)).size;
  assert.equal(kinds(looks.map(({ marker, dash }) => [marker, dash])), 35);
  for (const part of ["marker", "dash"]) assert.equal(kinds(looks.slice(0, 5).map((each) => each[part])), 5);
});
