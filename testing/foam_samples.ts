/** OpenFOAM's files, laid out as its solvers and blockMesh write them. */
import { Buffer } from "node:buffer";
import { joined } from "./table_samples.ts";

/** `style` has `binary`, which is false or the bits of labels and scalars, and `isBig` for their byte order. */
export function foamFile(kind, object, body, { binary, isBig, location } = {}) {
  const arch = binary && `arch "${isBig ? "MSB" : "LSB"};label=${binary[0]};scalar=${binary[1]}";`;
  return joined(
    `/*---*\\\n a banner\n\\*---*/\nFoamFile\n{\n format ${binary ? "binary" : "ascii"};\n class ${kind};\n`,
    `${arch || ""}${location ? ` location "${location}";` : ""}\n object ${object};\n}\n// * * //\n`,
    body,
  );
}

function list(items, isLabel, { binary, isBig } = {}) {
  const text = (item) => Array.isArray(item) ? `(${item.join(" ")})` : item;
  if (!binary) return joined(`\n${items.length}\n(\n${items.map(text).join("\n")}\n)\n`);
  const bits = binary[isLabel ? 0 : 1], numbers = items.flat();
  const typed = isLabel
    ? bits === 32 ? Int32Array.from(numbers) : BigInt64Array.from(numbers, BigInt)
    : (bits === 32 ? Float32Array : Float64Array).from(numbers);
  const bytes = Buffer.from(typed.buffer);
  return joined(`\n${items.length}\n(`, isBig ? bytes[`swap${bits}`]() : bytes, ")");
}

/** `values` are numbers or vectors, or the text of one for all cells. */
export function foamField(name, values, style = {}, patch = "type zeroGradient;") {
  const isUniform = typeof values === "string", isVector = isUniform ? values[0] === "(" : Array.isArray(values[0]);
  const field = isUniform
    ? [`uniform ${values}`]
    : [`nonuniform List<${isVector ? "vector" : "scalar"}> `, list(values, false, style)];
  const body = ["dimensions [0 0 0 0 0 0 0];\ninternalField ", ...field, `;\nboundaryField { ".*" { ${patch} } }\n`];
  return foamFile(`vol${isVector ? "Vector" : "Scalar"}Field`, name, body, style);
}

/** Bricks between these faces along x and y. `order` lists the cells as the mesh numbers them, each by its number with x fastest. */
export function polyMesh(xs, ys, order, style = {}) {
  const nx = xs.length - 1, points = [0, 1].flatMap((z) => ys.flatMap((y) => xs.map((x) => [x, y, z])));
  const steps = [1, xs.length, xs.length * ys.length], faces = new Map();
  order.forEach((place, cell) => {
    for (const [axis, step] of steps.entries()) {
      const [a, b] = steps.toSpliced(axis, 1), first = place + Math.floor(place / nx);
      for (const start of [first, first + step]) {
        const corners = [start, start + a, start + a + b, start + b], key = String(corners);
        faces.set(key, { corners, cells: [...faces.get(key)?.cells ?? [], cell] });
      }
    }
  });
  const all = [...faces.values()].sort((a, b) => b.cells.length - a.cells.length),
    corners = all.map((face) => face.corners);
  const side = (name, k) =>
    foamFile("labelList", name, list(all.flatMap(({ cells }) => cells[k] ?? []), true, style), style);
  const compact = [list([0, ...all.map((_, k) => 4 * k + 4)], true, style), list(corners.flat(), true, style)];
  return {
    "constant/polyMesh/points": foamFile("vectorField", "points", list(points, false, style), style),
    "constant/polyMesh/faces": style.binary
      ? foamFile("faceCompactList", "faces", compact, style)
      : foamFile("faceList", "faces", list(corners.map((each) => `4(${each.join(" ")})`))),
    "constant/polyMesh/owner": side("owner", 0),
    "constant/polyMesh/neighbour": side("neighbour", 1),
  };
}
