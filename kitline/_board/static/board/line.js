// A line as the server sent it, with the look-ups that drawing needs.
import { show, sum } from "../shared/format.js";
import { currentLine, state } from "../shared/state.js";

const known = new WeakMap();

export function indexed(line = currentLine()) {
  if (!known.has(line)) {
    const stations = line.sides ? line.stations.map(withSide(line)) : line.stations;
    const places = stations.flatMap((station) => station.tasks.map((id) => [id, station]));
    const paced = new Map(line.paced);
    const atPace = (task) => (paced.has(task.id) ? { ...task, work: paced.get(task.id) } : task);
    known.set(line, {
      ...line,
      stations,
      timing: line.timings?.map(byTask),
      task: new Map(line.tasks.map((task) => [task.id, atPace(task)])),
      stationOf: new Map(places),
      pinned: new Set(line.pins.tasks),
      wasMoved: new Set(line.moved),
      faulty: new Set(line.violations.flatMap((violation) => violation.tasks)),
      time: (value) => show(value, line.decimals),
    });
  }
  return known.get(line);
}

const byTask = (rows) =>
  new Map(rows.map(([task, start, wait, waitsFor]) => [task, { start, wait, waitsFor }]));

/** Gives a station its side, and the sum of its waits on average and for each model. */
function withSide({ sides, timings }) {
  const timing = timings.map(byTask);
  return (station) => ({
    ...station,
    side: sides[(station.number - 1) % sides.length],
    waits: timing.map((own) => sum(station.tasks.map((id) => own.get(id).wait ?? 0))),
  });
}

/** With sides, for the model in view. A task that never starts has a `wait` of null. */
export const timingOf = (line, id) => line.timing[state.model].get(id);

export const waitsOf = (station, model = state.model) => station.waits?.[model] ?? 0;

/** The stations of a position that is yet to be added. Without sides, that is one. */
export const newStations = (line) =>
  (line.sides ?? [""]).map((side, index) => ({
    number: line.stations.length + 1 + index,
    side,
    name: side ? `new position (${side})` : "a new station",
  }));

/** Where a station stands in its position, as classes. */
export const looksOf = ({ sides }, { side, tasks }) =>
  sides
    ? { opens: side === sides[0], closes: side === sides.at(-1), free: tasks?.length === 0 }
    : {};

/** For the model in view: the task's own work, and its picks from containers and from the kit. */
export function timesOf(task) {
  const picks = (feeding, isKitted) =>
    sum(task.parts.filter((part) => part.kitted === isKitted).map((p) => p[feeding][state.model]));
  const [work, direct, kit] = [task.work[state.model], picks("direct", false), picks("kit", true)];
  return { work, direct, kit, total: work + direct + kit };
}

/** A station's work for each of its workers. */
export const workOf = (station, model = state.model) => station.times[model] / station.workers;

/** Its work and its waits, which must stay under the takt line. */
export const heightOf = (station, model = state.model) =>
  workOf(station, model) + waitsOf(station, model);

export const faultsAt = (line, station) =>
  line.violations.filter((violation) => violation.stations.includes(station.number));

export const titleOf = (task) => `Task ${task.id}${task.name ? `: ${task.name}` : ""}`;
