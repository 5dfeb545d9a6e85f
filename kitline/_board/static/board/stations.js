// The Yamazumi: a column of cards for each station, under the takt line.
import { button, byId, fill, h, patch, style } from "../shared/dom.js";
import { counted, largest, percent, sentence } from "../shared/format.js";
import { icon } from "../shared/icons.js";
import { state } from "../shared/state.js";
import { addStation, planAfresh } from "./actions.js";
import { card } from "./cards.js";
import { colourOf, figureOf, readingOf, usedOfRoom } from "./gauges.js";
import { faultsAt, heightOf, looksOf, newStations, waitsOf, workOf } from "./line.js";
import { chipsAt } from "./people.js";
import { frames, initialsOf, waitBefore, widthsOf } from "./positions.js";
import { choose } from "./selection.js";

const WIDEST_CALLOUT = 3; // stations
const SCALE_STEP = 1.25; // so that most moves leave the scale as it is

/** The time at the top of the chart. It is the same for all models, so that they compare. */
export function topOf(line) {
  const latest = (own) => largest(own.times.map((_, model) => heightOf(own, model)));
  const needs = line.stations.map((own) => latest(own) + restOf(own) / own.workers);
  const takts = (1.01 * Math.max(line.takt + reach(line), largest(needs))) / line.takt;
  const steps = Math.max(1, Math.ceil(Math.log(takts) / Math.log(SCALE_STEP)));
  return line.takt * SCALE_STEP ** steps;
}

/** Waiting for a colleague is rest too. */
const restOf = (station) => Math.max(0, station.rest - waitsOf(station, 0));

const reach = (line) => (line.models.length > 1 ? Math.min(line.drift ?? 0, line.takt) : 0);

export function drawStations(line) {
  const stage = byId("stage");
  stage.classList.toggle("empty", !line.stations.length);
  if (!line.stations.length) return fill(stage, invitation(line));
  const top = topOf(line);
  const rows = footRows(line);
  const limit = (look, time) => h(`div.${look}`, { style: { bottom: percent(time / top) } });
  const drifts = state.model > 0 && line.drift > 0 && line.drift === reach(line);
  const isWordy =
    line.tasks.some(({ id, name, machine }) => name || machine || id.length > 3) ||
    line.people.length > 0 ||
    line.stations.some((station) => station.workers > 1);
  const narrowest =
    line.has_names || (line.sides && isWordy) ? "92px" : isWordy || line.sides ? "80px" : "68px";
  stage.classList.toggle("sided", Boolean(line.sides));
  if (line.sides) style(stage, { "--widths": widthsOf(line) });
  stage.classList.toggle("named", line.has_names);
  stage.classList.toggle("crewed", line.people.length > 0);
  style(stage, { "--stations": line.stations.length, "--narrowest": narrowest });
  patch(
    stage,
    axis(line, top, rows, drifts),
    line.sides && frames(line),
    line.stations.map((station) => column(line, station, top, rows)),
    newStations(line).map((station) => newStation(line, station, top)),
    h(
      "div.limits",
      null,
      limit("takt", line.takt),
      drifts && limit("drift", line.takt + line.drift),
    ),
    callouts(line),
  );
}

function invitation(line) {
  return h(
    "div.invitation",
    null,
    h("h2", null, `${counted(line.tasks.length, "task")}, and no plan yet`),
    h("p", null, "The planner finds the fewest workers. Then you can move whatever you like."),
    h(
      "div.actions",
      null,
      button("Plan the line", planAfresh, { is: { primary: true } }),
      button("Start by hand", () => addStation(1)),
    ),
  );
}

/** The figures under each column. Each turns red when one of its rules is broken. */
function footRows(line) {
  const isShared = line.stations.some((own) => own.workers > 1);
  const work = {
    label: isShared ? `${line.unit} each` : `work, ${line.unit}`,
    rules: line.rules.work,
    text: (own) => line.time(workOf(own)),
  };
  const waits = {
    label: `waits, ${line.unit}`,
    rules: ["waits", "mutual_wait"],
    text: (own) => (waitsOf(own) ? line.time(waitsOf(own)) : "–"),
  };
  const gauges = line.gauges.map((gauge) => ({
    label: gauge.axis,
    rules: [gauge.rule],
    gauge,
    text: (own) => figureOf(own, gauge),
    colour: colourOf(gauge),
  }));
  const machines = {
    label: "machines",
    rules: line.rules.machines,
    text: (own) => own.machines.join(", ") || "–",
  };
  const hasMachines = line.stations.some((own) => own.machines.length);
  return [work, line.sides && waits, ...gauges, hasMachines && machines].filter(Boolean);
}

function axis(line, top, rows, drifts) {
  const mark = (label, time) =>
    h("span", { style: { bottom: percent(time / top) } }, label, h("b", null, line.time(time)));
  return h(
    "div.axis",
    null,
    h(
      "div.scale",
      null,
      mark(line.pace, line.takt),
      drifts && mark("drift", line.takt + line.drift),
    ),
    h(
      "div.foot",
      null,
      h("b", null, line.sides ? "side" : "station"),
      rows.map(({ label, colour }) =>
        h("span", { title: label, style: colour ?? {}, is: { gauged: colour } }, label),
      ),
    ),
  );
}

/** A stack ends at the takt line and may overflow, so that a new scale leaves its cards as they are. */
const upToTakt = (line, top) => ({ style: { height: percent(line.takt / top) } });

function column(line, station, top, rows) {
  const { number, workers } = station;
  const broken = new Set(faultsAt(line, station).map((violation) => violation.rule));
  // Several scores share one rule, and only those over their limit are marked.
  const isAtFault = (gauge) => {
    const { used, room } = readingOf(station, gauge);
    return used > room || !line.gauges.some((own) => own !== gauge && own.rule === gauge.rule);
  };
  // Each gauge is at the takt line when it is at its limit.
  const bar = (gauge) => {
    const { used, room } = readingOf(station, gauge);
    if (!(room > 0 && used > 0)) return null;
    const height = percent(Math.min(1, ((used / room) * line.takt) / top));
    return h("i.gauge", {
      title: `${sentence(gauge.label)}: ${usedOfRoom({ used, room }, gauge.unit)}`,
      style: { height, ...colourOf(gauge) },
      is: { bad: broken.has(gauge.rule) && isAtFault(gauge) },
    });
  };
  const rest = h("div.rest", {
    title: `Rest that this work earns: ${line.time(station.rest)} ${line.unit}`,
    style: { height: percent(restOf(station) / workers / line.takt) },
  });
  const cards = station.tasks.map((id) => [
    line.sides && waitBefore(line, id),
    card(line, line.task.get(id), line.takt * workers),
  ]);
  const figure = ({ rules, text, gauge }) => {
    const bad = rules.some((x) => broken.has(x)) && (!gauge || isAtFault(gauge));
    return h("span", { title: text(station), is: { bad } }, [
      station.tasks.length ? text(station) : "–",
    ]);
  };
  const crew = workers > 1 && h("span.crew", null, icon("worker"), `×${workers}`);
  return h(
    "div.station",
    {
      "data-station": number,
      style: { "grid-column": number + 1 },
      is: { bad: broken.size, ...looksOf(line, station) },
    },
    h(
      "div.plot",
      null,
      h(
        "div.stack",
        upToTakt(line, top),
        cards,
        !state.model && restOf(station) > 0 && rest,
        overrun(line, station, broken),
      ),
      line.gauges.map(bar),
    ),
    button(
      [h("b", { title: sentence(station.name) }, title(line, station), crew), rows.map(figure)],
      () => choose({ station: number }),
      {
        "aria-label": sentence(station.name),
        is: { foot: true },
      },
    ),
    line.people.length > 0 && chipsAt(line, station),
  );
}

/** Hatches what is too much. Waits may take a model as far as the drift. */
function overrun(line, station, broken) {
  if (!broken.has("cycle_time") && !broken.has("waits")) return null;
  const limit = line.takt + (broken.has("cycle_time") ? 0 : reach(line));
  if (heightOf(station) <= limit) return null;
  const [bottom, height] = [limit, heightOf(station) - limit].map((own) =>
    percent(own / line.takt),
  );
  return h("div.over", { style: { bottom, height } });
}

/** A work order calls a numbered station by its number of today, so that shows where it differs. */
function title(line, { number, label, today, side }) {
  if (side) return side;
  if (line.has_names || today === null || today === number) return label;
  return [label, h("small", null, today ? ` today ${today}` : " new")];
}

function newStation(line, station, top) {
  const { number, side, name } = station;
  return h(
    "div.station.new",
    { "data-station": number, style: { "grid-column": number + 1 }, is: looksOf(line, station) },
    h("div.plot", null, h("div.stack", upToTakt(line, top))),
    side
      ? h("div.foot", { title: sentence(name) }, h("b", null, initialsOf(line, side)))
      : button(icon("plus"), () => addStation(number), {
          key: `add station ${number}`,
          "aria-label": "Add a station",
          title: "Add a station",
          is: { foot: true },
        }),
  );
}

/** The checker's words above their station, as wide as the next ones allow. */
function callouts(line) {
  // Colleagues who wait for each other stand side by side, so that is said once.
  const saidAt = (station) =>
    faultsAt(line, station).filter(
      ({ rule, stations }) => rule !== "mutual_wait" || stations[0] === station.number,
    );
  const faulty = line.stations.filter((station) => saidAt(station).length);
  return faulty.map((station, index) => {
    const texts = saidAt(station).map((violation) => sentence(violation.message));
    const end = faulty[index + 1]?.number ?? line.stations.length + 2;
    const span = Math.min(WIDEST_CALLOUT, end - station.number);
    const place = { "grid-column": `${station.number + 1} / span ${span}` };
    const words = h("span", null, `${texts.join(". ")}.`);
    return h("div.callout", { style: place, title: texts.join("\n") }, words);
  });
}

export function drawTray(line) {
  const loose = line.stations.length ? line.tasks.filter(({ id }) => !line.stationOf.has(id)) : [];
  byId("tray").hidden = !loose.length;
  const cards = loose.map((task) => card(line, task));
  fill(byId("tray"), h("b", null, "Without a station"), cards);
}
