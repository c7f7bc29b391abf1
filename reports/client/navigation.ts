/** Finding one's way in a page: its contents, the keyboard's short cuts, and the title of its tab. */
import { all, one } from "./elements.ts";

function showPlace(links: HTMLAnchorElement[], title: string): void {
  const current = links.find(({ hash }) => hash === (location.hash || "#top"));
  for (const link of links) link.ariaCurrent = link === current ? "location" : null;
  document.title = current && current !== links[0] ? `${current.textContent} – ${title}` : title;
}

/** On a narrow screen they lie over the page, while their button is pressed. */
function startContents(nav: HTMLElement): void {
  const button = one("button.contents", document);
  const show = (isOpen: boolean) => button.ariaExpanded = String(isOpen);
  button.onclick = () => {
    show(!nav.checkVisibility());
    (one("[aria-current]", nav) ?? one("a", nav)).focus();
  };
  nav.onclick = () => show(false);
  nav.onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    show(false);
    button.focus();
  };
}

function startFilterKeys(filter: HTMLInputElement): void {
  const goThere = () => {
    if (!filter.checkVisibility()) location.hash = "gallery";
    filter.focus();
  };
  const button = one("button.filter", document);
  Object.assign(button, { hidden: false, onclick: goThere });
  addEventListener("keydown", (event) => {
    const isTyping = (event.target as Element).matches("input[type=text], input[type=search]");
    if (event.key !== "/" || event.ctrlKey || event.metaKey || isTyping) return;
    event.preventDefault();
    goThere();
  });
}

export function startNavigation(): void {
  const [nav, filter] = [one("nav", document), one<HTMLInputElement>(".gallery input", document)];
  const [links, title] = [all<HTMLAnchorElement>("a", nav), document.title];
  showPlace(links, title);
  addEventListener("hashchange", () => showPlace(links, title));
  startContents(nav);
  if (filter) startFilterKeys(filter);
}
