import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../../cli/installation.ts";
import { Folder, rowsOf, waitFor } from "../../testing/cli.ts";
import { SOD } from "../../testing/problems.ts";
import { HOSTILE, visit } from "./visit.ts";

const DRAWN = ".plot :is(svg, canvas)";

const FILES = {
  "hostile.ivp": `title = ${JSON.stringify(HOSTILE)}\n${SOD}exact = riemann`,
  "ramp.ivp":
    `domain = [0, 2], [0, 1], cells = 12, 6, end = 0.01, boundary { all: free }, initial { rho = 1 + x, p = 1 + y }`,
};

Deno.test("a sweep's table sorts, and its best setting is marked where the mesh is the same", async () => {
  using folder = new Folder(FILES);
  await folder.run("sweep hostile.ivp --vary cells=100,20,50 --out line");
  await visit(folder.at("line"), async (reader) => {
    assert.equal((await reader.texts("figure b"))[2], "Error against seconds");
    for (const order of [["100", "50", "20"], ["20", "50", "100"]]) {
      await reader.press('button.sort:text-is("L1 density error")');
      assert.deepEqual(await reader.texts("#cases td:first-child"), order);
    }
  });
  await folder.run("sweep sod --vary cfl=0.2,0.4 --vary method=adaptive,ldcu --out map");
  await visit(folder.at("map"), async (reader) => {
    assert.equal((await reader.texts("[data-name=error] text:has-text('★')")).length, 1);
    assert.equal(rowsOf((await reader.save("figure.heat", "csv")).text).length, 4);
  });
});

Deno.test("a comparison marks the best, and a scheme looks the same and hides in every plot", async () => {
  using folder = new Folder({ ...FILES, "wild.ivp": "scheme { method = linear, dt = 5 * dx }" });
  await folder.run("compare wild.ivp muscl paper5 --on hostile.ivp,ramp.ivp,sod,spreading-wave --out compare");
  await visit(folder.at("compare"), async (reader, page) => {
    assert.equal(await page.locator("img").count(), 0);
    assert.match(await page.textContent("figure.table tbody tr"), /^hostile100broke down\d\S+\* \d/);
    assert.ok(await page.$$eval("a", (links) => links.every(({ hash }) => document.getElementById(hash.slice(1)))));
    for (const id of ["orders", "cost", "dispersion", "ramp"]) {
      assert.ok(await page.locator(`#${id} ${DRAWN}`).count(), id);
    }
    const looksOf = (name) =>
      page.$$eval("canvas", (all, name) => {
        const lines = all.flatMap((canvas) => Chart.getChart(canvas)?.data.datasets ?? []);
        return lines.filter(({ label }) => label === name).map(({ borderColor }) => borderColor);
      }, name);
    await reader.enter("cut", "0, 0.5, 2, 0.5");
    await reader.settle();
    const looks = await looksOf("paper5");
    assert.deepEqual([looks.length > 5, new Set(looks).size], [true, 1]);
    assert.match(await page.textContent("#ramp figure.field svg"), /muscl[^]*paper5/);
    await reader.press("#orders [data-label=paper5]");
    await reader.settle();
    assert.deepEqual(await looksOf("paper5"), []);
    assert.doesNotMatch(await page.textContent("#ramp figure.field svg"), /paper5/);
  });
});

Deno.test("a comparison on random tubes draws its ratios and its worst tubes, and every link leads somewhere", async () => {
  using folder = new Folder({ "wild.ivp": "scheme { method = linear, dt = 5 * dx }" });
  await folder.run("compare muscl paper5 wild.ivp --random 8 --out compare");
  await visit(folder.at("compare"), async (_, page) => {
    assert.ok(await page.$$eval("a", (links) => links.every(({ hash }) => document.getElementById(hash.slice(1)))));
    for (const part of ["[data-name=ratios]", "#tube-1"]) {
      assert.ok(await page.locator(`${part} ${DRAWN}`).count(), part);
    }
  });
});

Deno.test("an audit draws its failure and each trait, and every link leads somewhere", async () => {
  using folder = new Folder({
    "flat.ivp": `# ${HOSTILE}\nlet flat(a) = a\nscheme { method = godunov, reconstruction = flat }`,
  });
  await folder.run("audit flat.ivp --order 4 --only order,traits --out audit", 1);
  await visit(folder.at("audit"), async (_, page) => {
    assert.equal(await page.locator("img").count(), 0);
    assert.match(await page.textContent(".verdict"), /^Not sound/);
    assert.ok(await page.$$eval("a", (links) => links.every(({ hash }) => document.getElementById(hash.slice(1)))));
    assert.equal(await page.locator(`#traits ${DRAWN}`).count(), 11);
    for (const id of ["order", "carbuncle", "low-mach"]) assert.ok(await page.locator(`#${id} ${DRAWN}`).count(), id);
  });
});

Deno.test("the pages of score and bench draw their charts", async () => {
  using folder = new Folder();
  for (const cells of [50, 100]) await folder.run(`solve sod --set cells=${cells} --out ${cells}`);
  await folder.run("score sod 50/final.csv 100/final.csv --out score");
  await visit(folder.at("score"), async (reader) => assert.equal((await reader.texts(".plot")).length, 5));
  await folder.run([
    ..."bench --backend wasm --rounds 1 --out bench --label".split(" "),
    HOSTILE,
    "--filter",
    "precision, order 5",
  ]);
  await visit(folder.at("bench"), async (reader, page) => {
    assert.equal(await page.textContent("td"), HOSTILE);
    assert.ok((await reader.texts(".plot")).length > 0);
  });
});

Deno.test("two runs side by side show both fields of what changed", async () => {
  using folder = new Folder(FILES);
  for (const order of [5, 9]) await folder.run(`verify hostile.ivp ramp.ivp --set order=${order} --out ${order}`);
  await folder.run("report 5 9 --out both");
  await visit(folder.at("both"), async (reader, page) => {
    assert.match(await page.textContent(".verdict"), /^Changed/);
    await reader.press("td a:text-is('ramp')");
    assert.match(await reader.point("figure.field", [0.45, 0.45]), /\nA: default: 1\.9.*\nB: default: 1\.9/);
  });
});

Deno.test("a problem's address draws its figures, also when it is loaded again", async () => {
  using folder = new Folder({ ...FILES, "third.ivp": FILES["ramp.ivp"], "fourth.ivp": FILES["ramp.ivp"] });
  await folder.run("verify . --out page");
  await visit(folder.at("page"), async (reader, page) => {
    await reader.press("a.card[href='#ramp']");
    for (let turn = 0; turn < 5; turn++) {
      await page.reload();
      await page.waitForSelector("#ramp figure.field svg", { timeout: 10_000 });
    }
  });
});

Deno.test("the results that the release stored are drawn", async () => {
  using folder = new Folder();
  for (const name of ["verify", "plane", "sweep", "compare", "audit", "bench"]) {
    // The stored audit is of a broken scheme, so that it holds a failure.
    const expected = name === "audit" ? 1 : 0;
    await folder.run(["report", join(ROOT, "testing", "stored", "1", `${name}.json`), "--out", name], expected);
    await visit(folder.at(name), async (reader, page) => {
      assert.ok((await reader.texts(DRAWN)).length > 0, name);
      if (name !== "plane") return;
      assert.deepEqual(await page.locator("[name=quantity] option").allTextContents(), ["Density", "Schlieren"]);
      assert.match(await reader.point("figure.field", [0.03, 0.06]), /density ρ: 1/);
    });
  }
});

Deno.test("under --watch the open page follows the file, keeps its controls, and says when it is out of date", async () => {
  using folder = new Folder(FILES);
  const running = folder.start("solve ramp.ivp --watch --out live");
  try {
    await waitFor("the first run", () => running.output.includes("Watching"));
    await visit(folder.at("live"), async (reader, page) => {
      await page.selectOption("[name=quantity]", "pressure");
      folder.write("ramp.ivp", `gama = 2\n${FILES["ramp.ivp"]}`);
      await page.waitForSelector(".notice:has-text('unknown key')");
      const title = reader.isPhone ? "Third" : "Second";
      folder.write("ramp.ivp", `title = "${title}"\n${FILES["ramp.ivp"]}`);
      await page.waitForSelector(`body[data-ready] h1:text-is("${title}")`);
      assert.deepEqual([await reader.texts(".notice"), await reader.texts("figure.field b")], [[], ["Pressure"]]);
    }, { beside: ["watch.js"] });
  } finally {
    running.kill("SIGINT");
    await running.done;
  }
  await visit(folder.at("live"), async (_, page) => assert.equal(await page.title(), "Third"), { screens: ["phone"] });
});

Deno.test("a solver's pages show what it printed as text, and draw the runs that it finished", async () => {
  const script = `grep -q '"features": ..[,]*$' "$1/problem.json" || exit 77
grep -q wall "$1/problem.json" && cat said.txt && exit 3
cp "$1/initial.csv" "$1/final.csv"`;
  using folder = new Folder({ "a.sh": script, "said.txt": HOSTILE });
  const solver = ["--solver", "<i>=sh a.sh", "--out", "o"];
  for (
    const [command, code, drawn] of [
      [["audit", "--only=conservation,traits"], 1, "#traits"],
      [["verify", "sod", "sedov-planar", "gresho"], 1, "#sod"],
      [["compare", "muscl", "--on=lax,sedov-planar,standing-contact"], 0, "#lax"],
    ]
  ) {
    await folder.run([...command, ...solver], code);
    await visit(folder.at("o"), async (reader, page) => {
      assert.equal(await page.locator("img, h1 i, td i").count(), 0);
      assert.ok((await reader.texts("pre")).includes(HOSTILE), command[0]);
      assert.ok(await page.$$eval("a", (links) => links.every(({ hash }) => document.getElementById(hash.slice(1)))));
      assert.ok(await page.locator(`${drawn} ${DRAWN}`).count(), command[0]);
    });
  }
});
