// The view of a crowd that the live page and the reports share: its controls, cameras and legend.
"use strict";

const COLOUR_SCALES = {
  personal: { ramp: "comfort", low: 0, high: 1, label: "personal comfort" },
  communication: { ramp: "comfort", low: 0, high: 1, label: "communication comfort" },
  speed: { ramp: "speed", low: 0, high: 1.8, label: "speed (m/s)" },
};
const TOWN_METRES = 100; // a model that is wider has its people outdoors, so it is not cut open
const FIGURE_KEY = "Young: cap and rucksack. Adult: bag. Elderly: white hair and stick. Woman: skirt. Mask: pale blue.";

/** The scenery as the scripts use it. */
async function unpackedScenery(scenery) {
  return { ...scenery, corners: await Promise.all(scenery.corners.map(unpack)) };
}

/** The page sets `onClick`, `onKey`, `onChoose` and `onChange`. With `scrolls`, the wheel zooms only once it has the focus. */
class Stage {
  constructor(holder, { scrolls = false, hasDoors = false } = {}) {
    Object.assign(this, { scrolls, hasDoors, viewports: [], flatCamera: {}, solidCamera: {}, is3d: false, chosen: null, isFollowing: false });
    Object.assign(this, { onClick: ({ pose }) => this.choose(pose?.person ?? null), onKey: () => false, onChoose() {}, onChange() {} });
    const select = (id) => element("select", { id }), labelled = (text, control) => element("label", {}, text, control);
    const box = (id, checked) => element("input", { id, checked, type: "checkbox" });
    const controls = (this.controls = { floor: select("floor"), colouring: select("colouring"), overlay: select("overlay"), above: select("above"), trails: box("trails", false), names: box("names", true) });
    fillSelect(controls.above, [["cut", "cut away"], ["transparent", "transparent"], ["whole", "whole"]]);
    this.modes = [false, true].map((is3d) => button(is3d ? "3D" : "2D", () => this.setMode(is3d), { id: is3d ? "solid" : "flat" }));
    this.ports = element("div", { className: "viewports" });
    this.legend = element("div", { id: "legend", className: "legend" });
    this.message = element("p", { className: "warning", role: "alert", hidden: true });
    this.zoomers = zoomersFor(this);
    holder.append(
      element("div", { className: "controls" }, element("span", { className: "segments" }, ...this.modes), labelled("Floor", controls.floor),
        labelled("Colour by", controls.colouring), labelled("On the floor", controls.overlay), labelled("Above", controls.above), labelled(controls.trails, "Trails"), labelled(controls.names, "Names")),
      this.message, this.ports, this.legend);
    for (const control of Object.values(controls)) control.onchange = () => this.changed();
    controls.floor.onchange = () => { this.choose(null); this.fit(); this.changed(); };
    new ResizeObserver(() => (this.isFitted ? this.fit() : this.redraw())).observe(this.ports);
  }

  /** Keeps the cameras and the choices, unless the plan is another. */
  load(casts) {
    const [{ scenery, labels, overlays }] = casts, levels = casts.flatMap((cast) => cast.scenery.floors.filter(({ isLevel }) => isLevel));
    const bounds = String(levels.map((floor) => floor.bounds)), isFirst = !this.viewports.length, { controls } = this;
    this.viewports.forEach((viewport) => viewport.solidView?.close());
    this.viewports = casts.map((cast) => new Viewport(this, cast));
    this.ports.replaceChildren(...this.viewports.map(({ holder }) => holder));
    this.viewports.at(-1).holder.append(this.zoomers);
    this.viewports[0].canvas.id = "replay";
    fillSelect(controls.floor, [...new Set(levels.map(({ name }) => name ?? ""))].map((name) => [name, name]));
    fillSelect(controls.colouring, [...Object.entries(COLOUR_SCALES).map(([name, { label }]) => [name, label]),
      ...Object.keys(labels).filter((name) => labels[name].length).map((name) => [name, name.replace("_", " ")]), ["group", "group"]]);
    fillSelect(controls.overlay, [["", "nothing"], ...overlays]);
    controls.floor.parentNode.hidden = controls.floor.length < 2;
    if (isFirst && controls.floor.length > 1 && !scenery.hasModel) controls.above.value = "transparent";
    if (isFirst && scenery.hasModel && levels.length === 1 && levels[0].bounds[2] - levels[0].bounds[0] > TOWN_METRES) controls.above.value = "whole";
    if (bounds !== this.loadedBounds) [this.loadedBounds, this.isFitted] = [bounds, true];
    Object.assign(this, { chosen: null, isFollowing: false });
    this.solidCamera.distance ||= 8;
    this.setMode(this.is3d);
  }

  setMode(is3d) {
    this.message.hidden = true;
    try {
      if (is3d) this.viewports.forEach((viewport) => viewport.solid.aim());
      this.is3d = is3d;
    } catch (error) {
      Object.assign(this.message, { hidden: false, textContent: error.message });
    }
    this.modes.forEach((mode, i) => (mode.ariaPressed = Boolean(i) === this.is3d));
    this.controls.above.parentNode.hidden = !this.is3d;
    if (this.isFitted || this.solidCamera.yaw === undefined) this.fit(this.isFitted);
    this.changed();
  }

  /** The corners of the floors that are shown, in all viewports. */
  get corners() {
    const floorsOf = (port) => (this.is3d ? port.scenery.floors : port.shownFloors.map((floor) => port.scenery.floors[floor]));
    return this.viewports.flatMap(floorsOf).flatMap(({ bounds: [left, bottom, right, top], elevation }) =>
      [[left, bottom], [left, top], [right, bottom], [right, top]].map((corner) => [...corner, elevation]));
  }

  fit(bothCameras = true) {
    const [first] = this.viewports;
    if (!first?.canvas.clientWidth) return;
    if (bothCameras) first.flat.fit(boxOf(this.corners));
    if (this.is3d) first.solid.fit(this.corners, first.scenery.floors[first.floor].elevation);
    if (bothCameras) Object.assign(this, { isFitted: true, isFollowing: false });
    this.redraw();
  }

  cameraMoved(letsGo) {
    this.isFitted = false;
    if (letsGo && !this.isSteering) this.follow(false);
    this.redraw();
  }

  zoom(factor, viewport = this.viewports[0], event = undefined) {
    const camera = this.solidCamera, entersEyes = this.is3d && this.isFollowing && factor > 1 && camera.distance <= NEAREST_ORBIT;
    if (entersEyes) Object.assign(camera, { distance: 0, pitch: 0.08 });
    else viewport.view.zoom(factor, this.isFollowing ? undefined : event);
    if (!entersEyes && this.is3d) camera.pitch = Math.max(camera.pitch, 0.2);
    this.cameraMoved(false);
  }

  follow(isFollowing) {
    const camera = this.solidCamera, wasFollowing = this.isFollowing;
    this.isFollowing = isFollowing;
    if (isFollowing && !wasFollowing) {
      Object.assign(camera, { distance: 9, pitch: 0.42 });
      Object.assign(this.flatCamera, { scale: Math.max(this.flatCamera.scale, 34) });
      this.isFitted = false;
    } else if (!isFollowing && camera.distance === 0) Object.assign(camera, { distance: 9, pitch: 0.42 });
    this.redraw();
  }

  choose(person) {
    if (this.isSteering) return;
    this.chosen = person;
    if (person === null) this.follow(false);
    this.redraw();
    this.onChoose(person);
  }

  /** Shows the level floor that is, or leads to, the floor with this number. */
  goTo(floor) {
    const [{ scenery: { floors }, shownFloors }] = this.viewports;
    if (shownFloors.includes(floor)) return;
    this.controls.floor.value = (floors[floor].isLevel ? floors[floor] : floors.find(({ joins }) => joins.includes(floor)) ?? floors[0]).name ?? "";
    if (this.isFitted) this.fit();
    this.changed();
  }

  press(event, viewport) {
    const turn = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key], { poses } = viewport;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (this.onKey(event)) return event.preventDefault();
    if (event.key === "Escape") this.choose(null);
    else if ("+-".includes(event.key)) this.zoom(event.key === "+" ? 1.4 : 1 / 1.4);
    else if (turn && poses.length && viewport === this.viewports[0]) {
      const at = poses.findIndex((pose) => pose.person === this.chosen);
      this.choose(poses.at(at < 0 ? 0 : (at + turn) % poses.length).person);
    } else return;
    event.preventDefault();
  }

  colourOf(cast, pose) {
    const by = this.colouring, value = cast.valueOf(pose, by), scale = COLOUR_SCALES[by];
    if (value === null || Number.isNaN(value) || (by === "group" && !value)) return NO_VALUE;
    return scale ? shadeFor(scale, value) : SERIES[value % SERIES.length];
  }

  changed() {
    this.colouring = this.controls.colouring.value;
    this.redraw();
    this.showLegend();
    this.onChange();
  }

  showLegend() {
    const [{ cast, floor }] = this.viewports, by = this.colouring, { value: overlay } = this.controls.overlay;
    const white = { communication: "no companion", group: "alone; companions share a colour" }[by];
    const entries = (cast.labels[by] ?? []).map((label, i) => ({ label, colour: SERIES[i % SERIES.length], number: i }));
    fillLegend(this.legend, [...entries.filter(({ number }) => cast.isUsed?.(by, number) ?? true), ...(white ? [{ label: white, colour: NO_VALUE }] : [])]);
    const scales = [COLOUR_SCALES[by], overlay && cast.overlayOf(overlay, floor)?.scale].filter(Boolean);
    this.legend.prepend(...scales.filter(({ label }, i) => !i || label !== scales[0].label || scales[0].low !== scales[1].low).map(scaleKey));
    if (this.is3d) this.legend.append(element("span", { className: "note" }, FIGURE_KEY));
  }

  /** A moment for each viewport. Returns the pose of the chosen person, if they are there. */
  show(moments) {
    const pose = moments[0].poses.find(({ person }) => person === this.chosen);
    if (pose) this.goTo(pose.floor);
    if (pose && this.isFollowing) {
      Object.assign(this.flatCamera, { x: pose.x, y: pose.y });
      Object.assign(this.solidCamera, { x: pose.x, y: pose.y, z: pose.z + EYE_HEIGHT });
      if (this.solidCamera.distance === 0 && !this.isSteering) this.solidCamera.yaw = turnedTowards(this.solidCamera.yaw, pose.heading, 0.15);
    }
    this.viewports.forEach((viewport, i) => viewport.canvas.clientWidth && this.flatCamera.scale && viewport.show(moments[i]));
    this.viewports.forEach((viewport, i) => (viewport.moment = moments[i]));
    return pose;
  }

  redraw() {
    const moments = this.viewports.map(({ moment }) => moment);
    if (!moments[0] || this.isRedrawing) return;
    this.isRedrawing = true;
    try { this.show(moments); } finally { this.isRedrawing = false; }
  }
}

/** An angle part of the shorter way to another. */
function turnedTowards(angle, goal, share) {
  return angle + share * Math.atan2(Math.sin(goal - angle), Math.cos(goal - angle));
}
