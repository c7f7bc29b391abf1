/** `scheme` blocks. */
import { HIGHEST_ORDER, RECONSTRUCTIONS, type Scheme } from "../../core/config.ts";
import { boundFormulas } from "../../core/laws/law.ts";
import { fluxCalled, fluxFor } from "../../core/schemes/face.ts";
import { basisFlaw, limitedMethodOf, METHOD } from "../../core/schemes/methods.ts";
import { type Doubt, Mistake, needed, type Span, spanOf } from "../diagnostics.ts";
import { type Identity, letsPart } from "../identity.ts";
import { type SchemeKey, upTo, type ValuesOf } from "../key_types.ts";
import { DEFAULT_SCHEME, SCHEME_KEYS } from "../keys.ts";
import { LIMITS } from "../limits.ts";
import { designOrderOf, linearOrderOf } from "../schemes/design_order.ts";
import { readFlux } from "../schemes/fluxes.ts";
import { type Formula, readFormula } from "../schemes/formulas.ts";
import { type ReadFunction, readFunction } from "../schemes/functions.ts";
import { readRoughScheme, type RoughScheme } from "../schemes/hybrids.ts";
import { readIntegrator } from "../schemes/integrators.ts";
import {
  type Given,
  inheritedKeys,
  libraryKeys,
  namesRoughScheme,
  type Origin,
  ownKeys,
  restated,
  withOrigin,
} from "../schemes/origins.ts";
import { type Orders, ordersOf } from "../schemes/trials.ts";
import type { Outline } from "../syntax/outline.ts";
import type { Block } from "../syntax/statements.ts";
import { wordOf } from "../syntax/tokens.ts";
import { instability } from "../warnings/instability.ts";
import { idleBasis, idleSchemeKeys, lostOrder } from "../warnings/scheme_settings.ts";
import { readNumber, readWord, repeated, single } from "./values.ts";

/** A scheme's settings as plain data, with formulas as text and functions by name. */
export type SchemeSettings = ValuesOf<typeof SCHEME_KEYS>;

export interface NamedScheme {
  name: string;
  scheme: Scheme;
  settings: SchemeSettings;
  /** What decides its solution, and is neither in its settings nor in the problem's own identity. */
  definitions: Identity;
  /** On smooth nonlinear flow. */
  designOrder: number;
  /** On a density wave, where the flux is linear. Like the last, it follows from the scheme's formulas. */
  linearOrder: number;
  /** Its `design_order`. */
  claimedOrder?: number;
  /** Where it chooses each of its functions, by the key. */
  places: Record<string, Span>;
}

/** The texts whose names a key may use. An override stands in the problem's, and may mean those of the scheme's too. */
function originsOf(origin: Origin, host: Origin, home: Origin): Origin[] {
  return origin === host ? [host, home] : [origin];
}

/** One scheme's keys, read one after another. */
class Reader {
  readonly scheme = { ...DEFAULT_SCHEME };
  readonly settings = { ...DEFAULT_SCHEME } as SchemeSettings;
  readonly definitions: Identity = {};
  readonly doubts: Doubt[] = [];
  readonly places: Record<string, Span> = {};
  readonly formulas = new Map<string, Formula>();
  /** Of its reconstruction, if it has one. */
  orders?: Orders;

  /** `host` is the problem's text, and `home` the one that has the scheme's block. */
  constructor(
    readonly given: Given,
    readonly host: Origin,
    readonly home: Origin,
    readonly roughScheme?: RoughScheme,
  ) {}

  read(word: string, key: SchemeKey): void {
    const assignment = this.given.get(word);
    if (!assignment) return;
    const { origin, origin: { compiler } } = assignment, origins = originsOf(origin, this.host, this.home);
    switch (key.type) {
      case "number":
        return this.#set(word, readNumber(compiler, word, key.range, single(assignment)));
      case "word":
        return this.#set(word, readWord(assignment, key.choices));
      case "function":
        return this.#setFunction(word, readFunction(assignment, key, origins));
      case "scheme":
        if (namesRoughScheme(this.given)) return this.#setRoughScheme(needed(this.roughScheme));
        return this.#set(word, readWord(assignment, RECONSTRUCTIONS));
      case "flux": {
        const { name, written } = readFlux(assignment, origins);
        if (!written) return this.#set(word, name);
        this.scheme.fluxFunction = written.code;
        this.definitions["flux's formula"] = JSON.stringify(written.lets);
        this.doubts.push(...written.doubts);
        return this.#set(word, key.default, name);
      }
      case "tableau": {
        const { integrator, text, doubts } = readIntegrator(assignment, origins);
        if (typeof integrator !== "string") this.definitions["integrator's tableau"] = JSON.stringify(integrator);
        this.doubts.push(...doubts);
        return this.#set(word, integrator, text);
      }
      case "formula": {
        const formula = readFormula(compiler, assignment, key, this.#orderInFormulas);
        this.formulas.set(word, formula);
        if (origin !== this.host) {
          this.definitions[`${word}'s lets`] = JSON.stringify(letsPart(origin.outline, assignment.values[0]));
        }
        return this.#set(word, formula.evaluate, formula.text);
      }
      default:
        return key satisfies never;
    }
  }

  fitFluxToLaw(): void {
    const { scheme } = this, law = needed(this.host.compiler.law), formulas = boundFormulas(law, 1);
    const flux = fluxFor(scheme.flux, formulas)!;
    this.#set("flux", flux, scheme.fluxFunction ? this.settings.flux : flux);
    if (fluxCalled(flux, formulas) || ["linear", "split"].includes(limitedMethodOf(scheme))) return;
    const message =
      `the flux ${flux} needs a law with "waves", and "${law.name}" has none; every law has hll and rusanov`;
    throw new Mistake(spanOf(this.given.get("flux")!.values[0]), message);
  }

  get designOrder(): number {
    return designOrderOf(this.scheme, this.orders);
  }

  /** The methods without a quasi-linear flux have no use for the key. Under `ldcu`, files have always seen it. */
  get #orderInFormulas(): number {
    const { method, order } = this.scheme;
    return METHOD[method].limits === "all" && method !== "ldcu" && !this.given.has("order") ? this.designOrder : order;
  }

  #set(word: string, value: unknown, setting = value): void {
    Reflect.set(this.scheme, word, value);
    Reflect.set(this.settings, word, setting);
  }

  /** Where every face is limited, nothing is left of the scheme's own method. */
  #setRoughScheme({ name, method, rough }: RoughScheme): void {
    const own = this.scheme.method;
    this.#set("rough", rough, name);
    this.definitions["rough's method"] = `${method}, ${rough}`;
    if (METHOD[own].limits !== "all") return void (this.scheme.roughMethod = method);
    this.#set("method", method);
    if (own === method) return;
    this.doubts.push({
      kind: "no-effect",
      span: this.given.get("rough")!.key,
      cause:
        `method = ${own} limits every face, so "${name}" replaces it everywhere, and the run uses method = ${method}`,
      remedy: `To use "${name}" on the limited faces alone, set method = adaptive. ` +
        `If you meant a reconstruction, write "reconstruction" in place of "rough".`,
    });
  }

  #setFunction(word: string, { name, span, code, trial, lets, doubts }: ReadFunction): void {
    this.#set(word, code, name);
    this.places[word] = span;
    this.definitions[`${word}'s formula`] = JSON.stringify(lets);
    this.doubts.push(...doubts);
    if (word === "reconstruction") this.orders = ordersOf(trial);
  }
}

function readScheme(name: string, host: Origin, home: Origin, block?: Block): NamedScheme {
  const { diagnostics } = host.compiler;
  const overrides = new Map([home, host].flatMap((origin) => [...withOrigin(origin.outline.schemeOverrides, origin)]));
  const own = restated(ownKeys(home, block), overrides);
  const stated = restated(diagnostics.attempt(() => inheritedKeys(own, [block])) ?? new Map(), own);
  // The keys' own defaults are the paper's, and would make another scheme of this method.
  const isSharp = wordOf(stated.get("method")?.values[0][0]) === "sharp";
  const whole = isSharp ? restated(libraryKeys(host, "sharp")!, stated) : stated;
  const roughScheme = namesRoughScheme(whole)
    ? diagnostics.attempt(() => readRoughScheme(whole, originsOf(whole.get("rough")!.origin, host, home), block))
    : undefined;
  const given = new Map([...roughScheme?.keys ?? [], ...whole]);

  const reader = new Reader(given, host, home, roughScheme);
  for (const [word, key] of Object.entries<SchemeKey>(SCHEME_KEYS)) diagnostics.attempt(() => reader.read(word, key));
  const { scheme, settings, definitions, designOrder, places } = reader;
  diagnostics.attempt(() => reader.fitFluxToLaw());
  const linearOrder = linearOrderOf(scheme, reader.orders), flaw = basisFlaw(scheme);
  if (flaw) diagnostics.error(spanOf(given.get("basis")!.values[0]), flaw);
  const doubts = [
    ...idleSchemeKeys(scheme, given, own, overrides),
    ...host.compiler.law ? idleBasis(scheme, own, host.compiler.law) : [],
    ...instability(scheme, given, host.compiler, linearOrder, reader.formulas.get("damping")?.compiled),
    ...lostOrder(scheme, own, reader.orders),
    ...reader.doubts,
  ];
  for (const doubt of doubts) diagnostics.warn({ ...doubt, scheme: name });
  const claim = given.get("design_order");
  const claimedOrder = claim &&
    diagnostics.attempt(() => readNumber(claim.origin.compiler, "design_order", upTo(HIGHEST_ORDER), single(claim)));
  return { name, scheme, settings, definitions, designOrder, linearOrder, claimedOrder, places };
}

/** A scheme without a name is `schemeN` if it has company, and else `lone`. */
export function schemeNames(outline: Outline, lone = "default"): string[] {
  const blocks = outline.all("scheme");
  if (blocks.length === 0) return [lone];
  return blocks.map((block, k) => block.names[0]?.text ?? (blocks.length === 1 ? lone : `scheme${k + 1}`));
}

/** All the schemes of a text. Overrides apply to each. */
export function readSchemes(origin: Origin, lone?: string): NamedScheme[] {
  const { outline, outline: { diagnostics } } = origin;
  const [blocks, names] = [outline.all("scheme"), schemeNames(outline, lone)];
  if (blocks.length > LIMITS.schemes) {
    diagnostics.error(blocks[LIMITS.schemes].keyword, `more than the limit of ${LIMITS.schemes} schemes`);
  }
  return names.slice(0, LIMITS.schemes).map((name, k) => {
    const [block, first] = [blocks[k], names.indexOf(name)];
    if (first < k) {
      diagnostics.error(
        block.names[0] ?? block.keyword,
        repeated({ ...block.keyword, text: name }, blocks[first].keyword),
      );
    }
    return readScheme(name, origin, origin, block);
  });
}

/** A scheme of another text, by default its first, for the problem of `host`. A first one without a name goes by its file's. */
export function readGuestScheme(host: Origin, guest: Origin, wanted?: string): NamedScheme {
  const { outline } = guest;
  const first = outline.diagnostics.attempt(() => outline.requireScheme());
  const block = outline.all("scheme")[schemeNames(outline, outline.fileTitle).indexOf(wanted!)] ?? first;
  return readScheme(wanted ?? block?.names[0]?.text ?? outline.fileTitle, host, guest, block);
}
