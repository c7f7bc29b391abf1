import { findCompiler } from "../core/engine/native/compiler.ts";
import { BACKEND } from "./scope.ts";

/** The README's tests need only Node, so those of the native back end are skipped without a compiler, unless it is asked for. */
export const NO_COMPILER = BACKEND !== "native" && await findCompiler().then(() => false, () => true);

/** For runs that are known to repay compiling, so that none starts on WebAssembly. */
export const FASTEST = NO_COMPILER ? "wasm" : "native";
