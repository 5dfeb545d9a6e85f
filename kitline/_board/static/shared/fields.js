// A field for one setting. The server reads what is typed, and a refusal shows beside it.
import { h, select } from "./dom.js";
import { typeSetting } from "./session.js";
import { settingOf, state } from "./state.js";

/** `line` is blank for all lines. `how` names the edit, if it is not the usual one. */
export function settingField(name, { line = "", label, unit, how, withHelp = false } = {}) {
  const setting = settingOf(name);
  const { typed, holds } = state.view.settings.find((each) => each.line === line);
  const refused = state.refused.get(JSON.stringify([line, name]));
  const title = label ?? setting.label;
  const change = (text) => typeSetting(name, line, text, how);
  const switches = [
    ["false", "no"],
    ["true", "yes"],
  ];
  const input = setting.switch
    ? select(title, switches, holds[name], change)
    : textInput(refused?.text ?? String(typed[name] ?? ""), change, {
        name,
        placeholder: holds[name] || setting.example,
        "aria-invalid": refused && "true",
        "data-key": `${withHelp}:${name}`,
      });
  return h(
    "label.field",
    { title: !withHelp && setting.help },
    h("span", null, title),
    h("span.entry", null, input, unit && h("span.unit", null, unit)),
    withHelp && h("small", null, setting.help),
    setting.needs_no_sides &&
      holds.sides &&
      !refused &&
      h("small", null, h("b", null, "Not on a line with sides.")),
    h("small.refusal", { role: "alert" }, refused?.cause),
  );
}

/** Calls `onchange` once for each new text: on Enter, or when the field loses the focus. */
export function textInput(value, onchange, attributes) {
  let told = value;
  const tell = ({ target }) =>
    // A redraw also takes the focus away, and must not send what is half typed.
    queueMicrotask(() => {
      if (!target.isConnected || target.value.trim() === told) return;
      told = target.value.trim();
      target.defaultValue = target.value;
      onchange(told);
    });
  const onkeydown = (event) => event.key === "Enter" && tell(event);
  const plain = { type: "text", autocomplete: "off", spellcheck: "false" };
  return h("input", { ...plain, value, onblur: tell, onkeydown, ...attributes });
}
