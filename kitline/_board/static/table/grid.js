// The sheet's cells, with a role to choose above each column and a tick beside each row.
import { button, byId, choice, fill, h, select } from "../shared/dom.js";
import { ask } from "../shared/question.js";
import { edit } from "../shared/session.js";

const ROLE_NAMES = { task: "task id", time_sd: "spread of time", "": "not used" };
const FIRST_ROLES = ["", "task", "name", "time", "predecessors", "successors", "station"];
const PARTS = "parts."; // before a role in the parts list

export const chooseReading = (values) => edit("change_reading", { values });

const isOfParts = (key) => key.startsWith(PARTS) || ["part", "quantity"].includes(key);

/** Gives one column a role. It loses any other that the user gave it. */
export function chooseRole(table, key, header) {
  const others = Object.entries(table.reading.column ?? {}).filter(
    ([own, name]) => !header || name !== header || isOfParts(own) !== isOfParts(key),
  );
  return chooseReading({ column: { ...Object.fromEntries(others), [key]: header } });
}

export function drawGrid(table, turnTo, showParts) {
  const { first, step, size, sheets, columns, rows } = table;
  const names = sheets.map((name) => [name, name]);
  const chooseSheet = (sheet) => chooseReading({ sheet, rows: "", column: {} });
  const hasSheets = sheets.length > 1 && !table.of_parts;
  const tables = [
    [false, `Tasks: ${table.file}`],
    [true, `Parts: ${table.parts_list}`],
  ];
  fill(
    byId("sheets"),
    table.parts_list
      ? choice("Table", tables, table.of_parts, showParts)
      : h("b.file", null, table.file),
    hasSheets && choice("Sheet", names, table.sheet, chooseSheet, 6),
    hasSheets && table.sheet_is_open && button("Use this sheet", () => chooseSheet(table.sheet)),
    h("span.gap"),
    size > step && [
      h("span.soft", null, `Rows ${first + 1} to ${first + rows.length} of ${size}`),
      button("Earlier", () => turnTo(first - step), { disabled: !first, "data-repeats": true }),
      button("Later", () => turnTo(first + step), {
        disabled: first + step >= size,
        "data-repeats": true,
      }),
    ],
  );
  const heads = columns.map((column) => columnHead(table, column));
  const body = h(
    "tbody",
    null,
    rows.map((row) => gridRow(table, row)),
  );
  if (!table.turned && !table.of_parts) acceptRanges(body);
  const head = h("thead", null, h("tr", null, h("th"), heads));
  fill(byId("grid"), rows.length > 0 && h("table", null, head, body));
}

/** Several columns have the role "readings". This one joins them, or leaves them for `role`. */
function chooseReadings(table, column, role) {
  const isReading = (own) => (own === column ? role : own.role) === "readings";
  const letters = table.columns.filter(isReading).map((own) => own.letter);
  const others = Object.entries(table.reading.column ?? {}).filter(([, x]) => x !== column.name);
  const chosen = { ...Object.fromEntries(others), readings: letters.join(",") };
  if (role && role !== "readings") chosen[role] = column.name;
  return chooseReading({ column: chosen });
}

function columnHead(table, column) {
  const own = column.model ? `${column.role}:${column.model}` : column.role;
  const roles = [...new Set([...(table.of_parts ? [""] : FIRST_ROLES), ...table.roles, own])];
  const names = column.is_layout ? { ...ROLE_NAMES, "": "read by the layout" } : ROLE_NAMES;
  const options = roles.map((role) => [role, names[role] ?? role.replaceAll("_", " ")]);
  const prefix = table.of_parts ? PARTS : "";
  const choose = (role) =>
    [role, own].includes("readings")
      ? chooseReadings(table, column, role)
      : chooseRole(table, prefix + (role || own), role && column.name);
  const isGuess = column.by === "content";
  return h(
    "th",
    { is: { used: column.role, guessed: isGuess } },
    h("small", null, column.letter, isGuess && " · a guess"),
    select(`Column ${column.letter}`, options, own, choose),
  );
}

/** A task between others is left out only once the user has agreed to bridge its links. */
function tickRow(table, row, box) {
  const tick = (on) => edit("tick_row", { row: row.number, on });
  const [on, bridge] = [box.checked, table.bridges[row.number]];
  if (on || !bridge) {
    return tick(on).then((isDone) => {
      if (!isDone) box.checked = !on;
    });
  }
  box.checked = true;
  const [before, after] = [bridge.before.join(", "), bridge.after.join(", ")];
  const answer = {
    title: "Leave it out, and bridge its links",
    text: `${before} must then come before ${after}.`,
    action: () => tick(false),
  };
  ask(`Leave out task ${bridge.task}?`, `It comes after ${before} and before ${after}.`, [answer]);
}

function gridRow(table, row) {
  const box = h("input", {
    type: "checkbox",
    checked: row.kind === "task",
    disabled: table.turned || table.of_parts || row.kind === "header" || !row.cells.some(Boolean),
    "aria-label": `Row ${row.label} is a ${table.of_parts ? "part" : "task"}`,
    "data-key": `row ${row.label}`,
    onchange: ({ target }) => tickRow(table, row, target),
  });
  const cell = (column, index) => {
    const faults = row.faults.filter((fault) => fault.column === column.header);
    const title = faults.map((fault) => fault.cause).join("\n") || row.cells[index];
    return h(
      "td",
      { title, is: { used: column.role || column.is_layout || !table.found, bad: faults.length } },
      row.cells[index],
    );
  };
  const causes = row.faults.map((fault) => fault.cause).join(" ");
  return [
    h(
      "tr",
      { "data-row": row.number, is: { [row.kind]: true, bad: causes } },
      h("th", null, h("span.number", null, row.label), box),
      table.columns.map(cell),
    ),
    causes && h("tr.cause", null, h("th"), h("td", { colspan: table.columns.length }, causes)),
  ];
}

/** Dragging over the row numbers chooses those rows alone. */
function acceptRanges(body) {
  const numberAt = ({ target }) => Number(target.closest?.("[data-row]")?.dataset.row);
  body.addEventListener("pointerdown", (down) => {
    if (!down.target.matches(".number") || down.button) return;
    down.preventDefault();
    const start = numberAt(down);
    let range = [start, start];
    const mark = (isMarked) => {
      for (const row of body.rows) row.classList.toggle("marked", isMarked(row.dataset.row));
    };
    const dragging = new AbortController();
    const over = (event) => {
      const end = numberAt(event);
      if (end) range = [Math.min(start, end), Math.max(start, end)];
      mark((number) => number >= range[0] && number <= range[1]);
    };
    const release = () => {
      dragging.abort();
      mark(() => false);
      if (range[0] < range[1]) chooseReading({ rows: range.join("-") });
    };
    body.addEventListener("pointerover", over, { signal: dragging.signal });
    addEventListener("pointerup", release, { signal: dragging.signal });
  });
}
