/** Slips that a scheme's author could make. Each is an edit of one place, with a scheme that uses it and a requirement that must notice. */

const [HLL, RUSANOV] = ["hll", "rusanov"].map((name) => `core/schemes/fluxes/${name}.ts`);
const [HLLC, LDCU, ROE, WAVES] = ["hllc", "ldcu", "roe", "waves"].map((name) => `core/laws/euler/${name}.ts`);
const [AWENO, SHARP, SPLIT] = ["aweno", "sharp", "split"].map((name) => `core/schemes/methods/${name}.ts`);
const [LIMITERS, RECONSTRUCTION] = ["limiters", "reconstruction"].map((name) => `core/schemes/${name}.ts`);
const GHOSTS = "core/boundaries/ghosts.ts";
const STAGES = "core/engine/stages.ts";
const QUASI_LINEAR = "core/schemes/fluxes/quasi_linear.ts";

/** Schemes beside the library's. */
export const OWN_SCHEMES = `let flat(a) = a
scheme first { method = godunov, reconstruction = flat, design_order = 1 }
scheme limited { method = ldcu }
scheme fifth { method = godunov, rough = mp5 }
scheme hybrid { rough = mp5 }
scheme plain { method = linear, order = 5 }
`;

export const withFlux = (scheme, flux) => `${scheme === "first" ? "own.ivp:first" : scheme} --set flux=${flux}`;

function fault(name, scheme, requirement, file, from, to) {
  return { name, scheme, requirement, file, from, to };
}

const FLUXES = [
  fault(
    "HLL's third component is 0.5% too large",
    withFlux("muscl", "hll"),
    "flux",
    HLL,
    "fanFlux(left, right, min(slow, 0), max(fast, 0))",
    "$&.map((f, k) => k === 2 ? f.mul(1.005) : f)",
  ),
  fault(
    "HLL does not upwind a supersonic flow to the right",
    withFlux("first", "hll"),
    "mirror",
    HLL,
    "min(slow, 0)",
    "slow",
  ),
  fault("HLLC's pressure does 1% too little work", "muscl", "flux", HLLC, "pStar.mul(uStar)", "$&.mul(0.99)"),
  fault(
    "HLLC takes the star state from the wrong side",
    withFlux("first", "hllc"),
    "flux",
    HLLC,
    "uStar.below(0)",
    "uStar.above(0)",
  ),
  fault(
    "HLLC misses supersonic flow to the left",
    "aweno5",
    "mirror",
    HLLC,
    "slow.above(0).or(fast.below(0))",
    "slow.above(0)",
  ),
  fault(
    "HLLC's outer speeds are the Roe average's alone",
    withFlux("first", "hllc"),
    "entropy",
    WAVES,
    "[min(left.speeds(0)[0], slow), max(right.speeds(0)[1], fast)]",
    "[slow, fast]",
  ),
  fault(
    "Roe's entropy fix has the wrong sign for the slow wave",
    withFlux("muscl", "roe"),
    "entropy",
    ROE,
    "withEntropyFix(slow, slowSpread)",
    "withEntropyFix(slow, slowSpread.neg())",
  ),
  fault(
    "Roe's flux has no entropy fix",
    withFlux("first", "roe"),
    "entropy",
    "core/laws/roe.ts",
    "speed.abs().below(spread)",
    "speed.abs().below(0)",
  ),
  fault(
    "Roe's contact speed lacks its absolute value",
    withFlux("first", "roe"),
    "mirror",
    ROE,
    "(speed) => speed.abs()",
    "(speed) => speed",
  ),
  fault(
    "Rusanov's speed looks only to the right",
    withFlux("muscl", "rusanov"),
    "mirror",
    RUSANOV,
    ", slowLeft.neg(), slowRight.neg()",
    "",
  ),
  fault(
    "Rusanov's dissipation has the wrong sign",
    withFlux("first", "rusanov"),
    "flux",
    RUSANOV,
    ".sub(speed.mul(jump[k]))",
    ".add(speed.mul(jump[k]))",
  ),
  fault(
    "LDCU's anti-diffusion takes one side's weight for both",
    "paper9",
    "mirror",
    LDCU,
    "uStar.below(0).select(aPlus.mul(perA), aMinus.neg().mul(perB))",
    "aPlus.mul(perA)",
  ),
  fault(
    "LDCU's energy is 0.1% too large, on limited faces alone",
    "paper5",
    "flux",
    LDCU,
    "return central.add(",
    "return central.mul(k === left.length - 1 ? 1.001 : 1).add(",
  ),
];

const METHODS = [
  fault(
    "A-WENO lacks the fourth derivative",
    "aweno5",
    "order",
    AWENO,
    " - 21 / 11520;\nconst FAR = 5 / 1152 + 7 / 11520",
    ";\nconst FAR = 5 / 1152",
  ),
  fault(
    "the linear method's viscosity has the wrong sign",
    "own.ivp:plain",
    "smooth",
    QUASI_LINEAR,
    "start(k + 1).sub(start(-k))",
    "start(-k).sub(start(k + 1))",
  ),
  fault(
    "A-WENO's fourth derivative has one wrong sign",
    "aweno5",
    "order",
    AWENO,
    "5 / 1152 + 7 / 11520",
    "5 / 1152 - 7 / 11520",
  ),
  fault(
    "the shear wave carries 10% too little energy",
    "muscl",
    "order",
    WAVES,
    "w.mul(shear[k]))])",
    "w.mul(shear[k]).mul(0.9))])",
  ),
  fault(
    "the same, under the split method",
    "wenoz5",
    "order",
    WAVES,
    "w.mul(shear[k]))])",
    "w.mul(shear[k]).mul(0.9))])",
  ),
  fault(
    "the built-in MP5 has two wrong coefficients",
    "own.ivp:fifth",
    "order",
    LIMITERS,
    "behind.mul(11).add(ahead.mul(24))",
    "behind.mul(12).add(ahead.mul(23))",
  ),
  fault(
    "the same, on a hybrid's limited faces",
    "own.ivp:hybrid",
    "order",
    LIMITERS,
    "behind.mul(11).add(ahead.mul(24))",
    "behind.mul(12).add(ahead.mul(23))",
  ),
  fault(
    "the built-in slope is not halved",
    "own.ivp:limited",
    "order",
    LIMITERS,
    ".sub(large))).mul(0.5)",
    ".sub(large)))",
  ),
  fault(
    "the split method's speeds are one cell off",
    "wenojs5",
    "mirror",
    SPLIT,
    "point(k + 1 - SPLIT_REACH)",
    "point(Math.max(k - SPLIT_REACH, -2))",
  ),
  fault(
    "the split method reconstructs downwind",
    "mp5",
    "flux",
    SPLIT,
    "side === 0 ? flux.add(spread)",
    "side === 1 ? flux.add(spread)",
  ),
  fault(
    "Godunov's right side steps the wrong way",
    "muscl",
    "order",
    RECONSTRUCTION,
    "value.sub(centre) : centre.sub(value)",
    "value.sub(centre) : value.sub(centre)",
  ),
  fault("the sound waves' amplitudes lack the kinetic energy", "teno5", "flux", WAVES, ".add(kinetic.mul(rho))", ""),
  fault(
    "the quasi-linear flux's outer weight is 0.1% too large",
    "paper7",
    "flux",
    QUASI_LINEAR,
    ".mul(b)",
    ".mul(k === 3 ? 1.001 * b : b)",
  ),
  fault(
    "the quasi-linear viscosity's outer weight is 1% too large",
    "paper9",
    "order",
    QUASI_LINEAR,
    "strength.mul(c)",
    "strength.mul(k === 4 ? 1.01 * c : c)",
  ),
  fault(
    "sharp looks for contacts on one side only",
    "sharp",
    "mirror",
    SHARP,
    "contact!(side - 1).and(contact!(side + 1))",
    "contact!(side - 1)",
  ),
];

const SIDES_AND_STEPS = [
  fault(
    "walls across y keep the normal velocity",
    "muscl",
    "conservation",
    GHOSTS,
    "WALL + axis :",
    "(axis ? FREE : WALL) :",
  ),
  fault(
    "an inflow's density is 0.1% too large",
    "muscl",
    "uniform",
    GHOSTS,
    "this.#states.store(state, target",
    "this.#states.store({ ...state, rho: 1.001 * state.rho }, target",
  ),
  fault(
    "Δx stands for Δy",
    withFlux("first", "hll"),
    "jumps",
    "core/stepping/stepper.ts",
    "axis === 0 ? this.grid.dx : this.grid.dy",
    "this.grid.dx",
  ),
  fault(
    "the second stage has the wrong weight",
    "paper5",
    "flux",
    STAGES,
    "isChain ? weights[k] : 1",
    "k === 1 ? 0.26 : $&",
  ),
];

function inLibrary(scheme, name, requirement, from, to) {
  return fault(`${scheme} ${name}`, scheme, requirement, `schemes/${scheme}.ivp`, from, to);
}

const FUNCTIONS = [
  inLibrary("muscl", "takes a sixth of the central difference", "order", "(c - a) / 4", "(c - a) / 6"),
  inLibrary("wenojs5", "has its linear weights in reverse", "order", "w0 = 1 /", "w0 = 3 /"),
  inLibrary("wenoz5", "has a slope with a wrong weight", "order", "(bend0 + 2*behind)^2", "(bend0 + behind)^2"),
  inLibrary("wenoz7", "has a linear weight of 13 for 12", "order", "w1 = 12 *", "w1 = 13 *"),
  inLibrary("wenoz9", "has a coefficient that is off by 1", "order", "slope2 = 6 *", "slope2 = 7 *"),
  inLibrary(
    "teno5",
    "has two weights in each other's places",
    "order",
    "0.6\n  w2 = s2 < least ? 0 : 0.3",
    "0.3\n  w2 = s2 < least ? 0 : 0.6",
  ),
  inLibrary("mp5", "has its stencil in reverse", "smooth", "47*c + 27*d", "27*c + 47*d"),
  inLibrary("mp9", "has two digits in each other's places", "order", "1879*e + 1375*f", "1897*e + 1357*f"),
  inLibrary("aweno5", "has the weights of a reconstruction", "order", "w1 = 10 *", "w1 = 6.25 *"),
  inLibrary("wenozplus5", "has a slope's weights in reverse", "order", "(2*ahead - bend2)^2", "(2*ahead + 3*bend2)^2"),
  inLibrary("teno6", "has two coefficients in each other's places", "order", "- 5*e + f)", "+ e - 5*f)"),
  inLibrary("fvweno5", "takes an interpolant for its averages", "order", "= wenojs5", "= aweno5"),
  fault(
    "the hybrid's rough scheme lacks the magnitude of a speed",
    "hybrid",
    "mirror",
    SPLIT,
    "max(first.abs(),",
    "max(first,",
  ),
  inLibrary("ausmplus", "takes the mass from downwind", "uniform", "u > 0 ? L.rho", "u < 0 ? L.rho"),
  inLibrary("hllclm", "lacks the magnitude of the contact's speed", "mirror", "abs(contact) *", "contact *"),
  inLibrary(
    "kepes",
    "lacks the signs of its slowest speeds",
    "mirror",
    "max(-L.slowest, L.fastest, -R.slowest,",
    "max(L.slowest, L.fastest, R.slowest,",
  ),
];

export const AUDIT_FAULTS = [...FLUXES, ...METHODS, ...SIDES_AND_STEPS, ...FUNCTIONS];
