/** `deno task test:full` sets this. It runs every command as a real process, every test, and the large counts. */
export const FULL = Boolean(Deno.env.get("FULL_TESTS"));

/** It ends the name of each test that `test:full` adds or widens. After `deno task test`, CI runs only those. */
const MARK = " [full]";

/** A test that needs a real process, for its signals, limits or environment, or runs for seconds. Only `test:full` runs it. */
export function slowTest(name, test, { needsShell = false } = {}) {
  Deno.test(name + MARK, { ignore: !FULL || (needsShell && Deno.build.os === "windows") }, test);
}

/** A test that tries more inputs where `FULL` is set. */
export function scaledTest(name, test, { ignore = false } = {}) {
  Deno.test(FULL ? name + MARK : name, { ignore }, test);
}

/** The back end on which the core's tests run. `deno task test:native` changes it. */
export const BACKEND = Deno.env.get("TEST_BACKEND") ?? "wasm";

/** Whether native kernels run in an emulator, which is slow and serves one thread. */
export const EMULATED = Boolean(Deno.env.get("EMULATED"));
