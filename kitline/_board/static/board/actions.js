// The edits that the pointer, the keys and the panel share.
import { notify, speak } from "../shared/notices.js";
import { editLine, startJob } from "../shared/session.js";
import { hasPlan, state } from "../shared/state.js";
import { indexed } from "./line.js";

async function spoken(name, given) {
  if (!(await editLine(name, given))) return false;
  const faults = indexed().violations.map((violation) => violation.message);
  speak(`${state.view.undo}. ${faults.slice(0, 3).join(". ") || "All rules hold"}.`);
  return true;
}

/** A station of null takes the task off the line. With sides, a turn of null is the best one. */
export const moveTask = (task, station, turn = null) =>
  spoken("move", { task, station, turn, pinned: state.pinsMoves });

export const setSides = (task, sides) => spoken("set_sides", { task, sides });

export const feed = (task, parts, kit) =>
  spoken("feed", { task, parts, kit, pinned: state.pinsMoves });

/** Switches all of a task's parts that may come in a kit or in a container. */
export function switchFeeding(task) {
  const free = task.parts.filter((part) => part.feedings.length > 1);
  if (!free.length)
    return notify([`Task ${task.id} has no part that may come both in a kit and in a container.`]);
  const ids = free.map((part) => part.id);
  return feed(task.id, ids, !free.every((part) => part.kitted));
}

/** The first plan is for all lines. Later ones leave the lines that are not in view alone. */
export const planAfresh = () =>
  startJob("plan", { line: state.view.lines.some(hasPlan) ? indexed().name : "" });

export const replan = (keepsCrew, keepsStations = false) =>
  startJob("replan", { line: indexed().name, keep_crew: keepsCrew, keep_stations: keepsStations });

export const pin = (tasks, on) => spoken("pin", { tasks, on });

export const giveKit = (station, operator) => spoken("give_kit", { station, operator });

/** A station of null makes the person spare. */
export const assign = (person, station, other = "") =>
  spoken("assign", { person, station, instead_of: other });

export const markAbsent = (person, on) => spoken("mark_absent", { person, on });

export const addStation = (station) => spoken("add_station", { station });

let isClosing = false;

/** Until the answer is here, the same number would mean the next station. */
export async function closeStation(station) {
  if (isClosing) return false;
  isClosing = true;
  return spoken("close_station", { station }).finally(() => {
    isClosing = false;
  });
}

export async function staff(station, workers) {
  const isDone = await spoken("staff", { station, workers });
  if (isDone && state.view.undo.includes("max_parallel")) {
    notify([`The planner may now also put ${workers} workers at a station of this line.`]);
  }
}
