// The page "Simulation": the board's plan on the floor, as answers, a replay and charts.
import { button, byId, fill, h } from "../shared/dom.js";
import { settingField } from "../shared/fields.js";
import { startJob } from "../shared/session.js";
import { state } from "../shared/state.js";
import { answers, chart, drawResult, outdatedRemark, table } from "./parts.js";
import { player } from "./player.js";

export function drawSimulation() {
  const { lines, job } = state.view;
  const { unit } = lines[0];
  fill(
    byId("simulation-tools"),
    settingField("cv", { label: "Spread of times" }),
    settingField("buffer"),
    lines.some((line) => line.supermarket?.racks) && [
      settingField("travel_time", { label: "Train's travel", unit }),
      settingField("stop_time", { label: "Stop", unit }),
      settingField("safety_kits"),
    ],
    h("span.gap"),
    outdatedRemark("simulate"),
    button("Simulate", () => startJob("simulate"), {
      is: { primary: true },
      disabled: job?.running,
    }),
  );
  drawResult("simulate", "simulation-result", draw, [
    h("h2", null, "Will it work on the floor?"),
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
  return [answers(result.answers), result.lines.map(own), result.tables.map(table)];
}
