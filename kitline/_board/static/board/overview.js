// All stations in small, for a line that is wider than the window. It scrolls the board.
import { byId, h, patch, style } from "../shared/dom.js";
import { percent, sentence } from "../shared/format.js";
import { faultsAt, heightOf, looksOf } from "./line.js";
import { topOf } from "./stations.js";

const [overview, stage] = [byId("overview"), byId("stage")];
const [bars, frame] = [h("span.bars"), h("span.window")];
overview.append(bars, frame);

export function drawOverview(line) {
  const top = topOf(line);
  const bar = (station) =>
    h(
      "div",
      {
        "data-station": station.number,
        title: sentence(station.name),
        is: { bad: faultsAt(line, station).length, ...looksOf(line, station) },
      },
      h("i", { style: { height: percent(heightOf(station) / top) } }),
    );
  style(overview, { "--bars": line.stations.length });
  patch(bars, line.stations.map(bar));
  requestAnimationFrame(follow);
}

function follow() {
  const { scrollLeft, scrollWidth, clientWidth } = stage;
  overview.hidden = scrollWidth <= clientWidth + 1;
  const shares = { left: scrollLeft / scrollWidth, width: clientWidth / scrollWidth };
  style(frame, { left: percent(shares.left), width: percent(shares.width) });
}

export function scrollToPointer({ clientX }) {
  const { left, width } = overview.getBoundingClientRect();
  stage.scrollLeft = ((clientX - left) / width) * stage.scrollWidth - stage.clientWidth / 2;
}

overview.addEventListener("pointerdown", (event) => {
  overview.setPointerCapture(event.pointerId);
  scrollToPointer(event);
});
overview.addEventListener("pointermove", (event) => {
  if (overview.hasPointerCapture(event.pointerId)) scrollToPointer(event);
});
stage.addEventListener("scroll", follow);
new ResizeObserver(() => requestAnimationFrame(follow)).observe(stage);
