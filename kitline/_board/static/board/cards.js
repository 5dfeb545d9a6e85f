// A task's card: as high as its time, with its picks as bands at the foot.
import { byId, h } from "../shared/dom.js";
import { percent } from "../shared/format.js";
import { icon } from "../shared/icons.js";
import { timesOf, timingOf, titleOf } from "./line.js";
import { awaited, initialsOf, sideWords } from "./positions.js";

const dropped = new Map(); // where a dragged card was let go

export const glideFrom = (id, box) => dropped.set(id, box);

/** `fullHeight` is the time that a card as high as the stack would have. */
export function card(line, task, fullHeight) {
  const { direct, kit, total } = timesOf(task);
  const station = line.stationOf.get(task.id);
  const isPinned = line.pinned.has(task.id);
  const time = `${line.time(total)} ${line.unit}`;
  const place = station ? station.name : "no station";
  const timing = line.sides && station && timingOf(line, task.id);
  const remarks = [
    task.sides?.length > 0 && sideWords(task),
    timing?.wait > 0 && `waits for ${awaited(line, timing.waitsFor)}`,
    timing?.wait === null && "never starts",
  ].filter(Boolean);
  const band = (kind, own) =>
    own > 0 && h(`i.${kind}`, { style: { height: percent(own / total) } });
  const kitted = task.parts.filter((part) => part.kitted).length;
  const feeding = kitted === 0 ? "direct" : kitted === task.parts.length ? "kit" : "both";
  return h(
    "div.card",
    {
      role: "button",
      tabindex: -1,
      "data-task": task.id,
      "data-key": `task:${task.id}`,
      "aria-label": [titleOf(task), time, place, ...remarks, isPinned && "pinned"]
        .filter(Boolean)
        .join(", "),
      title: [titleOf(task), time, ...remarks, task.machine, task.heavy].filter(Boolean).join("\n"),
      style: fullHeight && { height: percent(total / fullHeight) },
      is: {
        pinned: isPinned,
        bad: station && line.faulty.has(task.id),
        moved: line.wasMoved.has(task.id),
        waste: task.waste,
        skipped: total === 0,
        stuck: timing?.wait === null,
      },
    },
    h(
      "div.face",
      null,
      h(
        "div.first",
        null,
        h("b", null, task.id),
        task.sides?.length > 0 && sideMark(line, task, station),
        isPinned && icon("pin"),
        task.heavy && h("span.heavy", null, icon("warning")),
        h("span.inline", null, task.name),
        h("span.time", null, line.time(total)),
        station &&
          task.parts.length > 0 &&
          h(`span.feeding.${feeding}`, { title: "Switch between kit and container" }),
      ),
      h("span.name", null, task.name, task.machine && h("em", null, ` ${task.machine}`)),
    ),
    station && [band("direct", direct), band("kit", kit)],
  );
}

function sideMark(line, { sides }, station) {
  const wrong = station && !sides.includes(station.side);
  return h("span.side", { is: { wrong } }, sides.map((side) => initialsOf(line, side)).join("/"));
}

export const cardOf = (id) => byId("board").querySelector(`.card[data-task="${CSS.escape(id)}"]`);

/** The cards in view. Measuring the others would make the browser lay them all out. */
function cardsInView() {
  const { left, right } = byId("stage").getBoundingClientRect();
  const columns = [...byId("stage").querySelectorAll(".station")].filter((column) => {
    const box = column.getBoundingClientRect();
    return box.right > left && box.left < right;
  });
  return columns.flatMap((column) => [...column.querySelectorAll(".card")]);
}

/** The cards glide from where they were to where `draw` puts them. */
export function gliding(isWanted, draw) {
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const old = isWanted && !isCalm ? cardsInView() : [];
  const was = new Map(old.map((own) => [own.dataset.task, own.getBoundingClientRect()]));
  const hands = new Map(dropped);
  dropped.clear();
  draw();
  if (!was.size) return;
  for (const [own, to] of cardsInView().map((each) => [each, each.getBoundingClientRect()])) {
    const from = hands.get(own.dataset.task) ?? was.get(own.dataset.task) ?? to;
    const [x, y] = [from.left - to.left, from.bottom - to.bottom];
    if (Math.abs(x) + Math.abs(y) < 2) continue;
    const frames = { translate: [`${x}px ${y}px`, "0 0"] };
    own.animate(frames, { duration: 260, easing: "cubic-bezier(.2, .8, .2, 1)" });
  }
}
