// A plan from above that fills its canvas, and can be moved and zoomed.
"use strict";

const BODY_RADIUS = 0.22;

/** `camera` has the x and y of the middle, and the pixels a metre as `scale`. Views may share one. */
class FlatView extends Pen {
  constructor(canvas, camera = {}) {
    super(canvas, { camera, channels: new Map(), dots: element("canvas"), kept: element("canvas") });
  }

  fit([left, bottom, right, top], margin = 30) {
    const room = [this.canvas.clientWidth, this.canvas.clientHeight].map((pixels) => Math.max(pixels - 2 * margin, 50));
    const scale = Math.min(room[0] / Math.max(right - left, 1), room[1] / Math.max(top - bottom, 1));
    Object.assign(this.camera, { x: (left + right) / 2, y: (bottom + top) / 2, scale });
  }

  drag(right, down) {
    this.camera.x -= right / this.camera.scale;
    this.camera.y += down / this.camera.scale;
  }

  /** The point under the pixel stays there. */
  zoom(factor, { offsetX = this.width / 2, offsetY = this.height / 2 } = {}) {
    const [right, down] = [offsetX - this.width / 2, offsetY - this.height / 2];
    this.drag(-right, -down);
    this.camera.scale = clamp(this.camera.scale * factor, 0.05, 1000);
    this.drag(right, down);
  }

  /** Sizes the canvas, and clears it. */
  begin() {
    const { canvas, camera: { x, y, scale } } = this, [width, height] = [canvas.clientWidth || 1, canvas.clientHeight || 1];
    const size = [width, height].map((pixels) => Math.round(pixels * devicePixelRatio));
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    const [across, up] = [width / scale / 2, height / scale / 2];
    Object.assign(this, { width, height, xScale: scale, yScale: scale, bounds: [x - across, y - up, x + across, y + up] });
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.context.clearRect(0, 0, width, height);
  }

  project(x, y) { return [this.x(x), this.y(y)]; }

  /** Calls `draw` only if the view or any of `causes` has changed, and else shows what it drew last. */
  drawKept(causes, draw) {
    const key = [...this.bounds, this.canvas.width, ...causes];
    if (key.length === this.keptKey?.length && key.every((part, i) => part === this.keptKey[i])) {
      return this.context.drawImage(this.kept, 0, 0, this.width, this.height);
    }
    draw();
    Object.assign(this.kept, { width: this.canvas.width, height: this.canvas.height }).getContext("2d").drawImage(this.canvas, 0, 0);
    this.keptKey = key;
  }

  /** `onFloor` draws under the walls. */
  drawGround(plan, onFloor) {
    this.context.rect(0, 0, this.width, this.height);
    this.paint(plan.length ? "#eef0f3" : "#fff");
    plan.forEach(([outline]) => this.trace(outline));
    this.paint("#b9c0ca", "#b9c0ca", 0.36 * this.xScale);
    this.tracePolygons(plan);
    this.paint("#fff");
    this.within(plan, onFloor);
    this.tracePolygons(plan);
    this.paint(null, WALL, clamp(0.08 * this.xScale, 1, 2.5));
  }

  drawScaleBar() {
    const metres = ticks(0, 150 / this.xScale, 2)[1], y = this.height - 14;
    this.context.rect(12, y, metres * this.xScale, 3);
    this.paint("#47515f");
    this.text(`${metres} m`, 18 + metres * this.xScale, y + 2, "left");
  }

  /** A canvas takes long over thousands of small circles, so their pixels are set here. */
  drawDots(poses, radius) {
    const { width, height } = this.canvas, outer = radius * devicePixelRatio + 0.5, inner = outer - 0.8 * devicePixelRatio;
    if (this.image?.width !== width || this.image.height !== height) [this.image, this.dots.width, this.dots.height] = [new ImageData(width, height), width, height];
    const { data } = this.image;
    new Uint32Array(data.buffer).fill(0);
    for (const { x, y, colour } of poses) {
      if (!this.channels.has(colour)) this.channels.set(colour, channelsOf(colour));
      const channels = this.channels.get(colour), middleX = this.x(x) * devicePixelRatio - 0.5, middleY = this.y(y) * devicePixelRatio - 0.5;
      for (let row = Math.max(Math.ceil(middleY - outer), 0); row < Math.min(middleY + outer, height); row++) {
        for (let column = Math.max(Math.ceil(middleX - outer), 0); column < Math.min(middleX + outer, width); column++) {
          const gap = Math.sqrt((column - middleX) ** 2 + (row - middleY) ** 2), cover = 255 * Math.min(outer - gap, 1), at = 4 * (row * width + column);
          if (cover <= 0 || cover < data[at + 3]) continue;
          const light = 0.45 + 0.55 * clamp(inner - gap, 0, 1);
          for (let i = 0; i < 3; i++) data[at + i] = light * channels[i];
          data[at + 3] = cover;
        }
      }
    }
    this.dots.getContext("2d").putImageData(this.image, 0, 0);
    this.context.drawImage(this.dots, 0, 0, this.width, this.height);
  }

  /** From near by they have shoulders and a head. */
  drawPeople(poses) {
    const { context } = this, radius = Math.max(BODY_RADIUS * this.xScale, 2.2);
    if (radius < 7) return this.drawDots(poses, radius);
    for (const pose of poses) {
      const x = this.x(pose.x), y = this.y(pose.y);
      if (x < -radius || y < -radius || x > this.width + radius || y > this.height + radius) continue;
      context.ellipse(x, y, 0.68 * radius, 1.1 * radius, -pose.heading, 0, 2 * Math.PI);
      this.paint(pose.colour, INK, 0.8);
      this.disc(pose.x + 0.05 * Math.cos(pose.heading), pose.y + 0.05 * Math.sin(pose.heading), 0.36 * radius);
      this.paint("#ffffff70", "#1c243080", 0.8);
    }
  }
}

/** The buttons in the corner of a view, for whatever can `zoom` and `fit`. */
function zoomersFor(owner) {
  const acts = [["+", "Zoom in", () => owner.zoom(1.4)], ["−", "Zoom out", () => owner.zoom(1 / 1.4)], ["Fit", "Show the whole floor", () => owner.fit()]];
  return element("span", { className: "segments zoomers" }, ...acts.map(([label, title, act]) => button(label, act, { title, ariaLabel: title })));
}
