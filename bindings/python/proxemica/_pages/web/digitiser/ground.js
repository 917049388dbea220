// Between pixels and metres, by the matrix that the library fitted; and the picture seen from above.
"use strict";

const ABOVE_PIXELS = 900, SAMPLED_PIXELS = 2400, MARGIN_SHARE = 0.35, FARTHEST_BOXES = 5;

class Ground {
  /** Null until the control points give a map. */
  static of(work) {
    const points = Object.values(work.state.controls).filter((point) => !point.includes(null));
    if (work.fit.matrix && points.length) work.fit.ground ??= new Ground(work.fit, points);
    return work.fit.ground ?? null;
  }

  constructor({ matrix, inverse }, points) {
    const [left, bottom, right, top] = boxOf(points.map((point) => point.slice(2))), margin = MARGIN_SHARE * Math.max(right - left, top - bottom);
    // Beyond the horizon the third coordinate changes its sign.
    const facing = (rows, [x, y]) => rows.map((row) => row.map((value) => value * Math.sign(rows[2][0] * x + rows[2][1] * y + rows[2][2])));
    Object.assign(this, { matrix: facing(matrix, points[0]), inverse: facing(inverse, points[0].slice(2)), box: [left - margin, bottom - margin, right + margin, top + margin] });
  }

  static through([a, b, c], [x, y]) {
    const depth = c[0] * x + c[1] * y + c[2];
    return depth > 0 ? [(a[0] * x + a[1] * y + a[2]) / depth, (b[0] * x + b[1] * y + b[2]) / depth] : null;
  }

  metresAt(pixel) { return Ground.through(this.matrix, pixel); }
  isFar(pixel) {
    const [left, bottom, right, top] = this.box;
    return apart(this.metresAt(pixel), [(left + right) / 2, (bottom + top) / 2]) > FARTHEST_BOXES * apart([left, bottom], [right, top]);
  }

  pixelAt(metres) { return Ground.through(this.inverse, metres); }

  /** Lines a metre apart, or ten over a very large ground. Each is a row of points, since part of it may be out of sight. */
  get gridLines() {
    const [left, bottom, right, top] = this.box, step = 10 ** Math.max(0, Math.ceil(Math.log10(Math.max(right - left, top - bottom) / 200)));
    const along = (low, high) => Array.from({ length: Math.floor(high / step) - Math.ceil(low / step) + 1 }, (_, i) => (Math.ceil(low / step) + i) * step);
    const [xs, ys] = [along(left, right), along(bottom, top)];
    return (this.lines ??= [...xs.map((x) => ys.map((y) => [x, y])), ...ys.map((y) => xs.map((x) => [x, y]))]);
  }

  /** The picture as it would look from straight above, over `box`. */
  rectified(image) {
    if (this.source === image) return this.picture;
    const [left, bottom, right, top] = this.box, cell = Math.max(right - left, top - bottom) / ABOVE_PIXELS, shrink = Math.min(1, SAMPLED_PIXELS / Math.max(image.width, image.height));
    const small = element("canvas", { width: Math.ceil(image.width * shrink), height: Math.ceil(image.height * shrink) }), context = small.getContext("2d", { willReadFrequently: true });
    context.drawImage(image, 0, 0, image.width * shrink, image.height * shrink);
    const from = new Uint32Array(context.getImageData(0, 0, small.width, small.height).data.buffer);
    const made = new ImageData(Math.ceil((right - left) / cell), Math.ceil((top - bottom) / cell)), to = new Uint32Array(made.data.buffer);
    for (let i = 0; i < to.length; i++) {
      const pixel = this.pixelAt([left + ((i % made.width) + 0.5) * cell, top - (Math.floor(i / made.width) + 0.5) * cell]);
      if (pixel && pixel[0] >= 0 && pixel[1] >= 0 && pixel[0] < image.width && pixel[1] < image.height) to[i] = from[Math.floor(pixel[1] * shrink) * small.width + Math.floor(pixel[0] * shrink)];
    }
    Object.assign(this, { source: image, picture: element("canvas", { width: made.width, height: made.height }) });
    this.picture.getContext("2d").putImageData(made, 0, 0);
    return this.picture;
  }
}
