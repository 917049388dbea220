// The live page. Every step is taken by the library, in the server.
"use strict";

let models, world, state, cursor, running = false, queue = Promise.resolve(), pending = 0;

async function post(verb, body) {
  const response = await fetch(verb, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** Requests go one at a time, so that their answers keep their order. */
function send(verb, body = {}) {
  document.body.dataset.pending = ++pending;
  queue = queue.then(async () => {
    try {
      const answer = await post(verb, verb === "setup" ? body : { session: world?.session, field: byId("field").value, ...body });
      if (answer.world) enter(answer.world);
      state = answer.state;
      byId("error").hidden = true;
      draw();
    } catch (error) {
      setRunning(false);
      Object.assign(byId("error"), { hidden: false, textContent: error instanceof TypeError ? "The server does not answer. Is proxemica view still running?" : error.message });
    }
    document.body.dataset.pending = --pending;
  });
  return queue;
}

function enter(made) {
  world = made;
  cursor = [world.columns >> 1, world.rows >> 1];
  byId("field").replaceChildren(new Option("none", ""), ...world.fields.map((name) => new Option(name)));
  byId("field-choice").hidden = !world.fields.length;
  byId("actions").replaceChildren(...world.actions.map((action) =>
    element("button", { type: "button", onclick: () => send("act", { action }) }, action)));
  fillLegend(byId("legend"), world.legend);
}

function draw() {
  const { columns, rows, cell } = world, corner = (site) => [(site % columns) * cell, Math.floor(site / columns) * cell];
  const scale = state.field && { ramp: "pale", low: state.field.low, high: state.field.high, label: "field intensity" };
  const margin = rows === 1 ? cell : 0;
  world.chart = new Chart(byId("world"), [0, -margin, columns * cell, rows * cell + margin], { scale, tallest: 600 });
  world.chart.draw((chart) => {
    state.field?.values.forEach((value, site) => value > 0 && chart.cell(...corner(site), cell, shadeFor(scale, value)));
    world.walls.forEach((site) => chart.cell(...corner(site), cell, WALL));
    const radius = Math.max(0.45 * cell * chart.xScale, 1);
    state.marks.forEach((sites, kind) => {
      const { colour, shape, size } = world.legend[kind], half = radius * size;
      for (const [x, y] of sites.map((site) => (Array.isArray(site) ? site.map((metres) => metres - cell / 2) : corner(site)))) {
        if (shape === "square") chart.context.rect(chart.x(x + cell / 2) - half, chart.y(y + cell / 2) - half, 2 * half, 2 * half);
        else chart.disc(x + cell / 2, y + cell / 2, half);
      }
      chart.paint(colour, half > 3 || scale ? "#222" : null, 0.6);
    });
    if (world.clickable && byId("world").matches(":focus-visible")) {
      chart.disc((cursor[0] + 0.5) * cell, (cursor[1] + 0.5) * cell, radius + 5);
      chart.paint(null, "#000", 2);
    }
  });
  fillTable(byId("monitors"), state.monitors);
}

function setUp() {
  setRunning(false);
  const settings = [...byId("settings").querySelectorAll("[name]")].map((input) => [input.name, input.type === "number" ? input.valueAsNumber : input.value]);
  send("setup", { model: byId("model").value, settings: Object.fromEntries(settings) });
}

function showSettings() {
  const { about, controls } = models[byId("model").value];
  byId("about").textContent = about;
  byId("settings").replaceChildren(...controls.map(({ name, label, value, choices, low, high, step }) =>
    element("label", {}, label, choices.length
      ? element("select", { name }, ...choices.map((choice) => new Option(choice, choice, false, choice === value)))
      : element("input", { name, type: "number", value, min: low, max: high, step }))));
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
  models = await (await fetch("models")).json();
  byId("model").append(...Object.entries(models).map(([name, { title }]) => new Option(title, name)));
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
