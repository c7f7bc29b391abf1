/** Athena++'s `.athdf`: datasets of the shape (variables, blocks, nz, ny, nx), and for each block its place and its faces. */
import type { Geometry } from "../../core/config.ts";
import type { Law } from "../../core/laws/law.ts";
import { isNumeric, type NdArray, sizeOf, valuesOf } from "../arrays/npy.ts";
import type { VtkArray } from "../arrays/vtk_arrays.ts";
import { type Mesh, openMesh } from "../arrays/vtk_mesh.ts";
import { centroidsOf } from "../centroids.ts";
import { timeFromBits } from "../stated_time.ts";
import { type OpenTable, pointsOf, quoted, refuse, refuseVolume } from "../table.ts";
import { arraysOf } from "./datasets.ts";
import type { Hdf5File } from "./hdf5_file.ts";

const GEOMETRIES = new Map<string, Geometry>([
  ["cartesian", "planar"],
  ["cylindrical", "cylindrical"],
  ["spherical_polar", "spherical"],
]);

/** How the blocks divide one axis. */
interface Axis {
  /** Over the whole mesh. */
  cells: number;
  /** In a block, without and with its ghost cells. */
  inner: number;
  stored: number;
  /** At each end of a block. */
  ghosts: number;
  /** For each block, the first of the mesh's cells that it holds. */
  firsts: Float64Array;
}

function damaged(what: string): never {
  refuse(`it is a damaged Athena++ file: ${what}`);
}

export function isAthena({ objects: [{ attributes }] }: Hdf5File): boolean {
  return attributes.has("MeshBlockSize") && attributes.has("VariableNames") && attributes.has("RootGridSize");
}

function itemsOf({ objects: [root] }: Hdf5File, name: string): (number | string)[] {
  return root.attributes.get(name)?.items ?? damaged(`it has no attribute ${name}`);
}

function countsOf(file: Hdf5File, name: string, length: number): number[] {
  const counts = itemsOf(file, name).map(Number);
  const isValid = counts.length === length && counts.every((count) => Number.isInteger(count) && count > 0);
  return isValid ? counts : damaged(`its ${name} is (${counts.join(", ")})`);
}

/** Flat. With `layer`, that index of the first axis. */
function datasetOf(file: Hdf5File, name: string, shape: number[], layer?: number): NdArray {
  const object = file.objects.find(({ path }) => path === `/${name}`),
    [array] = object ? arraysOf(file, object, layer) : [];
  if (!array || !isNumeric(array)) damaged(`it has no dataset ${quoted(name)} of numbers`);
  const found = object!.dataset!.shape.join(", "), wanted = shape.join(", ");
  if (found !== wanted) damaged(`${quoted(name)} has the shape (${found}), and not (${wanted})`);
  return { ...array, shape: [sizeOf(array)], strides: array.strides.slice(-1) };
}

function axesOf(file: Hdf5File, blocks: number): Axis[] {
  const deepest = valuesOf(datasetOf(file, "Levels", [blocks])).reduce((a, b) => Math.max(a, b));
  if (deepest > 0) {
    refuse(`it is Athena++ output with mesh refinement, down to level ${deepest}; run with refinement = none`);
  }
  const [root, sizes] = ["RootGridSize", "MeshBlockSize"].map((name) => countsOf(file, name, 3));
  if (sizes[2] > 1) refuseVolume(root);
  const locations = valuesOf(datasetOf(file, "LogicalLocations", [blocks, 3]));
  const axes = sizes.slice(0, 2).map((stored, axis): Axis => {
    const places = new Float64Array(blocks).map((_, block) => locations[3 * block + axis]);
    // A slice keeps the root's size and the blocks' places.
    if (stored === 1) return { cells: 1, inner: 1, stored, ghosts: 0, firsts: places.fill(0) };
    const inner = root[axis] / (places.reduce((a, b) => Math.max(a, b)) + 1), ghosts = (stored - inner) / 2;
    if (!Number.isInteger(inner) || !Number.isInteger(ghosts) || ghosts < 0 || places.some((place) => place < 0)) {
      damaged(`blocks of ${stored} cells do not fill the ${root[axis]} along x${axis + 1}`);
    }
    return { cells: root[axis], inner, stored, ghosts, firsts: places.map((place) => place * inner) };
  });
  const [x, y] = axes, needed = pointsOf([x.cells, y.cells]) / (x.inner * y.inner);
  const different = new Set(x.firsts.map((first, block) => first + x.cells * y.firsts[block])).size;
  if (blocks > different) {
    refuse("some of its blocks lie on top of others, as in a sum or a projection; write the mesh or a slice");
  }
  if (blocks < needed) damaged(`it has ${blocks} of the ${needed} blocks of its mesh`);
  return axes;
}

function facesAlong(file: Hdf5File, { cells, inner, stored, ghosts, firsts }: Axis, axis: number): Float64Array {
  const ofBlocks = valuesOf(datasetOf(file, `x${axis + 1}f`, [firsts.length, stored + 1])),
    faces = new Float64Array(cells + 1);
  firsts.forEach((first, block) =>
    faces.set(ofBlocks.subarray(block * (stored + 1) + ghosts).subarray(0, inner + 1), first)
  );
  return faces;
}

/** One variable on the whole mesh, x fastest. */
function joinBlocks(values: Float64Array, [x, y]: Axis[]): Float64Array {
  const joined = new Float64Array(x.cells * y.cells);
  x.firsts.forEach((first, block) => {
    for (let row = 0; row < y.inner; row++) {
      const start = (block * y.stored + y.ghosts + row) * x.stored + x.ghosts;
      joined.set(values.subarray(start, start + x.inner), (y.firsts[block] + row) * x.cells + first);
    }
  });
  return joined;
}

function variablesOf(file: Hdf5File, axes: Axis[]): VtkArray[] {
  const [x, y] = axes,
    [datasets, names] = ["DatasetNames", "VariableNames"].map((name) => itemsOf(file, name).map(String));
  const counts = countsOf(file, "NumVariables", datasets.length), total = counts.reduce((a, b) => a + b, 0);
  if (total !== names.length) damaged(`it names ${names.length} of its ${total} variables`);
  return datasets.flatMap((dataset, k) =>
    Array.from(
      { length: counts[k] },
      (_, layer) => () =>
        joinBlocks(
          valuesOf(datasetOf(file, dataset, [counts[k], x.firsts.length, 1, y.stored, x.stored], layer)),
          axes,
        ),
    )
  ).map((read, k) => ({ name: names[k], components: 1, count: x.cells * y.cells, read }));
}

export function openAthena(file: Hdf5File, law: Law): OpenTable {
  const [blocks] = countsOf(file, "NumMeshBlocks", 1), axes = axesOf(file, blocks);
  const system = String(itemsOf(file, "Coordinates")[0]), geometry = GEOMETRIES.get(system);
  const inSystem = `it is Athena++ output in ${quoted(system)} coordinates`;
  if (!geometry) refuse(`${inSystem}; only ${[...GEOMETRIES.keys()].join(", ")} are read`);
  if (geometry !== "planar" && axes[1].cells > 1) refuse(`${inSystem}, in 2-D; only cartesian ones are read there`);
  const time = file.objects[0].attributes.get("Time");
  const mesh: Mesh = {
    format: "Athena++ HDF5",
    stated: time && timeFromBits(Number(time.items[0]), time.bytes),
    sizes: [axes[0].cells + 1, axes[1].cells > 1 ? axes[1].cells + 1 : 1, 1],
    axis: (axis) => facesAlong(file, axes[axis], axis),
    onCells: variablesOf(file, axes),
    onPoints: [],
  };
  const open = openMesh(mesh, law);
  if (geometry === "planar") return open;
  return {
    ...open,
    read(map, setup) {
      if (setup.geometry !== geometry) {
        refuse(`${inSystem}, but the problem's geometry is ${setup.geometry ?? "planar"}`);
      }
      const table = open.read(map, setup);
      // As Athena++'s own tables list them, so that a run scores the same in either format.
      return { ...table, values: { ...table.values, x: centroidsOf(table.faces!, setup) } };
    },
  };
}
