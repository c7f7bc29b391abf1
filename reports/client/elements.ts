/** Finds a page's parts, and the data that they hold. */
import { inflate } from "../drawing/sheets.ts";

export function all<Kind extends HTMLElement>(selector: string, within: ParentNode = document): Kind[] {
  return [...within.querySelectorAll<Kind>(selector)];
}

export function one<Kind extends HTMLElement>(selector: string, within: ParentNode): Kind {
  return within.querySelector<Kind>(selector)!;
}

/** Unpacked only when it is asked for, so that a page of many figures opens at once. */
export function dataIn<Data>(element: HTMLElement): Data {
  return JSON.parse(new TextDecoder().decode(inflate(one(":scope > script", element).textContent)));
}

export function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => value ??= compute();
}

/** The button hides once it is pressed, so it hands the keyboard on. */
export function offerUndo(figure: HTMLElement, undo: () => void): void {
  one("button.reset", figure).onclick = () => {
    undo();
    one("[data-save]", figure).focus({ preventScroll: true });
  };
}

export function controlIn(form: HTMLFormElement, name: string): HTMLInputElement {
  return form.elements.namedItem(name) as HTMLInputElement;
}
