// Fills a comparison of layouts from its data.
"use strict";

// Which maps of differences are drawn, and whether more of their measure is a gain or a loss.
const CHANGES = { comfort: "gain", level: "loss", contact: "loss", density: "loss" };

function addMap(holder, title, draw) {
  const canvas = element("canvas", { role: "img", ariaLabel: `Map. ${title}` });
  holder.append(element("figure", {}, element("h3", {}, title), canvas));
  return () => draw(canvas);
}

const titleOf = (name, { floor }) => (floor === null ? name : `${name}: ${floor}`);

function addDifferences({ layouts, scales }) {
  const all = layouts.flatMap(({ name, differences }) => differences.map((map) => ({ name, map })));
  if (!all.length) byId("changes").append(element("p", {}, "The layouts have no floor of the same name."));
  return Object.entries(CHANGES).filter(([kind]) => kind in scales).flatMap(([kind, ramp]) => {
    const reach = Math.max(...all.map(({ map }) => map.reaches[kind])) || 1, { label } = scales[kind];
    return all.map(({ name, map }) => addMap(byId("changes"), `Change in ${label}, ${titleOf(name, map)}`, (canvas) =>
      drawMap(canvas, map, map[kind], { ramp, low: -reach, high: reach, label: "change" }, (chart) => {
        chart.tracePolygons(map.before);
        chart.paint(null, INK, 1, [4, 4]);
      })));
  });
}

function addVerdicts({ layouts: [first, ...others] }) {
  for (const { name, verdicts } of others) {
    const cards = verdicts.map((verdict) => answerCard(verdict, verdict.tone));
    byId("verdicts").append(others.length > 1 ? element("h2", {}, `${name} against ${first.name}`) : "", element("div", { className: "answers" }, ...cards));
  }
}

async function showComparison(comparison) {
  const { layouts, scales, settings, rows } = comparison, names = layouts.map(({ name }) => name);
  byId("title").textContent = document.title = `${names.slice(1).join(", ")} against ${names[0]}`;
  byId("seeds").textContent = `${comparison.seeds} seed${comparison.seeds > 1 ? "s" : ""}`;
  addVerdicts(comparison);
  if (settings.length) fillTable(byId("settings"), settings, ["", ...names]);
  byId("alike").hidden = settings.length > 0;
  fillTable(byId("differences"), rows.slice(1), rows[0]);
  const drawers = addDifferences(comparison);
  for (const { name, parameters } of layouts) byId("parameters").append(element("figure", {}, element("h3", {}, name), fillTable(element("table"), parameters)));
  // The maps of one floor stand next to each other.
  const maps = layouts.flatMap(({ name, floors }) => floors.map((map, order) => ({ name, map, order }))).sort((a, b) => a.order - b.order);
  for (const { name, map } of maps) {
    for (const kind of Object.keys(scales)) drawers.push(addMap(byId(kind), titleOf(name, map), (canvas) => drawMap(canvas, map, map[kind], scales[kind])));
  }
  const casts = await Promise.all(comparison.replays.map((replay, i) => Samples.from({ ...replay, title: names[i] }, scales)));
  const replay = new Replay(casts);
  replay.stage.onClick = () => {};
  drawToFit(() => {
    replay.layOut();
    drawers.forEach((draw) => draw());
  });
  replay.show(comparison.opensAt);
  document.body.dataset.ready = "true";
  return replay;
}

const shownReplay = showComparison(JSON.parse(byId("data").textContent));
