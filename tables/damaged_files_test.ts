/** Damaged files of every format: each is read, or refused with a cause. `MUTATIONS` sets how many are tried. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ProblemError } from "../dsl/diagnostics.ts";
import { SEED } from "../testing/problems.ts";
import { flowOn, joined, LINE, PLANE, readSample, samplesOf } from "../testing/table_samples.ts";
import { Unreadable } from "./table.ts";
import { FULL, scaledTest } from "../testing/scope.ts";

const SAMPLES = [LINE, PLANE].flatMap((setup) =>
  Object.entries(samplesOf(setup)).map(([name, sample]) => ({ name, setup, text: joined(sample).toString("latin1") }))
);
const NUMBERS = ["0", "1", "2", "-1", "1e308", "1e-9", "nan", "", "999", "30000000", "4294967296", "9".repeat(30)];
const SCRAPS = ["\n", " ", "\0", "\xff\xff\xff\xff", "\xff\xff\xff\x7f", '"', "<", ">", "(", "=", ",", "*", "\nZONE\n"];

function replacingOne(pattern, text, at, replace) {
  const matches = [...text.matchAll(pattern)], match = matches[at % matches.length];
  return match ? text.slice(0, match.index) + replace(match[0]) + text.slice(match.index + match[0].length) : text;
}

function splicing(text, at, length, scrap) {
  return text.slice(0, at % text.length) + scrap + text.slice(at % text.length + length);
}

const place = fc.noBias(fc.nat(9999));
const edits = fc.oneof(
  fc.tuple(place, fc.nat(255)).map(([at, byte]) => (text) => splicing(text, at, 1, String.fromCharCode(byte))),
  fc.tuple(place, fc.constantFrom(...SCRAPS)).map(([at, scrap]) => (text) => splicing(text, at, scrap.length, scrap)),
  fc.tuple(place, fc.nat(40)).map(([at, length]) => (text) => splicing(text, at, length, "")),
  fc.tuple(place, fc.constantFrom(...NUMBERS)).map(([at, to]) => (text) => replacingOne(/[\d.]+/g, text, at, () => to)),
  fc.tuple(place, fc.nat(2)).map(([at, times]) => (text) =>
    replacingOne(/.*\n/g, text, at, (line) => line.repeat(times))
  ),
);

/** The table, or undefined after a clean refusal. */
function attempt({ name, setup }, text) {
  try {
    return readSample(text, setup);
  } catch (error) {
    assert.ok(
      error instanceof Unreadable || error instanceof ProblemError,
      `${name}: ${error?.stack ?? error?.message}`,
    );
    assert.doesNotMatch(error.message, /undefined|\[object|--column \w+=\d/, name);
  }
}

scaledTest("a mutated file is read as finite numbers on a small mesh, or refused with a cause", async () => {
  let refused = 0;
  const numRuns = Number(Deno.env.get("MUTATIONS") ?? (FULL ? 1500 : 300));
  await fc.assert(
    fc.property(
      fc.noBias(fc.constantFrom(...SAMPLES)),
      fc.array(edits, { minLength: 1, maxLength: 3 }),
      (sample, chosen) => {
        const table = attempt(sample, chosen.reduce((text, edit) => edit(text), sample.text));
        if (!table) refused++;
        else {assert.ok(
            table.field.values.rho.length < 100 &&
              Object.keys(table.field.values).every((name) => table.field.values[name].every(Number.isFinite)),
          );}
      },
    ),
    { seed: SEED, numRuns },
  );
  assert.ok(refused > numRuns / 2 && refused < numRuns);
});

Deno.test("a binary file that is cut short never gives other numbers", () => {
  for (const sample of SAMPLES.filter(({ name, setup }) => setup === LINE && /bytes|vti|np/.test(name))) {
    for (let length = 0; length < sample.text.length; length += 3) {
      const table = attempt(sample, sample.text.slice(0, length));
      for (const name of Object.keys(table?.field.values ?? {})) {
        assert.deepEqual([...table.field.values[name]], flowOn(LINE)[name], sample.name);
      }
    }
  }
});
