// One scene on a stage, in 2D or 3D, with its names, trails and rings drawn over it.
"use strict";

const TRAIL_SECONDS = 6, MOST_TRAILS = 1500, LABEL_REACH = 18;

/**
 * A *cast* is a scene's people: its `scenery`, the `labels` of their traits, `valueOf(pose, trait)`,
 * `trailOf(pose)`, the `overlays` that it offers and `overlayOf(name, floor)`.
 * A *moment* has the `seconds`, the `poses`, which marks are `active`, and who is `stuck` or speaks.
 */
class Viewport {
  constructor(stage, cast) {
    const canvas = element("canvas", { tabIndex: 0, role: "img", ariaLabel: "The plan with its people. Space plays or pauses, and the arrow keys go from person to person." });
    Object.assign(this, { stage, cast, canvas, scenery: cast.scenery, flat: new FlatView(canvas, stage.flatCamera), labels: new Map(), poses: [] });
    this.holder = element("div", { className: "viewport" }, canvas, cast.title && element("span", { className: "caption" }, cast.title));
    this.listen();
  }

  /** Made when it is first needed. */
  get solid() {
    this.solidView ??= new SolidView(this.holder.insertBefore(element("canvas"), this.canvas), this.scenery, this.stage.solidCamera);
    return this.solidView;
  }

  get view() { return this.stage.is3d ? this.solid : this.flat; }

  /** Scenes side by side need not number their floors alike. */
  get floor() { return Math.max(0, this.scenery.floors.findIndex(({ name }) => (name ?? "") === this.stage.controls.floor.value)); }

  get shownFloors() { return [this.floor, ...this.scenery.floors[this.floor].joins]; }

  get shownLabels() {
    if (!this.labels.has(this.floor)) this.labels.set(this.floor, labelsOf(this.scenery, this.floor));
    return this.stage.controls.names.checked ? this.labels.get(this.floor) : [];
  }

  listen() {
    const { canvas, stage } = this;
    let moved = null;
    canvas.oncontextmenu = (event) => stage.is3d && event.preventDefault();
    canvas.onpointerdown = (event) => { moved = 0; canvas.setPointerCapture(event.pointerId); };
    canvas.onpointercancel = () => (moved = null);
    canvas.onpointermove = (event) => {
      if (moved === null) return void (canvas.style.cursor = this.pick(event).isTarget ? "pointer" : "");
      if ((moved += Math.abs(event.movementX) + Math.abs(event.movementY)) < 4) return;
      const turns = stage.is3d && event.buttons === 1 && !event.shiftKey;
      this.view[turns ? "turn" : "drag"](event.movementX, event.movementY);
      stage.cameraMoved(!turns);
    };
    canvas.onpointerup = (event) => {
      if (moved !== null && moved < 4 && event.button === 0) stage.onClick(this.pick(event), this);
      moved = null;
    };
    canvas.addEventListener("wheel", (event) => {
      if (stage.scrolls && !event.ctrlKey && document.activeElement !== canvas) return;
      event.preventDefault();
      stage.zoom(Math.exp(-clamp(event.deltaY, -120, 120) / 500), this, event);
    }, { passive: false });
    canvas.onkeydown = (event) => stage.press(event, this);
  }

  /** The person or the door under the pointer, and the point on the floor. */
  pick(event) {
    if (!this.moment) return {};
    const pixel = [event.offsetX, event.offsetY], { view } = this, { elevation } = this.scenery.floors[this.floor];
    const nearest = (items, gapOf) => items.reduce((best, item) => (gapOf(item) < best.gap ? { item, gap: gapOf(item) } : best), { gap: 1 });
    const person = nearest(this.poses, ({ x, y, z }) => {
      const at = view.project(x, y, z + 1);
      return at ? apart(at, pixel) / Math.max(8, 0.6 * (at[2] ?? this.flat.xScale)) : 1;
    });
    const doors = this.stage.hasDoors ? this.scenery.marks.filter(({ kind, floors }) => kind === "door" && floors.includes(this.floor)) : [];
    const door = nearest(doors, (mark) => {
      const ends = cornersOf(mark).map((end) => view.project(...end, elevation + 0.5));
      return ends.every(Boolean) ? apart(nearestOn(...ends, pixel), pixel) / Math.max(9, 0.6 * (ends[0][2] ?? 0)) : 1;
    });
    const found = door.item && door.gap < person.gap + 0.3 ? { door: door.item } : { pose: person.item };
    return { ...found, isTarget: Boolean(door.item || person.item), point: view.pointAt(event, elevation) };
  }

  show(moment = this.moment) {
    if (!(this.moment = moment)) return;
    const { stage, flat, floor } = this, floors = this.shownFloors, level = this.scenery.floors[floor].elevation;
    const above = stage.is3d && this.solid.isAtEyeLevel ? "whole" : stage.controls.above.value;
    this.poses = moment.poses.filter((pose) => floors.includes(pose.floor) || (stage.is3d && (above !== "cut" || pose.z < level + 0.5)));
    for (const pose of this.poses) pose.colour = stage.colourOf(this.cast, pose);
    const overlay = stage.controls.overlay.value ? this.cast.overlayOf(stage.controls.overlay.value, floor) : null;
    if (overlay) overlay.picture ??= pictureOf(overlay);
    if (this.solidView) this.solidView.canvas.hidden = !stage.is3d;
    flat.begin();
    if (stage.is3d) this.showSolid({ floor, above, overlay, active: moment.active }, level);
    else this.showFlat(floor, overlay);
    this.drawRings();
  }

  showFlat(floor, overlay) {
    const { flat, scenery, moment } = this;
    flat.drawKept([floor, overlay, moment.active.join()], () => {
      flat.drawGround(scenery.floors[floor].plan, () => overlay && flat.picture(overlay.picture, extentOf(overlay), 0.8));
      scenery.floors[floor].joins.forEach((flight) => flat.tracePolygons(scenery.floors[flight].plan));
      flat.paint("#e6e9ed", WALL);
      drawMarks(flat, scenery, floor, moment.active);
    });
    this.cast.drawUnder?.(flat, moment);
    this.drawTrails();
    flat.drawPeople(this.poses);
    drawLabelsFlat(flat, this.shownLabels);
    flat.drawScaleBar();
  }

  showSolid(look, level) {
    const { solid, flat, stage } = this, isOwnEyes = (pose) => solid.isAtEyeLevel && pose.person === stage.chosen;
    solid.aim();
    solid.draw(this.poses.filter((pose) => !isOwnEyes(pose)), this.moment.seconds, look);
    this.drawTrails();
    const isNear = (at) => !solid.isAtEyeLevel || apart(at, solid.eye) < LABEL_REACH;
    drawLabels(flat.context, this.shownLabels, ({ at }) => isNear(at) && solid.project(...at, level + 2.1), [0, 0, flat.width, flat.height]);
  }

  drawTrails() {
    if (!this.stage.controls.trails.checked) return;
    const { context } = this.flat, every = Math.ceil(this.poses.length / MOST_TRAILS);
    context.globalAlpha = 0.55;
    for (const pose of this.poses) {
      if (pose.person % every) continue;
      for (const point of this.cast.trailOf(pose, this.moment.seconds - TRAIL_SECONDS)) {
        const at = this.view.project(...point);
        if (at) context.lineTo(at[0], at[1]);
      }
      this.flat.paint(null, pose.colour === NO_VALUE ? "#999" : pose.colour, 1.3);
    }
    context.globalAlpha = 1;
  }

  ring({ x, y, z }, metres, colour) {
    const { view, flat } = this, at = view.project(x, y, z), radius = at && Math.max(metres * (at[2] ?? flat.xScale), 6);
    if (!at) return;
    flat.context.ellipse(at[0], at[1], radius, radius * (this.stage.is3d ? Math.abs(view.forward[2]) : 1), 0, 0, 2 * Math.PI);
    flat.paint(null, colour, 2);
  }

  drawRings() {
    const { stuck, speech, spot } = this.moment, { floors } = this.scenery;
    for (const pose of this.poses) {
      if (stuck.has(pose.person)) this.ring(pose, 0.4, ALERT);
      if (pose.person === this.stage.chosen && this === this.stage.viewports[0]) this.ring(pose, 0.45, INK);
      if (pose.person === speech?.id) this.drawSpeech(pose, speech.words);
    }
    if (spot && this.shownFloors.includes(spot.floor)) this.ring({ ...spot, z: floors[spot.floor].elevation }, 2.2, INK);
  }

  drawSpeech({ x, y, z }, words) {
    const { context } = this.flat, at = this.view.project(x, y, z + 1.8);
    if (!at) return;
    context.font = FONT;
    const half = context.measureText(words).width / 2 + 9, middle = clamp(at[0], half, this.flat.width - half), base = Math.max(at[1] - 14, 26);
    context.roundRect(middle - half, base - 24, 2 * half, 24, 8);
    [[at[0] - 5, base], [at[0] + 5, base], [at[0], base + 8]].forEach((corner, i) => context[i ? "lineTo" : "moveTo"](...corner));
    this.flat.paint(INK);
    Object.assign(context, { fillStyle: "#fff", textAlign: "center", textBaseline: "middle" });
    context.fillText(words, middle, base - 12);
  }
}
