/** OpenFOAM's `polyMesh`: points, faces that list them, and the cell on each side of each face. */
import type { CornerMesh } from "../cell_boxes.ts";
import { type Folder, pointsOf, refuse } from "../table.ts";
import { Growing } from "../text/growing.ts";
import { type FoamFile, foamFileIn } from "./foam_file.ts";

/** The points of all faces in one list, and where each face's start in it, and the last one's end. */
function facesIn({ header, scanner }: FoamFile): { starts: Float64Array; corners: Float64Array } {
  if (header.get("class") === "faceCompactList") {
    const starts = scanner.list("label"), corners = scanner.list("label");
    const isInOrder = starts.every((start, face) => start <= (starts[face + 1] ?? corners.length) && start >= 0);
    return isInOrder ? { starts, corners } : scanner.fail("the offsets of the faces are out of order");
  }
  const starts = new Float64Array(scanner.count() + 1), corners = new Growing(Float64Array);
  scanner.expect("(");
  for (let face = 1; face < starts.length; face++) {
    const count = scanner.count();
    if (scanner.peek() === "{") scanner.unexpected("{", "the points of a face");
    for (const point of scanner.items(count, "label")) corners.push(point);
    starts[face] = corners.length;
  }
  scanner.expect(")", "the end of the faces");
  return { starts, corners: corners.values };
}

/** Each part comes from the first of `places` that has it, since a mesh that moves has only its points in a time's folder. */
export function polyMeshIn(folder: Folder | undefined, places: string[]): CornerMesh | undefined {
  const parts = ["points", "faces", "owner", "neighbour"];
  const files = parts.map((part) => foamFileIn(folder, ...places.map((place) => `${place}/${part}`)));
  if (!files.some(Boolean)) return undefined;
  const [points, faces, ...sides] = files.map((file, k) =>
    file ?? refuse(`the polyMesh of its case has no ${parts[k]}`)
  );
  const positions = points.scanner.list("scalar", 3), { starts, corners } = facesIn(faces);
  const [owner, neighbour] = sides.map(({ scanner }) => {
    const cells = scanner.list("label");
    return cells.every(Number.isInteger) ? cells : scanner.fail("a cell's number is no whole number");
  });
  if (owner.length !== starts.length - 1 || neighbour.length > owner.length) {
    refuse(
      `its polyMesh is damaged: ${
        starts.length - 1
      } faces have ${owner.length} owners and ${neighbour.length} neighbours`,
    );
  }
  const highest = Math.max(...[owner, neighbour].map((cells) => cells.reduce((a, b) => Math.max(a, b), 0)));
  if (highest >= owner.length) refuse(`its polyMesh is damaged: ${owner.length} faces cannot enclose cell ${highest}`);
  return {
    cells: pointsOf([highest + 1]),
    coordinates: [0, 1, 2].map((axis) => new Float64Array(positions.length / 3).map((_, k) => positions[3 * k + axis])),
    forEachCorner(visit) {
      for (const cells of [owner, neighbour]) {
        cells.forEach((cell, face) => {
          // Early versions list a neighbour of −1 for each face on the boundary.
          for (let k = starts[face]; cell >= 0 && k < starts[face + 1]; k++) visit(cell, corners[k]);
        });
      }
    },
  };
}
