// The page "Simulation": the board's plan on the floor, as answers, a replay and charts.
import { openSettings } from "../frame/settings.js";
import { button, byId, fill, h } from "../shared/dom.js";
import { settingField } from "../shared/fields.js";
import { startJob } from "../shared/session.js";
import { hasDemand, hasPlan, isBusy, state } from "../shared/state.js";
import { demandButton, drawWays } from "./demand.js";
import { answers, chart, drawResult, outdatedNotice, outdatedRemark, table } from "./parts.js";
import { player } from "./player.js";

export function drawSimulation() {
  const { lines } = state.view;
  const { unit } = lines[0];
  fill(
    byId("simulation-tools"),
    settingField("demand", { unit: "a shift", how: "set_target" }),
    hasDemand() && settingField("service_level", { label: "Made in", unit: "of shifts" }),
    h("span.gap"),
    outdatedRemark("simulate"),
    button("Simulate", () => startJob("simulate"), {
      is: { primary: !hasDemand() },
      disabled: isBusy() || !lines.every(hasPlan),
    }),
    hasDemand() && demandButton(),
  );
  fill(
    byId("simulation-conditions"),
    settingField("cv", { label: "Spread of times" }),
    !lines.some((line) => line.sides) && settingField("buffer"),
    lines.some((line) => line.supermarket?.stops) && [
      settingField("travel_time", { label: "Train's travel", unit }),
      settingField("stop_time", { label: "Stop", unit }),
      lines.some((line) => line.supermarket?.racks) && settingField("safety_kits"),
      lines.some((line) => line.supermarket?.boxes_per_tour) && settingField("safety_boxes"),
    ],
    button("Failures…", () => openSettings("Failures")),
  );
  drawWays();
  drawResult("simulate", "simulation-result", draw, [
    h("h2", null, hasDemand() ? "Will it make the demand?" : "Will it work on the floor?"),
    h(
      "p",
      null,
      "Simulate plays a shift of the plan as it stands on the board. A spread of 0.1 lets each time vary by about a tenth.",
    ),
  ]);
}

function draw(result) {
  const own = ({ name, replay, charts, tables }) => [
    result.lines.length > 1 && h("h2.wide", null, name),
    player(replay),
    charts.map(chart),
    tables.map(table),
  ];
  const condition = ([label, text]) => h("div", null, h("dt", null, label), h("dd", null, text));
  return [
    outdatedNotice("Simulate"),
    answers(result.leading, ".leading"),
    !result.leading.length && answers(result.answers),
    h("div.advice.panel.wide"),
    result.charts.map(chart),
    result.beside.map(table),
    h("dl.conditions.panel.wide", null, result.conditions.map(condition)),
    result.leading.length > 0 && answers(result.answers),
    result.lines.map(own),
    result.tables.map(table),
  ];
}
