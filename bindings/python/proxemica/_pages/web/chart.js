// Charts with axes: curves and maps.
"use strict";

/** A canvas with axes. `bounds` is [left, bottom, right, top]; without `height` it is to scale. */
class Chart extends Pen {
  constructor(canvas, bounds, { xLabel = "x (m)", yLabel = "y (m)", height, tallest = 620, scale, rows } = {}) {
    super(canvas, { bounds, xLabel, yLabel, scale, rows });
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
    for (const [value, label] of labels ?? ticks(bottom, top, Math.max(this.height / 32, 2.5)).map((value) => [value, value])) {
      context.rect(this.left - 4, this.y(value), 4, 0);
      this.text(label, this.left - 7, this.y(value), "right");
    }
    this.paint(null, "#aab2bd");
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

  /** `onFloor` draws under the walls. */
  drawPlan(polygons, onFloor = () => {}) {
    this.context.rect(this.left, this.top, this.width, this.height);
    this.paint(polygons.length ? OUTSIDE : "#fff");
    this.tracePolygons(polygons);
    this.paint("#fff");
    this.within(polygons, onFloor);
    this.tracePolygons(polygons);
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

/** `map` has the bounds, plan, origin, cell size and columns. `over` draws on top of it. */
function drawMap(canvas, map, values, scale, over = () => {}) {
  const cells = { ...map, values, scale };
  new Chart(canvas, map.bounds, { scale, tallest: 420 }).draw((chart) => {
    chart.drawPlan(map.plan, () => chart.picture(pictureOf(cells), extentOf(cells)));
    over(chart);
  });
}

/** A titled chart of some curves from 0 up, with its legend. */
class Plot {
  constructor(holder, title, options = {}) {
    this.options = { xLabel: "time (s)", yLabel: "", height: 170, ...options };
    this.canvas = element("canvas", { role: "img", ariaLabel: title });
    this.legend = element("div", { className: "legend" });
    this.figure = holder.appendChild(element("figure", {}, element("h3", {}, title), this.canvas, this.legend));
  }

  /** Each curve has a label, and a value for each of the times. */
  draw(times, curves, least = 1) {
    const top = curves.reduce((most, { values }) => values.reduce((a, b) => Math.max(a, b), most), least);
    const colourOf = (i) => SERIES[i % SERIES.length], start = times[0] ?? 0;
    new Chart(this.canvas, [start, -0.01 * top, Math.max(times.at(-1) ?? 0, start + 10), 1.04 * top], this.options)
      .draw((chart) => curves.forEach(({ values }, i) => chart.drawLine(times, values, colourOf(i))));
    fillLegend(this.legend, curves.map(({ label }, i) => ({ label, colour: colourOf(i), shape: "line" })));
  }
}
