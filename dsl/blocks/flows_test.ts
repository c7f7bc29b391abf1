import assert from "node:assert/strict";
import { gridOf } from "../../core/mesh/grid.ts";
import { compile } from "../../mod.ts";
import { assertClose, errorsIn, problemOf, SOD, warningsIn } from "../../testing/problems.ts";

const SQUARE = "domain = [-1, 1], [-1, 1], cells = 20, 20, end = 0.1\n";

function exactOf(text) {
  const problem = problemOf(text);
  return problem.exact(gridOf(problem));
}

function kindsIn(text, set) {
  return warningsIn(text, set).map(({ kind }) => kind);
}

function tilted(angle, sides = "all: exact") {
  return `${SQUARE}exact = riemann, boundary { ${sides} }
    let c = cos(${angle})\nlet s = sin(${angle})
    initial { where c*x + s*y < 0.013: rho = 1, u = -0.3*s, v = 0.3*c, p = 1; otherwise: rho = 0.125, p = 0.1 }`;
}

Deno.test("a jump at any angle has Sod's solution along its normal", () => {
  for (let angle = 0; angle < 6; angle += 0.37) {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    const { rho, u, v, p } = exactOf(tilted(angle))(0.063 * c - 0.4 * s, 0.063 * s + 0.4 * c, 0.1);
    // Toro's table 4.3, between the rarefaction and the contact.
    [0.42632, 0.92745, 0.3, 0.30313].forEach((value, k) =>
      assertClose([rho, c * u + s * v, c * v - s * u, p][k], value, 1e-5)
    );
  }
});

Deno.test("a slanting jump may pass through centres, but must be straight and meet no wall", () => {
  const diagonal = `${SQUARE}exact = riemann, boundary { all: exact }
    initial { where x + y < 0: rho = 1, p = 1; otherwise: rho = 0.125, p = 0.1 }`;
  assertClose(exactOf(diagonal)(0.5, -0.4, 0.1).p, 0.30313, 1e-5);
  assert.match(errorsIn(diagonal.replace("x + y", "x + y + 0.3*x*x"))[0], /one straight jump, but the cell at/);
  assert.match(errorsIn(tilted(1, "all: wall"))[0], /meets the \w+ wall/);
  assert.match(errorsIn(tilted(1, "all: periodic"))[0], /periodic/);
  assert.deepEqual(kindsIn(tilted(1, "all: free")).slice(0, 1), ["inexact"]);
});

Deno.test("the Riemann solution is refused under forcing, along a radius and against a solid, but holds beside one", () => {
  const tube = `${SOD}exact = riemann\n`;
  assert.match(errorsIn(`${tube}forcing { energy = 1 }`)[0], /does not hold with forcing/);
  assert.match(errorsIn(`${tube}gravity = x`)[0], /does not hold with gravity/);
  assert.match(errorsIn(`${tube}geometry = spherical`)[0], /does not hold in spherical geometry/);
  assert.match(errorsIn(`${tube}solid = x > 0.8`)[0], /meets the solid at x = 0.8/);
  assert.deepEqual(errorsIn(`${tube}solid = x > 0.9`), []);
  assert.deepEqual(errorsIn(`${tilted(0, "all: free").replace("v = 0.3*c", "v = 0")}\nsolid = abs(y) > 0.8`), []);
});

function sedov(setting, volume, sides = "all: wall", inside = "abs(x) < dx") {
  return `${setting}, end = 1, exact = sedov, boundary { ${sides} }
    initial { where ${inside}: rho = 1, p = 0.4 * 0.311357 / (${volume}); otherwise: rho = 1, p = 1e-12 }`;
}

const CORE = "abs(x) < dx and abs(y) < dy";
const QUADRANT = "domain = [0, 1], [0, 1], cells = 20, 30";

Deno.test("Sedov's energy is the initial state's, with its mirror images", () => {
  const texts = [
    sedov("geometry = cylindrical, domain = [0, 1], cells = 50", "pi * dx^2"),
    sedov(QUADRANT, "4*dx*dy", "all: wall", CORE),
    sedov("domain = [-1, 1], [-1, 0], cells = 40, 30", "4*dx*dy", "top: wall; all: free", CORE),
    sedov("domain = [-1, 1], [-1, 1], cells = 40, 30", "4*dx*dy", "all: periodic", CORE),
  ];
  for (const exact of texts.map(exactOf)) {
    const { u, p } = exact(0.74999, 0, 1);
    assertClose(u, 0.3125, 1e-5);
    assertClose(p, 0.117188, 1e-5);
    assert.equal(exact(0.75001, 0, 1).p, 1e-12);
  }
  const [whole, half] = ["[-1, 1]", "[0, 2]"].map((domain) => exactOf(sedov(`domain = ${domain}, cells = 50`, "2*dx")));
  assertClose(whole(0.4, 0, 1).p, half(0.4, 0, 1).p, 1e-14);
});

Deno.test("Sedov's solution is refused where it does not hold, and doubted where it barely does", () => {
  const text = sedov(QUADRANT, "4*dx*dy", "all: wall", CORE);
  const refusals = [
    [text.replace("all: wall", "all: free"), /needs a wall on the left side/],
    [text.replace("end = 1", "end = 3"), /past the right side/],
    [text.replace("otherwise: rho = 1", "otherwise: rho = 2"), /of one density/],
    [text.replace("[0, 1], [0, 1]", "[-1, 1], [0, 1]").replace("abs(x)", "abs(x - 0.5)"), /centred on x = 0.5/],
    [text.replace("[0, 1], [0, 1]", "[1, 2], [0, 1]"), /needs the origin/],
    [text.replace(CORE, "hypot(x - 0.5, y - 0.5) < 0.1"), /centred on x = 0.5, y = 0.5/],
    [text.replace(CORE, "x < 0"), /needs a higher pressure/],
    [`${text}\ngravity = 0, -1`, /does not hold with gravity/],
  ];
  for (const [changed, message] of refusals) assert.match(errorsIn(changed).join(), message);
  assert.deepEqual(kindsIn(text), []);
  assert.deepEqual(kindsIn(text.replace("1e-12", "0.01")), ["inexact"]);
  assert.deepEqual(kindsIn(text, ["end=0.01"]), ["inexact"]);
});

Deno.test("solids, a radius, gravity and forcing have errors that name their place", () => {
  const cases = [
    ["solid = x > t", /^9:9: this value cannot depend on t/],
    ["solid = x", /^9:9: expected a condition/],
    ["solid = x > -1", /^9:9: this makes every cell solid/],
    ["solid = sqrt(x - 0.5) > 0.6", /^9:9: this condition is not a number at x = 0.005/],
    ["gravity = t", /^9:11: this value cannot depend on t/],
    ["gravity = log(x - 0.5)", /^9:11: gravity must be finite, but is NaN at x = 0.005/],
    ["forcing { momentum_y = 1 }", /^9:11: "momentum_y" needs a 2-D domain/],
    ["forcing { enrgy = 1 }", /^9:11: .*did you mean "energy"/],
    ["forcing { mass = 1 / t }", /^9:11: mass is Infinity at x = 0.005, t = 0/],
    ["forcing { }", /^9:1: "forcing" needs a term/],
    ["snapshots = every 0", /^9:19: .*greater than 0/],
    ["snapshots = every 1e-9", /^9:19: .*more than the limit of 1000/],
  ];
  for (const [line, message] of cases) assert.match(errorsIn(SOD + line).join("\n"), message);
  const radial = `${SOD}geometry = spherical`;
  assert.match(errorsIn(radial, ["domain=[-1,1]"]).join(), /^9:12: .*cannot start at -1/);
  assert.match(errorsIn(radial.replace("all:", "left, right:")).join(), /the left side is the origin/);
  assert.match(errorsIn(radial.replace("free", "periodic")).join(), /a radius cannot be periodic/);
});

Deno.test("a solid needs no state in it or behind it, and one that is missed or tied gets a warning", () => {
  const text = `domain = [0, 1], cells = 10, end = 1, solid = x < 0.3
    initial { where x > 0.3: rho = x, p = 1 }, boundary { all: rho = x - 0.3, p = 1 }`;
  assert.deepEqual([errorsIn(text), kindsIn(text), kindsIn(text, ["reference=40"])], [[], [], []]);
  assert.match(errorsIn(text, ["exact=riemann"]).join(), /needs two constant states/);
  assert.deepEqual(kindsIn(`${SOD}solid = abs(x - 0.8) < 0.001`), ["no-effect"]);
  assert.deepEqual(kindsIn(`${SOD}solid = x > 0.805`), ["tie"]);
});

Deno.test("formulas of the place are part of a run's identity, with their lets", () => {
  for (const line of ["solid = x > k", "gravity = k * x", "forcing { energy = k }"]) {
    const [a, b] = [0.8, 0.9].map((k) => problemOf(`${SOD}let k = ${k}\n${line}`)).map((each) =>
      each.identity(each.schemes[0], [9])
    );
    assert.notDeepEqual(a, b, line);
  }
});

Deno.test("snapshots come every so often, at the times that one would type", () => {
  const timesOf = (line, set) => compile(SOD + line, { set }).snapshots;
  assert.deepEqual(timesOf("snapshots = every 0.1", { end: 0.7 }), [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
  assert.deepEqual(timesOf("let gap = 0.07\nsnapshots = every gap"), [0.07, 0.14]);
  assert.equal(timesOf("snapshots = every 0.2/3").at(-1), 0.2);
});

Deno.test("the new words stay free as a user's own names", () => {
  const text = `${SOD.replace("0.125", "random(solid)")}let every = 0.05\nlet solid = 0.25\nlet random(a) = a / 2
    let geometry = 1\nlet forcing = 2\nsnapshots = every, every * 2\nstate history { rho = 1, p = forcing * geometry }`;
  const { snapshots, initial, solid } = compile(text, { set: { solid: 0.5 } });
  assert.deepEqual([snapshots, initial(0.9, 0, 0).rho, solid], [[0.05, 0.1], 0.25, undefined]);
});

Deno.test("random is uniform, has one value for each cell and seed, and never changes", () => {
  const { initial } = compile(
    "domain = [3, 4], [-1, 0], cells = 100, 100, end = 0, boundary { all: wall }, initial { rho = 1, u = random(1), v = random(2), p = 1 }",
  );
  const at = (i, j) => initial(3.005 + i / 100, -0.995 + j / 100, 0);
  const cells = Array.from({ length: 10_000 }, (_, k) => [k % 100, Math.floor(k / 100)]);
  const mean = (valueAt) => cells.reduce((sum, cell) => sum + valueAt(...cell), 0) / cells.length;
  assert.equal(new Set(cells.map((cell) => at(...cell).u).filter((u) => u >= 0 && u < 1)).size, cells.length);
  // Each bound is four standard deviations.
  for (const share of [0.1, 0.5, 0.9]) assertClose(mean((i, j) => at(i, j).u < share), share, 0.02);
  for (const other of [(i, j) => at(i + 1, j).u, (i, j) => at(i, j + 1).u, (i, j) => at(i, j).v]) {
    assertClose(12 * mean((i, j) => (at(i, j).u - 0.5) * (other(i, j) - 0.5)), 0, 0.04);
  }
  assert.equal(initial(3.001, -0.999, 7).u, at(0, 0).u);
  // Users' stored problems depend on these very numbers.
  assert.deepEqual([at(0, 0).u, at(5, 7).v], [0.30059229198120296, 0.1577344492225542]);
});

Deno.test("a pulse that the step would miss, and random numbers on several meshes, get a warning", () => {
  const pulse = `${SOD}forcing { energy = 0.1 < t < 0.101 ? 200 : 0 }`;
  assert.deepEqual([kindsIn(pulse), kindsIn(pulse, ["cfl=0.01"]), kindsIn(pulse.replace(" < 0.101", ""))], [
    ["short-pulse"],
    [],
    [],
  ]);
  const noisy = SOD.replace("0.125", "noise").concat("let noise = 1 + random(3)\n");
  assert.deepEqual([kindsIn(noisy), kindsIn(noisy, ["meshes=50,100"]), kindsIn(noisy, ["reference=800"])], [[], [
    "inexact",
  ], ["inexact"]]);
});

Deno.test("a name that belongs elsewhere is told where", () => {
  const cases = [
    ["geometry = spherical, gravity = -1, forcing { mass = r }", /the radius is x/],
    ["forcing { momentum_x = -rho }", /forcing cannot depend on the solution/],
    ["history { a = steps }, expect { a < 2 }", /it is a history/],
    ["measure { m = mean(rho), spread = mean((rho - m)^2) }", /it is a measure/],
    ["snapshots = 0.1, every 0.05", /stands alone/],
  ];
  for (const [line, message] of cases) assert.match(errorsIn(SOD + line).join(), message);
});
