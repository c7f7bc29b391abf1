/** The values that the indicator reads around a cell. Where there are solids, it reads the gas's mirror image in them. */
import { DoubleRow, type Int } from "../../graph/kernel.ts";
import { once, type Vec } from "../../graph/vec.ts";
import type { Patch } from "../../schemes/indicator.ts";
import { type Layout, SURVEY } from "../layout.ts";
import { chooseEach, isSolid, reflected, stratificationAt } from "./reflection.ts";
import { along, parameter, ringRows } from "./rows.ts";

/** By an array of the indicator's ring, or {@link DENSITY}. */
export type Arrays = (array: number) => Patch;
export const DENSITY = -1;

/** These are read along the axes alone. */
const GAS = [DENSITY, SURVEY.pressure, SURVEY.soundSquared, ...SURVEY.velocity];

function gasAlong(layout: Layout, state: Int, stored: Arrays, axis: number): (offset: number) => Vec[] {
  const stratification = stratificationAt(layout, state, axis);
  return reflected({
    at: (offset) => GAS.map((array) => stored(array)(...along(axis, offset))),
    isSolid: (offset) => offset === 0 ? undefined : isSolid(stored(DENSITY)(...along(axis, offset))),
    imageOf([rho, p, soundSquared, ...velocity], offset, end) {
      const [mirrored, change] = [velocity.with(axis, velocity[axis].neg()), stratification(offset, end)];
      if (!change) return [rho, p, soundSquared, ...mirrored];
      const { denser, warmer } = change;
      const faster = soundSquared.add(warmer.mul(parameter("gamma")));
      return [rho.mul(denser), p.add(rho.mul(warmer)).mul(denser), faster, ...mirrored];
    },
    choose: chooseEach,
  });
}

/** For the eight neighbours. A solid that only touches the cell's corner takes the mean of the two cells beside it. */
function besideSolids(stored: Patch, density: Patch): Patch {
  return (i, j) => {
    if (i === 0 && j === 0) return stored(0, 0);
    const [solid, solidX, solidY] = [density(i, j), density(i, 0), density(0, j)].map(isSolid);
    if (i === 0 || j === 0) return solid.select(stored(0, 0), stored(i, j));
    const open = solid.select(stored(i, 0).add(stored(0, j)).mul(0.5), stored(i, j));
    return solidX.select(solidY.select(stored(0, 0), stored(0, j)), solidY.select(stored(i, 0), open));
  };
}

export function surroundings(layout: Layout, state: Int, survey: Int, row: Int): Arrays {
  const [rows, cells] = [ringRows(layout.surveyRing, survey, row), new DoubleRow(state)];
  const stored: Arrays = once((array) => once((i, j) => array === DENSITY ? cells.at(i, j) : rows(j).at(array, i)));
  if (!layout.shape.hasSolids) return stored;
  const lines = layout.axes.map((axis) => gasAlong(layout, state, stored, axis));
  return (array) => {
    if (!GAS.includes(array)) return besideSolids(stored(array), stored(DENSITY));
    return (i, j) => (j === 0 ? lines[0](i) : lines[1](j))[GAS.indexOf(array)];
  };
}
