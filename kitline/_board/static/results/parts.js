// What both results pages are made of: the report's answers, tables and charts.
import { get } from "../shared/api.js";
import { button, byId, fill, h } from "../shared/dom.js";
import { complain, notify } from "../shared/notices.js";
import { boardPath, edit, startJob } from "../shared/session.js";
import { settingOf, state, update } from "../shared/state.js";

const BUSY = "Other work is under way on this board. Wait, or stop it.";
const shown = {};
let plotly;

/** Draws the latest result of this kind of job into an element, once, and greys it when outdated. */
export async function drawResult(kind, id, draw, invitation) {
  const { view } = state;
  const element = byId(id);
  const result = view.results[kind];
  const key = `${view.id} ${result?.made}`;
  element.classList.toggle("outdated", Boolean(result) && !result.is_current);
  if (shown[kind] === key) return;
  shown[kind] = key;
  const found = result && (await get(boardPath(`results/${kind}`)).catch(complain));
  if (shown[kind] !== key) return;
  for (const old of element.querySelectorAll(".js-plotly-plot")) Plotly.purge(old);
  fill(element, found ? draw(found) : h("div.invitation", null, invitation));
}

export const outdatedRemark = (kind) =>
  state.view.results[kind]?.is_current === false &&
  h("span.tag.warn", null, "The board has changed since");

export function answers(all) {
  const paragraphs = (texts) => texts.map((text) => h("p", null, text));
  const one = ({ question, headline, details, tone, steps }) =>
    h(
      `article.${tone}`,
      { is: { advice: steps.length } },
      h("small", null, question),
      h("h2", null, headline),
      paragraphs(details.slice(0, 2)),
      details.length > 2 &&
        h("details", null, h("summary", null, "More"), paragraphs(details.slice(2))),
      steps.map(step),
    );
  return h("div.answers", null, all.map(one));
}

const FOLLOWING = {
  simulate: ["simulate", () => startJob("simulate")],
  plan: ["plan afresh", () => startJob("plan", { line: "" })],
  run: ["plan afresh", () => startJob("plan", { line: "" })],
  replan: ["re-plan", () => startJob("replan", { line: "", keep_crew: false })],
};

function step({ headline, text, settings, then }, index) {
  const pairs = Object.entries(settings).map(
    ([name, value]) => `“${settingOf(name).label}” to ${value}`,
  );
  const [verb, follow] = ((pairs.length || then !== "simulate") && FOLLOWING[then]) || [];
  const act = async () => {
    if (follow && state.view.job?.running) return notify([BUSY], { bad: true });
    if (pairs.length && !(await edit("change_settings", { line: "", values: settings }))) return;
    if ((await follow?.()) && then !== "simulate") update({ tab: "board" });
  };
  const label = [pairs.length && `set ${pairs.join(", ")}`, verb].filter(Boolean).join(" and ");
  return [
    h("p", null, index > 0 && h("b", null, `${headline}. `), text),
    label && button(label[0].toUpperCase() + label.slice(1), act),
  ];
}

export function table({ title, hint, columns, rows }) {
  const cells = (tag, texts) =>
    h(
      "tr",
      null,
      texts.map((text, index) => h(tag, { is: { number: !columns[index].is_text } }, text)),
    );
  const names = columns.map((column) => column.name);
  const body = rows.map((row) => cells("td", row));
  const whole = h("table", null, h("thead", null, cells("th", names)), h("tbody", null, body));
  return h(
    "div.panel.wide",
    null,
    h("h3", null, title),
    hint && h("p.soft", null, hint),
    h("div.scroll", null, whole),
  );
}

export function chart({ name, title, data, layout }) {
  plotly ??= new Promise((onload) =>
    document.head.append(h("script", { src: "plotly.js", onload })),
  );
  const drawing = h("div", { style: { height: `${layout.height}px` } });
  // Only a chart that has come into view is drawn, so that it knows its width.
  const watcher = new IntersectionObserver(async (entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    watcher.disconnect();
    await plotly;
    Plotly.newPlot(drawing, data, layout, { displayModeBar: false, responsive: true });
  });
  watcher.observe(drawing);
  const look = {
    "data-chart": name,
    is: { wide: ["timeline", "cost", "movement"].includes(name) },
  };
  return h("div.panel", look, h("h3", null, title), h("div.scroll", null, drawing));
}
