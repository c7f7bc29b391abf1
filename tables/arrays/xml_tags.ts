/** The tags of a VTK file. It is no XML that a parser takes, since raw bytes may follow `<AppendedData>`. */
import { Buffer } from "node:buffer";
import { refuse } from "../table.ts";

export interface Tag {
  name: string;
  parent?: string;
  attributes: Map<string, string>;
  /** Up to the next tag; after `<AppendedData>`, the rest of the file. */
  content: Uint8Array;
}

const LONGEST_TAG = 4096;
const MOST_TAGS = 100_000;
const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

function attributesIn(tag: string): Tag["attributes"] {
  return new Map([...tag.matchAll(/\s(\w+)\s*=\s*(["'])(.*?)\2/gs)].map(([, key, , value]) => [
    key,
    value.replace(/&(\w+);/g, (entity, name) => ENTITIES.get(name) ?? entity).trim(),
  ]));
}

export function tagsOf({ buffer, byteOffset, length }: Uint8Array): Tag[] {
  const bytes = Buffer.from(buffer, byteOffset, length), tags: Tag[] = [], open: string[] = [];
  for (let start = bytes.indexOf("<"), count = 0; start >= 0; count++) {
    if (count > MOST_TAGS) refuse(`it has more than the limit of ${MOST_TAGS} tags`);
    const isComment = bytes.toString("latin1", start, start + 4) === "<!--";
    const end = bytes.indexOf(isComment ? "-->" : ">", start) + 1;
    if (end === 0 || (!isComment && end - start > LONGEST_TAG)) {
      refuse(`it is cut short or damaged: the tag at byte ${start} does not end`);
    }
    const text = isComment ? "" : bytes.toString("utf8", start, end), name = /^<(\w+)/.exec(text)?.[1];
    start = name === "AppendedData" ? -1 : bytes.indexOf("<", end);
    if (text.startsWith("</")) open.pop();
    if (!name) continue;
    const isEmpty = text.endsWith("/>"), content = bytes.subarray(end, isEmpty ? end : start < 0 ? length : start);
    tags.push({ name, parent: open.at(-1), attributes: attributesIn(text), content });
    if (!isEmpty) open.push(name);
  }
  if (open.length > 0 && open.at(-1) !== "AppendedData") {
    refuse(`it is cut short or damaged: <${open.at(-1)}> is not closed`);
  }
  return tags;
}
