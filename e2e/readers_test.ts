/**
 * Field files through the real readers, and tables from the real writers: Debian's python3-vtk9, python3-numpy and
 * python3-h5py, or those of the Python that PYTHON names.
 */
import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../cli/installation.ts";
import { euler } from "../core/laws/euler/law.ts";
import { readTableFile, referencesBeside } from "../tables/files.ts";
import { Folder } from "../testing/cli.ts";
import { assertClose, largestDifference, problemOf, SOD } from "../testing/problems.ts";

const PYTHON = Deno.env.get("PYTHON") ?? "/usr/bin/python3";
const PLANE = `domain = [-1, 2], [3, 4], cells = 7, 3, end = 0.02, boundary { all: free }
initial { rho = (2 + x + 10*y) / 3 + 50 * (x > 1), u = 1e-120, v = x, p = 1 }`;

for (const [name, text, shape] of [["1-D", SOD, [100]], ["2-D, not square", PLANE, [3, 7]]]) {
  Deno.test(`VTK and NumPy read the same bits as the CSV holds: ${name}`, async () => {
    using folder = new Folder({ "a.ivp": text });
    await folder.run("solve a.ivp --format csv,vti,npy --set snapshots=0.0,1/90 --set end=0.02 --out .");
    const series = JSON.parse(await folder.exec(PYTHON, join(import.meta.dirname, "read_fields.py"), "."));
    assert.deepEqual(
      series.map(({ listedTime, vti }) => [listedTime, vti.time]),
      [0, 1 / 90, 0.02].map((time) => [time, time]),
    );
    for (const { stem, vti, npy } of series) {
      const [header, ...rows] = folder.text(`${stem}.csv`).trim().split("\n").map((line) => line.split(","));
      assert.deepEqual([npy.shape, Object.keys(npy.columns)], [shape, header]);
      header.forEach((column, k) => {
        const values = rows.map((row) => Number(row[k]));
        assert.equal(largestDifference(npy.columns[column], values), 0, column);
        // VTK computes the centres itself, from the origin and the spacing.
        assertClose(largestDifference(vti.columns[column], values), 0, "xy".includes(column) ? 1e-6 : 0, column);
      });
      assert.ok(npy.columns.region.some(Boolean));
    }
  });
}

Deno.test("VTK hides solid cells, and NumPy finds NaN in them", async () => {
  using folder = new Folder({ "a.ivp": `${PLANE}\nsolid = x > 1.5` });
  await folder.run("solve a.ivp --format vti,npy --out .");
  const script = `import numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
reader = vtkXMLImageDataReader(); reader.SetFileName("final.vti"); reader.Update()
print([n for n in range(21) if not reader.GetOutput().IsCellVisible(n)], numpy.flatnonzero(numpy.isnan(numpy.load("final.npy")["p"])))`;
  assert.equal(await folder.exec(PYTHON, "-c", script), "[6, 13, 20] [ 6 13 20]\n");
});

Deno.test("the JUnit report has only attributes that the junit-10.xsd of Jenkins's xUnit allows", async () => {
  using folder = new Folder({ "a.ivp": `${SOD}expect { min(p) > 0, max(p) < 0.5 }`, "b.ivp": SOD });
  await folder.run("verify . --out .", 1);
  const script = `import json, xml.etree.ElementTree as E
print(json.dumps([[each.tag, list(each.attrib)] for each in E.parse("junit.xml").iter()]))`;
  const allowed = {
    testsuites: "name time tests failures errors",
    testsuite: "name time tests failures errors skipped file",
    testcase: "name time classname",
    failure: "message",
    skipped: "message",
    "system-out": "",
  };
  const found = JSON.parse(await folder.exec(PYTHON, "-c", script));
  assert.deepEqual(new Set(found.map(([tag]) => tag)), new Set(Object.keys(allowed)));
  for (const [tag, names] of found) {
    assert.deepEqual(names.filter((name) => !allowed[tag].split(" ").includes(name)), []);
  }
  assert.match(folder.text("junit.xml"), />a\.ivp:9: max\(p\) &lt; 0\.5/);
});

Deno.test("an XML parser reads the JUnit report, whatever the title holds", async () => {
  using folder = new Folder({ "a <&>\u0001.ivp": `${SOD}expect { min(p) > 0, max(p) < 0.5 }` });
  await folder.run("verify . --out .", 1);
  const script = "import xml.etree.ElementTree as E; print([c[0].tag for c in E.parse('junit.xml').iter('testcase')])";
  assert.equal(await folder.exec(PYTHON, "-c", script), "['system-out', 'failure']\n");
});

Deno.test("what VTK, NumPy and h5py write is read, in each of their encodings", async () => {
  using folder = new Folder();
  const files = JSON.parse(await folder.exec(PYTHON, join(import.meta.dirname, "write_tables.py")));
  assert.ok(files.length > 100);
  for (const { name, domain, cells, geometry, columns, refusal, time, points, values, edges } of files) {
    const read = () =>
      readTableFile(folder.at(name), columns, { domain, cells, geometry, boundary: {}, law: euler(1.5), end: 1 });
    if (refusal) {
      assert.throws(read, new RegExp(refusal), name);
      continue;
    }
    const table = read(),
      found = Object.entries(table.field.values).map(([variable, values]) => [variable, [...values]]);
    assert.deepEqual(
      [Object.fromEntries(found), table.points, table.stated?.time, table.uneven && [...table.uneven.edges]],
      [values, points, time, edges],
      name,
    );
  }
  folder.write(
    "a.ivp",
    `domain = [-1, 1], [2, 3], cells = 8, 2, end = 0.375, boundary { all: free }
    initial { rho = 1, p = 1 }, exact { rho = 1, p = 1 }`,
  );
  assert.match(await folder.run("score a.ivp resampled --alone"), /resampled was resampled by VTK/);
  assert.doesNotMatch(await folder.run("score a.ivp u2ImageDataFalseBinary --alone"), /resampled/);

  // Athena++'s cylindrical run, as a radial profile.
  folder.write(
    "disc.ivp",
    `domain = [0, 0.7], [0, 0.7], cells = 7, 7, end = 0.375, boundary { all: free }
    initial { rho = 1 + hypot(x, y), p = 1 }, reference = "rings"`,
  );
  const { table } = problemOf(folder.text("disc.ivp"), [], "verify", {
    readReference: referencesBeside(folder.at("disc.ivp")),
  });
  assert.ok(table.isRadial);
  for (const [r, rho] of [[0.1, 1], [0.2, 1.25], [0.3, 1.5], [0.9, 1.75]]) {
    assertClose(table.values.rho[Math.floor(r / table.grid.dx)], rho, 1e-12);
  }
});

Deno.test("HDF5 is a table and a reference under the tasks' own permissions", async () => {
  using folder = new Folder({
    "a.ivp": `domain = [0, 1], cells = 10, end = 0, initial { rho = 1 + x, p = 1 }, boundary { all: free }
      reference = "80.h5", expect { abs(l1(rho) - 0.25) < 1e-12 }`,
  });
  await folder.exec(
    PYTHON,
    "-c",
    `import h5py, numpy
for cells, base in [(80, 1.25), (10, 1)]:
    with h5py.File(f"{cells}.h5", "w") as out:
        out["rho"] = base + (numpy.arange(cells) + 0.5) / cells`,
  );
  const task = (...args) =>
    folder.exec(Deno.execPath(), "task", "--quiet", "--config", join(ROOT, "deno.json"), ...args);
  assert.match(await task("validate", "a.ivp"), /valid/);
  assert.match(await task("score", "a.ivp", "10.h5", "--strict"), /HDF5[^]*Passed/);
});
