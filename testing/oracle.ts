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

function conservedOf({ rho, u = 0, v = 0, p }, gamma) {
  return [rho, rho * u, rho * v, p / (gamma - 1) + rho * (u * u + v * v) / 2];
}

/** The maps from a state to its primitive variables, and back. */
function primitiveMaps(gamma) {
  return [
    (U) => ["rho", "u", "v", "p"].map((name) => gasOf(U, gamma)[name]),
    ([rho, u, v, p]) => conservedOf({ rho, u, v, p }, gamma),
  ];
}

/** The same for the characteristic variables of the face. */
function characteristicMaps(cell, gamma) {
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
  return [(U) => times(left, U), (waves) => times(right, waves)];
}

function reconstruct(cell, contact, cold, { gamma, scheme }) {
  const [there, back] = cold ? primitiveMaps(gamma) : characteristicMaps(cell, gamma);
  const waves = range(-2, 3).map((k) => there(cell(k)));
  const values = [waves.slice(0, 5), waves.slice(1).reverse()].map((cells, side) =>
    back(each((wave) => faceValue(cells.map((amplitudes) => amplitudes[wave]), contact[side], scheme.rough)))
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

/** The gas `layer` cells behind a wall. `inside` counts cells inwards from 0, and `drop` is g Δx outwards. */
function continued(inside, layer, drop, hasSlope) {
  const T = (k) => inside(k).p / inside(k).rho;
  const [near, far] = hasSlope ? [T(0) - T(1), T(1) - T(2)] : [0, 0];
  const slope = minmod(2 * near - far, 2 * near, 2 * far);
  const path = [
    ...range(0, layer - 1).map(T).reverse(),
    ...range(0, layer - 1).map((k) => Math.min(Math.max(T(k) + (2 * k + 1) * slope, T(k) / 10), 10 * T(k))),
  ];
  const rises = path.slice(1).map((b, k) => drop * (1 / path[k] + 8 / (path[k] + b) + 1 / b) / 6);
  const p = inside(layer - 1).p * Math.exp(sum(rises.map((rise) => Math.sign(rise) * Math.min(Math.abs(rise), 1))));
  return { ...inside(layer - 1), p, rho: p / path.at(-1) };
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
  const conserved = (flow, i, j, t) =>
    conservedOf(flow(domain[0][0] + (i + 0.5) * h[0], axes[1] ? domain[1][0] + (j + 0.5) * h[1] : 0, t), gamma);
  const kindAt = (axis, index) =>
    config.boundary[[["left", "right"], ["bottom", "top"]][axis][index < 0 ? 0 : 1]][0].kind;
  const sourceOf = (kind, index, n) => ({
    free: index < 0 ? 0 : n - 1,
    wall: index < 0 ? -1 - index : 2 * n - 1 - index,
    periodic: index - Math.sign(index) * n,
  }[kind]);
  const outside = (i, j) => i < 0 || i >= nx ? [0, i, nx] : j < 0 || j >= ny ? [1, j, ny] : undefined;
  const withGhosts = (inside, t) => {
    const at = remember((i, j) => {
      if (!outside(i, j)) return inside(i, j);
      const [axis, index, n] = outside(i, j);
      const cellAt = (place) => axis === 0 ? [place, j] : [i, place];
      const reflected = (U) => U.map((value, k) => k === 1 + axis ? -value : value);
      const image = (place) => {
        if (place >= 0 && place < n) return at(...cellAt(place));
        const kind = kindAt(axis, place);
        if (typeof kind === "function") return conserved(kind, ...cellAt(place), t);
        return kind === "wall" ? reflected(image(sourceOf(kind, place, n))) : image(sourceOf(kind, place, n));
      };
      const [edge, outward] = index < 0 ? [0, -1] : [n - 1, 1];
      const layer = Math.abs(index - edge);
      if (kindAt(axis, index) !== "wall" || gravity[axis] === 0 || layer > n) return image(index);
      const inner = (k) => gasOf(image(edge - outward * k), gamma);
      return reflected(conservedOf(continued(inner, layer, outward * gravity[axis] * h[axis], n > 2), gamma));
    });
    return at;
  };
  /** Behind a wall, a cell has the flags of its mirror image. */
  const mirrored = (flag) => (i, j) => {
    const [axis, index, n] = outside(i, j) ?? [];
    if (axis === undefined || kindAt(axis, index) !== "wall") return flag(i, j);
    const source = sourceOf("wall", index, n);
    return axis === 0 ? mirrored(flag)(source, j) : mirrored(flag)(i, source);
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
  const region = mirrored((i, j) =>
    scheme.method === "ldcu"
      ? 1
      : scheme.method === "linear" || eRho(i, j) <= scheme.c1
      ? 0
      : eP(i, j) < scheme.c2
      ? 2
      : 1
  );
  const all = range(-l - 2, nx + l + 1).flatMap((i) =>
    (axes[1] ? range(-l - 2, ny + l + 1) : [0]).map((j) => gas(i, j))
  );
  const stirring = Math.hypot(...axes.map((axis) => gravity[axis] * h[axis])) / Math.max(...all.map(({ c }) => c));
  const widest = Math.max(
    stirring,
    ...axes.map((axis) => {
      const speeds = all.map((cell) => cell["uv"[axis]]);
      const walled = [["left", "right"], ["bottom", "top"]][axis].some((side) =>
        config.boundary[side][0].kind === "wall"
      );
      return walled ? 2 * Math.max(...speeds.map(Math.abs)) : Math.max(...speeds) - Math.min(...speeds);
    }),
  );
  const level = Math.max(scheme.guard, scheme.c1);
  const jump = (i, j) => Math.max(...axes.map((axis) => Math.hypot(bend("u", axis, i, j), bend("v", axis, i, j))));
  const cold = mirrored((i, j) => gas(i, j).c < widest / 7 && jump(i, j) < 0.02 * widest);
  const steep = mirrored(remember((i, j) => {
    const scale = Math.max(Math.min(widest, gas(i, j).c), 1e-4 * gas(i, j).c);
    return Math.max(eRho(i, j), eP(i, j)) > level || (region(i, j) === 0 && !cold(i, j) && jump(i, j) > level * scale);
  }));

  const a = (i) => (-1) ** (i + 1) * choose(2 * l, l + i) / (i * choose(2 * l, l));
  const b = range(1, l).map((n) => sum(range(n, l).map(a)));
  /** Through the face between cell (i, j) and the next along the axis. */
  const flux = (U, axis, i, j, damping) => {
    const turn = (state) => axis === 0 ? state : [state[0], state[2], state[1], state[3]];
    const [cell, start] = [U, U0].map((at) => (k) => turn(along(at, axis, i, j)(k)));
    const regions = [0, 1].map(along(region, axis, i, j));
    if (scheme.method !== "linear" && (regions.some(Boolean) || range(1 - l, l).some(along(steep, axis, i, j)))) {
      const inShock = mirrored((ci, cj) =>
        Math.abs(Math.log(along(gas, 1 - axis, ci, cj)(1).p / along(gas, 1 - axis, ci, cj)(-1).p)) > Math.log(5)
      );
      const alongFront = axes[1] && [0, 1].some(along(inShock, axis, i, j));
      const isCold = range(-1, 2).every(along(cold, axis, i, j));
      const values = reconstruct(cell, regions.map((flag) => flag === 2), isCold, config);
      return turn(ldcuFlux(values, !alongFront, gamma));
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
    const fluxes = axes.map((axis) =>
      remember((i, j) => {
        const index = [i, j][axis];
        const isWall = [-1, config.cells[axis] - 1].includes(index) && kindAt(axis, index) === "wall";
        return flux(U, axis, i, j, damping).map((value, k) => isWall && k !== 1 + axis ? 0 : value);
      })
    );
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
