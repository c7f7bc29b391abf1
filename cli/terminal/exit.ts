/** Exit codes, and the errors that end a command with a message instead of a stack trace. */

export const EXIT = { done: 0, failed: 1, badInput: 2 };

export class CommandError extends Error {
  constructor(message: string, readonly code = EXIT.badInput) {
    super(message);
  }
}

/** The operating system's reason, without Deno's repetition of the call and the path. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/ \(os error \d+\).*$/s, "").replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
}
