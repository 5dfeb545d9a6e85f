// What both results pages are made of: the report's answers, tables and charts.
import { get } from "../shared/api.js";
import { byId, fill, h } from "../shared/dom.js";
import { complain } from "../shared/notices.js";
import { boardPath } from "../shared/session.js";
import { state } from "../shared/state.js";
import { drawAdvice } from "./advice.js";

const shown = {};
let plotly;

/** Draws the latest result of this kind of job into an element, once, and greys it when outdated. */
export async function drawResult(kind, id, draw, invitation) {
  const { view } = state;
  const element = byId(id);
  const result = view.results[kind];
  const key = `${view.id} ${result?.made}`;
  element.classList.toggle("outdated", Boolean(result) && !result.is_current);
  drawAdvice(kind, element);
  if (shown[kind] === key) return;
  shown[kind] = key;
  // Until the new figures are here, the old ones would pass for them.
  for (const old of element.querySelectorAll(".js-plotly-plot")) Plotly.purge(old);
  fill(element, result && h("div.invitation", null, h("p", null, "Drawing the result…")));
  const found = result && (await get(boardPath(`results/${kind}`)).catch(complain));
  if (shown[kind] !== key) return;
  fill(element, found ? draw(found) : h("div.invitation", null, invitation));
  drawAdvice(kind, element);
}

/** Stands above a result, and shows while that is outdated. */
export const outdatedNotice = (verb) =>
  h("p.stale.wide", null, `These figures are of the board as it was. ${verb} again for new ones.`);

export const outdatedRemark = (kind) =>
  state.view.results[kind]?.is_current === false &&
  h("span.tag.warn", null, "The board has changed since");

export function answers(all, look = "") {
  const paragraphs = (texts) => texts.map((text) => h("p", null, text));
  const one = ({ question, headline, details, tone }) =>
    h(
      `article.${tone}`,
      null,
      h("small", null, question),
      h("h2", null, headline),
      paragraphs(details.slice(0, 2)),
      details.length > 2 &&
        h("details", null, h("summary", null, "More"), paragraphs(details.slice(2))),
    );
  return all.length > 0 && h(`div.answers${look}`, null, all.map(one));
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

export function chart({ name, title, caption, data, layout }) {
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
    is: { wide: ["timeline", "cost", "movement", "tornado"].includes(name) },
  };
  return h(
    "div.panel",
    look,
    h("h3", null, title),
    caption && h("p.soft", null, caption),
    h("div.scroll", null, drawing),
  );
}
