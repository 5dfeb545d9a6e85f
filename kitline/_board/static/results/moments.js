// What the simulation's records say of one moment: who works, who waits, and where things are.
const EPSILON = 1e-9;

const lasts = (from, to, time) => from <= time && time < to - EPSILON;

/** Each stretch in which a station has a workpiece, but no kit or box. */
export const starvations = (replay) =>
  replay.visits
    .filter(({ ready, start }) => start - ready > EPSILON && start > 0 && ready < replay.length)
    .filter(({ station, no_box }) => no_box || replay.racks.some((x) => x.station === station))
    .sort((a, b) => a.ready - b.ready);

function phaseOf(visit, time, hasRack) {
  if (time < visit.ready) return "queued";
  if (time < visit.start) return hasRack || visit.no_box ? "starved" : "queued";
  return time < visit.end ? "working" : "done";
}

/** With sides, a worker is `held` while a colleague ends a task that comes first. */
function withWait(replay, visit, time) {
  const next = visit.tasks?.find(({ start, wait }) => lasts(start - wait, start, time));
  if (!next || visit.phase !== "working") return visit;
  return { ...visit, phase: "held", next, colleague: replay.station_of[next.waits_for] };
}

export function momentOf(replay, time) {
  const level = ({ levels }) => levels.findLast(([since]) => since <= time)?.[1] ?? levels[0][1];
  const racks = new Map(replay.racks.map((rack) => [rack.station, level(rack)]));
  const visits = replay.visits
    .filter(({ arrive, leave }) => lasts(arrive, leave, time))
    .map((visit) => ({ ...visit, phase: phaseOf(visit, time, racks.has(visit.station)) }))
    .map((visit) => withWait(replay, visit, time));
  return {
    time,
    racks,
    boxes: new Map(replay.boxes.map((own) => [own.station, level(own)])),
    visits,
    kits: replay.kits.filter(({ start, end }) => lasts(start, end, time)),
    tours: replay.tours.filter(({ leave, back }) => lasts(leave, back, time)),
  };
}

/** Where the next kits or boxes for a starved station are. */
export function whyStarved(replay, { time, tours }, station) {
  const calls = (tour) => tour.stops.some((stop) => stop.station === station && stop.unload > time);
  const coming = tours.find(calls);
  if (coming) {
    const stop = coming.stops.find(({ arrive, unload }) => lasts(arrive, unload, time));
    if (!stop) return "the train is still on its way";
    return `the train is ${stop.station === station ? "unloading" : `at ${replay.names[stop.station].name}`}`;
  }
  if (tours.length) return "the train has passed, and must first go back to the supermarket";
  const isPicked = replay.kits.some(({ start, end }) => lasts(start, end, time));
  return `the train has not left the supermarket${isPicked ? ", where kits are being picked" : ""}`;
}
