// What to do next. The server has tried the advice, and a button carries out just that.
import { download } from "../frame/header.js";
import { button, fill, h } from "../shared/dom.js";
import { startJob } from "../shared/session.js";
import { isBusy, state, update } from "../shared/state.js";

/** Fills the `.advice` inside an element with that of the latest result of this kind. */
export function drawAdvice(kind, element) {
  const [place, result] = [element.querySelector(".advice"), state.view.results[kind]];
  if (!place || !result) return;
  place.hidden = !result.is_current || (result.is_live && result.advice?.length === 0);
  fill(place, h("h3", null, "What next?"), pieces(kind, result));
}

function pieces(kind, { is_live, advice, made }) {
  if (!is_live) return h("p.soft", null, "The pins have changed since. Run it again for advice.");
  if (!advice) return h("p.soft", null, "Kitline is trying what might help…");
  const piece = ({ headline, text, tried, button: label, hint, download: file, then }, index) => {
    const follow = async () => {
      const isStarted = await startJob("follow", { result: kind, made, index });
      if (isStarted && then) update({ tab: then });
    };
    const look = { title: hint, disabled: !file && isBusy(), is: { primary: Boolean(tried) } };
    return h(
      "li",
      { is: { tried } },
      h("p", null, label !== headline && h("b", null, `${headline}. `), text),
      label && button(label, file ? () => download(file) : follow, look),
    );
  };
  return h("ul", null, advice.map(piece));
}
