/** Whether stored results are the pieces of one whole. */
import type { Header, Shard } from "../result_schemas.ts";

export interface Piece {
  file: string;
  results: Header & { shard?: Shard };
}

/** Every missing, duplicated or mismatched shard, by name. */
export function shardFlaws(pieces: Piece[]): string[] {
  if (pieces.length === 1 && !pieces[0].results.shard) return [];
  const plans = Map.groupBy(pieces, ({ file, results: { shard } }) => shard ? `${shard.plan}/${shard.count}` : file);
  // The largest group is taken for the one that was meant.
  const [meant, ...others] = [...plans.values()].sort((a, b) => b.length - a.length);
  const flaws = others.flat().map(({ file, results: { shard } }) => {
    const reason = !shard || !meant[0].results.shard
      ? "a whole run cannot be merged with another; two of verify, and no more, can be shown side by side"
      : shard.count !== meant[0].results.shard.count
      ? `it is one of ${shard.count} shards, not of ${meant[0].results.shard.count}`
      : "its problems, options or Shockbench version differ, or the files of its solver do";
    return `${file} does not match ${meant[0].file}: ${reason}`;
  });
  const count = meant[0].results.shard?.count ?? 0;
  for (let index = 1; index <= count; index++) {
    const files = meant.filter(({ results }) => results.shard!.index === index).map(({ file }) => file);
    const isRefused = others.flat().some(({ results: { shard } }) => shard?.index === index && shard.count === count);
    if (files.length === 0 && !isRefused) flaws.push(`shard ${index}/${count} is missing`);
    if (files.length > 1) flaws.push(`shard ${index}/${count} is duplicated: ${files.join(" and ")}`);
  }
  return flaws;
}

export function mergedHeader(parts: Header[]): Header {
  const environments = new Map(parts.flatMap((part) => part.environments).map((each) => [JSON.stringify(each), each]));
  const created = parts.map((part) => part.created).sort().at(-1)!;
  return { formatVersion: parts[0].formatVersion, created, environments: [...environments.values()] };
}
