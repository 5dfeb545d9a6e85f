// The bar above the stations: which line and model to see, the cycle time, and the planner.
import { askToAdd } from "../panel/work.js";
import { button, byId, choice, fill, h } from "../shared/dom.js";
import { settingField } from "../shared/fields.js";
import { counted } from "../shared/format.js";
import { menu } from "../shared/menu.js";
import { notify } from "../shared/notices.js";
import { hasPlan, state, update } from "../shared/state.js";
import { planAfresh, replan } from "./actions.js";
import { choose } from "./selection.js";

export function drawTools(line) {
  const { lines } = state.view;
  const names = lines.map((own, index) => [index, own.name + (own.violations.length ? " ⚠" : "")]);
  const models = [[0, "Mix"], ...line.models.map((model, index) => [index + 1, model.name])];
  const start = line.changes ? "today's line" : "this plan";
  const others = [
    {
      title: "Re-plan with the fewest workers",
      text: `Keeps the pins, and then as much of ${start} as that crew allows.`,
      action: () => replan(false),
    },
    {
      title: "Re-plan with the fewest changes",
      text: `Keeps the pins, and takes any crew up to this line's ${counted(line.workers, "worker")}.`,
      action: () => replan(true),
    },
    {
      title: "Re-plan within these stations",
      text: "Keeps the pins, and inserts no station. One may stand empty.",
      action: () => replan(false, true),
    },
    {
      title: "Plan afresh",
      text: "Sets this plan and your pins aside. Tasks that the table says stay keep their place.",
      action: planAfresh,
    },
  ];
  const primary = { is: { primary: true } };
  fill(
    byId("tools"),
    lines.length > 1 &&
      choice("Line", names, state.line, (index) => update({ line: index, selected: null }), 3),
    models.length > 2 && choice("Model", models, state.model, (model) => update({ model })),
    settingField("cycle_time", { unit: line.unit }),
    h("span.gap"),
    hasPlan(line) && finder(line),
    button("Add a task", () => askToAdd(line)),
    hasPlan(line)
      ? h(
          "div.split",
          null,
          button("Re-plan", () => replan(false), { ...primary, title: others[0].text }),
          menu(null, others, { ...primary, "aria-label": "Other ways to plan" }),
        )
      : button("Plan", planAfresh, primary),
  );
}

/** Enter goes to the task with this id, or to the next one whose name holds the text. */
function finder(line) {
  const onkeydown = ({ key, target }) => {
    const text = target.value.trim().toLowerCase();
    if (key !== "Enter" || !text) return;
    const exact = line.tasks.filter(({ id }) => id.toLowerCase() === text);
    const holds = ({ id, name }) => `${id} ${name}`.toLowerCase().includes(text);
    const found = (exact.length ? exact : line.tasks.filter(holds)).map(({ id }) => id);
    if (!found.length) return notify([`No task on ${line.name} matches "${target.value}".`]);
    choose({ task: found[(found.indexOf(state.selected?.task) + 1) % found.length] }, true);
  };
  const named = { placeholder: "Find a task", "aria-label": "Find a task", "data-key": "find" };
  return h("input.find", { type: "text", ...named, onkeydown });
}
