// The turn of a lifted task on a line with sides, and how the position would then look.
import { get } from "../shared/api.js";
import { byId, h, style } from "../shared/dom.js";
import { percent } from "../shared/format.js";
import { complain } from "../shared/notices.js";
import { boardPath } from "../shared/session.js";
import { state } from "../shared/state.js";
import { cardOf } from "./cards.js";
import { timesOf, timingOf } from "./line.js";
import { columnOf } from "./selection.js";

/** The checker's verdict on each turn at this station, and the best of them. */
export const turnsAt = (line, task, station) =>
  get(boardPath("turns"), { line: line.name, task, station }).catch(complain);

export const othersAt = (line, station, task) =>
  (line.stations[station - 1]?.tasks ?? []).filter((id) => id !== task);

export const turnOf = (line, task) => line.stationOf.get(task).tasks.indexOf(task) + 1;

/**
 * The turn that the pointer chooses at this height, or null above the cards and below them.
 * It goes by the cards' own places, since a preview shifts them.
 */
export function turnUnder(line, { task, home }, station, clientY) {
  const { bottom, height } = columnOf(station).querySelector(".stack").getBoundingClientRect();
  const time = ((bottom - clientY) / height) * line.takt;
  const at = (id, share) => timingOf(line, id).start + share * timesOf(line.task.get(id)).total;
  const others = othersAt(line, station, task);
  const isAmongCards = others.length > 0 && time <= at(others.at(-1), 1);
  if (time < 0 || !(isAmongCards || station === home)) return null;
  return 1 + others.filter((id) => at(id, 0.5) < time).length;
}

/** Shifts the position's cards to where they would start, and outlines the task among them. */
export function showTurn(line, task, station, { timings, verdict }) {
  const stack = columnOf(station).querySelector(".stack");
  const pixels = stack.getBoundingClientRect().height / line.takt;
  for (const [id, start] of timings[state.model]) {
    if (id === task) {
      const height = percent(timesOf(line.task.get(id)).total / line.takt);
      const place = { bottom: percent(start / line.takt), height };
      stack.append(h("div.preview.turn", { style: place, "data-outcome": verdict }, id));
    } else {
      style(cardOf(id), { translate: `0 ${(timingOf(line, id).start - start) * pixels}px` });
    }
  }
  const position = line.positions.find(({ stations }) => stations.includes(station));
  for (const number of position?.stations ?? []) columnOf(number).classList.add("foreseen");
}

export function clearTurn() {
  for (const column of byId("stage").querySelectorAll(".foreseen")) {
    column.classList.remove("foreseen");
    for (const card of column.querySelectorAll(".card")) card.style.removeProperty("translate");
  }
}
