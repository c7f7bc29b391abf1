/** Reads the controls of a 2-D figure. They hold all of its state: a drag only fills one in. */
import type { FieldView } from "../drawing/field.ts";
import type { Interval, Point, Window } from "../drawing/figures.ts";
import type { Quantity } from "../drawing/quantities.ts";
import { controlIn } from "./elements.ts";

export interface Choice extends Omit<FieldView, "range"> {
  quantity: Quantity;
  step: number;
  range?: Interval;
  /** What is wrong with the controls that were passed over. */
  complaints: string[];
}

const MOST_CONTOURS = 200;

/** The controls whose values suit one quantity alone, each with its value for a quantity that the problem does not set up. */
export const OF_QUANTITY = { look: "colour", range: "", contours: "" };

/** Returns the function to call when the quantity has changed. Each quantity gets back the settings that it had. */
export function settingsByQuantity(form: HTMLFormElement): () => void {
  const [menu, controls] = [controlIn(form, "quantity"), Object.keys(OF_QUANTITY).map((name) => controlIn(form, name))];
  const [first, kept] = [menu.value, new Map<string, string[]>()];
  let quantity = first;
  form.onreset = () => {
    kept.clear();
    quantity = first;
  };
  return () => {
    kept.set(quantity, controls.map(({ value }) => value));
    quantity = menu.value;
    (kept.get(quantity) ?? Object.values(OF_QUANTITY)).forEach((value, k) => controls[k].value = value);
  };
}

/** A control that is wrong keeps what it was `before`. */
export function readChoice(form: HTMLFormElement, domain: Window, before?: Choice): Choice {
  const complaints: string[] = [];
  const textOf = (name: string) => controlIn(form, name).value.trim();
  function read<Key extends keyof Choice>(
    key: Key,
    demand: string,
    valueOf: (numbers: number[]) => Choice[Key] | false,
  ): Choice[Key] | undefined {
    const name = key === "window" ? "zoom" : key;
    const numbers = textOf(name).replaceAll("−", "-").split(/[\s,;[\]()]+/).filter(Boolean).map(Number);
    const value = numbers.length === 0 ? undefined : numbers.every(Number.isFinite) && valueOf(numbers);
    controlIn(form, name).ariaInvalid = String(value === false);
    if (value === false) complaints.push(`The ${name} must be ${demand}.`);
    return value === false ? before?.[key] : value;
  }
  const inside = (value: number, axis: number) => Math.min(Math.max(value, domain[axis][0]), domain[axis][1]);

  const range = read(
    "range",
    "two numbers, the lower first",
    (ends) => ends.length === 2 && ends[0] < ends[1] && ends as Interval,
  );
  const contours = read("contours", `a count up to ${MOST_CONTOURS}, or a list of levels`, (levels) => {
    if (/^\d+$/.test(textOf("contours"))) return levels[0] >= 1 && levels[0] <= MOST_CONTOURS && levels[0];
    return levels.length <= MOST_CONTOURS && levels;
  });
  const window = read(
    "window",
    "x from, x to, y from and y to. It must lie in the domain, and span at least a millionth of it",
    (numbers) => {
      const ends = numbers.length === 4 ? numbers.map((value, k) => inside(value, k >> 1)) : [];
      const isWide = ([low, high]: Interval, axis: number) =>
        ends[2 * axis + 1] - ends[2 * axis] >= 1e-6 * (high - low);
      return domain.every(isWide) && [ends.slice(0, 2), ends.slice(2)] as Window;
    },
  );
  const cut = read("cut", "x and y of two points in the domain", (numbers) => {
    const ends = [numbers.slice(0, 2), numbers.slice(2)] as Point[];
    return numbers.length === 4 && numbers.every((value, k) => value === inside(value, k % 2)) &&
      String(ends[0]) !== String(ends[1]) && ends;
  });
  return {
    quantity: textOf("quantity"),
    style: textOf("look") as FieldView["style"],
    step: controlIn(form, "step")?.valueAsNumber ?? 0,
    window: window ?? domain,
    range,
    isChosen: range !== undefined,
    contours,
    cut,
    complaints,
  };
}
