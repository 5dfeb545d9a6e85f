// A line with sides: a frame around the stations of each position, and the waits between cards.
import { button, h } from "../shared/dom.js";
import { percent, sentence } from "../shared/format.js";
import { icon } from "../shared/icons.js";
import { addStation } from "./actions.js";
import { timingOf } from "./line.js";

const span = (first, count) => ({ "grid-column": `${first + 1} / span ${count}` });

/** The grid's columns. A side where nobody works is narrow, and so are those of a new position. */
export function widthsOf(line) {
  const widths = line.positions.flatMap(({ stations }) => {
    const counts = stations.map((number) => line.stations[number - 1].tasks.length);
    const free = counts.some(Boolean) ? "48px" : "minmax(48px, 110px)";
    return counts.map((count) => (count ? "minmax(var(--narrowest), 240px)" : free));
  });
  return `72px ${widths.join(" ")} repeat(${line.sides.length}, 28px)`;
}

export function frames(line) {
  const frame = (position) =>
    h(
      "div.position",
      { style: span(position.stations[0], line.sides.length) },
      h("h3", { title: sentence(position.name) }, sentence(position.name), today(line, position)),
    );
  const first = line.stations.length + 1;
  const add = button(icon("plus"), () => addStation(first), {
    key: `add position ${first}`,
    "aria-label": "Add a position",
    title: "Add a position",
  });
  const next = h("div.position.new", { style: span(first, line.sides.length) }, add);
  return [line.positions.map(frame), next];
}

/** A work order calls a numbered position by its number of today, so that shows where it differs. */
function today(line, { number, today }) {
  if (line.has_names || today === null || today === number) return null;
  return h("small", null, today ? ` today ${today}` : " new");
}

/** As in "task 7 at 2R". */
export const awaited = (line, id) => `task ${id} at ${line.stationOf.get(id).name}`;

/** The gap under a card whose worker must first wait for a colleague. */
export function waitBefore(line, id) {
  const { wait, waitsFor } = timingOf(line, id);
  if (!wait) return null;
  const colleague = line.stationOf.get(waitsFor);
  return h(
    "div.wait",
    {
      "data-waiting": id,
      title: `Waits ${line.time(wait)} ${line.unit} for ${awaited(line, waitsFor)}`,
      style: { height: percent(wait / line.takt) },
    },
    h("span", null, h("span.verb", null, `waits ${line.time(wait)} ${line.unit}`), [
      "for ",
      h("b", null, waitsFor),
      ` (${colleague.side})`,
    ]),
  );
}

/** The letter or two by which a card shows its sides. */
export function initialsOf(line, side) {
  const start = (name, length) => name.slice(0, length).toLowerCase();
  const words = side.split(/[\s_-]+/).filter(Boolean);
  if (words.length > 1) return words.map((word) => word[0].toUpperCase()).join("");
  const isKnown = ["left", "right"].includes(side.toLowerCase());
  const isShared =
    !isKnown && line.sides.some((other) => other !== side && start(other, 1) === start(side, 1));
  return sentence(start(side, isShared ? 2 : 1));
}

export const sideWords = (task) => `${task.sides.join(" or ")} side only`;
