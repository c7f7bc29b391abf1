/** What a mouse or fingers do on a chart, through the zoom plugin of chart.js. */
import type { ZoomPluginOptions } from "chartjs-plugin-zoom";
import type { Window } from "../drawing/figures.ts";
import { LEAST_DRAG } from "./field_pointer.ts";
import { claimTouches } from "./touching.ts";

interface Zooming {
  isZoomed(): boolean;
  onChange(): void;
}

/** The plugin draws its box for a mouse alone, so a finger is passed on as one. Once a chart is zoomed, a finger pans it. */
function passOnTouches(canvas: HTMLCanvasElement, isZoomed: () => boolean): () => boolean {
  let finger: number | undefined;
  const pass = (type: string, { clientX, clientY }: PointerEvent) =>
    canvas.dispatchEvent(new MouseEvent(type, { clientX, clientY, bubbles: true }));
  const cancel = () => {
    if (finger !== undefined) document.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
    finger = undefined;
  };
  canvas.addEventListener("pointerdown", (event) => {
    if (event.pointerType !== "touch") return;
    if (!event.isPrimary || isZoomed()) return cancel();
    finger = event.pointerId;
    pass("mousedown", event);
  });
  canvas.addEventListener("pointermove", (event) => event.pointerId === finger && pass("mousemove", event));
  canvas.addEventListener("pointerup", (event) => {
    if (event.pointerId !== finger) return;
    finger = undefined;
    pass("mouseup", event);
  });
  canvas.addEventListener("pointercancel", cancel);
  claimTouches(canvas, (fingers) => fingers > 1 || isZoomed());
  return () => finger !== undefined;
}

/** Gives the axes that a drag has moved along, so that a level one zooms x alone. */
function followDrags(canvas: HTMLCanvasElement): () => "x" | "y" | "xy" {
  let from: PointerEvent | undefined, to: PointerEvent;
  canvas.addEventListener("pointerdown", (event) => {
    from = event.isPrimary ? to = event : undefined;
    if (event.pointerType === "mouse") canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => to = event);
  for (const type of ["wheel", "pointercancel"]) {
    canvas.addEventListener(type, () => from = undefined, { passive: true });
  }
  return () => {
    if (!from) return "xy";
    const [across, up] = [to.clientX - from.clientX, to.clientY - from.clientY].map((by) => Math.abs(by) >= LEAST_DRAG);
    return across === up ? "xy" : across ? "x" : "y";
  };
}

/** Returns the plugin's options, for a chart that cannot be moved past the `whole` of it. */
export function startGestures(
  canvas: HTMLCanvasElement,
  { isZoomed, onChange }: Zooming,
): (whole: Window) => ZoomPluginOptions {
  const [mode, isBoxing] = [followDrags(canvas), passOnTouches(canvas, isZoomed)];
  return ([x, y]) => ({
    limits: { x: { min: x[0], max: x[1] }, y: { min: y[0], max: y[1] } },
    zoom: {
      mode,
      drag: {
        enabled: true,
        // A box that is short both ways is a click.
        threshold: Math.SQRT2 * LEAST_DRAG,
        drawTime: "afterDatasetsDraw",
        backgroundColor: "#0b5cad22",
        borderColor: "#1c232b",
        borderWidth: 1,
      },
      pinch: { enabled: true },
      wheel: { enabled: true, modifierKey: "ctrl" },
      onZoom: onChange,
    },
    pan: { enabled: true, modifierKey: "shift", onPanStart: () => !isBoxing(), onPan: onChange },
  });
}
