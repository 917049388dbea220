// What all pages share: colours, text, and canvases with axes.
"use strict";

// Okabe and Ito's colours, and viridis and magma: all safe for colour-blind readers.
const SERIES = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
const RAMPS = {
  comfort: ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"],
  levels: ["#4575b4", "#91bfdb", "#e0f3f8", "#fee090", "#fc8d59", "#d73027"],
  pale: ["#fffbe6", "#fee391", "#fec44f", "#ec9a3c"],
  amount: ["#fcfdbf", "#fec287", "#fb8761", "#e55064", "#b5367a", "#812581", "#4f127b", "#1c1044", "#000004"],
};
const NO_VALUE = "#ffffff", WALL = "#555555", OUTSIDE = "#d9d9d9";

const byId = (id) => document.getElementById(id);

/** Strings among the children become text, never markup. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const shown = (value, digits = 2) => (value === null || Number.isNaN(value) ? "none" : value.toFixed(digits));

function fillTable(table, rows, header) {
  const line = (cells, isHeader) =>
    element("tr", {}, ...cells.map((cell, i) => element(isHeader || i === 0 ? "th" : "td", {}, String(cell))));
  table.replaceChildren(element("tbody", {}, ...rows.map((row) => line(row, false))));
  if (header) table.prepend(element("thead", {}, line(header, true)));
}

function fillFigures(list, pairs) {
  list.replaceChildren(...pairs.map(([name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, String(value)))));
}

function fillLegend(legend, entries) {
  legend.replaceChildren(...entries.map(({ label, colour, shape }) => {
    const swatch = element("i", { className: shape ?? "" });
    swatch.style.background = colour;
    return element("span", {}, swatch, label);
  }));
}

/** 256 shades from a ramp's first colour to its last. */
function shadesOf(ramp) {
  const channel = (stop, i) => parseInt(ramp[stop].slice(1 + 2 * i, 3 + 2 * i), 16);
  return Array.from({ length: 256 }, (_, shade) => {
    const at = (shade / 255) * (ramp.length - 1), low = Math.min(Math.floor(at), ramp.length - 2);
    return `rgb(${[0, 1, 2].map((i) => Math.round(channel(low, i) + (at - low) * (channel(low + 1, i) - channel(low, i))))})`;
  });
}
const SHADES = Object.fromEntries(Object.entries(RAMPS).map(([name, ramp]) => [name, shadesOf(ramp)]));
SHADES.levels = SHADES.levels.map((_, shade) => RAMPS.levels[Math.floor((shade * RAMPS.levels.length) / 256)]);

function shadeFor({ ramp, low, high }, value) {
  return SHADES[ramp][Math.max(0, Math.min(255, Math.round((255 * (value - low)) / (high - low))))];
}

function ticks(low, high, most) {
  const rough = (high - low) / Math.max(most, 1), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(low / step - 1e-9), count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** A canvas with axes. `bounds` is [left, bottom, right, top]; without `height` it is to scale. */
class Chart {
  constructor(canvas, bounds, { xLabel = "x (m)", yLabel = "y (m)", height, tallest = 620, scale, rows } = {}) {
    Object.assign(this, { canvas, bounds, xLabel, yLabel, scale, rows, context: canvas.getContext("2d") });
    const [left, bottom, right, top] = bounds, width = canvas.clientWidth, ratio = window.devicePixelRatio;
    const longest = Math.max(...(rows ?? ticks(bottom, top, 8)).map((label) => String(label).length));
    this.left = Math.min(28 + 7 * longest, 200);
    this.top = 10;
    const room = Math.max(width - this.left - (scale ? 84 : 16), 50);
    this.xScale = height ? room / (right - left) : Math.min(room / (right - left), tallest / (top - bottom));
    this.yScale = height ? height / (top - bottom) : this.xScale;
    this.width = this.xScale * (right - left);
    this.height = this.yScale * (top - bottom);
    this.barHeight = Math.max(this.height, scale ? 150 : 0);
    canvas.width = Math.round(width * ratio);
    canvas.height = Math.round((this.top + this.barHeight + 42) * ratio);
    this.context.scale(ratio, ratio);
    this.context.font = "12px system-ui, sans-serif";
  }

  x(value) { return this.left + (value - this.bounds[0]) * this.xScale; }
  y(value) { return this.top + (this.bounds[3] - value) * this.yScale; }

  pointAt(event) {
    return [this.bounds[0] + (event.offsetX - this.left) / this.xScale, this.bounds[3] - (event.offsetY - this.top) / this.yScale];
  }

  trace(points, closed = true) {
    points.forEach(([x, y], i) => this.context[i ? "lineTo" : "moveTo"](this.x(x), this.y(y)));
    if (closed) this.context.closePath();
  }

  paint(fill, stroke, width = 1) {
    Object.assign(this.context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
    if (fill) this.context.fill();
    if (stroke) this.context.stroke();
    this.context.beginPath();
  }

  disc(x, y, pixels) {
    this.context.moveTo(this.x(x) + pixels, this.y(y));
    this.context.arc(this.x(x), this.y(y), pixels, 0, 2 * Math.PI);
  }

  /** Whole pixels, so that no seams show between neighbours. */
  cell(x, y, size, colour) {
    const left = Math.round(this.x(x)), top = Math.round(this.y(y + size));
    this.context.fillStyle = colour;
    this.context.fillRect(left, top, Math.round(this.x(x + size)) - left, Math.round(this.y(y)) - top);
  }

  text(words, x, y, align, upright = false) {
    this.context.save();
    Object.assign(this.context, { fillStyle: "#333", textAlign: align, textBaseline: "middle" });
    this.context.translate(x, y);
    if (upright) this.context.rotate(-Math.PI / 2);
    this.context.fillText(words, 0, 0, upright ? undefined : 190);
    this.context.restore();
  }

  /** Clears the canvas, lets `content` draw within the frame, and adds the axes. */
  draw(content) {
    const { context } = this, [left, bottom, right, top] = this.bounds, base = this.top + this.height;
    context.clearRect(0, 0, 1e5, 1e5);
    context.save();
    context.beginPath();
    context.rect(this.left, this.top, this.width, this.height);
    context.clip();
    context.beginPath();
    content(this);
    context.restore();
    context.beginPath();
    context.rect(this.left, this.top, this.width, this.height);
    for (const value of ticks(left, right, this.width / (Math.abs(left) > 1e4 ? 100 : 55))) {
      context.rect(this.x(value), base, 0, 4);
      this.text(value, this.x(value), base + 13, "center");
    }
    const labels = this.rows?.map((label, row) => [top - row - 0.5, label]);
    for (const [value, label] of labels ?? ticks(bottom, top, this.height / 36).map((value) => [value, value])) {
      context.rect(this.left - 4, this.y(value), 4, 0);
      this.text(label, this.left - 7, this.y(value), "right");
    }
    this.paint(null, "#777");
    this.text(this.xLabel, this.left + this.width / 2, base + 31, "center");
    this.text(this.yLabel, 9, this.top + this.height / 2, "center", true);
    if (this.scale?.label) this.drawColourBar();
  }

  drawColourBar() {
    const { ramp, low, high, label } = this.scale, left = this.left + this.width + 14, height = this.barHeight;
    SHADES[ramp].forEach((shade, i) => {
      this.context.fillStyle = shade;
      this.context.fillRect(left, this.top + height * (1 - (i + 1) / 256), 12, height / 256 + 0.8);
    });
    for (const value of ramp === "levels" ? [0, 1, 2, 3, 4, 5] : ticks(low, high, height / 28)) {
      this.text(ramp === "levels" ? "ABCDEF"[value] : value, left + 17, this.top + (height * (high - value)) / (high - low), "left");
    }
    this.text(label, left + 60, this.top + height / 2, "center", true);
  }

  /** Polygons are lists of rings, of which all but the first are holes. `onFloor` draws under the walls. */
  drawPlan(polygons, onFloor = () => {}) {
    const floor = () => polygons.forEach((rings) => rings.forEach((ring) => this.trace(ring)));
    this.context.save();
    if (polygons.length) {
      this.context.rect(this.left, this.top, this.width, this.height);
      this.paint(OUTSIDE);
      floor();
      this.context.clip();
      this.paint("#fff");
    }
    onFloor();
    this.context.restore();
    floor();
    this.paint(null, WALL);
  }

  /** Points with a null y leave a gap. */
  drawLine(xs, ys, colour) {
    ys.forEach((y, i) => {
      if (y !== null) this.context[i && ys[i - 1] !== null ? "lineTo" : "moveTo"](this.x(xs[i]), this.y(y));
    });
    this.paint(null, colour, 1.6);
  }
}

/** `map` has the bounds, plan, origin, cell size and columns; `values` run row by row from the bottom. */
function drawMap(canvas, map, values, scale) {
  new Chart(canvas, map.bounds, { scale, tallest: 460 }).draw((chart) => chart.drawPlan(map.plan, () =>
    values.forEach((value, i) => {
      if (value === null) return;
      const [column, row] = [i % map.columns, Math.floor(i / map.columns)];
      chart.cell(map.origin[0] + column * map.cell, map.origin[1] + row * map.cell, map.cell, shadeFor(scale, value));
    })));
}

/** Calls `draw` now and whenever the page's width changes. */
function drawToFit(draw) {
  let width = document.body.clientWidth;
  draw();
  new ResizeObserver(() => {
    if (width !== document.body.clientWidth) draw();
    width = document.body.clientWidth;
  }).observe(document.body);
}
