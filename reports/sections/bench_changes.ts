/** The outcome of `bench --against`. */
import type { Against, Change } from "../../benchmarks/bench_schemas.ts";
import { count, DASH, surcharge } from "../formats/labels.ts";
import { numeric, type Table, type Tone } from "../formats/render_table.ts";
import type { Headline } from "./verdicts.ts";

const VERDICTS: Record<Change["verdict"], { text: string; tone?: Tone }> = {
  ok: { text: "ok", tone: "passed" },
  slower: { text: "SLOWER", tone: "failed" },
  inconclusive: { text: "inconclusive", tone: "warning" },
  new: { text: "not in the earlier results" },
  missing: { text: "inconclusive; could not be measured now", tone: "warning" },
};

export function changesTable({ label, created, threshold, changes }: Against): Table {
  return {
    name: "against",
    caption: `Against ${label}, of ${created.slice(0, 10)}`,
    columns: ["Case", "Change of time", "95% range", "Verdict"],
    rows: changes.map(({ name, verdict, ratio, range, remarks }) => [
      name,
      numeric(ratio, () => surcharge(ratio!)),
      range?.map(surcharge).join(" to ") ?? DASH,
      { ...VERDICTS[verdict], text: [VERDICTS[verdict].text, ...remarks].join("; ") },
    ]),
    note: [
      "The change is that of the median time for one cell and step.",
      `A case passes if its whole range is at most +${threshold}%.`,
      `It is slower if the change is above +${threshold}% and its whole range is above 0.`,
      "Any other case is inconclusive.",
      "The range is widened if the machine was busy.",
    ].join(" "),
  };
}

export function changesHeadline({ threshold, changes }: Against): Headline {
  const judged = changes.filter(({ verdict }) => verdict !== "new");
  const sentence = (wanted: Change["verdict"], start: string, end = "") => {
    const n = judged.filter(({ verdict }) => verdict === wanted).length;
    return n > 0 ? [`${start}: ${n} of ${count(judged.length, "case")}.${end}`] : [];
  };
  const slower = sentence("slower", "Slower");
  const unsure = [
    ...sentence("inconclusive", "Too uncertain to tell", " Measure both with more --rounds, or on an idle machine."),
    ...sentence("missing", "Not measured"),
  ];
  if (judged.length === 0) return { tone: "warning", title: "INCONCLUSIVE.", detail: "The runs share no case." };
  if (slower.length > 0) return { tone: "failed", title: "FAILED.", detail: [...slower, ...unsure].join(" ") };
  if (unsure.length > 0) return { tone: "warning", title: "INCONCLUSIVE.", detail: unsure.join(" ") };
  return { tone: "passed", title: "Passed.", detail: sentence("ok", `Within ${threshold}%`).join() };
}
