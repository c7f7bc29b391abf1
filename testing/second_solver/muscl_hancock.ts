/**
 * A second solver of the 2-D Euler equations, which shares neither code nor method with `core/`: finite volumes,
 * MUSCL–Hancock in primitive variables, the HLLC flux, and one direction at a time (Toro, Riemann Solvers and Numerical
 * Methods for Fluid Dynamics). Every side is free.
 */

const COURANT = 0.8;
const GHOSTS = 2;

/** The monotonised central slope. */
export function slope(behind, ahead) {
  if (behind * ahead <= 0) return 0;
  return Math.sign(ahead) * Math.min(2 * Math.abs(behind), 2 * Math.abs(ahead), Math.abs(behind + ahead) / 2);
}

/** The flux between the states (ρ, u, v, p) at `left[l]` and `right[r]`, written to `flux[r]`. u is normal to the face. */
export function hllc(gamma, left, l, right, r, flux) {
  const uL = left[l + 1], uR = right[r + 1];
  const cL = Math.sqrt(gamma * left[l + 3] / left[l]), cR = Math.sqrt(gamma * right[r + 3] / right[r]);
  const slow = Math.min(uL - cL, uR - cR), fast = Math.max(uL + cL, uR + cR);
  const massL = left[l] * (slow - uL), massR = right[r] * (fast - uR);
  const contact = (right[r + 3] - left[l + 3] + massL * uL - massR * uR) / (massL - massR);

  const side = contact >= 0 ? left : right, at = contact >= 0 ? l : r;
  const wave = contact >= 0 ? Math.min(slow, 0) : Math.max(fast, 0);
  const rho = side[at], u = side[at + 1], v = side[at + 2], p = side[at + 3];
  const energy = p / (gamma - 1) + rho * (u * u + v * v) / 2;
  const squeeze = wave === 0 ? 1 : (wave - u) / (wave - contact);
  const starEnergy = squeeze * energy + (contact - u) * (squeeze * rho * contact + p / (wave - contact || 1));
  flux[r] = rho * u + wave * rho * (squeeze - 1);
  flux[r + 1] = rho * u * u + p + wave * rho * (squeeze * contact - u);
  flux[r + 2] = flux[r] * v;
  flux[r + 3] = u * (energy + p) + wave * (starEnergy - energy);
}

/** Advances a line of `count` cells, held in `line` as (ρ, u, v, p) between its ghost cells. `ratio` is Δt/Δx. */
function advanceLine(gamma, ratio, count, { line, low, high, flux }) {
  for (let n = 4; n < 4 * (count + 3); n += 4) {
    const rho = line[n], u = line[n + 1], v = line[n + 2], p = line[n + 3];
    const dRho = slope(rho - line[n - 4], line[n + 4] - rho) / 2, dU = slope(u - line[n - 3], line[n + 5] - u) / 2;
    const dV = slope(v - line[n - 2], line[n + 6] - v) / 2, dP = slope(p - line[n - 1], line[n + 7] - p) / 2;
    // Half a step later, at the cell's two faces.
    high[n] = (low[n] = rho - ratio * (u * dRho + rho * dU) - dRho) + 2 * dRho;
    high[n + 1] = (low[n + 1] = u - ratio * (u * dU + dP / rho) - dU) + 2 * dU;
    high[n + 2] = (low[n + 2] = v - ratio * u * dV - dV) + 2 * dV;
    high[n + 3] = (low[n + 3] = p - ratio * (u * dP + gamma * p * dU) - dP) + 2 * dP;
    if (Math.min(low[n], high[n], low[n + 3], high[n + 3]) <= 0) {
      for (let k = n; k < n + 4; k++) low[k] = high[k] = line[k];
    }
    if (n > 4) hllc(gamma, high, n - 4, low, n, flux);
  }
  for (let n = 4 * GHOSTS; n < 4 * (count + GHOSTS); n += 4) {
    const rho = line[n], u = line[n + 1], v = line[n + 2], p = line[n + 3];
    const mass = line[n] = rho - ratio * (flux[n + 4] - flux[n]);
    const newU = line[n + 1] = (rho * u - ratio * (flux[n + 5] - flux[n + 1])) / mass;
    const newV = line[n + 2] = (rho * v - ratio * (flux[n + 6] - flux[n + 2])) / mass;
    const energy = p / (gamma - 1) + rho * (u * u + v * v) / 2 - ratio * (flux[n + 7] - flux[n + 3]);
    line[n + 3] = (gamma - 1) * (energy - mass * (newU * newU + newV * newV) / 2);
  }
}

function sweep(gas, gamma, ratio, [nx, ny], axis, scratch) {
  const [count, lines, along, across] = axis === 0 ? [nx, ny, 4, 4 * nx] : [ny, nx, 4 * nx, 4];
  const { line } = scratch;
  for (let first = 0; first < lines * across; first += across) {
    for (let i = -GHOSTS, n = 0; i < count + GHOSTS; i++, n += 4) {
      const cell = first + along * Math.min(Math.max(i, 0), count - 1);
      line[n] = gas[cell], line[n + 1] = gas[cell + 1 + axis];
      line[n + 3] = gas[cell + 3], line[n + 2] = gas[cell + 2 - axis];
    }
    advanceLine(gamma, ratio, count, scratch);
    for (let i = 0, n = 4 * GHOSTS, cell = first; i < count; i++, n += 4, cell += along) {
      gas[cell] = line[n], gas[cell + 1 + axis] = line[n + 1];
      gas[cell + 3] = line[n + 3], gas[cell + 2 - axis] = line[n + 2];
    }
  }
}

/** (ρ, u, v, p) of each cell at the time `end`, x fastest. `initial` is a function of x and y. */
export function musclHancock({ gamma, domain, cells, end, initial }) {
  const [nx, ny] = cells, widths = domain.map(([low, high], axis) => (high - low) / cells[axis]);
  const gas = new Float64Array(4 * nx * ny);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const { rho, u = 0, v = 0, p } = initial(
        domain[0][0] + (i + 0.5) * widths[0],
        domain[1][0] + (j + 0.5) * widths[1],
      );
      gas.set([rho, u, v, p], 4 * (j * nx + i));
    }
  }
  const array = () => new Float64Array(4 * (Math.max(nx, ny) + 2 * GHOSTS));
  const scratch = { line: array(), low: array(), high: array(), flux: array() };
  for (let left = end, step = 0; left > 0; step++) {
    let rate = 0;
    for (let n = 0; n < gas.length; n += 4) {
      const c = Math.sqrt(gamma * gas[n + 3] / gas[n]);
      rate = Math.max(rate, (Math.abs(gas[n + 1]) + c) / widths[0], (Math.abs(gas[n + 2]) + c) / widths[1]);
    }
    if (!Number.isFinite(rate)) throw new Error(`the gas has no speed of sound at t = ${end - left}`);
    const dt = Math.min(COURANT / rate, left);
    // Swapping the order of the directions makes the splitting second order.
    for (const axis of step % 2 ? [1, 0] : [0, 1]) sweep(gas, gamma, dt / widths[axis], cells, axis, scratch);
    left -= dt;
  }
  return gas;
}
