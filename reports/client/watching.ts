/** Under `solve --watch`, loads the page again when the run has been repeated. A page from a file may read only scripts. */
import { all } from "./elements.ts";
import { OF_QUANTITY } from "./film_controls.ts";

/** What the script beside the page says. */
export interface News {
  /** Changes with each page that is written. */
  edition?: string;
  /** Why that page is out of date, if it is. */
  doubt?: string;
}

const POLL_MS = 400;

/** The reader's choices, which outlast a reload where the page still has their controls. */
const CHOICES = `choices ${location.pathname}`;

function choosable(): HTMLInputElement[] {
  return all("form.film select, form.film input[type=text], .player input");
}

function reload(): void {
  const isChosen = (control: HTMLInputElement) =>
    control.value !== (control.defaultValue ?? control.querySelector<HTMLOptionElement>("[selected]")?.value);
  // Under another quantity, what the problem says of its first is a choice too.
  const isOther = choosable().some((control) => control.name === "quantity" && isChosen(control));
  const chosen = choosable().filter((control) => isChosen(control) || isOther && control.name in OF_QUANTITY);
  sessionStorage[CHOICES] = JSON.stringify(chosen.map(({ name, value }) => [name, value]));
  location.reload();
}

function restoreChoices(): void {
  for (const [name, value] of JSON.parse(sessionStorage[CHOICES] ?? "[]")) {
    const control = choosable().find((each) => each.name === name);
    if (!control) continue;
    const before = control.value;
    control.value = value;
    // A menu may have lost the option.
    control.value ||= value && before;
    control.dispatchEvent(new Event(control.type === "text" ? "change" : "input", { bubbles: true }));
  }
}

export function startWatching(): void {
  const { edition, news: file } = document.body.dataset;
  if (!edition) return;
  restoreChoices();
  const notice = Object.assign(document.createElement("pre"), { className: "notice", hidden: true, role: "status" });
  document.querySelector("main")!.prepend(notice);
  Reflect.set(globalThis, "shockbenchNews", (news: News) => {
    if (news.edition && news.edition !== edition) return reload();
    notice.hidden = !news.doubt;
    if (notice.textContent !== news.doubt) notice.textContent = news.doubt ?? "";
  });
  const ask = () => {
    const script = Object.assign(document.createElement("script"), { src: `${file}?${Date.now()}` });
    script.onload = script.onerror = () => {
      script.remove();
      setTimeout(ask, POLL_MS);
    };
    document.head.append(script);
  };
  ask();
}
