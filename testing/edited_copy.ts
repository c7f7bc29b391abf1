/** A copy of the source that a test may edit. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../cli/installation.ts";
import npmManifest from "../package.json" with { type: "json" };
import { Folder } from "./cli.ts";

/** A folder whose commands run its own copy of the source. */
export function copyOfSource() {
  const folder = new Folder();
  for (const part of npmManifest.files.filter((name) => !name.startsWith("!"))) {
    cpSync(join(ROOT, part), folder.at(part), { recursive: true });
  }
  folder.command = folder.command.map((word) =>
    word.startsWith(join(ROOT, "/")) ? word.replace(ROOT, folder.path) : word
  );
  return folder;
}

/** Replaces the one place where `from` stands. `$&` in `to` stands for it. */
export function edit(folder, file, from, to) {
  const text = folder.text(file), places = text.split(from).length - 1;
  assert.equal(places, 1, `${file} has "${from}" in ${places} places`);
  folder.write(file, text.replace(from, to));
}
