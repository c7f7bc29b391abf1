import { createHash } from "node:crypto";

/** A short name for any plain data, the same on every machine. */
export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 24);
}
