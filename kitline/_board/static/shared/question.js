// A question that must be answered before the page goes on.
import { Refusal } from "./api.js";
import { button, byId, fill, h } from "./dom.js";

/** Each answer has a `title`, a `text` and an `action`. Cancel and Esc do nothing. */
export function ask(headline, text, answers) {
  const dialog = byId("question");
  const answer = ({ title, text, action }) =>
    button([h("b", null, title), h("small", null, text)], () => {
      dialog.close();
      action();
    });
  fill(
    dialog,
    h("h2", { id: "question-title" }, headline),
    text && h("p", null, text),
    h("div.answers", null, answers.map(answer)),
    button("Cancel", () => dialog.close()),
  );
  if (!dialog.open) dialog.showModal();
}

/** Each field has a `name` and a `label`. The dialog stays open while `send` throws a refusal. */
export function askFor(headline, text, fields, verb, send) {
  const dialog = byId("question");
  const refusal = h("p.refused", { role: "alert" });
  const submit = h("button.primary", { type: "submit" }, verb);
  const field = ({ name, label, value }) =>
    h("label.field", null, label, h("input", { type: "text", name, value, autocomplete: "off" }));
  const onsubmit = async (event) => {
    event.preventDefault();
    const typed = [...new FormData(event.target)].map(([name, value]) => [name, value.trim()]);
    submit.disabled = true;
    try {
      await send(Object.fromEntries(typed));
      dialog.close();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal.textContent = error.message;
    } finally {
      submit.disabled = false;
    }
  };
  const cancel = button("Cancel", () => dialog.close());
  fill(
    dialog,
    h("h2", { id: "question-title" }, headline),
    h("p", null, text),
    h(
      "form.answers",
      { onsubmit },
      fields.map(field),
      refusal,
      h("div.actions", null, submit, cancel),
    ),
  );
  if (!dialog.open) dialog.showModal();
}
