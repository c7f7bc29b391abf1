import { timeText } from "../formats/labels.ts";
import { type Content, markup } from "../formats/markup.ts";

/** The slider for a run's snapshots. It starts at the last. */
export function player(times: number[]): Content {
  const [labels, last] = [times.map((time) => timeText(time)), times.length - 1];
  return last > 0 && markup`<div class="player" data-times="${labels.join(" ")}"><button type="button">Play</button>
<input type="range" name="step" min="0" max="${last}" value="${last}" aria-label="Time" autocomplete="off">
<output>t = ${labels[last]}</output></div>\n`;
}
