// The bar at the top: the steps of the work, undo and redo, the settings and the downloads.
import { request } from "../shared/api.js";
import { button, byId, fill, h, isTyping } from "../shared/dom.js";
import { icon } from "../shared/icons.js";
import { menu } from "../shared/menu.js";
import { complain, notify, speak } from "../shared/notices.js";
import { boardPath, edit } from "../shared/session.js";
import { hasDemand, hasPlan, state, update } from "../shared/state.js";
import { openSettings } from "./settings.js";

const TABS = {
  table: "Table",
  board: "Board",
  order: "Work order",
  simulation: "Simulation",
  kitting: "Kitting",
  deliveries: "Deliveries",
};
const DOWNLOADS = [
  ["handover", "Work order", "To print for the team leader: a page per workplace that changes."],
  ["workbook", "Workbook", "For Excel, with live figures. It opens here again."],
  ["report", "Report", "One page to mail or print, with the sheets for the floor."],
  ["scenario", "Scenario", "The settings and the tables as text, for the command line."],
];

export function drawHeader() {
  const { view } = state;
  document.title = view ? `${view.title} · Kitline` : "Kitline";
  const logo = [h("img", { src: "logo.svg", alt: "" }), "Kitline"];
  const brand = h("a.brand", { href: "#start", title: "Open another line" }, logo);
  if (!view) return fill(byId("top"), brand);
  const isPlanned = view.lines.length > 0 && view.lines.every(hasPlan);
  const isOpen = (name) => name === "kitting" || (name === "simulation" && hasDemand());
  const tab = ([name, label], index) =>
    button(label, () => update({ tab: name }), {
      "aria-current": name === state.tab && "page",
      disabled: index > 1 && !isOpen(name) ? !isPlanned : index > 0 && !view.lines.length,
    });
  const hasChanges = view.lines.some((line) => line.changes?.any);
  const items = DOWNLOADS.filter(([kind]) => kind !== "handover" || hasChanges).map(
    ([kind, title, text]) => ({
      title,
      text,
      action: () => download(kind),
    }),
  );
  fill(
    byId("top"),
    h("div.start", null, brand, h("h1", { title: view.title }, view.title)),
    h("nav", null, Object.entries(TABS).map(tab)),
    h(
      "div.end",
      null,
      traveller("undo", "Undo"),
      traveller("redo", "Redo"),
      button([icon("settings"), "Settings"], () => openSettings()),
      menu([icon("download"), "Download"], items, { disabled: !isPlanned }),
    ),
  );
}

function traveller(direction, label) {
  const step = state.view[direction];
  const title = step ? `${label}: ${step}` : label;
  const attributes = {
    "aria-label": label,
    title,
    disabled: !step,
    "data-repeats": true,
    is: { quiet: true },
  };
  return button(icon(direction), () => travel(direction), attributes);
}

async function travel(direction) {
  const step = state.view?.[direction];
  if (await edit(direction)) speak(step ? `${direction}: ${step}` : `Nothing to ${direction}`);
}

export async function download(kind) {
  try {
    notify(["Writing the file…"]);
    const response = await request(boardPath(`downloads/${kind}`));
    const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
    const href = URL.createObjectURL(await response.blob());
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    notify([`${name} is in your downloads.`]);
  } catch (error) {
    complain(error);
  }
}

addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (!state.view || !(event.ctrlKey || event.metaKey) || isTyping(event)) return;
  if (key !== "z" && key !== "y") return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey ? "redo" : "undo");
});
