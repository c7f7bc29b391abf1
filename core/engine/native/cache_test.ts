import assert from "node:assert/strict";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Folder } from "../../../testing/cli.ts";
import { digestOf, KernelCache, MOST_BYTES } from "./cache.ts";

const ignore = Deno.build.os === "windows";
const KEY = digestOf("kernels");
const writing = (content) => (path) => Deno.writeFile(path, new Uint8Array(content));

Deno.test("the cache is made private, and an entry is there only once it is whole", { ignore }, async () => {
  using folder = new Folder();
  Deno.chmodSync(folder.path, 0o777);
  const cache = new KernelCache(folder.path);
  assert.equal(Deno.statSync(folder.path).mode & 0o777, 0o700);
  const failing = async (path) => {
    await writing([1])(path);
    assert.equal(cache.find(KEY), undefined);
    throw new Error("disk full");
  };
  await assert.rejects(cache.add(KEY, failing), /disk full/);
  assert.deepEqual(folder.list("."), [`${KEY}.lock`]);
  assert.equal(await cache.add(KEY, writing([1, 2, 3])), cache.find(KEY));
  assert.equal(cache.find(digestOf("others")), undefined);
});

Deno.test("an entry that is cut short, altered or no file is never found", { ignore }, async () => {
  using folder = new Folder();
  const cache = new KernelCache(folder.path);
  for (const damage of [writing([1, 2]), writing([1, 2, 4]), (path) => (Deno.removeSync(path), Deno.mkdirSync(path))]) {
    const path = await cache.add(KEY, writing([1, 2, 3]));
    assert.deepEqual([...Deno.readFileSync(path)], [1, 2, 3]);
    await damage(path);
    assert.equal(cache.find(KEY), undefined);
  }
});

Deno.test("a folder or an entry of another user's is not used", { ignore: ignore || Deno.uid() !== 0 }, async () => {
  using folder = new Folder();
  const cache = new KernelCache(folder.path);
  Deno.chownSync(await cache.add(KEY, writing([1])), 12345, null);
  assert.equal(cache.find(KEY), undefined);
  Deno.chownSync(folder.path, 12345, null);
  assert.throws(() => new KernelCache(folder.path), /belongs to another user/);
});

Deno.test(
  "the entries that were used longest ago make room, and files that are not ours stay",
  { ignore },
  async () => {
    using folder = new Folder({ "notes.txt": "mine", "0123.part": "left by a crash", "4567.part": "being written" });
    const cache = new KernelCache(folder.path);
    const age = (path, hours) => Deno.utimeSync(path, new Date(), new Date(Date.now() - hours * 3600_000));
    for (const name of ["notes.txt", "0123.part"]) age(folder.at(name), 99);
    const paths = [];
    for (const [k, name] of ["oldest", "old"].entries()) {
      paths.push(await cache.add(digestOf(name), writing(Math.floor(0.4 * MOST_BYTES))));
      age(paths[k], 9 - k);
    }
    cache.find(digestOf("oldest"));
    const newest = await cache.add(KEY, writing(Math.floor(0.4 * MOST_BYTES)));
    assert.deepEqual(
      folder.list(".").filter((name) => !name.endsWith(".lock")),
      [basename(paths[0]), basename(newest), "4567.part", "notes.txt"].sort(),
    );
  },
);

Deno.test("of those who want the same kernels at once, one builds them", { ignore }, async () => {
  using folder = new Folder();
  let builds = 0;
  const build = async (path) => {
    await writing([++builds])(path);
    await sleep(20);
  };
  const paths = await Promise.all(Array.from({ length: 5 }, () => new KernelCache(folder.path).add(KEY, build)));
  assert.deepEqual([builds, new Set(paths).size], [1, 1]);
});
