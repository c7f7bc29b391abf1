/** Starts a page's scripts. This folder, with what it imports, runs in the browser (`reports/pages/scripts.ts`). */
import { startCharts } from "./charts.ts";
import { all } from "./elements.ts";
import { startExplorer } from "./explorer.ts";
import { startFilms } from "./films.ts";
import { refit } from "./fitting.ts";
import { startGallery } from "./gallery.ts";
import { startNavigation } from "./navigation.ts";
import { startPlayers } from "./player.ts";
import { startTables } from "./tables.ts";
import { startWatching } from "./watching.ts";

startTables();
startExplorer(startCharts());
startFilms();
startPlayers();
startGallery();
startNavigation();
for (const change of ["resize", "hashchange", "toggle", "beforeprint"]) {
  addEventListener(change, () => refit(change === "beforeprint"), { capture: true });
}
// The browser may show the section of the page's address only after this script has run, and with no event.
const sections = new ResizeObserver(() => setTimeout(refit));
for (const section of all(".pages > section")) sections.observe(section);
refit();
startWatching();
