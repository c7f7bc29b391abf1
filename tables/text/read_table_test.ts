/** Other solvers' tables. */
import assert from "node:assert/strict";
import { compile } from "../../mod.ts";
import { assertClose, largestDifference, SOD } from "../../testing/problems.ts";
import { normaliseLines } from "../../dsl/syntax/decode.ts";
import { fitField } from "../fit_field.ts";
import { TABLE_LIMITS } from "../limits.ts";
import { withGasLaw } from "../../core/laws/euler/law.ts";
import { openText } from "./open_text.ts";

const LINE = withGasLaw(compile(SOD));
const PLANE = withGasLaw(compile(
  "domain = [0, 2], [1, 2], cells = 4, 4, end = 0, initial { rho = 1, p = 1 }, boundary { all: periodic }",
));
const ROWS = [[0.125, 1.5, -0.25, 2], [0.375, 1.25, 0.5, 1.5], [0.625, 0.5, 0.001, 1], [0.875, 0.25, 0, 0.5]];

const readPieces = (pieces, map, config) =>
  fitField("table", openText({ name: "table", pieces: () => pieces }).read(map, config), config);
const read = (text, map = {}, config = LINE) => readPieces([normaliseLines(text)], map, config);
const lines = (separator, format = String, rows = ROWS) =>
  rows.map((row) => row.map(format).join(separator)).join("\n");
const commas = (value) => String(value).replace(".", ",");

Deno.test("every dialect reads as the same field", () => {
  const conserved = ROWS.map(([x, rho, u, p]) => [x, rho, rho * u, p / 0.4 + rho * u * u / 2]);
  const dialects = [
    [`x,rho,u,p\n${lines(",")}\n`],
    [`"X", "Density", "Velocity", "Pressure"\n\n${lines(", ")}\n,,,\n`],
    [`Sod at t = 0.2\nx [m];rho (kg/m3);u;p\n${lines(";", commas)}`],
    [`x\tDENS\tvelx\tpres\nm\tkg\tm/s\tPa\n${lines("\t", commas)}`],
    [`x rho u p\n${lines("   ", commas)}`],
    [`x,rho,u,p\n${lines(",", (value) => `"${commas(value)}"`)}`],
    [`# time=0.2 cycle=70\n# i x1v rho vel1 press vel2\n${
      lines(" ", String, ROWS.map((row, k) => [k, ...row, 0]))
    }\n# end`],
    [`4 0.2\nVARIABLES = "x", "rho", "u", "p"\nZONE I=4\n${
      lines("  ", (value) => value.toExponential(6).replace("e", "D"))
    }`],
    [`! x [m] rho [kg/m3] u [m/s] p [Pa]\n${
      lines(" ", (value) => value.toExponential(3).replace(/e([-+])/, "$100"), ROWS.toReversed())
    }`],
    [`x rho u p # cell data\n# density vs x and p\n${lines(" ").replace("\n", " # first\n")}`],
    [`x [m]  rho [kg m^-3]  u (m / s)  p\n\t${lines("\t").replaceAll("\n", "\n\t")}`],
    [`# [1]=x [2]=rho [3]=u [4]=p\n${lines(" ")}`],
    [`x,rho,v,p,note\n${lines(",", String, ROWS.map((row) => [...row, ""]))}`],
    [`x rho u Etot\n${lines(" ", String, ROWS.map((row, k) => row.with(3, conserved[k][3])))}`],
    [`x,rho,mom1,Etot\n${lines(",", String, conserved)}`],
    [`,x,rho,u,p,kind\n${lines(",", String, ROWS.map((row, k) => [k, ...row, "smooth"]))}`],
    [`s,q1,u,p\n${lines(",")}`, { x: "s", rho: "Q1" }],
    [lines(" "), { x: "1", rho: "2", u: "3", p: "4" }],
  ];
  for (const [text, map] of dialects) {
    const { field, cells, points } = read(text, map);
    assert.deepEqual([cells, points], [[4], "cells"], text);
    ["rho", "u", "p"].forEach((name, k) =>
      assertClose(largestDifference(field.values[name], ROWS.map((row) => row[k + 1])), 0, 1e-15, text)
    );
  }
});

Deno.test("a column that only resembles a quantity is not taken for it", () => {
  for (const header of ["x rho M e", "x rho vy density(exact)", "x rho T energy"]) {
    assert.deepEqual(Object.keys(read(`${header}\n${lines(" ")}`).field.values), ["rho"], header);
  }
  assert.deepEqual(Object.keys(read(`x rho u e\n${lines(" ")}`).field.values), ["rho", "u"]);
  assert.deepEqual(
    Object.keys(read(`# the final pressure distribution\n${lines(" ")}`, { x: "1", rho: "2" }).field.values),
    ["rho"],
  );
  assert.deepEqual(read("x,rho,kind,note\n0.25,1,a,b\n0.75,2,c,d").cells, [2]);
});

Deno.test("nodes get the trapezoid rule, and a periodic domain may leave one end out", () => {
  const nodes = read("x,rho\n0,1\n0.333,2\n0.667,3\n1,4");
  assert.deepEqual([nodes.points, nodes.cells, Object.keys(nodes.field.values), [0, 1, 2, 3].map(nodes.weightAt)], [
    "nodes",
    [3],
    [
      "rho",
    ],
    [0.5, 1, 1, 0.5],
  ]);
  const rows = [0, 0.5, 1, 1.5].flatMap((x) => [1.5, 1].map((y) => [y, x, 1 + x + 10 * y]));
  const { field, cells, weightAt } = read(`y x rho\n${lines(" ", String, rows)}`, {}, PLANE);
  assert.deepEqual([cells, weightAt(0), [...field.values.rho]], [[4, 2], 1, [11, 11.5, 12, 12.5, 16, 16.5, 17, 17.5]]);
});

Deno.test("what is wrong with a table is named, with its line", () => {
  const good = `x,rho,u,p\n${lines(",")}`;
  const mistakes = [
    [good.replace("1.25", "NaN"), /table:3:7: rho is "NaN"/],
    [good.replace("1.25", "******"), /table:3:7: rho is "\*+"/],
    [good.replace("1.25", ""), /table:3:7: rho is empty/],
    [good.replace("1.5,-0.25,2", "nan,nan,nan"), /table:2:7: rho is "nan"/],
    [good.replace("1.5,-0.25,2", "oops,bad,data"), /table:2:7: rho is "oops"/],
    [good.replace(",0,0.5", ""), /table:5:1: expected 4 columns, but this row has 2/],
    [good.replace(/0.375.*\n/, ""), /1 row is missing .* x = 0.375/],
    [good.replace(/\n0.875.*/, ""), /1 row is missing .* x = 0.875/],
    [`${good}\n${lines(",")}`, /table:6:1: the point x = 0.125 is repeated/],
    [`${good}\n1.125,1,1,1`, /table:6:1: the mesh does not fit the domain \[0, 1\].*outside/],
    [good.replace("0.625", "0.68"), /table:4:1: the mesh does not fit.*no cell centre/],
    [good.replace("p", "p,extra"), /table:2:1: .*without a header that fits/],
    [good.replace("rho", "q"), /no column for rho; name it with --column/],
    [good.replace("u,", "dens,"), /"rho" and "dens" could both be rho/],
    [lines(","), /without a header .*, number the columns/],
    ["just words", /found no rows of numbers/],
  ];
  for (const [text, expected] of mistakes) assert.throws(() => read(text), expected, text);
  assert.throws(() => read(good, {}, PLANE), /mesh does not fit|no column for y/);
});

Deno.test("a table in pieces reads as a whole one, and its errors keep their line and excerpt", () => {
  const rows = Array.from({ length: 3000 }, (_, k) => `${(k + 0.5) / 3000} ${k + 1}\n\n# remark\n`);
  const inPieces = (text) => readPieces(text.match(/[^]{1,7}/g), {}, LINE);
  const text = `x rho\n${rows.join("")}`;
  assert.deepEqual([...inPieces(text).field.values.rho], rows.map((_, k) => k + 1));
  assert.throws(() => inPieces(text.replace(" 3000\n", " no\n")), /table:8999:20: .*\n {2}0.9998\d+ no\n {21}\^\^$/);
  assert.throws(() => inPieces(text + rows[1]), /table:9002:1: .* on line 5\n {2}0.0005 2\n {2}\^{8}$/);
  assert.throws(() => inPieces(text + "1 no\n".repeat(500)), ({ diagnostics }) => diagnostics.length === 100);
});

Deno.test("a row may be as long as the limit, and a comment any length", () => {
  const { lineLength } = TABLE_LIMITS;
  const table = (length, comment = "") => `x rho\n0.25 1\n${"0.75 2".padEnd(length)}${comment}\n`;
  const long = ` # ${"c".repeat(3 * lineLength)}`;
  for (const text of [table(lineLength), table(9, long), `${long}\n${table(9)}`]) {
    assert.deepEqual([...read(text).field.values.rho], [1, 2]);
  }
  assert.throws(() => read(table(lineLength + 1)), /table:3:1: this line is longer than the limit of 1000000/);
  const wide = " 0.5".repeat(20_000);
  assert.deepEqual([...read(`0.25 1${wide}\n0.75 2${wide}`, { x: "1", rho: "2" }).field.values.rho], [1, 2]);
});
