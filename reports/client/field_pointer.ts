/** A 2-D field in the page, and what a mouse or a finger does on it: pointing, and dragging a box or a line. */
import type { Point, Window } from "../drawing/figures.ts";
import { isInside } from "../drawing/series.ts";
import type { Area, Drawing } from "../drawing/svg.ts";
import { claimTouches } from "./touching.ts";

type TakeLine = (ends: Point[]) => void;

export interface Pointing {
  /** The lines of text for a point of the domain. */
  describe(point: Point): string[];
  onZoom(window?: Window): void;
  /** Where this gives a function, a drag makes a line for it, and no box. */
  lineTaker(isShifted: boolean): TakeLine | undefined;
}

/** In pixels. A drag that is shorter along an axis has not moved along it. */
export const LEAST_DRAG = 7;

/** Without digits that are finer than a pixel. */
function roundedPointAt(area: Area, [x, y]: Point): Point {
  const next = area.pointAt([x + 1, y + 1]);
  return area.pointAt([x, y]).map((value, axis) => {
    const unit = 10 ** Math.floor(Math.log10(Math.abs(next[axis] - value)));
    return Number((Math.round(value / unit) * unit).toPrecision(15));
  }) as Point;
}

export class FieldPlot {
  readonly #picture = document.createElement("div");
  readonly #outline = Object.assign(document.createElement("div"), { className: "outline", hidden: true });
  readonly #tip = Object.assign(document.createElement("output"), { className: "tip", hidden: true });
  readonly #pointing: Pointing;
  #areas: Area[] = [];
  #drag?: { area: Area; from: Point; takeLine?: TakeLine };

  constructor(element: HTMLElement, pointing: Pointing) {
    this.#pointing = pointing;
    element.append(this.#picture, this.#outline, this.#tip);
    // On the holder, since a drawing is replaced while a finger may still be on it.
    const picture = this.#picture;
    picture.onpointerdown = (event) => {
      const from = this.#placeOf(event), area = this.#areaAt(from);
      this.#point(from);
      if (!area || event.button !== 0) return;
      this.#drag = { area, from, takeLine: pointing.lineTaker(event.shiftKey) };
      picture.setPointerCapture(event.pointerId);
    };
    picture.onpointermove = (event) => {
      this.#point(this.#placeOf(event));
      if (this.#drag) this.#trace(this.#endsOf(event));
    };
    picture.onpointerup = (event) => this.#drag && this.#finish(this.#endsOf(event));
    picture.onpointercancel = () => this.#stop();
    picture.onpointerleave = ({ pointerType }) => this.#tip.hidden ||= pointerType === "mouse";
    picture.ondblclick = () => pointing.onZoom();
    claimTouches(picture, (fingers) => fingers === 1 && pointing.lineTaker(false) !== undefined);
  }

  show({ svg, areas }: Drawing): void {
    this.#picture.innerHTML = svg;
    this.#areas = areas;
    this.#tip.hidden = true;
  }

  #placeOf({ clientX, clientY }: PointerEvent): Point {
    const { left, top } = this.#picture.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #areaAt(place: Point): Area | undefined {
    return this.#areas.find((area) => isInside(area, place));
  }

  #point(place: Point): void {
    const [tip, area] = [this.#tip, this.#areaAt(place)];
    tip.value = area ? this.#pointing.describe(area.pointAt(place)).join("\n") : "";
    tip.hidden = !tip.value;
    tip.style.left = "0";
    tip.style.top = `${place[1] + 18}px`;
    tip.style.left = `${Math.max(Math.min(place[0] + 12, this.#picture.clientWidth - tip.offsetWidth - 1), 0)}px`;
  }

  /** A line that is nearly level or upright becomes so. A box that is nearly flat spans the whole of that axis. */
  #endsOf(event: PointerEvent): Point[] | undefined {
    const { area: { left, top, width, height }, from, takeLine } = this.#drag!,
      sides = [[left, left + width], [top, top + height]];
    const to = this.#placeOf(event).map((at, axis) => Math.min(Math.max(at, sides[axis][0]), sides[axis][1]));
    const hasMoved = to.map((at, axis) => Math.abs(at - from[axis]) >= LEAST_DRAG);
    if (!hasMoved.includes(true)) return undefined;
    const still = (axis: number, end: number) => takeLine ? from[axis] : sides[axis][end];
    return [from, to].map((place, end) => place.map((at, axis) => hasMoved[axis] ? at : still(axis, end)) as Point);
  }

  #trace(ends?: Point[]): void {
    this.#outline.hidden = !ends;
    if (!ends) return;
    const [[x0, y0], [x1, y1]] = ends;
    const [left, top, width, height, angle] = this.#drag!.takeLine
      ? [x0, y0, Math.hypot(x1 - x0, y1 - y0), 0, Math.atan2(y1 - y0, x1 - x0)]
      : [Math.min(x0, x1), Math.min(y0, y1), Math.abs(x1 - x0), Math.abs(y1 - y0), 0];
    this.#outline.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px;rotate:${angle}rad`;
  }

  #stop(): void {
    this.#drag = undefined;
    this.#outline.hidden = true;
  }

  #finish(ends?: Point[]): void {
    const { area, takeLine } = this.#drag!;
    this.#stop();
    if (!ends) return;
    const points = ends.map((end) => roundedPointAt(area, end));
    if (takeLine) return takeLine(points);
    const window = [0, 1].map((axis) => points.map((point) => point[axis]).sort((a, b) => a - b)) as Window;
    if (window.every(([low, high]) => low < high)) this.#pointing.onZoom(window);
  }
}
