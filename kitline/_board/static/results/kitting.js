// The page "Kitting": whether kits would pay, and how sure that is.
import { download } from "../frame/header.js";
import { button, byId, fill, h } from "../shared/dom.js";
import { settingField } from "../shared/fields.js";
import { startJob } from "../shared/session.js";
import { hasDemand, isBusy, state } from "../shared/state.js";
import { answers, chart, drawResult, outdatedNotice, outdatedRemark, table } from "./parts.js";

export function drawKitting() {
  const { lines, results } = state.view;
  const { unit } = lines[0];
  const canKit = lines.some((line) => line.supermarket);
  fill(
    byId("kitting-tools"),
    hasDemand()
      ? settingField("demand", { label: "Pieces per shift" })
      : settingField("cycle_time", { unit }),
    settingField("estimate_picks"),
    settingField("station_area", { label: "Station", unit: "m²" }),
    settingField("worker_cost", { label: "Worker", unit: "an hour" }),
    settingField("train_cost", { label: "Train", unit: "an hour" }),
    settingField("floor_cost", { label: "m²", unit: "a year" }),
    h("span.gap"),
    canKit
      ? outdatedRemark("kitting")
      : h("span.tag.warn", null, "No pick times: add a parts list, and estimate the picks"),
    results.kitting?.is_current && button("Its report", () => download("kitting")),
    button("Compare", () => startJob("kitting", {}), {
      is: { primary: true },
      disabled: isBusy() || !canKit,
    }),
  );
  drawResult("kitting", "kitting-result", draw, [
    h("h2", null, "Would kitting pay?"),
    h(
      "p",
      null,
      "Compare plans the line with no kits, with all parts in kits, and with a free choice. A parts list with the packaging is enough. With the cost of a worker, money decides; without it, the number of workers.",
    ),
  ]);
}

const draw = (result) => [
  outdatedNotice("Compare"),
  answers([result.verdict], ".leading"),
  table(result.policies),
  result.charts.map(chart),
  answers(result.answers),
  h("div.advice.panel.wide"),
  result.stopwatch.map(table),
  result.caveats.map((text) => h("p.soft.wide", null, text)),
];
