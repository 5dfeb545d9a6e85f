// Draws the charts one by one, so that a long page can be read and scrolled meanwhile.
(async () => {
  for (const button of document.querySelectorAll("[data-print]")) {
    const only = `only-${button.dataset.print}`;
    button.addEventListener("click", () => {
      document.body.classList.add(only);
      window.print();
    });
    addEventListener("afterprint", () => document.body.classList.remove(only));
  }
  // Plotly's legend takes its room from the bars on a phone, and scrolls away on a long line.
  const legendOutside = (figure, data, layout) => {
    const legend = document.createElement("div");
    legend.className = "legend";
    const add = (name, kind, colour) => {
      const entry = legend.appendChild(document.createElement("span"));
      const swatch = entry.appendChild(document.createElement("i"));
      swatch.className = kind;
      swatch.style.background = colour ?? "";
      entry.append(name);
    };
    for (const { name, type, marker, line, showlegend } of data) {
      if (showlegend === false) continue;
      const kind = type === "bar" ? (marker.pattern ? "hatched" : "") : (marker?.symbol ?? "circle");
      add(name, kind, (marker ?? line).color);
    }
    for (const { name, line } of layout.shapes ?? []) if (name) add(name, `limit ${line.dash}`);
    figure.querySelector("figcaption").append(legend);
    layout.showlegend = false;
  };
  const charts = [];
  const draw = async (figure) => {
    const chart = figure.querySelector(".chart");
    if (charts.includes(chart)) return;
    charts.push(chart);
    const { data, layout } = JSON.parse(figure.querySelector("script").textContent);
    if (layout.meta === "rows" || figure.dataset.chart === "shifts") {
      legendOutside(figure, data, layout);
    }
    if (figure.dataset.chart === "gantt" && chart.clientWidth < 800) {
      for (const trace of data) trace.text = trace.customdata ?? trace.text;
    }
    await Plotly.newPlot(chart, data, layout, { displayModeBar: false, responsive: true });
  };
  // Of many models one is shown, and each is drawn when it is first chosen.
  for (const choice of document.querySelectorAll(".choice")) {
    choice.querySelector("select").addEventListener("change", ({ target }) => {
      const panes = choice.querySelectorAll(":scope > div");
      panes.forEach((pane, index) => (pane.hidden = index !== target.selectedIndex));
      draw(panes[target.selectedIndex].querySelector("figure"));
    });
  }
  for (const figure of document.querySelectorAll("details figure")) {
    figure.closest("details").addEventListener("toggle", () => draw(figure));
  }
  // On a line of many stations a chart takes seconds, so it waits until the reader stops at it.
  const timers = new Map();
  const watcher = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      clearTimeout(timers.get(target));
      if (isIntersecting) timers.set(target, setTimeout(draw, 150, target));
    }
  });
  const shown = () =>
    [...document.querySelectorAll("figure[data-chart]")].filter(
      (figure) => !figure.closest("[hidden], details:not([open])"),
    );
  // Paper has another width than the window, and printing sends no resize event.
  const onPaper = { shifts: 280, waterfall: 390 }; // side by side; the others shrink to 80%
  if (!document.querySelector("[data-chart=waterfall]")) onPaper.shifts = 680;
  const widthOf = (chart) => onPaper[chart.closest("figure").dataset.chart] ?? 850;
  const fit = (width) => charts.forEach((chart) => Plotly.relayout(chart, { width: width(chart) }));
  addEventListener("beforeprint", () => {
    if (document.body.matches(".only-sheets, .only-handover")) return;
    shown().forEach(draw);
    fit(widthOf);
  });
  addEventListener("afterprint", () => charts.some((chart) => chart.layout.width) && fit(() => null));
  const isLong = document.querySelector(".long > .chart");
  for (const figure of shown()) {
    if (isLong) watcher.observe(figure);
    else await new Promise((resume) => setTimeout(resume, 10)).then(() => draw(figure));
  }
  document.body.dataset.ready = "true";
})();
