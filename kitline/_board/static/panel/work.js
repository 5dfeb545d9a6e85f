// Changing the work itself: a task's time, a task split in two, and a new task.
import { titleOf } from "../board/line.js";
import { choose } from "../board/selection.js";
import { h } from "../shared/dom.js";
import { textInput } from "../shared/fields.js";
import { show } from "../shared/format.js";
import { askFor } from "../shared/question.js";
import { editLine, send } from "../shared/session.js";
import { currentLine, update } from "../shared/state.js";

/** A field for the task's time, or one for each model that has its own. */
export function timeFields(line, task) {
  const field = ([model, time]) => {
    const others = task.own_times.length > 1 ? "Work, other models" : "Work";
    const label = model ? `Work, ${model}` : others;
    const change = async (text) =>
      (await editLine("retime", { task: task.id, model, time: text })) || update();
    const input = textInput(String(Number(time.toFixed(line.decimals + 2))), change, {
      "aria-label": label,
      "data-key": `time:${task.id}:${model}`,
    });
    return [label, [h("span.entry", null, input, h("span.unit", null, line.unit))]];
  };
  return task.own_times.map(field);
}

/** Throws a refusal. Afterwards the panel shows the task that the edit has made. */
async function makeTask(line, name, given) {
  await send(`edits/${name}`, { with: { line: line.name, ...given } });
  const made = currentLine().tasks.find(({ id }) => !line.task.has(id));
  if (made) choose({ task: made.id }, true);
}

export function askToSplit(line, task) {
  const [model, whole] = task.own_times.reduce((most, own) => (own[1] > most[1] ? own : most));
  const others = model ? ` for ${model}; other models are split in proportion` : "";
  const fields = [
    { name: "name", label: "Name of the second piece" },
    { name: "time", label: `Its time, of ${show(whole)} ${line.unit}${others}` },
  ];
  askFor(
    `Split ${titleOf(task).replace("Task", "task")}`,
    "The second piece follows the first, and can go to a later station. The parts stay with the first.",
    fields,
    "Split",
    (typed) => makeTask(line, "split_task", { task: task.id, ...typed }),
  );
}

export function askToAdd(line, earlier = "") {
  const ids = (text) =>
    line.task.has(text) ? [text] : text.split(/\s*[,;]\s*/).flatMap(oneOrSeveral);
  const oneOrSeveral = (text) => (line.task.has(text) ? text : text.split(/\s+/).filter(Boolean));
  const fields = [
    { name: "name", label: "Name" },
    { name: "time", label: `Time, in ${line.unit}` },
    { name: "after", label: "After these tasks", value: earlier },
    { name: "before", label: "Before these tasks" },
  ];
  askFor(
    "Add a task",
    "Name other tasks by their ids. The new one waits above the board until you place it, or re-plan.",
    fields,
    "Add",
    (typed) =>
      makeTask(line, "add_task", { ...typed, after: ids(typed.after), before: ids(typed.before) }),
  );
}
