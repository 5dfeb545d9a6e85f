// A lifted task. The checker says which stations can take it, and those light up.
import { get } from "../shared/api.js";
import { byId, fill, h, style } from "../shared/dom.js";
import { percent, sentence } from "../shared/format.js";
import { complain, speak } from "../shared/notices.js";
import { boardPath } from "../shared/session.js";
import { moveTask } from "./actions.js";
import { cardOf } from "./cards.js";
import { indexed, timesOf } from "./line.js";
import { columnOf } from "./selection.js";

const answers = new WeakMap(); // for each state of a line, by task
let held = null;

export const lifted = () => held;

/** Asks which stations can take the task. Called on the press, so the drag has the answer. */
export function targetsOf(task) {
  const line = indexed();
  if (!answers.has(line)) answers.set(line, new Map());
  const known = answers.get(line);
  if (!known.has(task)) {
    const byStation = ({ targets }) => new Map(targets.map((own) => [own.station, own]));
    const forget = (error) => known.delete(task) && complain(error);
    known.set(task, get(boardPath("targets"), { line: line.name, task }).then(byStation, forget));
  }
  return known.get(task);
}

export async function lift(task) {
  const home = indexed().stationOf.get(task)?.number ?? null;
  const own = { task, home, aim: home, targets: null };
  held = own;
  cardOf(task).classList.add("lifted");
  own.targets = await targetsOf(task);
  if (held !== own || !own.targets) return;
  for (const place of byId("board").querySelectorAll("[data-station]")) {
    place.dataset.verdict = own.targets.get(Number(place.dataset.station))?.verdict ?? "home";
  }
  showAim();
}

export function aimAt(station) {
  if (!held || held.aim === station) return;
  held.aim = station;
  showAim();
}

function clearAim() {
  byId("board").querySelector(".preview")?.remove();
  byId("board").querySelector(".aimed")?.classList.remove("aimed");
  byId("hint").hidden = true;
}

function showAim() {
  clearAim();
  const { task, home, aim, targets } = held;
  const [line, column] = [indexed(), columnOf(aim)];
  if (!column || !targets) return;
  const fitting = [...targets.values()].filter((own) => own.verdict === "fits");
  const names = fitting.map(({ station }) => nameOf(line, station));
  const target = targets.get(aim);
  const [headline, reasons] = target
    ? [titleFor(line, target), target.reasons.map(sentence)]
    : [
        names.length ? `It fits at ${listed(names)}` : "No other station can take it as things are",
        [],
      ];
  if (aim !== home) {
    const available = line.takt * (line.stations[aim - 1]?.workers ?? 1);
    const height = percent(timesOf(line.task.get(task)).total / available);
    column.querySelector(".stack").append(h("div.preview", { style: { height } }));
    column.classList.add("aimed");
  }
  const hint = byId("hint");
  fill(
    hint,
    h("b", null, headline),
    reasons.map((reason) => h("p", null, reason)),
  );
  hint.dataset.verdict = target?.verdict ?? "";
  hint.hidden = false;
  const { left, width, top } = column.getBoundingClientRect();
  const x = Math.min(left + (width - hint.offsetWidth) / 2, innerWidth - hint.offsetWidth - 8);
  style(hint, { left: `${Math.max(8, x)}px`, top: `${top - hint.offsetHeight - 4}px` });
  speak([headline, ...reasons].join(". "));
}

const nameOf = (line, number) => line.stations[number - 1]?.name ?? "a new station";

const listed = (names) => (names.length > 3 ? `${names.length} stations` : names.join(", "));

function titleFor(line, { station, verdict }) {
  const name = sentence(nameOf(line, station));
  return verdict === "fits" ? `${name} can take it` : `${name} would break a rule`;
}

export function putDown() {
  if (!held) return;
  held = null;
  clearAim();
  byId("board").querySelector(".lifted")?.classList.remove("lifted");
  for (const place of byId("board").querySelectorAll("[data-verdict]")) {
    delete place.dataset.verdict;
  }
}

/** A move that breaks a rule is made too: the user may be halfway through a swap. */
export function drop() {
  const { task, home, aim } = held ?? {};
  putDown();
  if (aim && aim !== home) return moveTask(task, aim);
}
