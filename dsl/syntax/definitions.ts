/** Takes in a `let`, unless its name is not free. */
import { repeated } from "../blocks/values.ts";
import { type Diagnostics, Mistake } from "../diagnostics.ts";
import { RESERVED } from "../expressions/scope.ts";
import type { Let } from "./statements.ts";
import { wordOf } from "./tokens.ts";

export function define(lets: Map<string, Let>, definition: Let, diagnostics: Diagnostics): void {
  const { key, parameters = [], locals = [] } = definition;
  if (wordOf(key) === "gamma") {
    // Gamma may well be a circulation.
    if (key.text !== "Gamma") {
      throw new Mistake(key, `the gas's ratio of specific heats is set by "gamma = …", without "let"`);
    }
    diagnostics.warn({
      kind: "no-effect",
      span: key,
      cause: `"Gamma" is another name, and has no effect on the gas's ratio of specific heats`,
      remedy: `To set that, write "gamma = …" without "let"; otherwise rename it.`,
    });
  }
  if (RESERVED.includes(key.text)) {
    throw new Mistake(key, `"${key.text}" is built in, and cannot be redefined`);
  }
  if (lets.has(key.text)) throw new Mistake(key, repeated(key, lets.get(key.text)!.key));
  lets.set(key.text, definition);
  const seen = new Set<string>();
  const twice = [...parameters, ...locals.map((local) => local.key)].find(({ text }) =>
    seen.size === seen.add(text).size
  );
  // Its uses would only bring more errors.
  if (twice) definition.values = [[]];
  if (twice && parameters.includes(twice)) throw new Mistake(twice, `the parameter "${twice.text}" is repeated`);
  if (twice) throw new Mistake(twice, `"${twice.text}" has a value already; give the new one a name of its own`);
}
