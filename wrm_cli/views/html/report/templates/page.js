"use strict";
(() => {
  const PRINT_WIDTH = 680; // Fits A4 and US Letter inside the page's margins.
  const LEGEND_ROW = 34;
  const TICK_STEPS = [1, 2, 3, 5, 10, 15, 20, 30, 60];
  const touch = matchMedia("(pointer: coarse)").matches;
  const axis = { automargin: true, gridcolor: "#e4e7eb", zeroline: false, title: { standoff: 8 } };
  const template = {
    layout: {
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#1b1f24" },
      margin: { l: 56, r: 12, t: LEGEND_ROW, b: 40 },
      legend: { orientation: "h", traceorder: "normal", x: 0, y: 1, yanchor: "bottom", maxheight: 300 },
      minreducedheight: 16,
      hoverlabel: { namelength: -1 },
      // A finger on a chart must scroll the page, not zoom the chart.
      dragmode: touch ? false : "zoom",
      xaxis: axis,
      yaxis: axis,
    },
  };
  const config = {
    locale: "page",
    locales: { page: JSON.parse(document.getElementById("plotly-words").textContent) },
    displaylogo: false,
    displayModeBar: touch ? false : "hover",
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
    // By default plotly.js offers to upload the chart.
    showSendToCloud: false,
    typesetMath: false,
  };

  const plots = [...document.querySelectorAll(".chart .plot")];
  const figures = new Map(plots.map((plot) => [plot, JSON.parse(plot.nextElementSibling.textContent)]));

  // Of an axis with a label for every period, keeps those that fit this width.
  const fitted = ({ layout }, width) => {
    const { meta, xaxis, margin } = layout;
    if (!meta?.tickPixels) return structuredClone({ template, ...layout, width });
    const needed = (xaxis.tickvals.length * meta.tickPixels) / (width - (margin?.l ?? 56) - 12);
    const step = (meta.tickSteps ?? TICK_STEPS).find((step) => step >= needed) ?? 60 * Math.ceil(needed / 60);
    const thin = (ticks) => ticks.filter((_, index) => (index + (meta.tickShift ?? 0)) % step === 0);
    const ticks = { tickvals: thin(xaxis.tickvals), ticktext: thin(xaxis.ticktext) };
    return structuredClone({ template, ...layout, width, xaxis: { ...xaxis, ...ticks } });
  };

  // A legend that wraps makes its chart taller, where Plotly would squeeze the bars.
  const makeRoom = (plot) => {
    const legend = plot.querySelector(".legend .bg")?.getBBox().height ?? 0;
    const height = figures.get(plot).height + Math.max(0, Math.ceil(legend) - LEGEND_ROW);
    plot.style.height = `${height}px`;
    if (height !== plot.layout.height) return Plotly.relayout(plot, { height });
  };

  const draw = (plot, width) => {
    const figure = figures.get(plot);
    if (!width || width === plot.layout?.width || plot.closest("details:not([open])")) return;
    Plotly.react(plot, figure.data, { ...fitted(figure, width), height: figure.height }, config);
    return makeRoom(plot);
  };
  // Plotly's own resizing is delayed, and so comes too late for a printer.
  const fitScreen = () => Promise.all(plots.map((plot) => draw(plot, plot.clientWidth)));
  fitScreen().then(() => (document.body.dataset.charts = "drawn"));

  let printing = false;
  addEventListener("resize", () => printing || fitScreen());
  // A province may have hundreds of charts, so those that are folded away wait until they are seen.
  document.addEventListener("toggle", () => printing || fitScreen(), true);
  addEventListener("beforeprint", () => {
    printing = true;
    for (const plot of plots) draw(plot, PRINT_WIDTH);
  });
  addEventListener("afterprint", () => {
    printing = false;
    fitScreen();
  });
})();
