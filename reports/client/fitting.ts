/** Draws what is shown for the width that it has: nearest first, in slices between the reader's actions. */

type Draw = (width: number) => void;

const drawn = new Map<HTMLElement, { draw: Draw; release?(): void; width?: number; isHeld?: boolean }>();
let waiting: [HTMLElement, number][] = [];
let timer: ReturnType<typeof setTimeout> | undefined;

const SLICE_MS = 50;

/** Returns the function that draws it again after a change. `release` frees what a drawing holds, once it is hidden. */
export function fitted(element: HTMLElement, draw: Draw, release?: () => void): () => void {
  drawn.set(element, { draw, release });
  return () => {
    drawn.get(element)!.width = undefined;
    if (!element.checkVisibility()) return;
    if (distanceOf(element) === 0) return drawAt(element, element.clientWidth);
    // One click may change a hundred charts.
    document.body.toggleAttribute("data-ready", false);
    clearTimeout(timer);
    timer = setTimeout(refit);
  };
}

function drawAt(element: HTMLElement, width: number): void {
  const entry = drawn.get(element)!;
  if (entry.width === width) return;
  entry.width = width;
  entry.isHeld = true;
  entry.draw(width);
}

function drawWaiting(slice = SLICE_MS): void {
  clearTimeout(timer);
  for (const start = performance.now(); waiting.length > 0 && performance.now() - start < slice;) {
    drawAt(...waiting.shift()!);
  }
  // Drawing may have brought a scroll bar, and so narrowed the page.
  if (waiting.length === 0) waiting = outOfDate();
  document.body.toggleAttribute("data-ready", waiting.length === 0);
  if (waiting.length > 0) timer = setTimeout(drawWaiting);
}

/** Nearest to the screen first. */
function outOfDate(): [HTMLElement, number][] {
  const stale = [...drawn].filter(([element, { width }]) => element.checkVisibility() && element.clientWidth !== width);
  return stale.map(([element]) => ({ element, distance: distanceOf(element) })).sort((a, b) => a.distance - b.distance)
    .map(({ element }) => [element, element.clientWidth]);
}

function distanceOf(element: HTMLElement): number {
  const { top, bottom } = element.getBoundingClientRect();
  return Math.max(top - innerHeight, -bottom, 0);
}

/** To be called when something has come into view, or changed its width. Printing cannot wait, and needs `everything`. */
export function refit(everything = false): void {
  for (const [element, { draw, release, isHeld }] of drawn) {
    if (!release || !isHeld || element.checkVisibility()) continue;
    release();
    drawn.set(element, { draw, release });
  }
  waiting = outOfDate();
  drawWaiting(everything ? Infinity : SLICE_MS);
}
