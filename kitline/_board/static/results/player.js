// Plays a simulated stretch on the line's drawing, and says why a station starves.
import { button, fill, h, select } from "../shared/dom.js";
import { counted, percent, sentence, show } from "../shared/format.js";
import { icon } from "../shared/icons.js";
import { floor } from "./floor.js";
import { momentOf, starvations, whyStarved } from "./moments.js";

const SPEEDS = [0.5, 1, 2, 5].map((speed) => [speed, `${speed}×`]);
const SECONDS_PER_CYCLE = 2;

export function player(replay) {
  const { drawing, colours, showMoment } = floor(replay);
  const starved = starvations(replay);
  const now = { time: 0, speed: 1, playing: null };
  const [clock, caption] = [h("span.clock"), h("p.caption")];
  const slider = h("input", {
    type: "range",
    max: replay.length,
    step: replay.cycle_time / 50,
    "aria-label": "Time",
    oninput: () => goTo(Number(slider.value)),
  });
  const toggle = button(icon("play"), () => play(!now.playing), { is: { primary: true } });

  function goTo(time) {
    now.time = Math.min(time, replay.length * (1 - 1e-6));
    slider.value = now.time;
    const moment = momentOf(replay, now.time);
    showMoment(moment);
    clock.textContent = `${now.time.toFixed(replay.cycle_time < 10 ? 2 : 0)} ${replay.time_unit}`;
    describe(caption, replay, moment, starved.length);
  }

  function play(isWanted) {
    const run = isWanted ? { last: performance.now() } : null;
    now.playing = run;
    fill(toggle, icon(run ? "pause" : "play"));
    toggle.ariaLabel = run ? "Pause" : "Play";
    if (!run) return;
    if (now.time >= replay.length * (1 - 1e-5)) now.time = 0;
    const frame = (stamp) => {
      if (now.playing !== run) return;
      const seconds = Math.max(0, Math.min(0.1, (stamp - run.last) / 1000));
      const time = now.time + (seconds * now.speed * replay.cycle_time) / SECONDS_PER_CYCLE;
      run.last = stamp;
      goTo(time);
      if (time >= replay.length || !drawing.checkVisibility()) play(false);
      else requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
  }

  function toNextStarvation() {
    const next = starved.find(({ ready }) => ready > now.time) ?? starved[0];
    play(false);
    goTo((Math.max(0, next.ready) + Math.min(replay.length, next.start)) / 2);
    drawing.querySelector(".starved")?.scrollIntoView({ block: "nearest", inline: "center" });
  }

  const queues = !replay.paced && h("span.soft", null, "Small squares wait in a buffer.");
  play(false);
  goTo(0.2 * replay.cycle_time);
  const marks = starved.map((visit) => mark(replay, visit));
  return h(
    "div.panel.wide.replay",
    null,
    h(
      "header",
      null,
      h("h3", null, "Replay"),
      colours.size > 1 && [...colours].map(modelKey),
      queues,
      replay.sides.length > 0 && h("span.soft", null, h("i.swatch.held"), " waits for a colleague"),
    ),
    h("div.scroll", null, drawing),
    h(
      "div.controls",
      null,
      toggle,
      select("Speed", SPEEDS, 1, (speed) => Object.assign(now, { speed })),
      h("div.track", null, slider, h("div.marks", null, marks)),
      clock,
      starved.length > 0 &&
        button(
          replay.boxes.length ? "Next wait for parts" : "Next wait for a kit",
          toNextStarvation,
          { "data-repeats": true },
        ),
    ),
    caption,
  );
}

const modelKey = ([name, background]) =>
  h("span.soft", null, h("i.swatch", { style: { background } }), ` ${name}`);

function mark({ length }, { ready, start }) {
  const [from, to] = [Math.max(0, ready), Math.min(length, start)];
  return h("i", { style: { left: percent(from / length), width: percent((to - from) / length) } });
}

function describe(caption, replay, moment, waits) {
  const starving = moment.visits.filter((visit) => visit.phase === "starved");
  caption.classList.toggle("refusal", starving.length > 0);
  const held = moment.visits.find((visit) => visit.phase === "held");
  const goods = replay.boxes.length ? "parts" : "a kit";
  if (starving.length) {
    const [{ station, ready, start, no_box }] = starving;
    const lack = no_box ? "a box: the last one" : "a kit: its rack";
    const others = new Set(starving.map((visit) => visit.station)).size - 1;
    caption.textContent =
      `${sentence(replay.names[station].name)} waits ${show(start - ready)} ${replay.time_unit} for ${lack} ` +
      `is empty, and ${whyStarved(replay, moment, station)}.` +
      (others ? ` It is the same at ${counted(others, "more station")}.` : "");
  } else if (held) {
    const { station, colleague, next } = held;
    caption.textContent =
      `${sentence(replay.names[station].name)} waits ${show(next.wait)} ${replay.time_unit} ` +
      `for task ${next.waits_for} at ${replay.names[colleague].name}, to start task ${next.task}.`;
  } else if (waits) {
    caption.textContent = `The red marks are where a station waits for ${goods}.`;
  } else {
    const isInstant = replay.tours.every(({ leave, back }) => leave === back);
    caption.textContent =
      replay.racks.length || replay.boxes.length
        ? `No station waits for ${goods} in this stretch.${isInstant ? " The train takes no time until you give it a travel time." : ""}`
        : "This line has no kits.";
  }
}
