// The line's drawing for the replay: conveyor, stations, racks, the train's road, the supermarket.
import { fill, svg } from "../shared/dom.js";
import { largest } from "../shared/format.js";
import { BOX, layoutOf } from "./layout.js";

const LONGEST_NAME = 10;
const BACK = 26; // from the train's road out to its road back
const PHASES = ["starved", "held", "working", "done"];
const MODEL_COLOURS = ["#0072b2", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#59636e"];
const MOST_OPERATORS = 7;

const rect = (look, x, y, width, height, more) =>
  svg(`rect.${look}`, { x, y, width, height, rx: 4, ...more });
const text = (look, x, y, words) => svg(`text.${look}`, { x, y }, words);
const between = (from, to, share) => from + (to - from) * Math.max(0, Math.min(1, share));

/** Returns the drawing, the colour of each model, and a function that shows a moment on it. */
export function floor(replay) {
  const stocks = [...replay.racks, ...replay.boxes];
  const hasTrain = stocks.length > 0;
  const left = hasTrain ? 160 : 30;
  const layout = layoutOf(replay, left);
  const road = layout.bottom + 26;
  const [width, height] = [layout.right + 20, hasTrain ? road + 46 : layout.bottom + 8];
  const models = [...new Set(replay.visits.map((visit) => visit.model))].sort();
  const colours = new Map(models.map((name, i) => [name, MODEL_COLOURS[i % MODEL_COLOURS.length]]));
  const plan = { ...layout, replay, colours, depot: left - 60, road };
  const moving = svg("g");
  const end = largest(stocks.map((rack) => layout.centres.get(rack.station))) + 30;
  const largestScale = height > 300 ? 1 : 1.4;
  const size = { "min-width": `${0.62 * width}px`, "max-width": `${largestScale * width}px` };
  const drawing = svg(
    "svg.floor-plan",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The line", style: size },
    rect("belt", left - 14, layout.belt - 15, width - left + 8, 30, { rx: 15 }),
    hasTrain && [
      svg("path.road", { d: `M${plan.depot} ${road}H${end}a13 13 0 0 1 0 ${BACK}H${plan.depot}` }),
      rect("market", 4, 15, left - 30, height - 20, { rx: 8 }),
      text("title", left / 2 - 11, 33, "Supermarket"),
    ],
    moving,
  );
  const showMoment = (moment) =>
    fill(
      moving,
      replay.stations.map((own) => station(plan, moment, own)),
      replay.racks.map((own) => stock(own, moment.racks, "kit", layout.rack(own.station))),
      replay.boxes.map((own) => stock(own, moment.boxes, "carton", layout.boxes(own.station))),
      onePerWorkpiece(plan, moment.visits).map((visit) => workpiece(plan, moment, visit)),
      hasTrain && [operators(replay, moment), trains(plan, moment, end)],
    );
  return { drawing, colours, showMoment };
}

/** The stations of a position share theirs. */
function onePerWorkpiece({ centres }, visits) {
  const keyed = visits.map((own) => [`${centres.get(own.station)} ${own.workpiece}`, own]);
  return [...new Map(keyed).values()];
}

/** As much of a station's name as its box holds. The end of "new after WP70" tells the most. */
function shortened(label, workers) {
  const crew = workers > 1 ? ` ×${workers}` : "";
  const [name, room] = [label.replace(/^new after /, "+ "), LONGEST_NAME - crew.length];
  return (name.length > room ? `${name.slice(0, room - 1)}…` : name) + crew;
}

/** A long name keeps its side, which tells the stations of a position apart. */
function withSide(label, side) {
  if (label.length <= LONGEST_NAME) return label;
  const start = label
    .replace(/^new after /, "+ ")
    .slice(0, Math.max(2, LONGEST_NAME - side.length - 1));
  return shortened(`${start}…${side}`, 1);
}

function colleagueOf({ names, stations }, number) {
  const [{ label }, { side }] = [names[number], stations.find((own) => own.station === number)];
  return shortened(label.length <= 6 ? label : side, 1);
}

function station({ post, replay }, { time, visits }, { station: number, workers, side }) {
  const [[x, y], { label }] = [post(number), replay.names[number]];
  const here = visits.filter((visit) => visit.station === number);
  const phase = PHASES.find((own) => here.some((v) => v.phase === own));
  const lack = here.some((v) => v.phase === "starved" && v.no_box) ? "no box" : "no kit";
  const held = phase === "held" && `for ${colleagueOf(replay, here[0].colleague)}`;
  const done = replay.sides.length ? "done" : "waits";
  const words = { starved: lack, held, working: "working", done }[phase] ?? "no piece";
  const bar = ({ start, end, worker }) => {
    const width = between(0, BOX - 12, (time - start) / (end - start || 1));
    return rect("done", x + 6, y + 40 + ((worker - 1) * 8) / workers, width, 7 / workers, {
      rx: 1,
    });
  };
  return svg(
    `g.post.${phase ?? "idle"}`,
    null,
    rect("box", x, y, BOX, 54, { rx: 7 }),
    svg("title", null, label),
    text(
      label.length > (side ? 7 : 5) ? "small.named" : "title",
      x + BOX / 2,
      y + 18,
      side ? withSide(label, side) : shortened(label, workers),
    ),
    text("small", x + BOX / 2, y + 33, words),
    here.filter((visit) => visit.phase !== "queued").map(bar),
  );
}

/** A station's rack of kits, or its box places. */
function stock({ station: number, capacity }, levels, look, [x, y]) {
  const count = levels.get(number);
  const words = look === "kit" ? `${count} of ${capacity}` : `${count}/${capacity} boxes`;
  const slots = Math.min(capacity, 12);
  const pitch = (BOX - 8) / slots;
  const slot = (_, i) =>
    rect(i < (count * slots) / capacity ? look : "slot", x + 5 + i * pitch, y + 5, pitch - 2, 14, {
      rx: 1.5,
    });
  return svg(
    "g.rack",
    { is: { bare: !count } },
    rect("box", x, y, BOX, 38),
    Array.from({ length: slots }, slot),
    text("small", x + BOX / 2, y + 32, words),
  );
}

function workpiece({ replay, centres, colours, belt, pitch }, { time, visits }, visit) {
  const { workers } = replay.stations.find((own) => own.station === visit.station);
  const centre = centres.get(visit.station);
  const place = centre + (visit.worker - (workers + 1) / 2) * Math.min(25, BOX / workers);
  const fill = colours.get(visit.model);
  if (visit.phase === "queued") {
    const isAhead = (own) =>
      own.station === visit.station && own.phase === "queued" && own.workpiece < visit.workpiece;
    const x = centre - 30 - 11 * Math.min(visits.filter(isAhead).length, 6);
    return rect("piece", x, belt - 26, 9, 9, { fill, rx: 2 });
  }
  const from = visit.ready > visit.arrive ? centre - 30 : centre - pitch;
  const x = between(from, place, (time - visit.ready) / (0.12 * replay.cycle_time));
  return [
    rect("piece", x - 12, belt - 10, 24, 20, { fill }),
    text("on-piece", x, belt + 4, visit.workpiece > 0 ? visit.workpiece : ""),
  ];
}

function operators({ names }, { time, kits }) {
  return kits.slice(0, MOST_OPERATORS).map(({ operator, station, start, end }, index) => {
    const y = 50 + 18 * (operator <= MOST_OPERATORS ? operator - 1 : index);
    return [
      rect("picking", 12, y - 11, between(0, 114, (time - start) / (end - start)), 15, { rx: 3 }),
      text("small", 69, y, `${operator}: kit for ${shortened(names[station].name, 1)}`),
    ];
  });
}

function trains({ replay, centres, depot, road }, { time, tours }, turn) {
  const noun = replay.boxes.length ? (replay.racks.length ? "items" : "boxes") : "kits";
  const car = (x, y, load) => [
    rect("train", x - 30, y - 10, 60, 20, { rx: 6 }),
    text("on-piece", x, y + 4, load ? `${load} ${noun}` : "train"),
  ];
  const underWay = ({ leave, back, stops, ...tour }) => {
    const load = ({ kits, boxes = 0 }) => kits + boxes;
    const passed = stops.filter((stop) => stop.unload <= time);
    const aboard = passed.reduce((left, stop) => left - load(stop), load(tour));
    const marks = [[leave, depot]];
    for (const { station, arrive, unload } of stops) {
      // The simulation has no travel time between racks, so part of each stop is drawn as travel.
      const [x, slack] = [centres.get(station), marks.length > 1 ? 0.4 * (unload - arrive) : 0];
      marks.push([arrive + slack, x], [unload, x]);
    }
    const next = marks.findIndex(([when]) => when > time);
    if (next < 0) {
      const since = marks.at(-1)[0];
      return car(between(turn, depot, (time - since) / (back - since)), road + BACK, 0);
    }
    const [[start, from], [end, to]] = marks.slice(next - 1);
    return car(between(from, to, (time - start) / (end - start)), road, aboard);
  };
  return tours.length ? tours.map(underWay) : car(depot, road, 0);
}
