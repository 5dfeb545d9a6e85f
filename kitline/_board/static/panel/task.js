// A task in the panel: its place, its pin, its neighbours in the precedence, and its parts.

import { feed, moveTask, pin, setSides } from "../board/actions.js";
import { newStations, timesOf, timingOf, titleOf } from "../board/line.js";
import { awaited } from "../board/positions.js";
import { choose, successors } from "../board/selection.js";
import { othersAt, turnOf } from "../board/turns.js";
import { button, choice, h, select } from "../shared/dom.js";
import { sentence, show } from "../shared/format.js";
import { icon } from "../shared/icons.js";
import { editLine } from "../shared/session.js";
import { state } from "../shared/state.js";
import { askToAdd, askToSplit, timeFields } from "./work.js";

const FEEDINGS = [
  [false, "Container"],
  [true, "Kit"],
];

export function taskPanel(line, task) {
  const station = line.stationOf.get(task.id)?.number ?? null;
  const isPinned = line.pinned.has(task.id);
  const { work, total } = timesOf(task);
  const places = [
    [null, "No station"],
    ...[...line.stations, ...newStations(line)].map(({ number, name }) => [number, sentence(name)]),
  ];
  const links = (look, ids) =>
    ids.map((id) =>
      button(id, () => choose({ task: id }, true), {
        key: `link:${id}`,
        title: titleOf(line.task.get(id)),
        is: { chip: true, [look]: true },
      }),
    );
  const picking = total > work ? `, of which ${line.time(total - work)} picking` : "";
  const isTold = task.own_times.every(([, time]) => line.time(time) === line.time(total));
  const facts = [
    ...timeFields(line, task),
    [
      line.models.length > 1 && !state.model ? "On average" : "Time",
      !isTold && `${line.time(total)} ${line.unit}${picking}`,
    ],
    ...(line.sides ? sideFacts(line, task, station) : []),
    ...task.facts,
    ["Over the goal", task.heavy],
    ["Needs", links("needed", task.predecessors)],
    ["Leads to", links("following", successors(line, task.id))],
  ];
  return [
    h("h2", null, titleOf(task)),
    h(
      "div.actions",
      null,
      select("Station", places, station, (number) => moveTask(task.id, number)),
      station &&
        button([icon("pin"), isPinned ? "Pinned" : "Pin"], () => pin([task.id], !isPinned), {
          key: "pin",
          "aria-pressed": String(isPinned),
        }),
    ),
    factList(facts),
    h(
      "div.actions",
      null,
      button("Split", () => askToSplit(line, task)),
      button("Add a task after it", () => askToAdd(line, task.id)),
      line.added.includes(task.id) &&
        button("Remove this task", () => editLine("remove_task", { task: task.id })),
    ),
    station && task.parts.map((own) => part(line, task, own)),
  ];
}

/** Where at the workpiece it may be done, and when it is. */
function sideFacts(line, task, station) {
  const toggle = (side) => {
    const isOn = task.sides.includes(side);
    const then = isOn ? task.sides.filter((own) => own !== side) : [...task.sides, side];
    return sideButton(side, isOn, () => setSides(task.id, then));
  };
  const any = sideButton(
    "any",
    !task.sides.length,
    () => task.sides.length && setSides(task.id, []),
  );
  const group = { role: "group", "aria-label": "Side" };
  const sides = ["Side", [h("div.choice.sides", group, any, line.sides.map(toggle))]];
  if (!station) return [sides];
  const { start, wait, waitsFor } = timingOf(line, task.id);
  const time = (value) => `${line.time(value)} ${line.unit}`;
  const after = othersAt(line, station, task.id).map((id, index) => [
    index + 2,
    `after task ${id}`,
  ]);
  const reorder = (turn) => moveTask(task.id, station, turn);
  return [
    sides,
    ["Turn", [select("Turn", [[1, "first"], ...after], turnOf(line, task.id), reorder)]],
    ["Starts", wait === null ? "never: colleagues wait for each other" : `at ${time(start)}`],
    ["Waits", wait > 0 && `${time(wait)} for ${awaited(line, waitsFor)}`],
  ];
}

const sideButton = (side, isOn, onclick) =>
  button(side, onclick, { key: `side:${side}`, "aria-pressed": String(isOn) });

export const factList = (facts) =>
  h(
    "dl.facts",
    null,
    facts.map(([name, value]) => value?.length > 0 && [h("dt", null, name), h("dd", null, value)]),
  );

function part(line, task, own) {
  const name = own.id ? [own.id, own.name].filter(Boolean).join(" · ") : "Its part";
  const isPinned = line.pins.parts.some(([id, part]) => id === task.id && part === own.id);
  const time = (feeding) => `${line.time(own[feeding][state.model])} ${line.unit}`;
  const texts = {
    direct: `${time("direct")} and ${show(own.area)} m² from a container`,
    kit: `${time("kit")} from the kit`,
  };
  const togglePin = () => editLine("pin_feeding", { task: task.id, part: own.id, on: !isPinned });
  const set = (kit) => kit === own.kitted || feed(task.id, [own.id], kit);
  const isFree = own.feedings.length > 1 || own.kitted !== (own.feedings[0] === "kit");
  const picking =
    own.feedings.map((feeding) => texts[feeding]).join("; ") +
    (isFree ? "" : ", and only so") +
    (own.is_estimated ? " (estimated)" : "");
  const models = line.models.flatMap(({ name }, index) =>
    own.models.includes(name) ? [index + 1] : [],
  );
  const shown = state.model || !models.length ? [state.model] : models;
  const quantities = [...new Set(shown.map((index) => show(own.quantity[index])))].join(" or ");
  const isSkipped = state.model > 0 && !own.models.includes(line.models[state.model - 1].name);
  return h(
    "div.part",
    null,
    h("b", null, name, quantities !== "1" && ` × ${quantities}`),
    h("p.soft", null, isSkipped ? "This model does not have it." : picking),
    isFree &&
      h(
        "div.actions",
        null,
        choice(`Feeding of ${name}`, FEEDINGS, own.kitted, set),
        button(icon("pin"), togglePin, {
          "aria-label": `Pin the feeding of ${name}`,
          "aria-pressed": String(isPinned),
          title: "Keep this feeding when re-planning",
        }),
      ),
  );
}
