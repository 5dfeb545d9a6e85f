// A field for one setting. The server reads what is typed, and a refusal shows beside it.
import { Refusal } from "./api.js";
import { h, select } from "./dom.js";
import { send } from "./session.js";
import { settingOf, state } from "./state.js";

/** `line` is blank for all lines. */
export function settingField(name, { line = "", label, unit, withHelp = false } = {}) {
  const setting = settingOf(name);
  const { typed, holds } = state.view.settings.find((each) => each.line === line);
  const refusal = h("small.refusal", { role: "alert" });
  const title = label ?? setting.label;
  const change = async (value) => {
    try {
      await send("edits/change_settings", { with: { line, values: { [name]: value } } });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal.textContent = error.message;
      input.setAttribute("aria-invalid", "true");
    }
  };
  const switches = [
    ["false", "no"],
    ["true", "yes"],
  ];
  const input = setting.switch
    ? select(title, switches, holds[name], change)
    : textInput(String(typed[name] ?? ""), change, {
        name,
        placeholder: holds[name],
        "data-key": `${withHelp}:${name}`,
      });
  return h(
    "label.field",
    { title: !withHelp && setting.help },
    h("span", null, title),
    h("span.entry", null, input, unit && h("span.unit", null, unit)),
    withHelp && h("small", null, setting.help),
    refusal,
  );
}

/** It tells each new text once: on Enter, or when it is left. */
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
