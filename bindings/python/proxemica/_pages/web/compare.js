// Fills a comparison of layouts from its data.
"use strict";

const comparison = JSON.parse(byId("data").textContent), maps = [];
fillTable(byId("differences"), comparison.rows.slice(1), comparison.rows[0]);
for (const { name, floors, parameters } of comparison.layouts) {
  const table = element("table");
  fillTable(table, parameters);
  byId("parameters").append(element("div", {}, element("h3", {}, name), table));
  for (const map of floors) {
    const title = map.floor === null ? name : `${name}: ${map.floor}`;
    for (const kind of Object.keys(comparison.scales)) {
      const canvas = element("canvas", { role: "img", ariaLabel: `Map of ${kind} in ${title}` });
      byId(kind).append(element("div", {}, element("h3", {}, title), canvas));
      maps.push([canvas, map, map[kind], comparison.scales[kind]]);
    }
  }
}
drawToFit(() => maps.forEach((map) => drawMap(...map)));
document.body.dataset.ready = "true";
