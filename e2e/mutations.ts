/** Physical faults that a solver could have. Each is an edit of one place in `core/` or `schemes/`, with a problem that must notice it. */

const GAS = "core/laws/euler/gas.ts";
const GRAVITY_SOURCE = "core/laws/euler/gravity.ts";
const GHOSTS = "core/boundaries/ghosts.ts";
const LDCU = "core/laws/euler/ldcu.ts";
const LIMITED = "core/engine/kernels/limited.ts";
const RADIAL = "core/laws/euler/radial.ts";
const STAGE = "core/engine/kernels/stage.ts";
const STAGES = "core/engine/stages.ts";
const STEPPER = "core/stepping/stepper.ts";

/** Gives a name to the faults that are made at one place. `$&` in an edit stands for the text that it replaces. */
function at(file, from, faults) {
  return Object.entries(faults).map(([name, [to, problem]]) => ({ name, file, from, to, problem }));
}

/** The edit that treats one kind of boundary, on one axis, as another kind. */
function treated(kind, axis, other) {
  return `$& if (kind === "${kind}" && axis === ${axis}) kind = "${other}";`;
}

const EQUATIONS = [
  ...at(GAS, "[momentum[axis], ...stress", {
    "the limited mass flux is 2% too large": ["[momentum[axis].mul(1.02), ...stress", "reflection-along-x"],
  }),
  ...at(STAGE, "state(cell)[home.conserved]", {
    "the smooth mass flux along y is 0.1% too large": ["$&.mul(1 + 0.001 * axis)", "oblique-wave"],
  }),
  ...at(GAS, "m.mul(velocity[k])", {
    "the flux of normal momentum is 1% too large": ["$&.mul(1.01)", "reflection-along-y"],
  }),
  ...at(GAS, "this.#over(momentum[k].mul(momentum[axis]), density)", {
    "the flux of tangential momentum is 1% too large": ["$&.mul(1.01)", "reflection-along-x"],
  }),
  ...at(GAS, ".add(pressure) :", {
    "the pressure pushes 1% too hard": [".add(pressure.mul(1.01)) :", "reflection-along-x"],
  }),
  ...at(GAS, "energyOf(state).add(pressure)", {
    "the energy flux lacks 5% of the pressure's work": ["energyOf(state).add(pressure.mul(0.95))", "sod"],
  }),
  ...at(GAS, "dot(momentum, velocity).mul(0.5)", {
    "the pressure ignores the second velocity": [
      "this.isScalar ? $& : momentum[0].mul(velocity[0]).mul(0.5)",
      "oblique-wave",
    ],
  }),
  ...at(STEPPER, "[PARAMETER_PLACES[k]] = value", {
    "γ is always 1.4": ["[PARAMETER_PLACES[k]] = 1.4", "noh"],
    "γ is 1% too large": ["$& * 1.01", "riemann-3"],
  }),
  ...at(GAS, "soundSquaredFrom(density, pressure, this.gamma, this.#over)", {
    "the sound speed lacks γ": ["this.#over(pressure, density)", "standing-contact-along-y"],
  }),
  ...at(GAS, "[velocity[axis].sub(sound), velocity[axis].add(sound)]", {
    "the limited flux takes twice the sound speed": [
      "[velocity[axis].sub(sound.mul(2)), velocity[axis].add(sound.mul(2))]",
      "sod",
    ],
  }),
];

const SCHEME = [
  ...at(LIMITED, "? coldFlux", { "cold faces limit the conserved variables": ["? limitedFlux", "cold-wave"] }),
  ...at("core/schemes/coefficients.ts", "binomial(2 * l, l + i) /", {
    "a coefficient is wrong": ["(binomial(2 * l, l + i) + (i === 4 ? 1e-3 : 0)) /", "simple-wave"],
  }),
  ...at("core/schemes/fluxes/quasi_linear.ts", "start(k + 1).sub(start(-k))", {
    "the viscosity has the wrong sign": ["start(-k).sub(start(k + 1))", "sod"],
  }),
  ...at(STEPPER, "viscosity / (dt / this.#spacing(axis))", {
    "there is no viscosity along x": ["$& * axis", "shortest-waves"],
    "there is no viscosity along y": ["$& * (1 - axis)", "shortest-waves"],
  }),
  ...at(LDCU, "alpha.mul(antiDiffusion[k])", {
    "there is no anti-diffusion": ["$&.mul(0)", "standing-contact"],
  }),
  ...at(LDCU, "...shear.map(({ energy }) => energy)", {
    "the anti-diffusion lacks the energy of shear": ["", "standing-contact"],
  }),
  ...at(LIMITED, "either.has(STRONG_SHOCK[1 - axis])", {
    "there is no anti-diffusion along y": ["axis === 1 ? $&.or($&.not()) : $&", "standing-contact-along-y"],
  }),
  ...at(LIMITED, "}, parts);", {
    "limited faces across y are first order": [
      '}, axis === 1 ? { ...parts, reconstruction: { width: 1, steps: [["cell", 0]] } } : parts);',
      "oblique-wave",
    ],
  }),
  ...at(STAGES, "isChain ? weights[k] : 1", {
    "the second stage has the wrong weight": ["k === 1 ? 0.26 : $&", "density-wave"],
    "the third stage has the wrong weight": ["k === 2 ? 0.6667 : $&", "density-wave"],
  }),
  ...at(STAGES, "timeOfStage(tableau, k)", {
    "the first stage ends at the wrong time": ["k === 0 ? 1 / 2 : $&", "falling-vortex"],
    "the second stage ends at the wrong time": ["k === 1 ? 1 : $&", "falling-vortex"],
  }),
];

/** The fluxes and methods that the paper's scheme does not use. */
const PARTS = [
  ...at("core/schemes/fluxes/hll.ts", "fanFlux(left, right, min(slow, 0), max(fast, 0))", {
    "HLL's energy flux is 0.5% too large": [
      "$&.map((f, k, all) => k === all.length - 1 ? f.mul(1.005) : f)",
      "flux-hll",
    ],
  }),
  ...at("core/laws/euler/hllc.ts", "pStar.mul(uStar)", {
    "HLLC lacks 1% of the pressure's work": ["$&.mul(0.99)", "flux-hllc"],
  }),
  ...at("core/laws/euler/roe.ts", "withEntropyFix(slow, slowSpread)", {
    "Roe's entropy fix acts on the slow wave's shocks": ["withEntropyFix(slow, slowSpread.neg())", "flux-roe"],
  }),
  ...at("core/schemes/fluxes/rusanov.ts", ", slowLeft.neg(), slowRight.neg()", {
    "Rusanov's speed ignores the waves that run left": ["", "flux-rusanov"],
  }),
  ...at("core/schemes/methods/aweno.ts", "5 / 1152 + 7 / 11520", {
    "a term of A-WENO's correction has the wrong sign": ["5 / 1152 - 7 / 11520", "method-aweno"],
  }),
  ...at("core/laws/euler/waves.ts", "w.mul(shear[k])", {
    "the shear wave lacks 10% of its energy": ["$&.mul(0.9)", "method-split"],
  }),
  ...at("core/schemes/limiters.ts", "behind.mul(11).add(ahead.mul(24))", {
    "two of MP5's coefficients are wrong": ["behind.mul(12).add(ahead.mul(23))", "method-split-limited"],
  }),
  ...at("schemes/teno5.ivp", "0.6\n  w2 = s2 < least ? 0 : 0.3", {
    "two of TENO's weights are swapped": ["0.3\n  w2 = s2 < least ? 0 : 0.6", "method-split-limited"],
  }),
  ...at("core/schemes/methods/sharp.ts", "thincStep(behind, ahead)", {
    "a contact's tanh is fitted the wrong way round": ["thincStep(ahead, behind)", "method-sharp"],
  }),
];

const AXES = [
  ...at(STEPPER, "axis === 0 ? this.grid.dx : this.grid.dy", {
    "Δx stands for Δy": ["this.grid.dx", "sod-along-y"],
    "Δy stands for Δx": ["this.grid.dimensions === 1 ? this.grid.dx : this.grid.dy", "reflection-along-x"],
  }),
  ...at("core/stepping/time_step.ts", "dy / alongY", {
    "the time step takes Δx for Δy": ["dx / alongY", "standing-contact-along-y"],
  }),
  ...at(STAGE, 'parameter("viscosity", axis)', {
    "the viscosity along y takes Δx": ['parameter("viscosity", 0)', "shortest-waves"],
  }),
  ...at("core/engine/kernels/face_view.ts", "turnOf(layout.shape.law.conserved, layout.axes.length, axis)", {
    "limited faces across y take u as the normal velocity": ["[0, 1, 2, 3]", "sod-along-y"],
  }),
];

const GRAVITY = [
  ...at(GRAVITY_SOURCE, "state[0].mul(g)", {
    "gravity's force ignores the density": ["g", "falling-tube"],
  }),
  ...at(GRAVITY_SOURCE, "dot(momentumOf(state), gravity)", {
    "gravity does no work": ["undefined", "rayleigh-taylor"],
    "gravity's work has the wrong sign": ["$&.neg()", "rayleigh-taylor"],
    "gravity does no work along x": ["state[2].mul(gravity[1])", "falling-shock"],
    "gravity does no work along y": ["state[1].mul(gravity[0])", "falling-shock"],
    "gravity's work is 0.1% too large": ["$&.mul(1.001)", "falling-tube"],
  }),
  ...at(STAGE, "gravity!.source(state, kicks)", {
    "gravity acts on the state at the start of the step": [
      "gravity!.source(stateAt(layout, address.start)(0), kicks)",
      "falling-tube",
    ],
  }),
  ...at(STEPPER, "dt * this.config.gravity[axis]", {
    "gravity acts along the wrong axis": ["dt * this.config.gravity[1 - axis]", "falling-shock"],
    "gravity along y is 0.1% too strong": ["$& * (1 + 0.001 * axis)", "falling-vortex"],
  }),
];

const BOUNDARIES = [
  ...at(GHOSTS, "kind: Kind, axis: number, i: number, j: number): void {", {
    "walls across x are open": [treated("wall", 0, "free"), "reflection-along-x"],
    "walls across y are open": [treated("wall", 1, "free"), "reflection-along-y"],
    "free sides across x are walls": [treated("free", 0, "wall"), "lax"],
    "free sides across y are walls": [treated("free", 1, "wall"), "sod-along-y"],
    "the seam across x is open": [treated("periodic", 0, "free"), "periodic-shocks"],
    "the seam across y is open": [treated("periodic", 1, "free"), "periodic-shocks"],
  }),
  ...at(GHOSTS, "-1 - index", { "the low walls mirror about a cell's centre": ["-index", "reflection-along-y"] }),
  ...at(GHOSTS, "2 * count - 1 - index", {
    "the high walls mirror about a cell's centre": ["2 * count - 2 - index", "reflection-along-x"],
  }),
  ...at(GHOSTS, "this.layout.shape.hasGravity", {
    "walls across x mirror the pressure under gravity": ["$& && axis === 1", "atmosphere"],
    "walls across y mirror the pressure under gravity": ["$& && axis === 0", "atmosphere-along-y"],
  }),
  ...at("core/laws/euler/hydrostatic.ts", "cells < 3", { "walls mirror the temperature": ["true", "atmosphere"] }),
  ...at(LIMITED, "!normals[axis].includes(k)", {
    "mass passes a floor across x": ["$& && (k > 0 || axis === 1)", "atmosphere"],
    "mass passes a floor across y": ["$& && (k > 0 || axis === 0)", "atmosphere-along-y"],
  }),
  ...at(GHOSTS, "index + count", { "the seams skip a cell": ["$& - 1", "oblique-wave"] }),
  ...at(GHOSTS, "this.#impose(rule.kind, rule.steady, side, i, j, time)", {
    "states are not imposed across x": [
      'axis === 0 ? this.#copy(this.#sides, "free", axis, i, j) : $&',
      "reflection-along-x",
    ],
    "states are not imposed across y": [
      'axis === 1 ? this.#copy(this.#sides, "free", axis, i, j) : $&',
      "reflection-along-y",
    ],
  }),
  ...at(GHOSTS, "const state = flow(x, y, time)", {
    "states on the left and right stay as they start": [
      "const state = flow(x, y, SIDES[0].includes(ghost.side) ? 0 : time)",
      "falling-shock",
    ],
    "states at the bottom and top stay as they start": [
      "const state = flow(x, y, SIDES[1].includes(ghost.side) ? 0 : time)",
      "falling-shock",
    ],
    "states are taken half a cell to one side": ["const state = flow(x + this.grid.dx / 2, y, time)", "falling-vortex"],
  }),
];

const SOURCES = [
  ...at(STEPPER, "this.sources.force(now)", {
    "every stage takes the forcing at the step's start": ["this.sources.force(time)", "manufactured-1d"],
  }),
  ...at("core/engine/kernels/forcing.ts", "all.indexOf(name)", {
    "the forcing along y is that along x": ["all.indexOf(name.replace(/_y$/, '_x'))", "manufactured-2d"],
  }),
  ...at("core/stepping/sources.ts", "gravityOf(this.config, x, y)", {
    "gravity is taken half a cell to one side": [
      "gravityOf(this.config, x + this.grid.dx / 2, y)",
      "atmosphere-spherical",
    ],
  }),
  ...at(RADIAL, "dot(fluxes.map((flux) => flux[k]), flare)", {
    "radial faces carry 1% too much energy": ["$&.mul(1 + 0.005 * k)", "sedov-cylindrical"],
  }),
  ...at(RADIAL, "flare[0].below(1).select(inner, 0)", { "the origin does not push back": ["inner", "noh-spherical"] }),
  ...at(RADIAL, "min(max(carried, byFaces.sub(slack)), byFaces.add(slack))", {
    "momentum does not spread with the radius": ["carried.mul(0)", "noh-cylindrical"],
  }),
  ...at("core/engine/kernels/reflection.ts", "mirrored(state, layout.normals[0])", {
    "a solid's image has the gas's tangential velocity reversed too": [
      "mirrored(state, layout.normals.flat())",
      "corner-diffraction",
    ],
  }),
  ...at("core/engine/kernels/reflection.ts", "(end ? -1 : 1)", {
    "a solid's images are a cell out of place on one side": [
      "(end ? -1 : 1 - Number(solid === 0 && index < 0))",
      "obstacle",
    ],
  }),
];

const WRITTEN_LAWS = [
  ...at("core/laws/written/formulas.ts", "(k + 1) / PARTS", {
    "a face's speeds are those of its two ends, where the flux is not convex": ["k % 2 * 1e-9", "kpp"],
  }),
  ...at(STAGE, 'rate.mul(parameter("dt"))', {
    "a law's source is 0.1% too large": ["$&.mul(1.001)", "manufactured-water"],
  }),
  ...at("core/laws/written/formulas.ts", "axis ^ this.viewpoint.across", {
    "a law's limited faces across y take the flux along x": ["axis", "kpp-fan"],
  }),
];

export const MUTATIONS = [
  ...EQUATIONS,
  ...SCHEME,
  ...PARTS,
  ...AXES,
  ...GRAVITY,
  ...BOUNDARIES,
  ...SOURCES,
  ...WRITTEN_LAWS,
];
