// The task or the station that the panel shows, and its marks on the board.
import { byId } from "../shared/dom.js";
import { state, update } from "../shared/state.js";
import { cardOf } from "./cards.js";

const MARKS = ["selected", "earlier", "later"];

export const columnOf = (number) => byId("stage").querySelector(`[data-station="${number}"]`);

export function choose(selected, isBroughtIntoView = false) {
  update({ selected });
  if (!isBroughtIntoView) return;
  const element = selected.station ? columnOf(selected.station) : cardOf(selected.task);
  element?.scrollIntoView({ block: "nearest", inline: "center", behavior: "smooth" });
}

export function markSelection(line) {
  const board = byId("board");
  for (const element of board.querySelectorAll(MARKS.map((mark) => `.${mark}`).join())) {
    element.classList.remove(...MARKS);
  }
  const { task: id, station } = state.selected ?? {};
  if (station) columnOf(station)?.classList.add("selected");
  const task = line.task.get(id);
  if (task) {
    cardOf(id)?.classList.add("selected");
    for (const other of task.predecessors) cardOf(other)?.classList.add("earlier");
    for (const other of successors(line, id)) cardOf(other)?.classList.add("later");
  }
  // One card is in the order of the Tab key, and the arrows lead to the others.
  board.querySelector('.card[tabindex="0"]')?.setAttribute("tabindex", -1);
  ((task && cardOf(id)) ?? board.querySelector(".card"))?.setAttribute("tabindex", 0);
}

export const successors = (line, id) =>
  line.tasks.filter((other) => other.predecessors.includes(id)).map((other) => other.id);
