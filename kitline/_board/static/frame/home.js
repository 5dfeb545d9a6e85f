// The first page: a place to drop a table, the examples, and the boards that were open before.
import { post } from "../shared/api.js";
import { button, byId, fill, h } from "../shared/dom.js";
import { counted } from "../shared/format.js";
import { icon } from "../shared/icons.js";
import { complain } from "../shared/notices.js";
import { state, update } from "../shared/state.js";
import { chooseFiles, openFiles } from "./uploads.js";

const EXAMPLES = {
  pump: ["Pump", "Two lines with kits and an energy limit, from a published study"],
  gearbox: ["Gearbox", "Heavy parts on a tight floor"],
  shirt: ["Shirt", "A sewing line with machines, several workers at a station, and today's plan"],
  "shirt-crew": ["Shirt, with a crew", "Named people with their skills: who covers for whom?"],
  chair: ["Office chairs", "Three models on one line, with a parts list"],
  washer: ["Washing machines", "Named workplaces and a press that stays, to rebalance"],
  motorcycle: ["Motorcycle", "Two workers at each workpiece, one on either side"],
};

export function drawHome() {
  const { examples, boards } = state.home;
  const drop = [
    icon("upload"),
    h("b", null, "Drop your time study here, or click to choose it"),
    h(
      "span",
      null,
      "A workbook or a CSV file, with a row per task: its time and its predecessors.",
    ),
    h("small", null, "It stays on this computer, and is never changed."),
  ];
  fill(
    byId("home"),
    h("h1", null, "Balance an assembly line"),
    button(drop, () => chooseFiles(openFiles), { is: { drop: true } }),
    boards.length > 0 && [h("h2", null, "Go on with"), h("ul.earlier", null, boards.map(earlier))],
    h("h2", null, "Or try an example"),
    h("div.examples", null, examples.map(example)),
  );
}

function example(name) {
  const [title, text] = EXAMPLES[name] ?? [name, ""];
  const open = ({ id }) => location.assign(`#${id}`);
  return button([h("b", null, title), h("span", null, text)], () =>
    post("boards", { example: name }).then(open, complain),
  );
}

function earlier({ id, title, steps, touched }) {
  const when = new Date(1000 * touched).toLocaleString([], {
    dateStyle: "medium",
    timeStyle: "short",
  });
  const remove = () =>
    confirm(`Remove the board of ${title}, with all its edits?`) &&
    post(`boards/${id}/forget`).then((home) => update({ home }), complain);
  const about = h("small", null, `${counted(steps, "edit")} · ${when}`);
  return h(
    "li",
    null,
    h("a", { href: `#${id}` }, h("b", null, title), about),
    button(icon("close"), remove, { "aria-label": `Remove ${title}`, is: { quiet: true } }),
  );
}
