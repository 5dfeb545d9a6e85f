// The dialog with all settings, folded by their subject.
import { button, byId, fill, h, select } from "../shared/dom.js";
import { settingField } from "../shared/fields.js";
import { dismiss, notify } from "../shared/notices.js";
import { refusedSettings, settled } from "../shared/session.js";
import { state, update } from "../shared/state.js";

const unfolded = new Set(["Pace"]);
let line = "";

/** With the name of a group, it opens at that one. */
export function openSettings(name) {
  if (name) unfolded.add(name);
  byId("settings").showModal();
  drawSettings();
  if (name) byId("settings").querySelector(`summary[data-key="${name}"]`).scrollIntoView();
}

export function drawSettings() {
  const dialog = byId("settings");
  if (!state.view) dialog.close();
  if (!dialog.open) return;
  const scopes = state.view.settings.map((each) => [each.line, each.line || "All lines"]);
  if (!scopes.some(([name]) => name === line)) line = "";
  const settings = state.home.form.filter((setting) => !line || setting.per_line);
  const groups = [...new Set(settings.map((setting) => setting.group))];
  const choose = (name) => {
    line = name;
    drawSettings();
  };
  fill(
    dialog,
    h(
      "header",
      null,
      h("h2", null, "Settings"),
      scopes.length > 1 && select("Line", scopes, line, choose),
      button("Done", finish, { is: { primary: true } }),
    ),
    h("p.soft", null, "A grey value is your file's or the default. Clear a field to get it back."),
    groups.map((name) =>
      group(
        name,
        settings.filter((setting) => setting.group === name),
      ),
    ),
  );
}

/** The dialog stays open while a field is refused, and shows that field. */
async function finish() {
  await settled();
  const [refused] = state.refused.values();
  if (!refused) return byId("settings").close();
  dismiss();
  line = refused.line;
  unfolded.add(state.home.form.find((setting) => setting.name === refused.name).group);
  drawSettings();
  byId("settings").querySelector("[aria-invalid]")?.focus();
}

function group(name, settings) {
  const { typed } = state.view.settings.find((each) => each.line === line);
  const own = settings.filter((setting) => setting.name in typed).length;
  const ontoggle = ({ target }) => (target.open ? unfolded.add(name) : unfolded.delete(name));
  const fields = settings.map((setting) => settingField(setting.name, { line, withHelp: true }));
  return h(
    "details",
    { open: unfolded.has(name), ontoggle },
    h("summary", { "data-key": name }, name, own > 0 && h("span.tag", null, `${own} set`)),
    h("div.fields", null, fields),
  );
}

byId("settings").addEventListener("click", ({ target, currentTarget, offsetX }) => {
  if (target === currentTarget && offsetX < 0) finish();
});

// Esc closes the dialog anyway, and gives up what was refused.
byId("settings").addEventListener("close", async () => {
  await settled();
  if (!state.refused.size) return;
  notify(refusedSettings(), { bad: true, headline: "This setting was not saved" });
  state.refused.clear();
  update();
});
