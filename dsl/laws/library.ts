/** The texts of the library of laws. */
import advection from "../../equations/advection.ivp" with { type: "text" };
import buckleyLeverett from "../../equations/buckley-leverett.ivp" with { type: "text" };
import burgers from "../../equations/burgers.ivp" with { type: "text" };
import euler from "../../equations/euler.ivp" with { type: "text" };
import isothermal from "../../equations/isothermal.ivp" with { type: "text" };
import kpp from "../../equations/kpp.ivp" with { type: "text" };
import mhd from "../../equations/mhd.ivp" with { type: "text" };
import water from "../../equations/water.ivp" with { type: "text" };

/** A file that states a law, as plain data. */
export interface LawText {
  /** The name in error messages. */
  file: string;
  text: string;
  /** As the problem names it, if it is a user's. */
  path?: string;
}

/** The word for the built-in gas, where a law is asked for by name. The library's `euler` states the same as text. */
export const BUILT_IN = "gas";

const TEXTS = { advection, burgers, "buckley-leverett": buckleyLeverett, kpp, water, isothermal, mhd, euler };

export const LAWS = new Map<string, LawText>(
  Object.entries(TEXTS).map(([name, text]) => [name, { file: `equations/${name}.ivp`, text }]),
);
