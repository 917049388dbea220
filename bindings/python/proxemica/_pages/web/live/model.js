// The page of a paper's model on a grid. Every step is taken by the library, in the server.
"use strict";

const MOST_POINTS = 2000;
let models, world, state, cursor, points, plot, running = false;

const queue = new Queue((error) => {
  setRunning(false);
  Object.assign(byId("error"), { hidden: false, textContent: error.message });
});

function send(verb, body = {}) {
  return queue.add(async () => {
    const answer = await post(verb, { session: world?.session, field: byId("field").value, ...body });
    if (answer.world) enter(answer.world);
    state = answer.state;
    points = [...points, ...state.points].slice(-MOST_POINTS);
    byId("error").hidden = true;
    draw();
  });
}

function enter(made) {
  world = made;
  cursor = [world.columns >> 1, world.rows >> 1];
  points = [];
  plot?.figure.remove();
  plot = new Plot(byId("plot"), "Over the steps", { xLabel: "step", yLabel: world.plotted, height: 150 });
  fillSelect(byId("field"), [["", "none"], ...world.fields.map((name) => [name, name])], "");
  byId("field-choice").hidden = !world.fields.length;
  fillLegend(byId("legend"), world.legend);
}

function draw() {
  const { columns, rows, cell } = world, corner = (site) => [(site % columns) * cell, Math.floor(site / columns) * cell];
  const scale = state.field && { ramp: "pale", low: state.field.low, high: state.field.high, label: "field intensity" };
  const margin = rows === 1 ? cell : 0;
  world.chart = new Chart(byId("world"), [0, -margin, columns * cell, rows * cell + margin], { scale, tallest: 440 });
  world.chart.draw((chart) => {
    state.field?.values.forEach((value, site) => value > 0 && chart.cell(...corner(site), cell, shadeFor(scale, value)));
    world.walls.forEach((site) => chart.cell(...corner(site), cell, WALL));
    const half = Math.max(0.45 * cell * chart.xScale, 1);
    state.marks.forEach((sites, kind) => {
      const { colour, shape } = world.legend[kind];
      for (const [x, y] of sites.map(corner)) {
        if (shape === "square") chart.context.rect(chart.x(x + cell / 2) - half, chart.y(y + cell / 2) - half, 2 * half, 2 * half);
        else chart.disc(x + cell / 2, y + cell / 2, half);
      }
      chart.paint(colour, half > 3 || scale ? "#222" : null, 0.6);
    });
    if (world.clickable && byId("world").matches(":focus-visible")) {
      chart.disc((cursor[0] + 0.5) * cell, (cursor[1] + 0.5) * cell, half + 5);
      chart.paint(null, "#000", 2);
    }
  });
  fillTable(byId("monitors"), state.monitors);
  const first = state.monitors[0][1] - points.length + 1;
  plot.draw(points.map((_, i) => first + i), Object.keys(points[0]).map((label) => ({ label, values: points.map((point) => point[label]) })));
}

function setUp() {
  const settings = [...byId("settings").querySelectorAll("[name]")].map((input) => [input.name, input.type === "number" ? input.valueAsNumber : input.value]);
  send("setup", { model: byId("model").value, settings: Object.fromEntries(settings) });
}

/** A number can be typed, or slid if its range is small. */
function settingOf({ name, label, value, choices, low, high, step }) {
  if (choices.length) return element("label", {}, label, fillSelect(element("select", { name, onchange: setUp }), choices.map((choice) => [choice, choice.replace("_", " ")]), value));
  const range = { min: low, max: high, step, value };
  const typed = element("input", { name, type: "number", ...range, oninput: () => (slider.value = typed.value) });
  const slider = element("input", { type: "range", ariaLabel: label, ...range, oninput: () => (typed.value = slider.value), onchange: setUp });
  return element("label", {}, label, typed, high <= 1000 && slider);
}

function showSettings() {
  const { about, controls } = models[byId("model").value];
  setRunning(false);
  byId("about").textContent = about;
  byId("settings").replaceChildren(...controls.map(settingOf));
  setUp();
}

function setRunning(wanted) {
  const run = (running = wanted && {});
  byId("run").textContent = wanted ? "Stop" : "Run";
  (async () => {
    while (run && running === run) {
      const pace = Number(byId("pace").value), steps = Math.ceil(pace / 30);
      await Promise.all([send("step", { steps }), new Promise((wake) => setTimeout(wake, (1000 * steps) / pace))]);
    }
  })();
}

function clickAt(column, row) {
  if (!world.clickable || column < 0 || row < 0 || column >= world.columns || row >= world.rows) return;
  cursor = [column, row];
  send("click", { site: row * world.columns + column });
}

function press(event) {
  const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
  if (!world.clickable || !(move || event.key === "Enter" || event.key === " ")) return;
  event.preventDefault();
  if (!move) return clickAt(...cursor);
  cursor = cursor.map((at, axis) => Math.max(0, Math.min([world.columns, world.rows][axis] - 1, at + move[axis] * (event.shiftKey ? 10 : 1))));
  draw();
}

async function start() {
  models = await post("models");
  fillSelect(byId("model"), Object.entries(models).map(([name, { title }]) => [name, title]), new URLSearchParams(location.search).get("name"));
  byId("model").onchange = showSettings;
  byId("settings").onsubmit = (event) => { event.preventDefault(); setUp(); };
  byId("step").onclick = () => send("step", { steps: 1 });
  byId("run").onclick = () => setRunning(!running);
  byId("field").onchange = () => send("step", { steps: 0 });
  byId("world").onclick = (event) => clickAt(...world.chart.pointAt(event).map((metres) => Math.floor(metres / world.cell)));
  byId("world").onkeydown = press;
  byId("world").onfocus = byId("world").onblur = () => state && draw();
  showSettings();
  drawToFit(() => state && draw());
  document.body.dataset.ready = "true";
}

start();
