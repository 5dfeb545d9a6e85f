// A station in the panel: its sums, its workers, its kit's operator and its tasks.

import { addStation, assign, closeStation, giveKit, pin, staff } from "../board/actions.js";
import { readingOf, usedOfRoom } from "../board/gauges.js";
import { heightOf, timesOf, timingOf, waitsOf } from "../board/line.js";
import { peopleAt } from "../board/people.js";
import { awaited } from "../board/positions.js";
import { choose } from "../board/selection.js";
import { button, h, select } from "../shared/dom.js";
import { counted, sentence, show } from "../shared/format.js";
import { icon } from "../shared/icons.js";
import { state } from "../shared/state.js";
import { factList } from "./task.js";

export function stationPanel(line, station) {
  const { number, workers, tasks } = station;
  const isPinned = tasks.length > 0 && tasks.every((id) => line.pinned.has(id));
  const crew = (name, label, wanted) =>
    button(icon(name), () => staff(number, wanted), {
      "aria-label": label,
      title: label,
      "data-repeats": true,
      disabled: wanted < 1 || !tasks.length,
    });
  const numbers = line.positions?.find((own) => own.stations.includes(number)).stations ?? [number];
  const one = line.sides ? "a position" : "one";
  const close = async () => (await closeStation(number)) && choose(null);
  return [
    h("h2", null, sentence(station.name)),
    h(
      "div.actions",
      null,
      !line.sides && crew("minus", "Take a worker away", workers - 1),
      h("b", null, counted(tasks.length ? workers : 0, "worker")),
      !line.sides && crew("plus", "Add a worker", workers + 1),
      button([icon("pin"), isPinned ? "Pinned" : "Pin all"], () => pin(tasks, !isPinned), {
        key: "pin",
        disabled: !tasks.length,
        "aria-pressed": String(isPinned),
      }),
    ),
    factList(facts(line, station)),
    h(
      "ul.tasks",
      null,
      tasks.map((id) => taskRow(line, line.task.get(id))),
    ),
    h(
      "div.actions",
      null,
      button(`Add ${one} before`, () => addStation(numbers[0])),
      button(`Add ${one} after`, () => addStation(numbers.at(-1) + 1)),
      button(`Close this ${line.sides ? "position" : "station"}`, close, {
        title: "Its tasks wait above the board.",
      }),
    ),
  ];
}

function facts(line, station) {
  const time = (value) => `${line.time(value)} ${line.unit}`;
  const gauges = line.gauges.map((gauge) => {
    const reading = readingOf(station, gauge);
    const rack = reading.rack ? `, with a rack of ${show(reading.rack)}` : "";
    return [sentence(gauge.label), reading.used && usedOfRoom(reading, gauge.unit) + rack];
  });
  const operators = [
    ...(line.supermarket?.operators ?? []).map(({ number }) => [number, `Operator ${number}`]),
    [line.supermarket?.operators.length + 1, "A new operator"],
  ];
  const give = (operator) => giveKit(station.number, operator);
  return [
    ["Work", `${line.time(station.times[state.model])} of ${time(station.workers * line.takt)}`],
    ...line.models.map(({ name }, index) => [name, time(station.times[index + 1])]),
    ["Waits", waitsOf(station) > 0 && waits(line, station)],
    ["Ends", waitsOf(station) > 0 && `at ${time(heightOf(station))}`],
    ["People", line.people.length > 0 && station.tasks.length > 0 && places(line, station)],
    ["Rest", station.rest && time(station.rest)],
    ...gauges,
    ["Machines", station.machines.join(", ")],
    ["Kit by", station.operator && [select("Operator", operators, station.operator, give)]],
  ];
}

const waits = (line, { tasks }) =>
  tasks
    .map((id) => timingOf(line, id))
    .filter(({ wait }) => wait > 0)
    .map(({ wait, waitsFor }) =>
      h("p", null, `${line.time(wait)} ${line.unit} for ${awaited(line, waitsFor)}`),
    );

/** A list for each of the station's workers. */
function places(line, { number, workers }) {
  const here = peopleAt(line, number).map(({ name }) => name);
  const where = (own) =>
    own.absent ? "absent" : (line.stations[own.station - 1]?.name ?? "spare");
  const label = (own) => (here.includes(own.name) ? own.name : `${own.name} (${where(own)})`);
  const options = [["", "nobody"], ...line.people.map((own) => [own.name, label(own)])];
  return Array.from({ length: workers }, (_, index) => {
    const present = here[index] ?? "";
    const put = (name) => (name ? assign(name, number, present) : assign(present, null));
    return select(`Worker ${index + 1}`, options, present, put);
  });
}

function taskRow(line, task) {
  const time = h("span.soft", null, line.time(timesOf(task).total));
  const label = [h("b", null, task.id), h("span", null, task.name), time];
  return h(
    "li",
    null,
    button(label, () => choose({ task: task.id })),
  );
}
