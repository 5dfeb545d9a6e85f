// The page "Deliveries": how often the train should bring kits.
import { download } from "../frame/header.js";
import { button, byId, choice, fill, h } from "../shared/dom.js";
import { settingField, textInput } from "../shared/fields.js";
import { startJob } from "../shared/session.js";
import { isBusy, state, update } from "../shared/state.js";
import { answers, chart, drawResult, outdatedNotice, outdatedRemark, table } from "./parts.js";

const asked = { periods: "1-10", keep_plan: true };
const PLANS = [
  [true, "This plan"],
  [false, "A new plan for each"],
];

export function drawStudy() {
  const { lines, results } = state.view;
  const { unit } = lines[0];
  const canKit = lines.some((line) => line.supermarket);
  const periods = textInput(asked.periods, (text) => Object.assign(asked, { periods: text }), {
    "data-key": "periods",
  });
  const choosePlan = (keep) => {
    asked.keep_plan = keep;
    update();
  };
  fill(
    byId("study-tools"),
    h("label.field", null, h("span", null, "Every … cycles"), periods),
    choice("Plan", PLANS, asked.keep_plan, choosePlan),
    settingField("travel_time", { label: "Train's travel", unit }),
    settingField("stop_time", { label: "Stop", unit }),
    settingField("train_capacity", { label: "Capacity" }),
    h("span.gap"),
    canKit
      ? outdatedRemark("study")
      : h("span.tag.warn", null, "The table has no data for kits or boxes"),
    results.study?.is_current && button("Its report", () => download("study")),
    button("Study", () => startJob("study", asked), {
      is: { primary: true },
      disabled: isBusy() || !canKit,
    }),
  );
  drawResult("study", "study-result", draw, [
    h("h2", null, "How often should the train come?"),
    h(
      "p",
      null,
      "Rare deliveries need large racks, and frequent ones a busy train. Study simulates each period and recommends one. With costs in the settings, it finds the cheapest.",
    ),
  ]);
}

function draw(result) {
  if (asked.periods !== result.periods || asked.keep_plan !== result.keeps_plan) {
    Object.assign(asked, { periods: result.periods, keep_plan: result.keeps_plan });
    queueMicrotask(update); // advice has asked for this study
  }
  return [
    outdatedNotice("Study"),
    answers(result.answers),
    h("div.advice.panel.wide"),
    result.tables.map(table),
    result.charts.map(chart),
  ];
}
