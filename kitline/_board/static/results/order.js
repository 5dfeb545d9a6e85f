// The page "Work order": what must change on the floor, from today's line to the board's.
import { download } from "../frame/header.js";
import { get } from "../shared/api.js";
import { button, byId, fill, h } from "../shared/dom.js";
import { icon } from "../shared/icons.js";
import { complain } from "../shared/notices.js";
import { ask } from "../shared/question.js";
import { boardPath, edit } from "../shared/session.js";
import { state } from "../shared/state.js";
import { answers, table } from "./parts.js";

let shown;

export async function drawOrder() {
  const { id, revision, lines } = state.view;
  const hasChanges = lines.some((line) => line.changes?.any);
  const hasSettings = lines.some((line) => line.changes?.settings.length);
  const lacksToday = lines.some((line) => !line.changes);
  const isBroken = lines.some((line) => line.violations.length);
  fill(
    byId("order-tools"),
    h("span.soft", null, "From today's line to the plan on the board"),
    h("span.gap"),
    isBroken && h("span.tag.warn", null, "The board's plan breaks rules"),
    button("Make this today's line", askToMakeToday, {
      disabled: !hasChanges && !hasSettings && !lacksToday,
    }),
    button([icon("download"), "Pages to print"], () => download("handover"), {
      is: { primary: true },
      disabled: !hasChanges,
    }),
  );
  const key = `${id} ${revision}`;
  if (shown === key) return;
  shown = key;
  fill(byId("order-result"));
  const order = await get(boardPath("work-order")).catch(complain);
  if (shown !== key) return;
  if (!order) shown = null;
  else if (!order.answers.length) fill(byId("order-result"), noToday());
  else fill(byId("order-result"), answers(order.answers), order.tables.map(table));
}

const noToday = () =>
  h(
    "div.invitation",
    null,
    h("h2", null, "There is no line of today"),
    h("p", null, "Give your table a station column, or make this plan today's line."),
  );

function askToMakeToday() {
  ask("Is the floor as on the board?", "Later work orders then start from this plan.", [
    {
      title: "Yes, make this today's line",
      text: "The present work order is then done. Undo brings it back.",
      action: () => edit("make_today"),
    },
  ]);
}
