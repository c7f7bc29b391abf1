import assert from "node:assert/strict";
import { solversOf } from "./solvers.ts";

/** Each table is `PATH:CELLS`. */
function grouped(text) {
  const tables = text.split(" ").map((word) => word.split(":")).map(([file, n]) => ({ file, cells: [Number(n)] }));
  return solversOf(tables).map(({ label, tables }) => `${label} ${tables.map(({ cells }) => cells)}`);
}

Deno.test("tables without labels are told apart by their paths, and only where they must be", () => {
  for (
    const [tables, ...solvers] of [
      ["fine/final.csv:200 coarse/final.csv:100", "your tables 100,200"],
      ["sod.csv:100 sod-200.csv:200 sod-400.csv:400", "your tables 100,200,400"],
      ["a-100:100 b-100:100 a-200:200 b-200:200", "a-* 100,200", "b-* 100,200"],
      ["a-100:100 a-200:200 b-150:150 b-300:300", "a-* 100,200", "b-* 150,300"],
      ["weno5-50:50 weno7-50:50 weno5-100:100 weno7-100:100", "weno5-* 50,100", "weno7-* 50,100"],
      ["a/coarse:10 a/fine:20 b/coarse:10 b/fine:20", "a/* 10,20", "b/* 10,20"],
      ["coarse/a:10 fine/a:20 coarse/b:10 fine/b:20", "*/a 10,20", "*/b 10,20"],
      ["a-1:100 a-2:200 b:100", "a-* 100,200", "b 100"],
      ["a:100 a:100", "a 100", "a (2) 100"],
    ]
  ) assert.deepEqual(grouped(tables), solvers);
});
