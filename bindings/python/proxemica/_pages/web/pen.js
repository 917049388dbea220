// Drawing on a canvas in metres, with y up.
"use strict";

const FONT = "12px system-ui, sans-serif";

/** `bounds` is [left, bottom, right, top], and its top left corner lies at the pixel (left, top). */
class Pen {
  constructor(canvas, placing = {}) {
    Object.assign(this, { canvas, context: canvas.getContext("2d"), left: 0, top: 0 }, placing);
  }

  x(value) { return this.left + (value - this.bounds[0]) * this.xScale; }
  y(value) { return this.top + (this.bounds[3] - value) * this.yScale; }

  pointAt({ offsetX, offsetY }) {
    return [this.bounds[0] + (offsetX - this.left) / this.xScale, this.bounds[3] - (offsetY - this.top) / this.yScale];
  }

  trace(points, closed = true) {
    points.forEach(([x, y], i) => this.context[i ? "lineTo" : "moveTo"](this.x(x), this.y(y)));
    if (closed) this.context.closePath();
  }

  /** Polygons are lists of rings, of which all but the first are holes. */
  tracePolygons(polygons) { polygons.forEach((rings) => rings.forEach((ring) => this.trace(ring))); }

  paint(fill, stroke, width = 1, dashes = []) {
    Object.assign(this.context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width, lineJoin: "round" });
    this.context.setLineDash(dashes);
    if (fill) this.context.fill();
    if (stroke) this.context.stroke();
    this.context.setLineDash([]);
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

  picture(image, [left, bottom, right, top], alpha = 1, isSmooth = false) {
    Object.assign(this.context, { globalAlpha: alpha, imageSmoothingEnabled: isSmooth });
    this.context.drawImage(image, this.x(left), this.y(top), this.x(right) - this.x(left), this.y(bottom) - this.y(top));
    Object.assign(this.context, { globalAlpha: 1, imageSmoothingEnabled: true });
  }

  /** At a position in pixels. */
  text(words, x, y, align, upright = false) {
    this.context.save();
    Object.assign(this.context, { fillStyle: "#47515f", textAlign: align, textBaseline: "middle", font: FONT });
    this.context.translate(x, y);
    if (upright) this.context.rotate(-Math.PI / 2);
    this.context.fillText(words, 0, 0, upright ? undefined : 190);
    this.context.restore();
  }

  /** Clips to the polygons while `draw` runs. */
  within(polygons, draw) {
    this.context.save();
    this.tracePolygons(polygons);
    if (polygons.length) this.context.clip();
    this.context.beginPath();
    draw();
    this.context.restore();
  }
}

/** The box that a map covers. */
function extentOf({ origin: [x, y], cell, columns, values }) {
  return [x, y, x + cell * columns, y + (cell * values.length) / columns];
}

function ticks(low, high, most) {
  const rough = (high - low) / Math.max(most, 1), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(low / step - 1e-9), count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}
