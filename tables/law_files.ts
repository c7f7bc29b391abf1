/** Reads the file that a problem's `equations` names. */
import { dirname, isAbsolute, join } from "node:path";
import type { LawReader } from "../dsl/laws/lines.ts";
import { LIMITS } from "../dsl/limits.ts";
import { checkFileSize, decodeText } from "../dsl/syntax/decode.ts";
import { readStart, reasonOf, statOf } from "./disk.ts";

/** For the problem in the file at `beside`. As for a problem, the ending may be left out. */
export function lawsBeside(beside: string): LawReader {
  return (path, fromCommandLine) => {
    const given = fromCommandLine || isAbsolute(path) ? path : join(dirname(beside), path);
    const file = [given, `${given}.ivp`].find((each) => statOf(each)?.isFile) ?? given;
    if (statOf(file)?.isFile === false) return `cannot read ${file}: it is no plain file`;
    let bytes: Uint8Array;
    try {
      bytes = readStart(file, LIMITS.fileBytes + 1);
    } catch (error) {
      return `cannot read ${file}: ${reasonOf(error)}`;
    }
    checkFileSize({ name: file, text: "" }, bytes.length);
    return { file, text: decodeText(bytes) };
  };
}
