// A button that opens a short list of actions.
import { button, h } from "./dom.js";
import { icon } from "./icons.js";

/** Each item has a `title`, a `text` and an `action`. */
export function menu(label, items, attributes = {}) {
  const entry = ({ title, text, action }) =>
    button([h("b", null, title), h("small", null, text)], () => {
      list.hidePopover();
      opener.focus();
      action();
    });
  const list = h("div.menu", { popover: "auto" }, items.map(entry));
  const place = () => {
    const { bottom, right } = opener.getBoundingClientRect();
    list.style.top = `${bottom + 6}px`;
    list.style.right = `${Math.max(8, Math.min(innerWidth - right, innerWidth - 328))}px`;
  };
  const opener = button([label, icon("down")], place, attributes);
  opener.popoverTargetElement = list;
  return [opener, list];
}
