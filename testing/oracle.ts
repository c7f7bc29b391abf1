/**
 * The method of docs/method.md as plain scalar code, sharing nothing with the kernels. It is slow and makes no repairs
 * beyond the first-order face. States are [rho, rho u, rho v, E] in either dimension.
 */
const choose = (n, k) => k === 0 ? 1 : choose(n - 1, k - 1) * n / k;
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const minmod = (...v) => v.every((x) => x > 0) ? Math.min(...v) : v.every((x) => x < 0) ? Math.max(...v) : 0;
const times = (matrix, vector) => matrix.map((row) => sum(row.map((entry, k) => entry * vector[k])));
const each = (compute) => [0, 1, 2, 3].map(compute);

function gasOf([rho, m, n, E], gamma) {
  const p = (gamma - 1) * (E - (m * m + n * n) / (2 * rho));
  return { rho, u: m / rho, v: n / rho, p, c: Math.sqrt(gamma * p / rho) };
}

function physicalFlux(U, gamma) {
  const { u, p } = gasOf(U, gamma);
  return [U[1], U[1] * u + p, U[2] * u, u * (U[3] + p)];
}

/** The value at the face after the middle one of five cells. */
function faceValue([far, behind, here, ahead, further], contact, rough) {
  if (contact || rough === "minmod2") {
    const [a, b] = [here - behind, ahead - here];
    const [s, S] = [Math.min(Math.abs(a), Math.abs(b)), Math.max(Math.abs(a), Math.abs(b))];
    return here + (a * b <= 0 ? 0 : Math.sign(a) * Math.min(2 * s, S + (contact ? -0.25 : 0.5) * (s - S))) / 2;
  }
  const original = (2 * far - 13 * behind + 47 * here + 27 * ahead - 3 * further) / 60;
  const [dBehind, d, dAhead] = [far - 2 * behind + here, behind - 2 * here + ahead, here - 2 * ahead + further];
  const UL = here + 4 * (here - behind);
  const MD = (here + ahead) / 2 - minmod(4 * d - dAhead, 4 * dAhead - d, d, dAhead) / 2;
  const LC = here + (here - behind) / 2 + 4 / 3 * minmod(4 * d - dBehind, 4 * dBehind - d, d, dBehind);
  const low = Math.max(Math.min(here, ahead, MD), Math.min(here, UL, LC));
  const high = Math.min(Math.max(here, ahead, MD), Math.max(here, UL, LC));
  return original + minmod(low - original, high - original);
}

function reconstruct(cell, contact, { gamma, scheme }) {
  const { u, v, c } = gasOf(each((k) => (cell(0)[k] + cell(1)[k]) / 2), gamma);
  const [q, b] = [(u * u + v * v) / 2, (gamma - 1) / (c * c)];
  const H = 1 / b + q;
  const right = [[1, 1, 0, 1], [u - c, u, 0, u + c], [v, v, 1, v], [H - u * c, q, v, H + u * c]];
  const left = [
    [(b * q + u / c) / 2, -(b * u + 1 / c) / 2, -b * v / 2, b / 2],
    [1 - b * q, b * u, b * v, -b],
    [-v, 0, 1, 0],
    [(b * q - u / c) / 2, -(b * u - 1 / c) / 2, -b * v / 2, b / 2],
  ];
  const waves = range(-2, 3).map((k) => times(left, cell(k)));
  const values = [waves.slice(0, 5), waves.slice(1).reverse()].map((cells, side) =>
    times(right, each((wave) => faceValue(cells.map((amplitudes) => amplitudes[wave]), contact[side], scheme.rough)))
  );
  return values.every((U) => U[0] > 0 && gasOf(U, gamma).p > 0) ? values : [cell(0), cell(1)];
}

function ldcuFlux([L, R], antiDiffusion, gamma) {
  const [l, r, FL, FR] = [gasOf(L, gamma), gasOf(R, gamma), physicalFlux(L, gamma), physicalFlux(R, gamma)];
  const [ap, am] = [Math.max(l.u + l.c, r.u + r.c, 0), Math.min(l.u - l.c, r.u - r.c, 0)];
  const star = each((k) => (ap * R[k] - am * L[k] - (FR[k] - FL[k])) / (ap - am));
  const u = star[1] / star[0], A = ap - u, B = u - am;
  const [qRho, qM] = [0, 2].map((k) => minmod(B * (star[k] - L[k]), A * (R[k] - star[k])));
  const shear = (star[2] + qM / A) ** 2 / (2 * (star[0] + qRho / A)) -
    (star[2] - qM / B) ** 2 / (2 * (star[0] - qRho / B));
  const q = [qRho, u * qRho, qM, u * u * qRho / 2 + A * B / (A + B) * shear];
  const alpha = !antiDiffusion ? 0 : u < 0 ? ap / A : -am / B;
  return each((k) => (ap * FL[k] - am * FR[k] + ap * am * (R[k] - L[k])) / (ap - am) + alpha * q[k]);
}

function remember(compute) {
  const rows = new Map();
  return (i, j) => {
    const row = rows.get(j) ?? rows.set(j, new Map()).get(j);
    return row.get(i) ?? row.set(i, compute(i, j)).get(i);
  };
}

/** One step of length `dt` and damping `theta` from the config's initial state. Returns each cell's gas and region. */
export function oracleStep(config, dt, theta) {
  const { gamma, scheme, domain, cells: [nx, ny = 1], gravity } = config;
  const axes = domain.map((_, axis) => axis);
  const h = domain.map(([low, high], axis) => (high - low) / config.cells[axis]);
  const l = (scheme.order + 1) / 2;
  const conserved = (flow, i, j, t) => {
    const { rho, u = 0, v = 0, p } = flow(
      domain[0][0] + (i + 0.5) * h[0],
      axes[1] ? domain[1][0] + (j + 0.5) * h[1] : 0,
      t,
    );
    return [rho, rho * u, rho * v, p / (gamma - 1) + rho * (u * u + v * v) / 2];
  };
  const withGhosts = (inside, t) => {
    const at = remember((i, j) => {
      const [axis, index, n] = i < 0 || i >= nx ? [0, i, nx] : [1, j, ny];
      if (index >= 0 && index < n) return inside(i, j);
      const [{ kind }] = config.boundary[[["left", "right"], ["bottom", "top"]][axis][index < 0 ? 0 : 1]];
      if (typeof kind === "function") return conserved(kind, i, j, t);
      const source = {
        free: index < 0 ? 0 : n - 1,
        wall: index < 0 ? -1 - index : 2 * n - 1 - index,
        periodic: index - Math.sign(index) * n,
      }[kind];
      return (axis === 0 ? at(source, j) : at(i, source)).map((value, k) =>
        kind === "wall" && k === 1 + axis ? -value : value
      );
    });
    return at;
  };
  const along = (at, axis, i, j) => (k) => axis === 0 ? at(i + k, j) : at(i, j + k);
  const U0 = withGhosts((i, j) => conserved(config.initial, i, j, 0), 0);
  const gas = remember((i, j) => gasOf(U0(i, j), gamma));
  const bend = (name, axis, i, j) => sum([1, -2, 1].map((weight, k) => weight * along(gas, axis, i, j)(k - 1)[name]));

  const smoothed = (name) => {
    const e = remember((i, j) => {
      const scales = axes.map((axis) => {
        const [low, mid, high] = [-1, 0, 1].map((k) => along(gas, axis, i, j)(k)[name]);
        return Math.abs(high - mid) + Math.abs(mid - low) + 0.2 * (low + 2 * mid + high);
      });
      return Math.hypot(...axes.map((axis) => bend(name, axis, i, j))) / Math.hypot(...scales);
    });
    const row = (i, j) => (e(i - 1, j) + 4 * e(i, j) + e(i + 1, j)) / 6;
    return remember((i, j) => axes[1] ? (row(i, j - 1) + 4 * row(i, j) + row(i, j + 1)) / 6 : row(i, j));
  };
  const [eRho, eP] = [smoothed("rho"), smoothed("p")];
  const region = (i, j) =>
    scheme.method === "ldcu"
      ? 1
      : scheme.method === "linear" || eRho(i, j) <= scheme.c1
      ? 0
      : eP(i, j) < scheme.c2
      ? 2
      : 1;
  const all = range(-l - 2, nx + l + 1).flatMap((i) =>
    (axes[1] ? range(-l - 2, ny + l + 1) : [0]).map((j) => gas(i, j))
  );
  const widest = Math.max(...axes.map((axis) => {
    const speeds = all.map((cell) => cell["uv"[axis]]);
    const walled = [["left", "right"], ["bottom", "top"]][axis].some((side) =>
      config.boundary[side][0].kind === "wall"
    );
    return walled ? 2 * Math.max(...speeds.map(Math.abs)) : Math.max(...speeds) - Math.min(...speeds);
  }));
  const level = Math.max(scheme.guard, scheme.c1);
  const steep = remember((i, j) => {
    const jump = Math.max(...axes.map((axis) => Math.hypot(bend("u", axis, i, j), bend("v", axis, i, j))));
    const scale = Math.max(Math.min(widest, gas(i, j).c), 1e-4 * gas(i, j).c);
    return Math.max(eRho(i, j), eP(i, j)) > level || (region(i, j) === 0 && jump > level * scale);
  });

  const a = (i) => (-1) ** (i + 1) * choose(2 * l, l + i) / (i * choose(2 * l, l));
  const b = range(1, l).map((n) => sum(range(n, l).map(a)));
  /** Through the face between cell (i, j) and the next along the axis. */
  const flux = (U, axis, i, j, damping) => {
    const turn = (state) => axis === 0 ? state : [state[0], state[2], state[1], state[3]];
    const [cell, start] = [U, U0].map((at) => (k) => turn(along(at, axis, i, j)(k)));
    const regions = [0, 1].map(along(region, axis, i, j));
    if (scheme.method !== "linear" && (regions.some(Boolean) || range(1 - l, l).some(along(steep, axis, i, j)))) {
      const inShock = (ci, cj) =>
        Math.abs(Math.log(along(gas, 1 - axis, ci, cj)(1).p / along(gas, 1 - axis, ci, cj)(-1).p)) > Math.log(5);
      const alongFront = axes[1] && [0, 1].some(along(inShock, axis, i, j));
      return turn(ldcuFlux(reconstruct(cell, regions.map((flag) => flag === 2), config), !alongFront, gamma));
    }
    return turn(
      each((k) =>
        sum(
          range(1, l).map((n) =>
            b[n - 1] * (physicalFlux(cell(n), gamma)[k] + physicalFlux(cell(1 - n), gamma)[k]) -
            damping * 3 * h[axis] / (2 * dt) / 4 ** l * (-1) ** (n + 1) * choose(2 * l - 1, l + n - 1) *
              (start(n)[k] - start(1 - n)[k])
          ),
        )
      ),
    );
  };
  const stage = (U, weight, damping, t) => {
    const fluxes = axes.map((axis) => remember((i, j) => flux(U, axis, i, j, damping)));
    return withGhosts((i, j) => {
      const [gx, gy] = [gravity[0], axes[1] ? gravity[1] : 0], here = U(i, j);
      const source = [0, here[0] * gx, here[0] * gy, here[1] * gx + here[2] * gy];
      const faces = axes.map((axis) => [fluxes[axis](i, j), fluxes[axis](i - 1 + axis, j - axis)]);
      const change = each((k) => source[k] - sum(faces.map(([high, low], axis) => (high[k] - low[k]) / h[axis])));
      return each((k) => (1 - weight) * U0(i, j)[k] + weight * (here[k] + dt * change[k]));
    }, t);
  };
  const U3 = stage(stage(stage(U0, 1, 0, dt), 1 / 4, 0, dt / 2), 2 / 3, theta, dt);
  return range(0, ny - 1).flatMap((j) =>
    range(0, nx - 1).map((i) => ({ ...gasOf(U3(i, j), gamma), region: region(i, j) }))
  );
}
