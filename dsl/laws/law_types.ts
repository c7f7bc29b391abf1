/** The public types for a law that is stated as text. `Name` is the union of its variables' names. */
import type { Config } from "../../core/config.ts";
import type { Field } from "../../core/mesh/field.ts";

/** A compiled law. It is opaque: pass on the value itself, and no copy of it. */
export interface Equations<Name = string> {
  /** As reports show it. */
  readonly name: string;
  /** In the law's order, and in lower case. */
  readonly variables: readonly Name[];
}

/** A law's variables by name. One that is absent is 0. */
export type LawState<Name = string> = Partial<Record<Name & string, number>>;

/** One run of such a law. A forcing names the conserved quantities, with `momentumX` for `momentum_x`. */
export interface LawConfig<Name = string> extends Omit<Config<LawState<NoInfer<Name>>, LawState>, "gamma"> {
  /** The law, with its constants. */
  equations: Equations<Name>;
}

/** The solution of such a law at one time. */
export interface LawField<Name = string> extends Pick<Field, "grid" | "time" | "region"> {
  /** An array for each variable. They stand apart, since a law may call one `time`. */
  values: Record<Name & string, Float64Array>;
}

/** The gas's config, unless `Name` names variables. */
export type ConfigOf<Name> = [Name] extends [string] ? LawConfig<Name> : Config;
