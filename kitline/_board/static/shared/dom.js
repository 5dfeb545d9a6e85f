// Builds elements. Text only ever becomes a text node, so that no user's text can be markup.
export const byId = (id) => document.getElementById(id);

const isThere = (value) => value !== null && value !== undefined && value !== false;
const nodes = (children) => children.flat(Number.POSITIVE_INFINITY).filter(isThere);

function build(element, classes, attributes, children) {
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (!isThere(value)) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") style(element, value);
    else if (name === "is") element.classList.add(...Object.keys(value).filter((k) => value[k]));
    else element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...nodes(children));
  return element;
}

/** h("p.note", { is: { bad: true } }, "text") is <p class="note bad">text</p>. */
export function h(name, attributes, ...children) {
  const [tag, ...classes] = name.split(".");
  return build(document.createElement(tag), classes, attributes, children);
}

export function svg(name, attributes, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return build(element, classes, attributes, children);
}

export function style(element, values) {
  for (const [name, value] of Object.entries(values)) element.style.setProperty(name, value);
}

export const fill = (element, ...children) => element.replaceChildren(...nodes(children));

/**
 * As `fill`, but mends the elements that are there, which spares a long line most of its layout.
 * Their listeners stay, and so may depend on nothing but their `data-key`.
 */
export function patch(element, ...children) {
  const [old, fresh] = [[...element.childNodes], nodes(children)];
  for (const [index, node] of fresh.entries()) {
    const there = old[index];
    if (!there) element.append(node);
    else if (!there.isEqualNode(node)) mend(there, node);
  }
  for (const node of old.slice(fresh.length)) node.remove();
}

function mend(there, node) {
  if (!node.tagName || there.tagName !== node.tagName || there.dataset.key !== node.dataset.key) {
    return there.replaceWith(node);
  }
  for (const name of new Set([...there.getAttributeNames(), ...node.getAttributeNames()])) {
    const value = node.getAttribute(name);
    if (value === null) there.removeAttribute(name);
    else if (value !== there.getAttribute(name)) there.setAttribute(name, value);
  }
  patch(there, ...node.childNodes);
}

/** A button keeps the focus over a redraw by its `key`, which is its label unless given. */
export function button(label, onclick, { key, ...attributes } = {}) {
  const own = key ?? attributes["aria-label"] ?? nodes([label]).find((x) => typeof x === "string");
  return h("button", { type: "button", onclick, "data-key": own, ...attributes }, label);
}

/** `options` are pairs of value and label. */
export function select(label, options, chosen, onchoose, attributes = {}) {
  const onchange = ({ target }) => onchoose(options[target.selectedIndex][0]);
  return h(
    "select",
    { "aria-label": label, "data-key": label, onchange, ...attributes },
    options.map(([value, text]) => h("option", { selected: value === chosen }, text)),
  );
}

/** A few options side by side. Many become a list. */
export function choice(label, options, chosen, onchoose, most = 4) {
  if (options.length > most) return select(label, options, chosen, onchoose);
  const one = ([value, text]) =>
    button(text, () => onchoose(value), {
      key: `${label}:${value}`,
      "aria-pressed": String(value === chosen),
    });
  return h("div.choice", { role: "group", "aria-label": label }, options.map(one));
}

/** After `draw`, the element with the same `data-key` has the focus, and what was being typed. */
export function keepingFocus(draw) {
  const before = document.activeElement;
  const key = before?.dataset?.key;
  const typed = before?.type === "text" && before.value !== before.defaultValue && before.value;
  const hadMenuOpen = before?.popoverTargetElement?.matches(":popover-open");
  draw();
  if (!key || before.isConnected) return;
  const alike = document.querySelectorAll(`[data-key="${CSS.escape(key)}"]`);
  const after = [...alike].find((element) => element.checkVisibility());
  after?.focus({ preventScroll: true });
  if (hadMenuOpen) after?.click();
  if (after?.type !== "text") return;
  if (typed) after.value = typed;
  after.setSelectionRange(before.selectionStart, before.selectionEnd);
}

const LONGEST_CLICK = 600; // milliseconds
let press = Promise.resolve();

addEventListener("pointerdown", () => {
  press = new Promise((resolve) => {
    addEventListener("pointerup", () => setTimeout(resolve), { once: true });
    setTimeout(resolve, LONGEST_CLICK);
  });
});

/** Waits for the end of the click that is under way, if one is. */
export const pointerReleased = () => press;

// The first click of a double click may redraw the page, and the second would then mean something
// else. So it counts only on a button that is made to be pressed several times.
addEventListener(
  "click",
  (event) => {
    if (event.detail < 2 || !event.target.closest?.("button:not([data-repeats])")) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);

/** Whether Ctrl+Z is the browser's: in a dialog, and in a field with text that was not yet sent. */
export const isTyping = ({ target }) =>
  target.matches?.("dialog *") || (target.type === "text" && target.value !== target.defaultValue);
