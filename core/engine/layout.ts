/** Where everything lives in the shared memory. All addresses are in bytes; pitches and offsets count elements. */
import { hasGravity, holdsAverages, isRadial, type Scheme } from "../config.ts";
import { MAX_SLOTS, STRIP } from "../graph/short_loops.ts";
import type { AnyConfig, ForcingProgram } from "../laws/law.ts";
import { MAX_VARIABLES, namesOf, normalsOf } from "../laws/vocabulary.ts";
import { gridOf } from "../mesh/grid.ts";
import { tableauOf } from "../schemes/integrators.ts";
import { extentOf, type Method, methodOf, type Recipe, recipeOf } from "../schemes/methods.ts";
import type { Tableau } from "../schemes/tableau.ts";
import { type Footprint, footprintOf } from "./footprint.ts";
import { type Stages, stagesOf } from "./stages.ts";

/** Everything that the kernels' formulas depend on. */
export interface Kind extends Recipe {
  law: Footprint;
  dimensions: number;
  hasGravity: boolean;
  gravityVaries?: boolean;
  isRadial?: boolean;
  hasForcing?: boolean;
  /** Where the kernels compute the forcing. */
  forcing?: ForcingProgram;
  /** A solid cell's state is NaN, which is how kernels know it. */
  hasSolids?: boolean;
}

export interface Shape extends Kind {
  nx: number;
  ny: number;
}

/** The same text for shapes that differ only in their size. */
export function kindOf({ nx: _nx, ny: _ny, ...kind }: Shape): string {
  return JSON.stringify(kind);
}

/** A rectangle of cells, [i0, i1) × [j0, j1): the unit of cache blocking and of work for a thread. */
export interface Tile {
  i0: number;
  i1: number;
  j0: number;
  j1: number;
}

/** Values that all kernels read, as indices of doubles at address 0. Those with an axis take two places. */
export const UNIFORM = {
  c1: 1,
  c2: 2,
  guardLevel: 3,
  velocityRange: 4,
  stageWeight: 5,
  lambda: 6,
  viscosity: 8,
  /** g Δt, or Δt alone where gravity varies. */
  gravityKick: 10,
  /** 1 once a repair has made a cell first order in this step. */
  anyFirstOrder: 12,
  pitch: 13,
  fieldSize: 14,
  dt: 15,
  /** Which of the two copies of the forcing holds the present stage's. */
  forcingCopy: 16,
  spacing: 32,
  /** Of the present stage, for a law's own source. */
  time: 34,
  /** For a law's `runsAway`. */
  speedLimit: 35,
  /** The size of each of the law's `signed` variables. */
  sizes: 36,
  /** Under global splitting, the largest speed of each wave along x, and then along y. */
  waveSpeeds: 36 + MAX_VARIABLES,
};

/** The places that are left below `spacing`, for the law's parameters in their order. */
export const PARAMETER_PLACES = [0, ...Array.from({ length: 15 }, (_, k) => 17 + k)];

/** What a tile reports, as indices of doubles. */
export const TALLY = {
  fastest: [0, 1],
  fastestSound: 2,
  highestVelocity: [3, 4],
  /** The highest of the velocity's negative. */
  highestBackwards: [5, 6],
  broken: 7,
  fallbacks: 8,
  rough: 9,
  contact: 10,
  guard: 11,
  limited: 12,
  /** Cells whose forcing is not finite. */
  badForcing: 13,
  /** Of a law's own source. */
  sourceRate: 15,
  /** As in `UNIFORM`. The `extremes` of the layout follow. */
  waveSpeeds: 16,
};

/** The kinds of faces that are listed. The last has a solid cell in its stencil. */
export const LIST = { limited: 0, cold: 1, nearSolid: 2 };

/** Scratch rows that are reused in turn, so that a stencil's inputs stay in cache. Each row holds several arrays. */
export interface Ring {
  depth: number;
  /** From one array to the next. */
  pitch: number;
  rowSize: number;
}

/** Rows of faces across y that are computed together, so that their stencils share loads. */
export const FACE_BLOCK = 6;

/** The most doubles that any back end's vectors hold. */
export const MAX_LANES = 8;
/** Columns before column 0 in every row: whole cache lines. A field has more if its ghost layers need them. */
const MARGIN = 8;
/** Columns after the last: the ghost layers, and room for a kernel to overrun. */
const TAIL = 12;
/** The same in a scratch array, whose columns may start in the ghost layers. */
const SCRATCH_TAIL = 32;
const CACHE_LINE = 64;
/** Bytes after each array that nothing touches, so that a sanitizer can catch a stray access. */
export const GAP = 2 * CACHE_LINE;
const WASM_PAGE = 65536;
const WASM_VECTOR = 16;
/** Long rows stream fastest from memory. But a grid with few rows needs columns of tiles, to have some for every thread. */
const MAX_TILE_WIDTH = { tall: 1280, low: 512 };
/** A tile computes the rows at its rim again, so one thread, which has no others to keep level with, takes taller ones. */
const MAX_TILE_HEIGHT = { alone: 407, shared: 101 };
/** Tiles with many limited faces take longer, so threads even out with more tiles, down to where their rims cost too much. */
const TILES_PER_THREAD = 4;
const LOW_TILE_HEIGHT = 47;
const LINE_TILE_WIDTH = 1024;

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** An odd number of cache lines, so that the rows of a stencil fall in different cache sets. */
function oddLines(doubles: number): number {
  return (Math.ceil(doubles / 8) | 1) * 8;
}

/** What a config has beside its law and its sides. */
export type Physics = Pick<AnyConfig, "gravity" | "gravityAt" | "geometry" | "solid" | "forcing">;

export function shapeOf(
  config: Pick<AnyConfig, "law" | "domain" | "cells"> & Physics & { scheme: Recipe & Pick<Scheme, "values"> },
): Shape {
  const { dimensions, nx, ny } = gridOf(config);
  const physics = {
    hasGravity: hasGravity(config),
    gravityVaries: config.gravityAt !== undefined,
    isRadial: isRadial(config),
    hasForcing: config.forcing !== undefined,
    // An average takes many points in each cell, and some of them may have no value.
    forcing: holdsAverages(config.scheme) ? undefined : config.forcing?.inKernels?.program,
    hasSolids: config.solid !== undefined,
  };
  const law = footprintOf(config.law, dimensions);
  return { law, dimensions, nx, ny, ...recipeOf(config.scheme), ...physics };
}

export class Layout {
  readonly axes: number[];
  readonly variables: number;
  /** For each axis, the conserved quantities that a wall across it reverses. Only their fluxes pass such a wall. */
  readonly normals: number[][];
  readonly method: Method;
  readonly tableau: Tableau;
  readonly stages: Stages;
  /** How many speeds of waves a survey finds, over all axes. */
  readonly waveSpeeds: number;
  /** The variables whose extremes a survey finds. A tally has the highest of each and of its negative, from `extremes` on. */
  readonly ranged: string[];
  readonly extremes: number;
  /** Whether cold faces get variables of their own. */
  readonly findsCold: boolean;
  /** These four are the scheme's `Extent`. */
  readonly reach: number;
  readonly stencil: number;
  readonly border: number;
  readonly ghosts: number;
  /** From a cell to the one above it. */
  readonly pitch: number;
  /** From a cell of one variable to the same cell of the next. */
  readonly fieldSize: number;
  /** The index of cell (0, 0). */
  readonly origin: number;
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly tileCount: number;
  /** Three states: the start of the step, and two that the stages take in turn. */
  readonly states: number[];
  /** A byte for each cell. With solids a second field follows, whose bytes are 1 in solid cells. */
  readonly flags: number;
  /** The fields that an update reads beside the fluxes, as far as the run has them. */
  readonly terms: number;
  /** The first of those fields for gravity along each axis, for a cell's two faces' flare, for x and y, for the forcing, and for the earlier stages' losses. */
  readonly term: Record<"gravity" | "flare" | "place" | "forcing" | "losses", number>;
  /** For a forcing in the kernels: its given values, and the cells' centres along each axis. */
  readonly forcingGiven: number;
  readonly centres: number[];
  /** Two words for each row of faces. They differ, as the bounds of a list do, where the row may have a first-order face. */
  readonly repairedRows: number;
  /** How many of the kinds in `LIST` the run has. */
  readonly listKinds: number;
  readonly tallies: number;
  /** From one scratch array to the next. It is the same on every mesh, so that native kernels are too. */
  readonly scratchPitch: number;
  readonly surveyRing: Ring;
  readonly pointFluxRing: Ring;
  /** Fluxes through the faces across y. */
  readonly faceRing: Ring;
  /** A thread's own arrays, from the start of its scratch. */
  readonly scratch: Record<"survey" | "pointFluxes" | "xFaces" | "yFaces" | "carry" | "marks", number>;
  /** The size of the memory, in WebAssembly pages. */
  readonly pages: number;
  /** Where each gap starts. */
  readonly gaps: number[] = [];
  readonly #tileColumns: number;
  readonly #tallyBytes: number;
  readonly #walls: number;
  readonly #listsOfTile: number;
  readonly #listStarts: number;
  readonly #lists: number;
  readonly #listBytes: number;
  readonly #marks: number;
  readonly #marksOfTile: number;
  readonly #scratchStart: number;
  readonly #scratchBytes: number;

  constructor(readonly shape: Shape, readonly threads: number) {
    const { law, dimensions, nx, ny } = shape;
    const flat = dimensions === 1;
    this.axes = flat ? [0] : [0, 1];
    this.variables = namesOf(law.conserved, dimensions).length;
    this.normals = this.axes.map((axis) => normalsOf(law.conserved, dimensions, axis));
    this.method = methodOf(shape);
    this.tableau = tableauOf(shape);
    this.stages = stagesOf(this.tableau);
    this.waveSpeeds = shape.splitting === "global" ? dimensions * this.variables : 0;
    this.ranged = law.mayBend ? namesOf(law.readings) : this.method.limits === "some" ? law.signed : [];
    this.extremes = TALLY.waveSpeeds + this.waveSpeeds;
    this.findsCold = Boolean(this.method.findsCold) && law.hasSensors;
    ({ reach: this.reach, stencil: this.stencil, border: this.border, ghosts: this.ghosts } = extentOf(shape));
    const margin = roundUp(this.reach + this.border, MARGIN);
    this.pitch = oddLines(margin + nx + TAIL);
    const ghostRows = flat ? 0 : this.ghosts;
    // The last block of faces may overrun, and reads these for results that nothing uses.
    const spareRows = flat ? 0 : FACE_BLOCK;
    this.fieldSize = oddLines(this.pitch * (ny + 2 * ghostRows + spareRows) + CACHE_LINE);
    this.origin = ghostRows * this.pitch + margin;

    const widest = flat ? LINE_TILE_WIDTH : MAX_TILE_WIDTH[ny >= threads * LOW_TILE_HEIGHT ? "tall" : "low"];
    this.tileWidth = roundUp(nx / Math.ceil(nx / widest), MAX_LANES);
    this.#tileColumns = Math.ceil(nx / this.tileWidth);
    const forBalance = Math.min(TILES_PER_THREAD * threads / this.#tileColumns, ny / LOW_TILE_HEIGHT);
    const least = threads === 1 ? ny / MAX_TILE_HEIGHT.alone : Math.max(ny / MAX_TILE_HEIGHT.shared, forBalance);
    // Equally many bands for each thread, whose faces fill whole blocks.
    const bands = roundUp(least, threads);
    this.tileHeight = flat ? 1 : roundUp(ny / bands + 1, FACE_BLOCK) - 1;
    this.tileCount = this.#tileColumns * Math.ceil(ny / this.tileHeight);

    let end = 0;
    const reserve = (bytes: number) => {
      const start = end;
      end += roundUp(bytes, CACHE_LINE) + GAP;
      this.gaps.push(end - GAP);
      return start;
    };
    this.scratchPitch = oddLines(MARGIN + (flat ? LINE_TILE_WIDTH : MAX_TILE_WIDTH.tall) + SCRATCH_TAIL);
    const pitch = this.scratchPitch;
    const ring = (depth: number, arrays: number) => ({ depth: flat ? 1 : depth, pitch, rowSize: arrays * pitch + 8 });
    this.surveyRing = ring(shape.method === "sharp" || this.border > 2 ? 8 : 4, law.readingArrays + law.watched.length);
    const pointArrays = law.fluxArrays + (this.method.pointReach ? law.speedArrays : 0);
    this.pointFluxRing = ring(roundUp(2 * this.reach + FACE_BLOCK - 1, FACE_BLOCK), pointArrays);
    this.faceRing = ring(2 * FACE_BLOCK, this.variables);
    const rows = ({ depth, rowSize }: Ring) => reserve(8 * depth * rowSize) + 8 * MARGIN;
    this.scratch = {
      survey: rows(this.surveyRing),
      pointFluxes: rows(this.pointFluxRing),
      xFaces: rows(ring(1, this.variables)),
      yFaces: rows(this.faceRing),
      // Native kernels use their stack.
      carry: reserve(WASM_VECTOR * STRIP * MAX_SLOTS),
      marks: rows(ring(1, 1)),
    };
    this.#scratchBytes = end;
    const scratchGaps = this.gaps.splice(0);

    this.forcingGiven = 8 * (UNIFORM.waveSpeeds + this.waveSpeeds);
    end = roundUp(this.forcingGiven + 8 * (shape.forcing?.givenCount ?? 0), CACHE_LINE);
    this.centres = [nx + MAX_LANES, ny].map((count) => shape.forcing ? reserve(8 * count) : 0);
    this.#tallyBytes = roundUp(8 * (this.extremes + 2 * this.ranged.length), CACHE_LINE);
    this.tallies = reserve(this.#tallyBytes * this.tileCount);
    const stateFields = shape.hasSolids && shape.hasGravity ? this.image(dimensions, 0) : this.variables;
    this.states = [0, 1, 2].map(() => reserve(8 * stateFields * this.fieldSize));
    this.flags = reserve((shape.hasSolids ? 2 : 1) * this.fieldSize);
    const flare = shape.gravityVaries ? dimensions : 0, place = flare + (shape.isRadial ? 2 : 0);
    const forcing = place + (law.source?.readsPlace ? dimensions : 0);
    this.term = { gravity: 0, flare, place, forcing, losses: forcing + (shape.hasForcing ? 2 * this.variables : 0) };
    const termFields = this.term.losses + (this.stages.isChain ? 0 : (this.tableau.length - 1) * this.variables);
    this.terms = termFields > 0 ? reserve(8 * termFields * this.fieldSize) : 0;
    this.#walls = reserve(2 * (ny + (flat ? 0 : nx)) + MAX_LANES);
    this.repairedRows = reserve(8 * (ny + 1));
    // A list has its start, and an entry for each pair of faces at most. Room that stays unused is never resident.
    this.listKinds = shape.hasSolids ? 3 : 2;
    this.#listsOfTile = this.listKinds * dimensions * (this.tileHeight + dimensions - 1);
    this.#listStarts = reserve(4 * (this.#listsOfTile + 1) * this.tileCount);
    this.#listBytes = this.#listsOfTile * (Math.min(this.tileWidth, roundUp(nx, 2)) + 2);
    this.#lists = reserve(this.#listBytes * this.tileCount);
    // A row's last vector runs into the rows that are written after it.
    this.#marksOfTile = this.marksPitch * (this.tileHeight + dimensions - 1) + 8 * MAX_LANES;
    this.#marks = reserve(this.#marksOfTile * this.tileCount);
    this.#scratchStart = reserve(this.#scratchBytes * threads);
    for (let k = 0; k < threads; k++) this.gaps.push(...scratchGaps.map((gap) => this.scratchOf(k) + gap));
    this.pages = Math.ceil(end / WASM_PAGE);
  }

  cell(i: number, j: number): number {
    return this.origin + j * this.pitch + i;
  }

  /** From a cell to the next along an axis. */
  stride(axis: number): number {
    return axis === 0 ? 1 : this.pitch;
  }

  /**
   * Under gravity, the first of two further fields of a state. They say how a cell's image in the nearest solid towards the
   * low (0) or the high (1) end of an axis differs from it: by a factor in density, 0 for none, and by a step in p/ρ.
   */
  image(axis: number, end: number): number {
    return this.variables + 4 * axis + 2 * end;
  }

  /** The index of the double at which one of the `terms` starts. */
  termField(field: number): number {
    return this.terms / 8 + field * this.fieldSize;
  }

  /** The same for one of the forcing's two copies. */
  forcingField(copy: number): number {
    return this.termField(this.term.forcing + copy * this.variables);
  }

  tile(index: number): Tile {
    const i0 = index % this.#tileColumns * this.tileWidth;
    const j0 = Math.floor(index / this.#tileColumns) * this.tileHeight;
    const { nx, ny } = this.shape;
    return { i0, i1: Math.min(i0 + this.tileWidth, nx), j0, j1: Math.min(j0 + this.tileHeight, ny) };
  }

  tally(tile: number): number {
    return this.tallies + this.#tallyBytes * tile;
  }

  /** A byte for each cell of a tile, and for one more in each row, that says how its lower faces are treated. */
  marks(tile: number): number {
    return this.#marks + this.#marksOfTile * tile;
  }

  get marksPitch(): number {
    return this.tileWidth + MAX_LANES;
  }

  /** A tile's lists, one after another. Each has the first columns of some vectors of faces, as 16-bit numbers. */
  lists(tile: number): number {
    return this.#lists + this.#listBytes * tile;
  }

  /** Words that say at which address each of those lists starts. The next word says where it ends. */
  listStarts(tile: number): number {
    return this.#listStarts + 4 * (this.#listsOfTile + 1) * tile;
  }

  /** From there to the word for one kind of faces, left of one row or below it. */
  listOffset(row: number, axis: number, kind: number): number {
    return 4 * (this.listKinds * (row * this.shape.dimensions + axis) + kind);
  }

  /** A byte for each face on the low (0) or the high (1) end of an axis: whether it is a wall across gravity. */
  wall(axis: number, end: number, along: number): number {
    const { nx, ny } = this.shape;
    return this.#walls + (axis === 0 ? end * ny : 2 * ny + end * nx) + along;
  }

  scratchOf(thread: number): number {
    return this.#scratchStart + thread * this.#scratchBytes;
  }
}
