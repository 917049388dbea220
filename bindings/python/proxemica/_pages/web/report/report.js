// Fills a report from its data.
"use strict";

const MAP_TITLES = { comfort: "Personal comfort", level: "Level of service", contact: "Time in contact with strangers", density: "Density" };
const MOST_MAPPED_FLOORS = 12;

/** Returns a function for each map, which draws it. Flights are drawn into the maps of their floors. */
function addMaps({ maps, scenery }, scales) {
  const levels = Object.keys(maps).map(Number).filter((floor) => scenery.floors[floor].isLevel).slice(0, MOST_MAPPED_FLOORS);
  return Object.entries(MAP_TITLES).flatMap(([kind, title]) => levels.map((floor) => {
    const { name, joins } = scenery.floors[floor], heading = name === null ? title : `${title}: ${name}`, labels = labelsOf(scenery, floor);
    const canvas = element("canvas", { role: "img", ariaLabel: `Map. ${heading}` }), flights = joins.map((flight) => maps[flight]).filter(Boolean);
    const bounds = boxOf([maps[floor], ...flights].flatMap((map) => [map.bounds.slice(0, 2), map.bounds.slice(2)]));
    byId("maps").append(element("figure", {}, element("h3", {}, heading), canvas));
    return () => drawMap(canvas, { ...maps[floor], bounds }, maps[floor][kind], scales[kind], (chart) => {
      for (const flight of flights) {
        const cells = { ...flight, values: flight[kind], scale: scales[kind] };
        chart.tracePolygons(flight.plan);
        chart.paint("#fff", WALL, 2);
        chart.within(flight.plan, () => chart.picture(pictureOf(cells), extentOf(cells)));
      }
      scenery.marks.forEach((mark) => mark.floors.includes(floor) && mark.shape === "line" && drawMark(chart, mark, false));
      drawLabelsFlat(chart, labels);
    });
  }));
}

function addCharts(charts) {
  const drawers = charts.map(({ title, unit, times, curves }) => {
    const plot = new Plot(byId("charts"), title, { yLabel: unit });
    return () => plot.draw(times, curves);
  });
  byId("charts").append(byId("distribution-figure"));
  return drawers;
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
  byId("tables").append(...report.tables.map(([header, ...rows]) => fillTable(element("table"), rows, header)));
  byId("remarks").append(...report.remarks.map((remark) => element("p", { className: "warning" }, remark)));
  const samples = await Samples.from(report.replay, report.scales), replay = new Replay([samples]);
  if (!samples.labels.gender.length && !samples.labels.age_group.length) byId("distribution-note").append(" These tracks have no column of age or gender.");
  const visit = (spot) => { replay.visit(spot); byId("stage").scrollIntoView({ behavior: "smooth" }); };
  byId("answers").append(...report.answers.map((answer) =>
    answerCard(answer, answer.isBad ? "bad" : "", answer.spot && button("Show it", () => visit(answer.spot)))));
  const drawers = [...addMaps(samples, report.scales), ...addCharts(report.charts), () => drawDistribution(report.distribution)];
  new PersonPanel(replay);
  drawToFit(() => {
    replay.layOut();
    drawers.forEach((draw) => draw());
  });
  replay.visit(report.opensAt);
  document.body.dataset.ready = "true";
  return replay;
}

const shownReplay = showReport(JSON.parse(byId("data").textContent));
