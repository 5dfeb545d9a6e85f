// A line as the server sent it, with the look-ups that drawing needs.
import { show, sum } from "../shared/format.js";
import { currentLine, state } from "../shared/state.js";

const known = new WeakMap();

export function indexed(line = currentLine()) {
  if (!known.has(line)) {
    const places = line.stations.flatMap((station) => station.tasks.map((id) => [id, station]));
    const paced = new Map(line.paced);
    const atPace = (task) => (paced.has(task.id) ? { ...task, work: paced.get(task.id) } : task);
    known.set(line, {
      ...line,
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

/** For the model in view: the task's own work, and its picks from containers and from the kit. */
export function timesOf(task) {
  const picks = (feeding, isKitted) =>
    sum(task.parts.filter((part) => part.kitted === isKitted).map((p) => p[feeding][state.model]));
  const [work, direct, kit] = [task.work[state.model], picks("direct", false), picks("kit", true)];
  return { work, direct, kit, total: work + direct + kit };
}

/** A station's work for each of its workers, which is what must stay under the takt line. */
export const heightOf = (station) => station.times[state.model] / station.workers;

export const faultsAt = (line, station) =>
  line.violations.filter((violation) => violation.stations.includes(station.number));

export const titleOf = (task) => `Task ${task.id}${task.name ? `: ${task.name}` : ""}`;
