import type { DrawChart, PageData, Series } from "./data.ts";

/** The stability explorer: redraws g as the reader moves λ and B. It replaces the first series of each of its charts. */
export function startExplorer({ orders, charts }: PageData, draw: DrawChart): void {
  const form = document.querySelector<HTMLFormElement>("#explorer");
  if (!form || !orders) return;
  const input = (name: string) => Number((form.elements.namedItem(name) as HTMLInputElement).value);
  const say = (name: string, text: string) => (form.elements.namedItem(name) as HTMLOutputElement).value = text;
  const canvases = form.querySelectorAll<HTMLCanvasElement>("canvas");

  function update(): void {
    const { d, theta, optimalB, stableRegion } = orders!.find(({ order }) => order === input("order"))!;
    const [lambda, damping] = [input("lambda"), input("damping")];
    const alpha = d.map((_, k) => Math.PI * k / (d.length - 1));
    const real = d.map((value, k) => 1 - (lambda * value) ** 2 / 2 - damping * optimalB * theta[k]);
    const imaginary = d.map((value) => (lambda * value) ** 3 / 6 - lambda * value);
    const size = real.map((value, k) => Math.hypot(value, imaginary[k]));
    const phaseError = alpha.map((a, k) =>
      k === 0 ? 0 : k === alpha.length - 1 ? NaN : -Math.atan2(imaginary[k], real[k]) / (lambda * a) - 1
    );
    const largest = Math.max(...size);
    const stable = largest <= 1 + 1e-12;
    say("lambdaValue", lambda.toFixed(2));
    say("dampingValue", `${(damping * optimalB).toPrecision(3)} = ${damping.toFixed(2)} B*`);
    say("verdict", `${stable ? "Stable" : "Unstable"}: max |g| = ${largest.toFixed(4)}`);
    form!.dataset.stable = String(stable);

    const curves: Pick<Series, "x" | "y">[][] = [
      [{ x: [...real, ...real.toReversed()], y: [...imaginary, ...imaginary.toReversed().map((value) => -value)] }],
      [{ x: alpha, y: size }],
      [{ x: alpha, y: phaseError }],
      [{ x: [damping], y: [lambda] }, {
        x: stableRegion.map((point) => point.damping),
        y: stableRegion.map(({ line }) => line),
      }],
    ];
    canvases.forEach((canvas, k) => {
      const chart = charts[Number(canvas.dataset.chart)];
      curves[k].forEach((curve, n) => Object.assign(chart.series[n], curve));
      draw(canvas, chart);
    });
  }

  form.oninput = update;
  update();
}
