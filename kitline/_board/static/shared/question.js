// A question that must be answered before the page goes on.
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
