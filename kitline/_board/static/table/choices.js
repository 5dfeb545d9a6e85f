// Beside the grid: what was found or what is wrong, the pace, and the rarer reading options.
import { openSettings } from "../frame/settings.js";
import { chooseFiles, offerFiles } from "../frame/uploads.js";
import { button, byId, choice, fill, h, select } from "../shared/dom.js";
import { settingField, textInput } from "../shared/fields.js";
import { icon } from "../shared/icons.js";
import { edit, settled, startJob } from "../shared/session.js";
import { hasPlan, state, update } from "../shared/state.js";
import { chooseReading, chooseRole } from "./grid.js";

const UNITS = ["s", "min", "h", "tmu"].map((unit) => [unit, unit]);
let isUnfolded = false;

export function drawChoices(table) {
  const { news } = state.view;
  const list = (items, look) =>
    items.length > 0 &&
    h(
      `ul.remarks.${look}`,
      null,
      items.map((item) => h("li", null, item)),
    );
  const remark = ({ text, remedies }) => [
    text,
    remedies.length > 0 &&
      h(
        "div.actions",
        null,
        remedies.map((remedy) => button(remedy.label, () => apply(table, remedy))),
      ),
  ];
  fill(
    byId("choices"),
    h(
      "section",
      null,
      table.found
        ? h("h2.good", null, icon("check"), table.found)
        : h("h2.bad", null, icon("warning"), "This cannot be read yet"),
      list(table.faults.map(remark), "bad"),
      list(table.warnings.map(remark), "warn"),
      h(
        "p.soft",
        null,
        "Choose each column's role above it. Untick a row, or drag over the row numbers to take only those.",
        !table.found && " To mend a cell, do so in your file, and drop that here again.",
      ),
    ),
    news.length > 0 && h("section", null, h("h3", null, "With the last file"), list(news, "news")),
    table.found && pace(table),
    more(table),
    table.notes.length > 0 &&
      h("section", null, h("h3", null, "How it was read"), list(table.notes, "soft")),
  );
}

function apply(table, { reading, settings }) {
  if (settings) return edit("change_settings", { line: "", values: settings });
  if (reading.column) return chooseRole(table, ...Object.entries(reading.column)[0]);
  return chooseReading(reading);
}

function pace(table) {
  const { lines } = state.view;
  const setUnit = (unit) => edit("change_settings", { line: "", values: { time_unit: unit } });
  const isPlanned = lines.some(hasPlan) || table.has_stations;
  return h(
    "section.pace",
    null,
    h("h3", null, table.unit_is_assumed ? "The table names no unit. Times are in" : "Times are in"),
    choice("Time unit", UNITS, table.unit, setUnit),
    h("h3", null, "Give a cycle time, or the demand"),
    h(
      "div.fields",
      null,
      settingField("cycle_time", { unit: table.unit }),
      h("span"),
      settingField("demand", { label: "Pieces per shift" }),
      settingField("shift", { label: "Shift, as in 7.5h" }),
    ),
    h(
      "div.actions",
      null,
      button(isPlanned ? "Show the plan" : "Plan", goOn, { is: { primary: true }, key: "go on" }),
      button("Other settings", () => openSettings()),
    ),
  );
}

/** Shows the plan if there is one once the typed settings are taken, and else searches for one. */
async function goOn() {
  if (!(await settled())) return;
  if (state.view?.lines.some(hasPlan)) update({ tab: "board" });
  else if (state.view) startJob("plan", { line: "" });
}

function more(table) {
  const { reading, other_files: files, sheets } = table;
  const second = (label, key, names) => {
    const options = [["", "no extra file"], ...names.map((name) => [name, name])];
    const choose = (name) => chooseReading({ [key]: name });
    return h("label.field", null, label, select(label, options, reading[key] ?? "", choose));
  };
  const text = (label, key, placeholder) => {
    const choose = (value) => chooseReading({ [key]: value });
    const input = textInput(reading[key] ?? "", choose, { placeholder, "data-key": key });
    return h("label.field", null, label, input);
  };
  const reset = () => {
    const blanks = { sheet: "", rows: "", column: {}, encoding: "", duration_format: "" };
    return chooseReading(blanks);
  };
  const durations = [
    ["", "hours and minutes"],
    ["m:ss", "minutes and seconds"],
  ];
  const chooseDurations = (format) => chooseReading({ duration_format: format });
  const ontoggle = ({ target }) => {
    isUnfolded = target.open;
  };
  return h(
    "details",
    { open: isUnfolded || !table.found, ontoggle: table.found && ontoggle },
    h("summary", null, "Models, parts list and other files"),
    h(
      "div.fields",
      null,
      settingField("mix", { label: "Mix, as in A=3,B=1" }),
      text("Rows", "rows", table.task_rows),
      second("Parts list", "parts", [...files, ...sheets.filter((name) => name !== table.sheet)]),
      second("Skill matrix", "crew", [...files, ...sheets.filter((name) => name !== table.sheet)]),
      Boolean(reading.crew) &&
        text("Marks of the skill matrix", "crew_levels", "as in 1=60%,2=100%"),
      second("Precedence", "precedence", files),
      sheets.length > 0 &&
        h(
          "label.field",
          { title: "For cells such as 1:30 that the spreadsheet stored as h:mm" },
          "Duration format",
          select("Duration format", durations, reading.duration_format ?? "", chooseDurations),
        ),
      !sheets.length && text("Encoding", "encoding", "automatic"),
    ),
    h(
      "div.actions",
      null,
      button("Add or update a file", () => chooseFiles(offerFiles)),
      button("Undo my choices", reset, { disabled: !table.has_choices }),
    ),
  );
}
