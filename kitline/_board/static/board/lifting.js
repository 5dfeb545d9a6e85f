// A lifted task. The checker says which stations can take it, and those light up.
import { get } from "../shared/api.js";
import { byId, fill, h, style } from "../shared/dom.js";
import { percent, sentence } from "../shared/format.js";
import { complain, speak } from "../shared/notices.js";
import { boardPath } from "../shared/session.js";
import { moveTask } from "./actions.js";
import { cardOf } from "./cards.js";
import { indexed, newStations, timesOf } from "./line.js";
import { columnOf } from "./selection.js";
import { clearTurn, othersAt, showTurn, turnOf, turnsAt } from "./turns.js";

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
  const own = { task, home, aim: home, turn: null, targets: null, turns: new Map() };
  held = own;
  cardOf(task).classList.add("lifted");
  own.targets = await targetsOf(task);
  if (held !== own || !own.targets) return;
  for (const place of byId("board").querySelectorAll("[data-station]")) {
    place.dataset.verdict = own.targets.get(Number(place.dataset.station))?.verdict ?? "home";
  }
  showAim();
}

/** With sides, a `turn` of null leaves the place in the order to the server. */
export function aimAt(station, turn = null) {
  if (!held || (held.aim === station && held.turn === turn)) return;
  Object.assign(held, { aim: station, turn });
  showAim();
}

function clearAim() {
  clearTurn();
  byId("board").querySelector(".preview")?.remove();
  byId("board").querySelector(".aimed")?.classList.remove("aimed");
  byId("hint").hidden = true;
}

/** Whether a drop would leave the task where it is. */
const staysPut = ({ task, home, aim, turn }) =>
  aim === home && (turn === null || turn === turnOf(indexed(), task));

function showAim() {
  clearAim();
  const { task, aim, targets } = held;
  const [line, column] = [indexed(), columnOf(aim)];
  if (!column || !targets) return;
  if (staysPut(held)) return showHint(column, "", whereItFits(line, targets), []);
  column.classList.add("aimed");
  if (line.sides) return showAimWithTurn(line, column);
  const available = line.takt * (line.stations[aim - 1]?.workers ?? 1);
  const height = percent(timesOf(line.task.get(task)).total / available);
  column.querySelector(".stack").append(h("div.preview", { style: { height } }));
  const target = targets.get(aim);
  showHint(column, target.verdict, titleFor(line, target), target.reasons);
}

function showAimWithTurn(line, column) {
  const own = held;
  const { task, aim, turns } = own;
  if (!turns.has(aim)) {
    turns.set(aim, null);
    turnsAt(line, task, aim).then((answer) => {
      turns.set(aim, answer);
      if (held === own && own.aim === aim) showAim();
    });
  }
  if (!turns.get(aim)) return;
  const { best, turns: each } = turns.get(aim);
  const turn = own.turn ?? best;
  const target = each[turn - 1];
  const others = othersAt(line, aim, task);
  const place = (own) => (own > 1 ? `after task ${others[own - 2]}` : `before task ${others[0]}`);
  const outcome = target.verdict === "fits" ? "fits" : "would break a rule";
  const headline = others.length
    ? `At ${nameOf(line, aim)} ${place(turn)}, it ${outcome}`
    : titleFor(line, target);
  const isMendable = target.verdict !== "fits" && each[best - 1].verdict === "fits";
  showTurn(line, task, aim, target);
  const advice = isMendable ? [`It would fit ${place(best)}`] : [];
  showHint(column, target.verdict, headline, [...target.reasons, ...advice]);
}

function whereItFits(line, targets) {
  const fitting = [...targets.values()].filter((own) => own.verdict === "fits");
  const names = fitting.map(({ station }) => nameOf(line, station));
  return names.length
    ? `It fits at ${listed(names)}`
    : "No other station can take it as things are";
}

function showHint(column, verdict, headline, reasons) {
  const [hint, texts] = [byId("hint"), reasons.map(sentence)];
  fill(
    hint,
    h("b", null, headline),
    texts.map((text) => h("p", null, text)),
  );
  hint.dataset.verdict = verdict;
  hint.hidden = false;
  const { left, width, top } = column.getBoundingClientRect();
  const x = Math.min(left + (width - hint.offsetWidth) / 2, innerWidth - hint.offsetWidth - 8);
  style(hint, { left: `${Math.max(8, x)}px`, top: `${top - hint.offsetHeight - 4}px` });
  speak([headline, ...texts].join(". "));
}

const nameOf = (line, number) =>
  (line.stations[number - 1] ?? newStations(line).find((own) => own.number === number)).name;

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
  const own = held;
  putDown();
  if (own?.aim && !staysPut(own)) return moveTask(own.task, own.aim, own.turn);
}
