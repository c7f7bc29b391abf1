/** The library's thread. `e2e/readers_test.ts` has what h5py writes, and Athena++'s layout. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { File, ready } from "h5wasm";
import { verify } from "../../mod.ts";
import { Folder } from "../../testing/cli.ts";
import { flowOn, LINE, readSample } from "../../testing/table_samples.ts";
import { Hdf5File } from "./hdf5_file.ts";

async function hdf5(datasets) {
  const { FS } = await ready, file = new File("sample", "w");
  for (const [name, values] of Object.entries(datasets)) file.create_dataset({ name, data: Float64Array.from(values) });
  file.close();
  return Buffer.from(FS.readFile("sample"));
}

const { x, rho, p } = flowOn(LINE);

Deno.test("a damaged HDF5 file is refused with the library's cause, and the next is read", async () => {
  const whole = await hdf5({ x, rho });
  assert.throws(() => readSample(whole.subarray(0, -8)), /cut short or damaged: .*truncated file/);
  assert.deepEqual([...readSample(whole).field.values.rho], rho);
});

Deno.test("HDF5 files that are open together keep their own values", async () => {
  const files = [new Hdf5File(await hdf5({ rho })), new Hdf5File(await hdf5({ rho: p }))];
  const valuesIn = (file) => [...new Float64Array(file.bytesOf("/rho").buffer)];
  assert.deepEqual(files.map(valuesIn), [rho, p]);
  files[1].release();
  assert.deepEqual(valuesIn(files[1]), p);
});

Deno.test("the library takes a reference in HDF5", async () => {
  using folder = new Folder({ "a.h5": await hdf5({ density: Array(40).fill(1.25) }) });
  const text = `domain = [0, 1], cells = 10, end = 0, initial { rho = 1, p = 1 }, boundary { all: free }
    reference = "a.h5", expect { abs(l1(rho) - 0.25) < 1e-12 }`;
  assert.equal((await verify(text, { file: folder.at("a.ivp") })).verdict, "passed");
});
