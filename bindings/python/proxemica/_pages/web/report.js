// Fills a report from its data.
"use strict";

function drawSeries({ time, ...comforts }) {
  new Chart(byId("series"), [time[0], 0, Math.max(time.at(-1), time[0] + 1), 1.02], { xLabel: "time (s)", yLabel: "comfort (0 to 1)", height: 220 })
    .draw((chart) => COMFORTS.forEach(([kind, colour]) => chart.drawLine(time, comforts[kind], colour)));
}

function drawDistribution(kinds) {
  const rows = kinds.map(({ label, people }) => `${label} (${people})`);
  byId("distribution").ariaLabel = kinds.map(({ quantiles }, i) => `${rows[i]}: median ${shown(quantiles[2])}`).join("; ");
  new Chart(byId("distribution"), [0, 0, 1.01, kinds.length], { xLabel: "personal comfort (0 to 1)", yLabel: "", height: Math.max(28 * kinds.length, 50), rows })
    .draw((chart) => kinds.forEach(({ quantiles: [least, low, median, high, most], series }, row) => {
      const y = kinds.length - row - 0.5;
      chart.drawLine([least, most], [y, y], "#333");
      chart.trace([[low, y - 0.3], [high, y - 0.3], [high, y + 0.3], [low, y + 0.3]]);
      chart.paint(SERIES[series % SERIES.length], "#333");
      chart.drawLine([median, median], [y - 0.38, y + 0.38], "#000");
    }));
}

async function showReport(report) {
  byId("title").textContent = document.title = report.title;
  fillFigures(byId("figures"), report.figures);
  fillTable(byId("parameters"), report.parameters);
  fillTable(byId("overall"), report.overall);
  for (const [header, ...rows] of report.tables) fillTable(byId("tables").appendChild(element("table", { className: "spaced" })), rows, header);
  byId("remarks").append(...report.remarks.map((remark) => element("p", { className: "warning" }, remark)));
  fillLegend(byId("series-legend"), COMFORT_LEGEND);
  Object.assign(byId("thinned"), { textContent: report.thinned, hidden: !report.thinned });
  if (!report.replay.labels.gender.length && !report.replay.labels.age_group.length) {
    byId("distribution-note").append(" These tracks have no column of age or gender.");
  }
  const replay = new Replay(report, await Samples.from(report.replay));
  replay.seconds = report.opensAt;
  replay.floor = byId("floor").selectedIndex = report.opensOn;
  replay.onLayOut = (map) => {
    byId("mapped-floor").textContent = map.floor === null ? "" : ` on ${map.floor}`;
    for (const kind of Object.keys(report.scales)) drawMap(byId(`${kind}-map`), map, map[kind], report.scales[kind]);
  };
  drawToFit(() => {
    replay.layOut();
    drawSeries(report.series);
    drawDistribution(report.distribution);
  });
  document.body.dataset.ready = "true";
  return replay;
}

const shownReplay = showReport(JSON.parse(byId("data").textContent));
