/**
 * Shockbench's library as another solver, with every feature of the protocol: own_solver.ts SCHEME FOLDER. It knows only
 * what is in the folder, so it shows that the folder says all. FAULT plants a bug.
 */
import { compileScheme, createConfig, solve } from "../mod.ts";

const [scheme, folder] = Deno.args, fault = Deno.env.get("FAULT");
const { gamma, domain, cells, end, sides, features, gravity } = JSON.parse(
  Deno.readTextFileSync(`${folder}/problem.json`),
);
const [names, ...rows] = Deno.readTextFileSync(`${folder}/initial.csv`).trim().split("\n").map((row) => row.split(","));
const states = rows.map((row) => Object.fromEntries(names.map((name, k) => [name, Number(row[k])])));

function stateAt(...place) {
  const [i, j = 0] = domain.map(([low, high], axis) =>
    Math.min(Math.max(Math.floor((place[axis] - low) / (high - low) * cells[axis]), 0), cells[axis] - 1)
  );
  return states[j * cells[0] + i];
}

const geometry = features.find((feature) => ["cylindrical", "spherical"].includes(feature));
const { field, breakdown } = await solve(
  createConfig({
    gamma,
    domain,
    cells,
    end,
    geometry: fault === "planar" ? undefined : geometry,
    gravity: (gravity ?? cells.map(() => 0)).map((pull) => fault === "gravity" ? 0.5 * pull : pull),
    solid: features.includes("solid") && fault !== "solid" ? (x, y) => stateAt(x, y).region === 3 : undefined,
    initial: (x, y) => stateAt(x, y).region === 3 ? states.find(({ region }) => region === 0) : stateAt(x, y),
    boundary: Object.fromEntries(
      Object.entries(sides).map(([name, side]) => [name, side.rho ? [{ kind: () => side, steady: true }] : side]),
    ),
    scheme: compileScheme(scheme),
  }),
  { threads: 1 },
);
if (breakdown) throw new Error(JSON.stringify(breakdown));
const lines = states.map((state, cell) => names.map((name) => field[name]?.[cell] ?? state[name]));
Deno.writeTextFileSync(`${folder}/final.csv`, [names, ...lines].map((line) => `${line.join()}\n`).join(""));
