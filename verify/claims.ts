export function claimsOf(_a: unknown, _b: unknown): import("./results.ts").Claim[] { return []; }
