/**
 * The methods of docs/method.md and docs/schemes.md as plain scalar code, sharing nothing with the kernels. It is slow
 * and makes no repairs beyond the first-order face. A scheme's functions are plain JavaScript ones here.
 */
import { limitedFlux, splitSpeed } from "./faces.ts";
import { conservedOf, each, gasOf, minmod, physicalFlux, range, remember, sum } from "./gas.ts";
import { sharpCell } from "./sharp_cells.ts";
import { imposedAt } from "./sides.ts";

const isFlagged = ({ rough, contact }) => rough || contact;
const choose = (n, k) => k === 0 ? 1 : choose(n - 1, k - 1) * n / k;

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
  const withGhosts = (inside, stage) => {
    const at = remember((i, j) => {
      if (!outside(i, j)) return inside(i, j);
      const [axis, index, n] = outside(i, j);
      const cellAt = (place) => axis === 0 ? [place, j] : [i, place];
      const reflected = (U) => U.map((value, k) => k === 1 + axis ? -value : value);
      const image = (place) => {
        if (place >= 0 && place < n) return at(...cellAt(place));
        const kind = kindAt(axis, place);
        if (typeof kind === "function") return imposedAt((t) => conserved(kind, ...cellAt(place), t), stage, dt, gamma);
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

  const border = ((scheme.indicator?.length ?? 3) + 1) / 2;
  const smoothed = (name) => {
    const e = remember((i, j) => {
      if (scheme.indicator) {
        const cells = range(1 - border, border - 1);
        return Math.max(...axes.map((axis) => scheme.indicator(...cells.map((k) => along(gas, axis, i, j)(k)[name]))));
      }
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
  const isSharp = scheme.method === "sharp";
  const sharp = mirrored(
    remember((i, j) => axes.map((axis) => sharpCell(along(gas, axis, i, j), axis, widest, scheme))),
  );
  const region = mirrored((i, j) => {
    if (isSharp) return Math.max(...sharp(i, j).map(({ rough, contact }) => contact ? 2 : Number(rough)));
    if (scheme.method !== "adaptive") return Number(scheme.method !== "linear");
    return eRho(i, j) <= scheme.c1 ? 0 : eP(i, j) < scheme.c2 ? 2 : 1;
  });
  const reach = scheme.method === "split" ? Math.max(3, Math.ceil((scheme.reconstruction?.length ?? 0) / 2)) : l;
  const margin = scheme.method === "split"
    ? reach + 2
    : l + (isSharp ? Math.max(((scheme.indicator?.length ?? 7) - 1) / 2, 2) : border);
  const seen = (count) => range(-margin, count + margin - 1);
  const all = seen(nx).flatMap((i) => (axes[1] ? seen(ny) : [0]).map((j) => gas(i, j)));
  const stirring = Math.hypot(...axes.map((axis) => gravity[axis] * h[axis])) / Math.max(...all.map(({ c }) => c));
  const isWalled = (axis) =>
    [["left", "right"], ["bottom", "top"]][axis].some((side) => config.boundary[side][0].kind === "wall");
  const widest = Math.max(
    stirring,
    ...axes.map((axis) => {
      const speeds = all.map((cell) => cell["uv"[axis]]);
      return isWalled(axis) ? 2 * Math.max(...speeds.map(Math.abs)) : Math.max(...speeds) - Math.min(...speeds);
    }),
  );
  const speedOverGrid = remember((axis, wave) => {
    const signs = isWalled(axis) ? [1, -1] : [1];
    return splitSpeed(
      all.flatMap((gas) => signs.map((sign) => ({ c: gas.c, u: sign * gas["uv"[axis]] }))),
      wave,
      scheme,
    );
  });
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
    const limitsSharply = (cell) =>
      cell.some(({ inStrongShock }) => inStrongShock) ? cell.some(isFlagged) : isFlagged(cell[axis]);
    const isLimited = () =>
      isSharp
        ? range(-1, 2).map(along(sharp, axis, i, j)).some(limitsSharply)
        : regions.some(Boolean) || range(1 - l, l).some(along(steep, axis, i, j));
    if (scheme.method !== "linear" && isLimited()) {
      const inShock = mirrored((ci, cj) =>
        Math.abs(Math.log(along(gas, 1 - axis, ci, cj)(1).p / along(gas, 1 - axis, ci, cj)(-1).p)) > Math.log(5)
      );
      const sharpCells = isSharp ? [0, 1].map(along(sharp, axis, i, j)) : [];
      const flags = {
        alongFront: axes[1] && [0, 1].some(along(inShock, axis, i, j)),
        cold: range(-1, 2).every(along(cold, axis, i, j)),
        contact: (k) => isSharp ? along(sharp, axis, i, j)(k)[axis].contact : regions[k] === 2,
        widest,
        overGrid: (wave) => speedOverGrid(axis, wave),
        inSlowShock: sharpCells.flat().some(({ inSlowShock }) => inSlowShock),
      };
      return turn(limitedFlux(cell, flags, gamma, scheme));
    }
    return turn(
      each((k) =>
        sum(
          range(1, l).map((n) =>
            b[n - 1] * (physicalFlux(cell(n), gamma)[k] + physicalFlux(cell(1 - n), gamma)[k]) -
            damping * h[axis] / dt / 4 ** l * (-1) ** (n + 1) * choose(2 * l - 1, l + n - 1) *
              (start(n)[k] - start(1 - n)[k])
          ),
        )
      ),
    );
  };
  const slopeOf = (U, damping) => {
    const fluxes = axes.map((axis) =>
      remember((i, j) => {
        const index = [i, j][axis];
        const isWall = [-1, config.cells[axis] - 1].includes(index) && kindAt(axis, index) === "wall";
        return flux(U, axis, i, j, damping).map((value, k) => isWall && k !== 1 + axis ? 0 : value);
      })
    );
    return remember((i, j) => {
      const [gx, gy] = [gravity[0], axes[1] ? gravity[1] : 0], here = U(i, j);
      const source = [0, here[0] * gx, here[0] * gy, here[1] * gx + here[2] * gy];
      const faces = axes.map((axis) => [fluxes[axis](i, j), fluxes[axis](i - 1 + axis, j - axis)]);
      return each((k) => source[k] - sum(faces.map(([high, low], axis) => (high[k] - low[k]) / h[axis])));
    });
  };
  // Under any other tableau, an imposed state must be steady.
  const isUsual = !Array.isArray(scheme.integrator), slopes = [];
  const tableau = isUsual ? [[1], [1 / 4, 1 / 4], [1 / 6, 1 / 6, 2 / 3]] : scheme.integrator;
  const last = tableau.reduce((U, row, n) => {
    slopes.push(slopeOf(U, n === tableau.length - 1 ? theta / row[n] : 0));
    const inside = (i, j) => each((k) => U0(i, j)[k] + dt * sum(row.map((entry, m) => entry * slopes[m](i, j)[k])));
    return withGhosts(inside, isUsual ? n + 1 : 0);
  }, U0);
  return range(0, ny - 1).flatMap((j) =>
    range(0, nx - 1).map((i) => ({ ...gasOf(last(i, j), gamma), region: region(i, j) }))
  );
}
