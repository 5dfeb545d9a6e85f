// The panel: the chosen task or station, or else what the planner said and how to use the board.

import { colourOf, readingOf } from "../board/gauges.js";
import { choose } from "../board/selection.js";
import { button, byId, fill, h } from "../shared/dom.js";
import { counted, sentence } from "../shared/format.js";
import { icon } from "../shared/icons.js";
import { edit } from "../shared/session.js";
import { state, update } from "../shared/state.js";
import { stationPanel } from "./station.js";
import { taskPanel } from "./task.js";

const LEGEND = [
  ["work", "Work"],
  ["direct", "Picking from a container"],
  ["kit", "Picking from the kit"],
  ["waiting", "Waiting for a colleague"],
  ["rest", "Rest that the work earns"],
];
const MARKS = [
  ["waste", "Adds no value"],
  ["moved", "Changed by the planner"],
];
const KEYS = [
  ["← → ↑ ↓", "go to a card"],
  ["Space", "lift it, and drop it"],
  ["Shift →", "next station that fits"],
  ["P", "pin it"],
  ["K", "kit or container"],
  ["Ctrl Z", "undo"],
];

export function drawInspector(line) {
  const task = line.task.get(state.selected?.task);
  const station = line.stations[state.selected?.station - 1];
  const close = button(icon("close"), () => choose(null), {
    "aria-label": "Close the panel",
    is: { quiet: true, close: true },
  });
  const chosen = task ? taskPanel(line, task) : station && stationPanel(line, station);
  fill(
    byId("inspector"),
    chosen && h("section.chosen", null, close, chosen),
    line.changes && fromToday(line.changes),
    state.view.said?.lines.includes(line.name) && said(state.view.said),
    line.stations.length > 0 && [pins(), !chosen && help(line)],
    !chosen && caveats(),
  );
}

function fromToday({ headline, any, settings, cautions }) {
  const unchanged = settings.length ? "No task moves" : "Nothing has changed";
  return h(
    "section.today",
    null,
    h("h3", null, "From today's line"),
    h("b", null, any ? headline : unchanged),
    settings.map((text) => h("p", null, text)),
    cautions.map((text) => h("p.caution", null, text)),
    any &&
      h(
        "div.actions",
        null,
        button("Show the work order", () => update({ tab: "order" })),
      ),
  );
}

function said({ lines, condition, answers }) {
  const heading = ["The planner", lines.length > 1 && "on all lines", condition].filter(Boolean);
  return h("section", null, h("h3", null, heading.join(", ")), answers.map(answer));
}

function answer({ question, headline, details }) {
  const title = h("summary", null, h("small", null, question), h("b", null, headline));
  const texts = details.map((text) => h("p", null, text));
  return h("details.said", null, title, texts);
}

function caveats() {
  const { caveats: texts, warnings } = state.view;
  const toTable = () => update({ tab: "table" });
  return (
    texts.length + warnings > 0 &&
    h(
      "section",
      null,
      warnings > 0 && button(`The table has ${counted(warnings, "warning")}`, toTable),
      texts.map((text) => h("p.soft", null, text)),
    )
  );
}

function pins() {
  const count = state.view.lines.flatMap(({ pins }) => [...pins.tasks, ...pins.parts]).length;
  const hasOwn = state.view.lines.some(
    ({ pins, staying }) => pins.parts.length || pins.tasks.some((task) => !staying.includes(task)),
  );
  const onchange = ({ target }) => update({ pinsMoves: target.checked });
  const box = h("input", {
    type: "checkbox",
    checked: state.pinsMoves,
    onchange,
    "data-key": "pins",
  });
  return h(
    "section",
    null,
    h("h3", null, count ? counted(count, "pin") : "Pins"),
    h(
      "p.soft",
      null,
      "Re-plan keeps what is pinned, and changes as little else of today's line as it can.",
    ),
    h(
      "div.actions",
      null,
      h("label", null, box, " Pin what I change"),
      hasOwn && button("Unpin all", () => edit("unpin_all")),
    ),
  );
}

function help(line) {
  const has = {
    work: true,
    direct: line.tasks.some((task) => task.parts.length),
    kit: line.supermarket,
    waiting: Boolean(line.sides),
    rest: line.stations.some((station) => station.rest),
    waste: line.tasks.some((task) => task.waste),
    moved: line.moved.length > 0,
  };
  const swatch = ([look, text]) => has[look] && [h(`i.swatch.${look}`), h("span", null, text)];
  const isUnlimited = (gauge) =>
    line.stations.length && line.stations.every((own) => readingOf(own, gauge).room === null);
  const gauges = line.gauges
    .filter((gauge) => !isUnlimited(gauge))
    .map((gauge) => [
      h("i.swatch", { style: colourOf(gauge) }),
      h("span", null, `${sentence(gauge.label)}; the ${line.pace} line is its limit`),
    ]);
  const keys = line.sides ? KEYS.toSpliced(2, 0, ["↑ ↓", "a lifted card's turn"]) : KEYS;
  const key = ([name, text]) => [h("kbd", null, name), h("span", null, text)];
  return h(
    "section",
    null,
    h("h3", null, "Drag a card, or click a card or a station"),
    h("div.legend", null, LEGEND.map(swatch), gauges, MARKS.map(swatch)),
    h("details", null, h("summary", null, "Keys"), h("div.legend", null, keys.map(key))),
  );
}
