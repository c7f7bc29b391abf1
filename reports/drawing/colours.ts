/** The colours of lines, fields and regions. */
// @ts-types="npm:@types/d3-scale-chromatic@3.1.0"
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";

export type Rgb = number[];

export function rgbOf(colour: string): Rgb {
  return colour.startsWith("#")
    ? [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
    : colour.match(/\d+/g)!.map(Number);
}

/** Schlieren is nearly black from a fifth of its scale on, so it needs this many levels. */
const LEVELS = 1024;

function paletteOf(colourAt: (share: number) => Rgb): Rgb[] {
  return Array.from({ length: LEVELS }, (_, level) => colourAt(level / (LEVELS - 1)));
}

export const PALETTES = {
  rising: paletteOf((share) => rgbOf(interpolateViridis(share))),
  signed: paletteOf((share) => rgbOf(interpolateRdBu(1 - share))),
  schlieren: paletteOf((share) => Array(3).fill(Math.round(255 * Math.exp(-15 * share)))),
};

/** Past either end, the colour of that end. */
export function colourAt(palette: Rgb[], share: number): Rgb {
  return palette[Math.round((LEVELS - 1) * Math.min(Math.max(share, 0), 1))];
}

/** White stays at zero whatever the range. One that does not reach zero has no sign to show. */
export function paletteFor(name: keyof typeof PALETTES, [low, high]: [number, number]): Rgb[] {
  if (name !== "signed" || low === -high) return PALETTES[name];
  if (low > 0 || high < 0) return PALETTES.rising;
  return paletteOf((share) =>
    colourAt(PALETTES.signed, 0.5 + 0.5 * (low + share * (high - low)) / Math.max(-low, high))
  );
}
