// Draws the charts one by one, so that a long page can be read and scrolled meanwhile.
(async () => {
  const sheets = document.getElementById("print-sheets");
  if (sheets) {
    sheets.addEventListener("click", () => {
      document.body.classList.add("only-sheets");
      window.print();
    });
    addEventListener("afterprint", () => document.body.classList.remove("only-sheets"));
  }
  const charts = [];
  for (const figure of document.querySelectorAll("figure[data-chart]")) {
    const { data, layout } = JSON.parse(figure.querySelector("script").textContent);
    const chart = figure.querySelector(".chart");
    await Plotly.newPlot(chart, data, layout, { displayModeBar: false, responsive: true });
    charts.push(chart);
    await new Promise((resume) => setTimeout(resume));
  }
  // Paper has another width than the window, and printing sends no resize event.
  const fit = (width) => charts.forEach((chart) => Plotly.relayout(chart, { width }));
  addEventListener("beforeprint", () => fit(680));
  addEventListener("afterprint", () => fit(null));
  document.body.dataset.ready = "true";
})();
