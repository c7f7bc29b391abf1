/** Tells a finger that drags on a plot from one that scrolls the page. */

/** A finger scrolls if it starts this many times more upright than level, unless it has first rested this long. */
const SCROLLING = { steepness: 3, restMs: 250 };

/** Where `wantsAll` holds for a number of fingers, they never move the page. */
export function claimTouches(element: HTMLElement, wantsAll: (fingers: number) => boolean): void {
  let start: { x: number; y: number; time: number; isClaimed?: boolean } | undefined;
  element.addEventListener("touchstart", ({ touches: [{ clientX, clientY }], timeStamp }) => {
    start = { x: clientX, y: clientY, time: timeStamp };
  }, { passive: true });
  element.addEventListener("touchmove", (event) => {
    const { touches, timeStamp } = event;
    if (!start) return;
    const [across, up] = [touches[0].clientX - start.x, touches[0].clientY - start.y].map(Math.abs);
    start.isClaimed ??= wantsAll(touches.length) ||
      touches.length === 1 && (up <= SCROLLING.steepness * across || timeStamp - start.time >= SCROLLING.restMs);
    if (start.isClaimed && event.cancelable) event.preventDefault();
  }, { passive: false });
  // A finger that rests would open a menu.
  element.oncontextmenu = (event) => (event as PointerEvent).pointerType !== "touch";
}
