/**
 * Prints the conditions that the four-quadrant problems take from the second solver. Each takes about ten seconds.
 *
 *     deno run --allow-read --allow-env testing/second_solver/figures.ts problems/lax-liu/*.ivp
 *
 * A figure is its value on 512² cells. The tolerance is 1.5 times the most that any figure of that variable differs on
 * 128² cells, the quick suite's mesh, rounded up. So Shockbench's own result has no say in either.
 */
import assert from "node:assert/strict";
import { compile } from "../../mod.ts";
import { musclHancock } from "./muscl_hancock.ts";

const MESHES = [128, 256, 512];
const TOLERANCE_STEP = 0.0005;
const VARIABLES = { rho: 0, p: 3 };
const QUADRANTS = [[1, 1], [-1, 1], [1, -1], [-1, -1]];

/** The mean of a variable over the square of side 3/8 that leads from the centre into a quadrant. */
function meanOver(gas, n, variable, [right, up]) {
  const side = 3 * n / 8, [i0, j0] = [right, up].map((sign) => sign > 0 ? n / 2 : n / 2 - side);
  let sum = 0;
  for (let j = j0; j < j0 + side; j++) for (let i = i0; i < i0 + side; i++) sum += gas[4 * (j * n + i) + variable];
  return sum / side ** 2;
}

function largestChange(figures, finest) {
  return Math.max(...figures.map((figure, k) => Math.abs(figure / finest[k] - 1)));
}

for (const path of Deno.args) {
  const { gamma, domain, end, initial } = compile(Deno.readTextFileSync(path));
  const runs = MESHES.map((n) => {
    const gas = musclHancock({ gamma, domain, end, cells: [n, n], initial: (x, y) => initial(x, y, 0) });
    return Object.values(VARIABLES).map((variable) => QUADRANTS.map((signs) => meanOver(gas, n, variable, signs)));
  });
  const [coarse, middle, fine] = runs;

  // At first order, which jumps allow, the ratio is 3.
  const ratio = largestChange(coarse.flat(), fine.flat()) / largestChange(middle.flat(), fine.flat());
  assert.ok(ratio > 2, `the figures of ${path} do not converge: ${ratio}`);
  console.log(`${path}: 256² cells are ${ratio.toFixed(1)} times as close to 512² as 128² are`);

  Object.keys(VARIABLES).forEach((name, v) => {
    const tolerance = Math.ceil(1.5 * largestChange(coarse[v], fine[v]) / TOLERANCE_STEP) * TOLERANCE_STEP;
    QUADRANTS.forEach((signs, k) => {
      const figure = fine[v][k].toPrecision(5);
      console.log(`  abs(total(${name} * square(${signs.join(", ")})) / ${figure} - 1) < ${+tolerance.toFixed(4)}`);
    });
  });
}
