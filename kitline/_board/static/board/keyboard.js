// The keys on a card: arrows walk, Space lifts and drops, P pins, K switches the feeding.
import { byId } from "../shared/dom.js";
import { speak } from "../shared/notices.js";
import { isSearching, state } from "../shared/state.js";
import { moveTask, pin, switchFeeding } from "./actions.js";
import { cardOf } from "./cards.js";
import { aimAt, drop, lift, lifted, putDown } from "./lifting.js";
import { indexed, newStations } from "./line.js";
import { choose, columnOf } from "./selection.js";
import { othersAt, turnOf } from "./turns.js";

const SIDEWAYS = { ArrowLeft: -1, ArrowRight: 1 };
const UPWARDS = { ArrowDown: -1, ArrowUp: 1 };

export function listenToKeys() {
  const board = byId("board");
  board.addEventListener("keydown", (event) => {
    const id = event.target.dataset.task;
    if (id === undefined || event.ctrlKey || event.metaKey || event.altKey || isSearching()) return;
    const action = lifted() ? whileLifted(event) : onCard(event.key, id);
    if (!action) return;
    event.preventDefault();
    action();
  });
  board.addEventListener("focusin", ({ target }) => {
    const { task } = target.dataset;
    if (task !== lifted()?.task) putDown();
    // A redraw gives a card its focus back, and must end before the next one starts.
    if (task !== undefined) queueMicrotask(() => task === state.selected?.task || choose({ task }));
  });
}

function onCard(key, id) {
  const line = indexed();
  if (key in SIDEWAYS || key in UPWARDS) return () => cardOf(neighbour(line, id, key))?.focus();
  const raise = () => {
    const turn = line.sides ? ", its turn with up and down" : "";
    speak(
      `Lifted. Choose a station with the left and right arrows${turn}, and drop it with Space.`,
    );
    lift(id);
  };
  return {
    " ": raise,
    enter: raise,
    p: () => pin([id], !line.pinned.has(id)),
    k: () => switchFeeding(line.task.get(id)),
    delete: () => moveTask(id, null),
    escape: () => choose(null),
  }[key.toLowerCase()];
}

/** The tasks without a station count as a stack before the first. */
function neighbour(line, id, key) {
  const loose = line.tasks.map((task) => task.id).filter((own) => !line.stationOf.has(own));
  const stacks = [loose, ...line.stations.map((own) => own.tasks)].filter((own) => own.length);
  const at = stacks.findIndex((stack) => stack.includes(id));
  const rank = stacks[at].indexOf(id);
  if (key in UPWARDS) return stacks[at][rank + UPWARDS[key]] ?? id;
  const next = stacks[at + SIDEWAYS[key]];
  return next ? next[Math.min(rank, next.length - 1)] : id;
}

function whileLifted({ key, shiftKey }) {
  if (key === " " || key === "Enter") return drop;
  if (key === "Escape") return putDown;
  if (key in UPWARDS) return () => stepInOrder(UPWARDS[key]);
  return key in SIDEWAYS && (() => step(SIDEWAYS[key], shiftKey));
}

/** With sides, an earlier or a later turn at the station that is aimed at. */
function stepInOrder(direction) {
  const [line, { task, home, aim, turn, turns }] = [indexed(), lifted()];
  if (!line.sides || !aim) return;
  const present = turn ?? (aim === home ? turnOf(line, task) : turns.get(aim)?.best);
  const last = othersAt(line, aim, task).length + 1;
  if (present) aimAt(aim, Math.max(1, Math.min(last, present + direction)));
}

function step(direction, toOneThatFits) {
  const { aim, targets } = lifted();
  const last = newStations(indexed()).at(-1).number;
  for (let next = (aim ?? 0) + direction; next >= 1 && next <= last; next += direction) {
    if (toOneThatFits && targets?.get(next)?.verdict !== "fits") continue;
    columnOf(next).scrollIntoView({ block: "nearest", inline: "nearest" });
    return aimAt(next);
  }
}
