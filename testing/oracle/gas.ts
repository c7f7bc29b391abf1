/** Scalar arithmetic for the oracle. States are [rho, rho u, rho v, E] in either dimension. */
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const minmod = (...v) => v.every((x) => x > 0) ? Math.min(...v) : v.every((x) => x < 0) ? Math.max(...v) : 0;
const times = (matrix, vector) => matrix.map((row) => sum(row.map((entry, k) => entry * vector[k])));
export const each = (compute) => [0, 1, 2, 3].map(compute);

export function range(from, to) {
  const numbers = [];
  for (let k = from; k <= to; k++) numbers.push(k);
  return numbers;
}

/** For a function of one or two cells' indices. */
export function remember(compute) {
  const rows = new Map();
  return (i, j) => {
    const row = rows.get(j) ?? rows.set(j, new Map()).get(j);
    return row.get(i) ?? row.set(i, compute(i, j)).get(i);
  };
}

export function gasOf([rho, m, n, E], gamma) {
  const p = (gamma - 1) * (E - (m * m + n * n) / (2 * rho));
  return { rho, u: m / rho, v: n / rho, p, c: Math.sqrt(gamma * p / rho) };
}

export function physicalFlux(U, gamma) {
  const { u, p } = gasOf(U, gamma);
  return [U[1], U[1] * u + p, U[2] * u, u * (U[3] + p)];
}

export function conservedOf({ rho, u = 0, v = 0, p }, gamma) {
  return [rho, rho * u, rho * v, p / (gamma - 1) + rho * (u * u + v * v) / 2];
}

export function roeAverage(L, R, gamma) {
  const mean = (of) => (Math.sqrt(L[0]) * of(L) + Math.sqrt(R[0]) * of(R)) / (Math.sqrt(L[0]) + Math.sqrt(R[0]));
  const [u, v, H] = [
    mean((U) => U[1] / U[0]),
    mean((U) => U[2] / U[0]),
    mean((U) => (U[3] + gasOf(U, gamma).p) / U[0]),
  ];
  return { u, v, c: Math.sqrt((gamma - 1) * (H - (u * u + v * v) / 2)) };
}

/** The maps from a state to the amplitudes of u − c, entropy, shear and u + c, each in units of density, and back. */
export function characteristicMaps({ u, v, c }, gamma) {
  const [q, b] = [(u * u + v * v) / 2, (gamma - 1) / (c * c)];
  const H = 1 / b + q;
  const right = [[1, 1, 0, 1], [u - c, u, 0, u + c], [v, v, c, v], [H - u * c, q, v * c, H + u * c]];
  const left = [
    [(b * q + u / c) / 2, -(b * u + 1 / c) / 2, -b * v / 2, b / 2],
    [1 - b * q, b * u, b * v, -b],
    [-v / c, 0, 1 / c, 0],
    [(b * q - u / c) / 2, -(b * u - 1 / c) / 2, -b * v / 2, b / 2],
  ];
  return [(U) => times(left, U), (waves) => times(right, waves)];
}

export const speedsOf = ({ u, c }) => [u - c, u, u, u + c];
