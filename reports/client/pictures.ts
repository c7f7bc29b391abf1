import type { PageData, PictureData } from "./data.ts";

/** Paints the 2-D fields, and switches them between density and schlieren. */
export async function startPictures({ pictures, colourMap, regionColours }: PageData): Promise<void> {
  const channels = (colour: string) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const [densityPalette, regionPalette] = [colourMap.map(channels), regionColours.map(channels)];
  const greys = colourMap.map((_, level) => [level, level, level]);

  const SOLID = 3;

  function inflate(base64: string): Promise<ArrayBuffer> {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
  }

  /** NaN in solid cells. */
  async function densityOf({ picture: { rho, region, low, high } }: PictureData): Promise<Float64Array> {
    const regions = new Uint8Array(await inflate(region));
    let level = 0;
    return Float64Array.from(new Uint16Array(await inflate(rho)), (step, cell) => {
      level = (level + step) % 65536;
      return regions[cell] === SOLID ? NaN : low + (high - low) * level / 65535;
    });
  }

  function gradientOf({ picture: { nx }, cellAspect }: PictureData, rho: Float64Array): Float64Array {
    return rho.map((own, cell) => {
      const [i, j] = [cell % nx, Math.floor(cell / nx)];
      const at = (i: number, j: number) => i >= 0 && i < nx && rho[j * nx + i] || own;
      return Number.isNaN(own)
        ? NaN
        : Math.hypot(at(i + 1, j) - at(i - 1, j), cellAspect * (at(i, j + 1) - at(i, j - 1)));
    });
  }

  function paint(canvas: HTMLCanvasElement, palette: number[][], levelAt: (cell: number) => number): void {
    const { width, height } = canvas;
    const image = new ImageData(width, height);
    image.data.fill(255);
    for (let cell = 0; cell < width * height; cell++) {
      // Row 0 of a field is at the bottom.
      const pixel = (height - 1 - Math.floor(cell / width)) * width + cell % width;
      const level = Math.round(levelAt(cell));
      image.data.set(Number.isNaN(level) ? regionPalette[SOLID] : palette[level] ?? palette[0], 4 * pixel);
    }
    canvas.getContext("2d")!.putImageData(image, 0, 0);
  }

  const dataOf = (canvas: HTMLCanvasElement) => pictures[Number(canvas.dataset.density ?? canvas.dataset.regions)];

  async function show(group: HTMLElement, view: string): Promise<void> {
    const canvases = [...group.querySelectorAll<HTMLCanvasElement>("canvas[data-density]")];
    const densities = await Promise.all(canvases.map((canvas) => densityOf(dataOf(canvas))));
    if (view === "density") {
      const [low, high] = dataOf(canvases[0]).scale;
      canvases.forEach((canvas, k) =>
        paint(canvas, densityPalette, (cell) => 255 * (densities[k][cell] - low) / (high - low || 1))
      );
    } else {
      const gradients = canvases.map((canvas, k) => gradientOf(dataOf(canvas), densities[k]));
      const steepest = Math.max(...gradients.map((values) => values.reduce((a, b) => b > a ? b : a, 0))) || 1;
      canvases.forEach((canvas, k) =>
        paint(canvas, greys, (cell) => 255 * Math.exp(-15 * gradients[k][cell] / steepest))
      );
    }
    group.dataset.view = view;
  }

  for (const group of document.querySelectorAll<HTMLElement>(".pictures")) {
    group.onchange = ({ target }) => show(group, (target as HTMLInputElement).value);
    await show(group, "density");
    for (const canvas of group.querySelectorAll<HTMLCanvasElement>("canvas[data-regions]")) {
      const regions = new Uint8Array(await inflate(dataOf(canvas).picture.region));
      paint(canvas, regionPalette, (cell) => regions[cell]);
    }
  }
}
