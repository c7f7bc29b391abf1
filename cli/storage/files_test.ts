import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { TEMPORARY, writeAtomically } from "./files.ts";

const POSIX = { ignore: Deno.build.os === "windows" };
const modeOf = (path) => Deno.statSync(path).mode & 0o777;

Deno.test("a replaced file keeps its mode, and its temporary is never more open", POSIX, () => {
  using folder = new Folder({ usual: "" });
  writeAtomically(folder.at("file"), "first");
  assert.equal(modeOf(folder.at("file")), modeOf(folder.at("usual")));
  for (const mode of [0o600, 0o640, 0o666, 0o444, 0o755, 0o400]) {
    Deno.chmodSync(folder.at("file"), mode);
    writeAtomically(folder.at("file"), {
      *[Symbol.iterator]() {
        assert.equal(modeOf(folder.at(folder.list(".").find((name) => TEMPORARY.test(name)))) & ~mode, 0);
        yield String(mode);
      },
    });
    assert.deepEqual([modeOf(folder.at("file")), folder.text("file")], [mode, String(mode)]);
  }
  assert.deepEqual(folder.list("."), ["file", "usual"]);
});

Deno.test("a file that root replaces keeps its owner and group", { ignore: Deno.uid() !== 0 }, () => {
  using folder = new Folder({ file: "old" });
  Deno.chownSync(folder.at("file"), 1234, 5678);
  writeAtomically(folder.at("file"), "new");
  const { uid, gid } = Deno.statSync(folder.at("file"));
  assert.deepEqual([uid, gid], [1234, 5678]);
});

Deno.test("a link to a file stays and its file is replaced, while any other link gives way", POSIX, () => {
  using folder = new Folder({ "store/file": "old" });
  Deno.chmodSync(folder.at("store/file"), 0o640);
  const links = { first: "store/file", second: "first", dangling: "store/none", circle: "circle", folder: "store" };
  for (const [name, target] of Object.entries(links)) Deno.symlinkSync(target, folder.at(name));
  for (const name of Object.keys(links)) {
    writeAtomically(folder.at(name), name);
    assert.equal(folder.text(name), name);
    assert.equal(Deno.lstatSync(folder.at(name)).isSymlink, ["first", "second"].includes(name), name);
  }
  assert.deepEqual([folder.text("store/file"), modeOf(folder.at("store/file"))], ["second", 0o640]);
  assert.deepEqual(folder.list("store"), ["file"]);
});

Deno.test("the file is flushed before the rename, and its folder after it", POSIX, () => {
  using folder = new Folder({ file: "old" });
  const { prototype } = Deno.FsFile, { syncSync } = prototype;
  const flushed = [];
  prototype.syncSync = function () {
    flushed.push([this.statSync().isDirectory, folder.text("file")]);
    syncSync.call(this);
  };
  try {
    writeAtomically(folder.at("file"), "new");
  } finally {
    prototype.syncSync = syncSync;
  }
  assert.deepEqual(flushed, [[false, "old"], [true, "new"]]);
});

Deno.test("a write that fails leaves the old file and nothing else", () => {
  using folder = new Folder({ file: "old" });
  function* failing() {
    yield "half";
    throw new Error("no space");
  }
  assert.throws(() => writeAtomically(folder.at("file"), failing()), /cannot write .*file: no space/);
  assert.deepEqual([folder.list("."), folder.text("file")], [["file"], "old"]);
});
