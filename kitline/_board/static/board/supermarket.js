// The supermarket under the line: a bar of kits for each operator, against the takt.
import { button, byId, h, patch } from "../shared/dom.js";
import { counted, largest, percent, sentence, show } from "../shared/format.js";
import { figureOf, usedOfRoom } from "./gauges.js";
import { choose } from "./selection.js";

export function drawSupermarket(line) {
  const market = line.supermarket;
  byId("supermarket").hidden = !market || !line.stations.length;
  if (!market) return;
  const longest = largest(market.operators.map((own) => own.times[0] + own.rest));
  const end = Math.max(1.04 * line.takt, longest);
  const limit = market.floor_limit === null ? "" : ` of ${show(market.floor_limit)}`;
  const tour = market.tour ? ` in ${line.time(market.tour)} ${line.unit}` : "";
  const bins = market.racks ? `Bins take ${show(market.bins)}${limit} m². ` : "";
  const facts = market.stops
    ? `${bins}Every ${counted(market.period, "cycle")} the train brings ${load(market)}${tour}.`
    : "No part comes in a kit. Click a card's orange mark to switch it.";
  const gauges = market.line_gauges.map(
    (own) => ` ${sentence(own.label)}: ${usedOfRoom(own, own.unit)}.`,
  );
  const rules = [...line.rules.line, "max_supermarket_operators"];
  const newcomer = { "data-operator": market.operators.length + 1 };
  patch(
    byId("supermarket"),
    h("header", null, h("h2", null, "Supermarket"), h("span.soft", null, facts + gauges.join(""))),
    refusals(line.violations.filter((violation) => rules.includes(violation.rule))),
    h(
      "div.operators",
      null,
      market.operators.map((own) => operator(line, own, end)),
      h("div.operator.new", newcomer, "A new operator"),
    ),
  );
}

function load({ racks, stops, kits_per_tour, boxes_per_tour }) {
  const kits = counted(kits_per_tour, "kit");
  if (!boxes_per_tour) return `${kits} to ${counted(racks, "rack")}`;
  const boxes = `on average ${show(boxes_per_tour)} boxes`;
  return `${racks ? `${kits} and ` : ""}${boxes} to ${counted(stops, "station")}`;
}

const refusals = (faults) => faults.map(({ message }) => h("p.refusal", null, sentence(message)));

function operator(line, own, end) {
  const faults = line.violations.filter((violation) => violation.operators.includes(own.number));
  const kitOf = (station) => `Kit of ${line.stations[station - 1].name}`;
  const kit = ([station, time]) =>
    button(h("span", null, line.stations[station - 1].label), () => choose({ station }, true), {
      "aria-label": kitOf(station),
      "data-kit": station,
      title: `${kitOf(station)}: ${line.time(time)} ${line.unit}`,
      style: { width: percent(time / end) },
    });
  const gauges = line.supermarket.gauges.map((gauge) => ` · ${figureOf(own, gauge)} ${gauge.unit}`);
  return h(
    "div.operator",
    { "data-operator": own.number, is: { bad: faults.length } },
    h("b", null, `Operator ${own.number}`),
    h("span.soft", null, `${line.time(own.times[0])} ${line.unit}${gauges.join("")}`),
    h(
      "div.kits",
      { style: { "--takt": percent(line.takt / end) } },
      own.kits.map(kit),
      own.rest > 0 && h("div.rest", { title: "Rest", style: { width: percent(own.rest / end) } }),
    ),
    refusals(faults),
  );
}
