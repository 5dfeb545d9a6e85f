// The lean figures above the stations, each with its value before the last change.
import { byId, fill, h } from "../shared/dom.js";
import { hasPlan, state } from "../shared/state.js";

const LEFT_OUT = ["Takt time", "Cycle time", "At the stations"]; // they stand elsewhere on the board

const cells = (line) => [
  ["Workers", String(line.workers), crew(line)],
  ...line.lean.filter(([label]) => !LEFT_OUT.includes(label)),
];

function crew(line) {
  const operators = line.supermarket?.operators.length;
  return operators ? `with ${operators} kitting` : "";
}

export function drawFigures(line, before) {
  byId("figures").hidden = !hasPlan(line);
  const old = new Map(before && hasPlan(before) ? cells(before) : []);
  const remark = (label, value) => {
    if (old.has(label) && old.get(label) !== value) return `was ${old.get(label)}`;
    return state.model > 0 && label !== "Workers" && "of the mix";
  };
  const figure = ([label, value, unit]) =>
    h(
      "div",
      { "data-figure": label },
      h("dt", null, label),
      h("dd", null, h("b", null, value), " ", h("small", null, unit)),
      h("dd.was", null, remark(label, value)),
    );
  fill(byId("figures"), cells(line).map(figure));
}
