/** Preloaded into tests whose `CC` builds for ARM. Each call of a library then runs under QEMU, on a copy of the memory. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { copyRuns } from "../core/engine/copy_runs.ts";

const folder = Deno.makeTempDirSync();
addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
const [runner, memoryFile, ...inputFiles] = ["runner", "memory", "calls", "bases"].map((name) => join(folder, name));

function exec(program, ...args) {
  const { code, stderr } = new Deno.Command(program, { args }).outputSync();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
}

exec(Deno.env.get("CC"), "-o", runner, join(import.meta.dirname, "on_arm.c"));

Deno.dlopen = (path) => {
  const emulate = (...files) => exec("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", runner, path, ...files);
  let memory;
  const symbols = {
    roundingFaults: () => (emulate(), 0),
    preferLargePages: (start, bytes) =>
      memory = new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(start, Number(bytes))),
    runScript(_, calls, _words, bases) {
      Deno.writeFileSync(memoryFile, memory);
      [calls, bases].forEach(({ buffer }, k) => Deno.writeFileSync(inputFiles[k], new Uint8Array(buffer)));
      emulate(memoryFile, ...inputFiles);
      memory.set(Deno.readFileSync(memoryFile));
    },
    // It holds no arithmetic, and is called too often to emulate.
    copyRuns: (_, ...rest) => copyRuns(new Float64Array(memory.buffer), ...rest),
  };
  return { symbols, close() {} };
};
