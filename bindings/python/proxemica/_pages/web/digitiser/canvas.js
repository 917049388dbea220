// Draws the picture with its grid, control points and people: as it was taken, or from above.
"use strict";

const CHOSEN = "#ffd400", MARKED = "#00e0ff", CONTROL = "#ff4fd8", LOUPE_ZOOM = 5;

/** A view's own coordinates are metres from above, and else pixels with y turned over. */
class Sheet {
  constructor(canvas, isFromAbove = false) { Object.assign(this, { view: new FlatView(canvas), isFromAbove }); }

  ofPixel(pixel) { return this.isFromAbove ? this.ground.metresAt(pixel) : [pixel[0], -pixel[1]]; }

  ofMetres(metres) {
    const pixel = this.isFromAbove || this.ground.pixelAt(metres);
    return this.isFromAbove ? metres : pixel && this.ofPixel(pixel);
  }

  pixelOf([x, y]) { return this.isFromAbove ? this.ground.pixelAt([x, y]) : [x, -y]; }

  /** On the canvas. */
  project(...pixel) { return this.view.project(...(this.ofPixel(pixel) ?? [NaN, NaN])); }

  boxOf(image) { return this.isFromAbove ? this.ground.box : [0, -image.height, image.width, 0]; }

  /** With a dark edge, so that it shows on any picture. */
  stroke(colour, width, dashes = []) {
    const { context } = this.view;
    Object.assign(context, { strokeStyle: "#000000aa", lineWidth: width + 1.6 });
    context.setLineDash(dashes);
    context.stroke();
    this.view.paint(null, colour, width, dashes);
  }

  ring(pixel, radius) {
    const at = this.ofPixel(pixel);
    if (at) this.view.disc(...at, radius);
  }

  cross(pixel, size, gap = 0) {
    const [x, y] = this.project(...pixel), { context } = this.view;
    for (const [dx, dy] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) {
      context.moveTo(x + gap * dx, y + gap * dy);
      context.lineTo(x + size * dx, y + size * dy);
    }
  }

  tag(pixel, words, colour) {
    const [x, y] = this.project(...pixel), { context } = this.view;
    Object.assign(context, { font: `600 ${FONT}`, textAlign: "left", textBaseline: "middle", lineWidth: 3.5, strokeStyle: "#000000cc", fillStyle: colour });
    context.strokeText(words, x + 9, y + 11);
    context.fillText(words, x + 9, y + 11);
  }

  traceOnGround(points, closed) { this.view.trace(points.map((point) => this.ofMetres(point)).filter(Boolean), closed); }

  drawPicture(image, ground, hasGrid) {
    const { view } = this;
    this.ground = ground;
    view.begin();
    view.drawKept([image, ground, hasGrid, this.isFromAbove], () => {
      view.context.rect(0, 0, view.width, view.height);
      view.paint("#2a313c");
      view.picture(this.isFromAbove ? ground.rectified(image) : image, this.boxOf(image), 1, this.isFromAbove || view.xScale < 3);
      const [left, bottom, right, top] = this.boxOf(image);
      view.within([[[[left, bottom], [right, bottom], [right, top], [left, top]]]], () => {
        if (ground && hasGrid) ground.gridLines.forEach((points) => this.traceOnGround(points, false));
        view.paint(null, "#ffffff70", 1);
      });
    });
  }

  /** A line leads from each point to where its typed coordinates lie. */
  drawControls({ state, fit }, chosen) {
    for (const [id, [u, v, ...metres]] of Object.entries(state.controls)) {
      const colour = id === chosen ? CHOSEN : CONTROL, ends = this.ground && id in fit.residuals ? [this.ofPixel([u, v]), this.ofMetres(metres)] : [null];
      this.cross([u, v], 9, 2);
      if (ends.every(Boolean)) this.view.trace(ends, false);
      this.stroke(colour, 1.5);
      this.tag([u, v], id, colour);
    }
  }

  drawSpaces(people) {
    for (const { whole, kept, talk } of people) {
      for (const [cells, fill, edge] of [[whole, "#d55e0099"], [kept, "#9fd3f2bb"], [talk, null, "#2ee6a8"]]) {
        cells.forEach((cell) => this.traceOnGround(cell, true));
        this.view.paint(fill, edge);
      }
    }
  }

  drawPeople(work, number, chosen, comforts) {
    const feet = work.feetAt(number), seen = (pixels) => pixels.map((pixel) => this.ofPixel(pixel)).filter(Boolean);
    for (const id of work.rosterAt(number)) {
      const colour = id === chosen ? CHOSEN : MARKED, trail = work.trailOf(id, number).map(({ pixel }) => pixel), at = feet[id] ?? work.predicted(id, number);
      this.view.trace(seen([at, ...trail]), false);
      trail.forEach((pixel) => this.ring(pixel, 1.8));
      this.view.paint(null, `${colour}cc`, 1.2);
      for (const other of work.companionsOf(id)) if (feet[id] && feet[other]) this.view.trace(seen([feet[id], feet[other]]), false);
      this.view.paint(null, "#2ee6a8", 1.5);
      this.ring(at, feet[id] ? 4.5 : 8);
      this.stroke(colour, 1.6, feet[id] ? [] : [3, 3]);
      const comfort = comforts.find((own) => own.id === id), values = comfort ? [comfort.personal, comfort.communication].filter((value) => value !== null) : [];
      this.tag(at, [`${id}${work.personOf(id).gender.slice(0, 1)}${feet[id] ? "" : "?"}`, ...values.map((value) => value.toFixed(2))].join("  "), colour);
    }
  }

  drawCursor(pixel) {
    this.cross(pixel, 15, 5);
    this.stroke("#fff", 1);
  }
}
