/** Progress on standard error: a bar on a terminal, a plain line now and then otherwise. */
import { printable } from "../../dsl/diagnostics.ts";
import { onTerminal, remark, showIfPossible } from "./output.ts";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const PLAIN_INTERVAL_MS = 10_000;

export function duration(seconds: number): string {
  if (seconds < 90) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export class ProgressDisplay implements Disposable {
  readonly #onTerminal = onTerminal();
  #shown = this.#onTerminal ? -Infinity : performance.now();
  /** The first report, from which the pace is measured: a resumed run does not start at 0. */
  #first?: { fraction: number; at: number };

  update(fraction: number, text: string): void {
    const now = performance.now();
    const first = this.#first ??= { fraction, at: now };
    if (now - this.#shown < (this.#onTerminal ? REDRAW_MS : PLAIN_INTERVAL_MS)) return;
    this.#shown = now;
    const left = (now - first.at) / 1000 * (1 - fraction) / (fraction - first.fraction);
    const status = `${(100 * fraction).toFixed(0).padStart(3)}%  ` +
      `${left >= 0 && left < Infinity ? `${duration(left)} left  ` : ""}${printable(text)}`;
    if (!this.#onTerminal) return remark(status);
    const filled = Math.round(BAR_WIDTH * Math.min(fraction, 1));
    this.#rewrite(`${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${status}`);
  }

  /** Prints a line that stays. */
  log(line: string): void {
    this.above(() => remark(line));
  }

  /** Lets `print` write lines that stay. */
  above(print: () => void): void {
    this.#rewrite("");
    print();
  }

  [Symbol.dispose](): void {
    this.#rewrite("");
  }

  #rewrite(line: string): void {
    if (!this.#onTerminal) return;
    showIfPossible(() => {
      const fitting = line && line.slice(0, (Deno.consoleSize().columns || 80) - 1);
      Deno.stderr.writeSync(new TextEncoder().encode(`\r\x1b[K${fitting}`));
    });
  }
}
