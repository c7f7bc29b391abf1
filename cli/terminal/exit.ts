/** Exit codes, and the errors that end a command with a message instead of a stack trace. */

export const EXIT = { done: 0, failed: 1, badInput: 2 };

export class CommandError extends Error {
  constructor(message: string, readonly code = EXIT.badInput) {
    super(message);
  }
}
