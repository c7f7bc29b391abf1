/** A figure's legend: a button for each name, which hides or shows all that has that name. */
import type { Series } from "../drawing/figures.ts";
import { SAMPLE_WIDTH, sampleOf } from "../drawing/series.ts";
import { markup } from "../formats/markup.ts";
import { all, once } from "./elements.ts";
import { Shared } from "./sharing.ts";

/** The names that are hidden. */
export type Hidden = Shared<Set<string>>;

const ofPage = once(() => new Shared(new Set<string>()));

/** In a comparison, all figures share them. */
export function newHidden(): Hidden {
  return document.body.classList.contains("one-legend") ? ofPage() : new Shared(new Set());
}

function buttonOf(label: string, series?: Series): string {
  const sample = series &&
    markup`<svg width="${SAMPLE_WIDTH}" height="12" aria-hidden="true">${
      sampleOf(series, [SAMPLE_WIDTH / 2, 6])
    }</svg>`;
  return markup`<button type="button" data-label="${label}">${sample}<span>${label}</span></button>`.text;
}

/** Returns the function that fills it, with series or with bare names. */
export function startLegend(element: HTMLElement, hidden: Hidden): (entries: (Series | string)[]) => void {
  let shown = "";
  const mark = () => {
    for (const button of all("button", element)) button.ariaPressed = String(!hidden.value.has(button.dataset.label!));
  };
  hidden.follow(mark);
  element.onclick = ({ target }) => {
    const label = (target as Element).closest("button")?.dataset.label;
    if (label === undefined) return;
    const names = new Set(hidden.value);
    if (!names.delete(label)) names.add(label);
    hidden.change(names);
  };
  return (entries) => {
    const buttons = entries.map((each) => typeof each === "string" ? buttonOf(each) : buttonOf(each.label, each)).join(
      "",
    );
    // New buttons would lose the keyboard's focus.
    if (buttons !== shown) element.innerHTML = shown = buttons;
    mark();
  };
}
