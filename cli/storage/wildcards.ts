/** `*` and `?` in paths that the shell has left as they are. Not node:path's matchesGlob, which reads a variable that the tasks may not. */
import { join, parse, sep } from "node:path";
import { statOf } from "../../tables/disk.ts";

/** The regular expression for one part of a path. */
export function wildcardPattern(name: string): string {
  return name.replace(/\*+|[^\w-]/g, (mark) => mark[0] === "*" ? ".*" : mark === "?" ? "." : RegExp.escape(mark));
}

/** As a shell does, it gives the pattern itself if nothing matches. */
export function pathsMatching(pattern: string): string[] {
  if (statOf(pattern) || !/[*?]/.test(pattern)) return [pattern];
  const { root } = parse(pattern);
  let paths = [root];
  for (const part of pattern.slice(root.length).split(sep === "/" ? "/" : /[/\\]/)) {
    const matcher = new RegExp(`^${wildcardPattern(part)}$`);
    const namesIn = (folder: string) =>
      [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => name[0] !== "." && matcher.test(name));
    paths = paths.filter((folder) => statOf(folder || ".")?.isDirectory).flatMap((folder) =>
      (/[*?]/.test(part) ? namesIn(folder || ".").sort() : [part]).map((name) => join(folder, name))
    );
  }
  const found = paths.filter((path) => statOf(path));
  return found.length > 0 ? found : [pattern];
}
