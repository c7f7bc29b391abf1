/** Users' text stays text in every format. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { verify } from "../../mod.ts";
import { SEED, SOD } from "../../testing/problems.ts";
import { junitReport, markdownReport } from "./ci_summaries.ts";
import { toLatex } from "./latex.ts";
import { numeric, tableMarkup, toCsv, toMarkdown } from "./render_table.ts";

const table = {
  caption: "<c>",
  columns: ["a_b", "Δx"],
  rows: [['=HYPERLINK("x"), 50% | <i>', numeric(-1 / 3, (value) => value.toFixed(2))], ["-2", numeric(NaN)]],
};

Deno.test("CSV quotes text, disarms formulas and keeps every digit", () =>
  assert.equal(toCsv(table), `a_b,Δx\n"'=HYPERLINK(""x""), 50% | <i>",-0.3333333333333333\n-2,\n`));

Deno.test("LaTeX, Markdown and HTML escape their own syntax", () => {
  assert.ok(
    toLatex(table).includes(
      "a\\_b & $\\Delta$x \\\\\n\\hline\n=HYPERLINK(\\texttt{\\char34}x\\texttt{\\char34}), 50\\% $|$ $<$i$>$ & $-0.33$ \\\\",
    ),
  );
  assert.ok(toMarkdown(table).includes("50% \\| &lt;i> | -0.33 |"));
  assert.doesNotMatch(tableMarkup(table).text, /<i>|<c>/);
});

Deno.test("LaTeX holds only ASCII, and a long table keeps every row", async () => {
  const latexOf = (...cells) => toLatex({ caption: "", columns: ["a"], rows: cells.map((cell) => [cell]) });
  assert.ok(latexOf("C₁ ≤ 10⁻³ é 激").includes("C$_{1}$ $\\le$ 10$^{-}$$^{3}$ \\'{e} {[}U+6FC0]"));
  assert.ok(latexOf(numeric(1.5e-7, String)).includes("$1.5\\times10^{-7}$"));
  await fc.assert(fc.property(fc.string({ unit: "binary" }), (text) => /^[ -~\n]*$/.test(latexOf(text))), {
    seed: SEED,
  });
  const names = Array.from({ length: 100 }, (_, k) => `row${k}`), long = latexOf(...names);
  assert.deepEqual([long.match(/row\d+/g), long.match(/\\begin/g).length], [names, 3]);
});

Deno.test("a table that is too wide for LaTeX's page parts between its variables, and each part names the rows", () => {
  const norms = ["a", "b", "c"].flatMap((name) => [1, 2, 3].map((norm) => `L${norm} ${name}`));
  const row = ["ninth", "400", ...norms.map(() => numeric(1.25e-10))];
  assert.deepEqual(
    toLatex({ caption: "", columns: ["Scheme", "Cells", ...norms], rows: [row] }).match(/^Scheme.*\w/gm),
    [
      "Scheme & Cells & L1 a & L2 a & L3 a & L1 b & L2 b & L3 b",
      "Scheme & Cells & L1 c & L2 c & L3 c",
    ],
  );
});

Deno.test("JUnit and Markdown carry the verdict and the measured values", async () => {
  const results = JSON.parse(
    (await verify(`title = "a <b> & \u0001"\n${SOD}expect { min(p) > 0, max(p) < 0.5 }`)).json,
  );
  const junit = junitReport(results);
  assert.match(junit, /<testsuites name="shockbench" tests="2" failures="1"/);
  assert.match(junit, /name="a &lt;b&gt; &amp; \ufffd"/);
  assert.match(junit, /<failure message="max\(p\) = 1.00\d+, but needs &lt; 0.5">/);
  assert.match(markdownReport(results), /\*\*Failed.\*\*[^]*## Failures[^]*but needs &lt; 0.5/);
});
