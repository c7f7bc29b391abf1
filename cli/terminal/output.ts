/** What a command prints. */
import { printable } from "../../dsl/diagnostics.ts";

export function say(text: string): void {
  console.log("%s", printable(text));
}
