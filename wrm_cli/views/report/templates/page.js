"use strict";
(() => {
  const PRINT_WIDTH = 680; // Fits A4 and US Letter inside the page's margins.
  const touch = matchMedia("(pointer: coarse)").matches;
  const axis = { automargin: true, gridcolor: "#e4e7eb", zeroline: false, title: { standoff: 8 } };
  const template = {
    layout: {
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#1b1f24" },
      margin: { l: 56, r: 12, t: 34, b: 40 },
      legend: { orientation: "h", traceorder: "normal", x: 0, y: 1, yanchor: "bottom" },
      hoverlabel: { namelength: -1 },
      // A finger on a chart must scroll the page, not zoom the chart.
      dragmode: touch ? false : "zoom",
      xaxis: axis,
      yaxis: axis,
    },
  };
  const config = {
    displaylogo: false,
    displayModeBar: touch ? false : "hover",
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
    // By default plotly.js offers to upload the chart.
    showSendToCloud: false,
    typesetMath: false,
  };

  const plots = [...document.querySelectorAll(".chart .plot")];
  const drawn = plots.map((plot) => {
    const { data, layout } = JSON.parse(plot.nextElementSibling.textContent);
    const size = { width: plot.clientWidth, height: plot.clientHeight };
    return Plotly.newPlot(plot, data, { template, ...layout, ...size }, config);
  });
  Promise.all(drawn).then(() => (document.body.dataset.charts = "drawn"));

  // Plotly's own resizing is delayed, and so comes too late for a printer.
  const fit = (widthOf) => {
    for (const plot of plots) {
      const width = widthOf(plot);
      if (width && width !== plot.layout.width) Plotly.relayout(plot, { width });
    }
  };
  const fitScreen = () => fit((plot) => plot.clientWidth);
  let folded = null;
  addEventListener("resize", () => folded || fitScreen());
  addEventListener("beforeprint", () => {
    folded ??= [...document.querySelectorAll("details:not([open])")];
    for (const details of folded) details.open = true;
    fit(() => PRINT_WIDTH);
  });
  addEventListener("afterprint", () => {
    for (const details of folded ?? []) details.open = false;
    folded = null;
    fitScreen();
  });
})();
