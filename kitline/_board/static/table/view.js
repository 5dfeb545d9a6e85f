// The page "Table": the user's own grid as Kitline understands it, and the choices that change that.
import { get } from "../shared/api.js";
import { byId, fill, keepingFocus } from "../shared/dom.js";
import { complain } from "../shared/notices.js";
import { boardPath } from "../shared/session.js";
import { state } from "../shared/state.js";
import { drawChoices } from "./choices.js";
import { drawGrid } from "./grid.js";

let shown = { key: null, table: null };
let page = { of: null, first: 0 };
let partsShownOf = null; // the board whose parts list is in the grid

export async function drawTable() {
  const { id, reading, revision } = state.view;
  const of = partsShownOf === id ? "parts" : "tasks";
  const sheet = JSON.stringify([id, reading[0], reading[1].sheet, of]);
  if (shown.id !== id) for (const part of ["sheets", "grid", "choices"]) fill(byId(part));
  if (page.of !== sheet) page = { of: sheet, first: 0 };
  const key = JSON.stringify([sheet, revision, page.first]);
  if (shown.key !== key) {
    const wanted = { id, key, table: null };
    shown = wanted;
    wanted.table = await get(boardPath("table"), { first: page.first, of }).catch(complain);
    if (shown !== wanted || state.view?.id !== id) return;
    if (!wanted.table) shown.key = null;
    else keepingFocus(() => drawGrid(wanted.table, turnTo, showParts));
  }
  if (shown.table) keepingFocus(() => drawChoices(shown.table));
}

function showParts(isShown) {
  partsShownOf = isShown ? state.view.id : null;
  drawTable();
}

function turnTo(first) {
  page.first = first;
  drawTable();
}
