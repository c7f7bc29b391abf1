/** HTML and XML in which every interpolated value is text, unless it is markup already. */

export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | undefined | false | Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === undefined || content === false) return "";
  // XML allows neither control characters nor lone surrogates, even escaped.
  return String(content).replace(/[&<>"']/g, (c) => ENTITIES[c]).replace(
    /[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/gu,
    "\ufffd",
  );
}

/** For a heading or a note that must not stand over nothing. */
export function isEmpty(content: Content): boolean {
  return render(content) === "";
}

/** Text in which a date, "2-D", or a number such as 4.6e-3, stays on one line. A browser would break it after the hyphen. */
export function unbroken(text: string): Markup {
  return new Markup(
    render(text).replace(/\d[\d.]*e-\d+|\d{4}-\d\d-\d\d|\b[123]-D\b/g, `<span style="white-space:nowrap">$&</span>`),
  );
}

export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((text, part, k) => text + render(values[k - 1]) + part));
}
