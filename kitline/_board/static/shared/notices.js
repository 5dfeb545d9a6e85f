// Short messages: one at the foot of the page, and one for screen readers.
import { Refusal } from "./api.js";
import { button, byId, fill, h } from "./dom.js";
import { icon } from "./icons.js";

let timer;

export function dismiss() {
  byId("notice").hidden = true;
}

/** A bad or `lasting` notice stays until it is dismissed, or until the next edit. */
export function notify(lines, { bad = false, lasting = bad, headline } = {}) {
  const notice = byId("notice");
  fill(
    notice,
    h(
      "div",
      null,
      headline && h("b", null, headline),
      lines.slice(0, 8).map((line) => h("p", null, line)),
    ),
    button(icon("close"), dismiss, { "aria-label": "Dismiss", is: { quiet: true } }),
  );
  notice.classList.toggle("bad", bad);
  notice.hidden = false;
  clearTimeout(timer);
  if (!lasting) timer = setTimeout(dismiss, 5000);
}

export function complain(error) {
  if (!(error instanceof Refusal)) throw error;
  notify(error.errors, { bad: true });
}

export function speak(text) {
  byId("spoken").textContent = text;
}
