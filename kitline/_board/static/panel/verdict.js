// The checker's verdict on the whole line, at the top of the panel.

import { choose } from "../board/selection.js";
import { drawFirstAnswer } from "../results/demand.js";
import { button, byId, fill, h } from "../shared/dom.js";
import { counted, sentence } from "../shared/format.js";
import { icon } from "../shared/icons.js";
import { hasPlan } from "../shared/state.js";

const MOST_LISTED = 100;

export function drawVerdict(line) {
  const { violations, workers, bound } = line;
  drawFirstAnswer(line);
  byId("verdict").hidden = !hasPlan(line);
  const proof =
    workers === bound
      ? `No plan has fewer than these ${counted(bound, "worker")}.`
      : `${counted(workers, "worker")}; no plan has fewer than ${bound}.`;
  fill(
    byId("verdict"),
    violations.length
      ? h("h2.bad", null, icon("warning"), counted(violations.length, "broken rule"))
      : h("h2.good", null, icon("check"), "All rules hold"),
    !violations.length && bound > 0 && h("p.soft", null, proof),
    violations.length > 0 && h("ul.faults", null, violations.slice(0, MOST_LISTED).map(fault)),
  );
}

function fault({ message, tasks, stations }) {
  const place = tasks.length ? { task: tasks[0] } : stations.length && { station: stations[0] };
  const text = sentence(message);
  return h("li", null, place ? button(text, () => choose(place, true)) : h("p", null, text));
}
