/** The stability explorer: draws g again as the reader moves λ and B. */
import type { OrderAnalysis } from "../../verify/result_schemas.ts";
import { amplificationCharts } from "../drawing/amplification.ts";
import type { Chart } from "../drawing/figures.ts";
import { all, controlIn, dataIn, one } from "./elements.ts";

export function startExplorer(charts: Map<HTMLElement, (chart: Chart) => void>): void {
  const form = one<HTMLFormElement>("form.explorer", document);
  if (!form) return;
  const orders = dataIn<OrderAnalysis[]>(form);
  const say = (name: string, text: string) => controlIn(form, name).value = text;

  function update(): void {
    const [order, lambda, damping] = ["order", "lambda", "damping"].map((name) => Number(controlIn(form, name).value));
    const analysis = orders.find((each) => each.order === order)!;
    const { charts: curves, largest } = amplificationCharts(analysis, form.dataset.integrator!, lambda, damping);
    const stable = largest <= 1 + 1e-12;
    say("lambdaValue", lambda.toFixed(2));
    say("dampingValue", `${(damping * analysis.optimalB).toPrecision(3)} = ${damping.toFixed(2)} B*`);
    say("verdict", `${stable ? "Stable" : "Unstable"}: max |g| = ${largest.toFixed(4)}`);
    form.dataset.stable = String(stable);
    all("figure", form).forEach((figure, k) => charts.get(figure)!(curves[k]));
  }

  form.oninput = update;
  update();
}
