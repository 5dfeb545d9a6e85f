// "Plan for the demand": its button, the ways to choose from, and the answer beside the board.
import { button, byId, fill, h } from "../shared/dom.js";
import { show } from "../shared/format.js";
import { menu } from "../shared/menu.js";
import { startJob } from "../shared/session.js";
import { hasDemand, hasPlan, isBusy, state, update } from "../shared/state.js";
import { drawAdvice } from "./advice.js";

async function startAndWatch(kind, given) {
  if (await startJob(kind, given)) update({ tab: "simulation" });
}

export function demandButton() {
  const plan = (keepsCrew) => () => startAndWatch("demand", { keep_crew: keepsCrew });
  const others = [
    {
      title: "With the fewest workers",
      text: "Keeps the pins, chooses the pace, and lists the best way for each crew.",
      action: plan(false),
    },
    {
      title: "With the fewest changes",
      text: "Keeps the pins, chooses the pace, and takes any crew up to today's.",
      action: plan(true),
    },
  ];
  const look = { is: { primary: true }, disabled: isBusy() };
  return h(
    "div.split",
    null,
    button("Plan for the demand", plan(false), { ...look, title: others[0].text }),
    menu(null, others, { ...look, "aria-label": "Other ways to plan for the demand" }),
  );
}

/** The first answer in the board's panel. */
export function drawFirstAnswer(line) {
  const place = byId("demand");
  place.hidden = !hasDemand();
  if (place.hidden) return;
  const { lines, results } = state.view;
  const first = results.simulate?.first;
  const isPlanned = lines.every(hasPlan);
  const unknown = results.simulate ? "Not simulated since the last change" : "Not simulated yet";
  const isShared = lines.every((own) => own.demand === line.demand);
  const look = first
    ? button("Show why", () => update({ tab: "simulation" }))
    : button("Find out", () => startAndWatch("simulate"), { disabled: isBusy() });
  fill(
    place,
    h("h3", null, `Will it make ${isShared ? show(Math.ceil(line.demand)) : "the demand"}?`),
    h("h2", { is: { [first?.tone ?? "soft"]: true } }, first?.headline ?? unknown),
    h("div.actions", null, isPlanned && look, first?.tone !== "good" && demandButton()),
  );
}

/** The ways show for as long as the board is as it was, or has one of them. */
export function drawWays() {
  const [place, ways] = [byId("ways"), state.view.results.ways];
  place.hidden = !ways?.is_live;
  if (place.hidden) return fill(place);
  const take = ({ index, is_taken, is_best, misses }) =>
    is_taken
      ? h("span.tag", null, "On the board")
      : button(
          misses ? "Take it anyway" : "Take this plan",
          () => startJob("take", { made: ways.made, index }),
          {
            key: `way:${index}`,
            is: { primary: is_best },
            disabled: isBusy(),
          },
        );
  const row = (way) =>
    h(
      "tr",
      { is: { taken: way.is_taken, soft: way.is_today, bad: way.misses } },
      way.cells.map((text) => h("td.number", null, text)),
      h("td", null, way.is_today ? "Today's line" : take(way)),
    );
  const head = h(
    "tr",
    null,
    [...ways.columns, ""].map((name) => h("th.number", null, name)),
  );
  fill(
    place,
    h("h2", { is: { bad: ways.missed } }, ways.headline),
    h(
      "p.soft",
      null,
      `${ways.text} A plan brings its pace, buffers and safety kits. Undo takes it back.`,
    ),
    h("table", null, h("thead", null, head), h("tbody", null, ways.rows.map(row))),
    h("div.advice"),
  );
  drawAdvice("ways", place);
}
