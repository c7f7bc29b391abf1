/** What a problem says of its law that is allowed, but likely not meant. */
import type { Law } from "../../core/laws/law.ts";
import type { Doubt } from "../diagnostics.ts";
import type { Value } from "../expressions/lists.ts";
import type { Outline } from "../syntax/outline.ts";
import { bodyOf } from "../syntax/statements.ts";
import { wordOf } from "../syntax/tokens.ts";

export function* lawDoubts(
  outline: Outline,
  law: Law,
  constants: Map<string, Value>,
  dimensions?: number,
): Generator<Doubt> {
  const { keys, lets } = outline, lines = outline.law!;
  for (const name of constants.keys().filter((name) => lets.has(name))) {
    yield {
      kind: "no-effect",
      span: lets.get(name)!.key,
      cause: `the law has a constant ${name} of its own, which this "let" does not change`,
      remedy:
        `To change it, put the "let" in the law, as in equations { like = water; let g = 1 }. Otherwise rename it.`,
    };
  }
  const tokens = [...outline.tokensOutsideLets(), ...[...lets.values()].flatMap(bodyOf)];
  if (keys.has("gamma") && !("gamma" in law.constants!) && !tokens.some((token) => wordOf(token) === "gamma")) {
    const cause = `gamma has no effect: the law "${law.name}" does not read it`;
    yield { kind: "no-effect", span: keys.get("gamma")!.key, cause, remedy: "Remove it." };
  }
  const hasVector = law.variables.some(({ components }) => components);
  if (dimensions === 2 && law.variables.length > 1 && !hasVector && !lines.keys.has("flux_y")) {
    yield {
      kind: "law",
      span: lines.keys.get("variables")!.key,
      cause: "the law has no vector, so its flux along y is the same as along x",
      remedy:
        `If two variables form a vector, put them in brackets, as in variables = h, [u, v]. Otherwise give "flux_y".`,
    };
  }
}
