/** Turns Ctrl-C and SIGTERM into an abort signal, so that a command can save its work before it ends. */
import { CommandError } from "./exit.ts";

/** The shell's convention: 128 plus the signal's number. */
const CODES = { SIGINT: 130, SIGTERM: 143 };
/** `deno task` and `npx` pass a signal on, so one Ctrl-C can arrive several times. A later one means "now". */
const INSISTENCE_MS = 3000;

export class Interrupt implements Disposable {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly #listeners = new Map<Deno.Signal, () => void>();
  #first?: { name: keyof typeof CODES; at: number };

  constructor() {
    for (const name of Deno.build.os === "windows" ? ["SIGINT"] as const : ["SIGINT", "SIGTERM"] as const) {
      this.#listeners.set(name, () => {
        this.#first ??= { name, at: performance.now() };
        if (name === "SIGINT" && performance.now() - this.#first.at > INSISTENCE_MS) Deno.exit(CODES[name]);
        this.#controller.abort();
      });
      Deno.addSignalListener(name, this.#listeners.get(name)!);
    }
  }

  /** Whether the user asked for it. SIGTERM also comes when the machine shuts down, or a login ends. */
  get byCtrlC(): boolean {
    return this.#first?.name === "SIGINT";
  }

  /** Ends the command if a signal came. `advice` says what was saved and how to go on. */
  check(advice: string): void {
    if (this.#first) throw new CommandError(`interrupted. ${advice}`, CODES[this.#first.name]);
  }

  /** After a signal the listeners stay, so that its echoes cannot kill the process before it has explained itself. */
  [Symbol.dispose](): void {
    if (this.#first) return;
    for (const [name, listener] of this.#listeners) Deno.removeSignalListener(name, listener);
  }
}
