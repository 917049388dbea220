// The editor's canvas: drawing the draft, and turning the pointer's moves into shapes and changes.
"use strict";

const DRAG_PIXELS = 5, MOST_HANDLES = 600;

class Board {
  constructor(editor) {
    const canvas = byId("board"), view = new FlatView(canvas);
    // `sketch` has the corners of what is being drawn, and `grip` what is being dragged.
    Object.assign(this, { editor, canvas, view, sketch: [], grip: null, cursor: null, isFitted: true });
    canvas.onpointerdown = (event) => this.down(event);
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = (event) => this.up(event);
    canvas.onpointercancel = () => this.cancel();
    canvas.onpointerleave = () => { this.cursor = null; this.draw(); };
    canvas.ondblclick = (event) => editor.tool.shape || this.addOrDropCorner(event);
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.addEventListener("wheel", (event) => { event.preventDefault(); this.zoom(Math.exp(-clamp(event.deltaY, -120, 120) / 500), event); }, { passive: false });
    canvas.after(zoomersFor(this));
    new ResizeObserver(() => (this.isFitted || canvas.clientWidth !== this.view.width ? this.fit() : this.draw())).observe(canvas);
  }

  get marks() { return this.editor.draft.marks.filter(({ floors }) => floors.includes(this.editor.floor)); }
  get plan() { return this.editor.draft.floors[this.editor.floor].plan; }
  get reach() { return REACH_PIXELS / this.view.xScale; }

  fit() {
    const { draft, floor, backdrop } = this.editor;
    if (!draft || !this.canvas.clientWidth) return;
    const boxes = [...(this.plan.length ? [draft.floors[floor].bounds] : []), ...backdrop.extents];
    this.view.fit(boxes.length ? boxOf(boxes.flatMap((box) => [box.slice(0, 2), box.slice(2)])) : draft.floors[floor].bounds, 50);
    this.isFitted = true;
    this.draw();
  }

  zoom(factor, event) {
    this.view.zoom(factor, event);
    this.isFitted = false;
    this.draw();
  }

  /** Alt turns snapping off. What is being dragged does not snap to itself. */
  snappedAt(event, point = this.view.pointAt(event)) {
    if (event.altKey || this.editor.tool.isFree) return rounded(point);
    const own = this.grip?.mark, solid = this.marks.filter((mark) => mark !== own), grid = Number(byId("grid").value);
    // The faces of a drawn wall would hide its middle, which is where doors and other walls belong.
    const isDrawn = solid.some(({ kind }) => kind === "ground") || own?.kind === "ground";
    const nearWall = solid.some((mark) => mark.kind === "wall" && nearestEdge(mark, point).gap < this.reach + mark.size);
    const others = [...solid, ...(isDrawn || nearWall ? [] : [{ shape: "polygon", parts: this.plan }]), ...this.sketch.slice(0, 1).map((corner) => ({ parts: [[[corner]]] }))];
    return snapped(point, others, this.reach, grid);
  }

  /** The corners that a press takes hold of: one, the two of an edge, or all. */
  gripAt(point) {
    const { selected } = this.editor, edge = selected && this.marks.includes(selected) && nearestEdge(selected, point);
    const corner = edge && edge.gap < this.reach ? [edge.start, edge.end].find((own) => apart(own, point) < this.reach) : null;
    if (corner) return { mark: selected, corners: [corner] };
    const mark = markAt(this.marks, point, this.reach);
    if (!mark) return null;
    const { start, end, gap } = nearestEdge(mark, point), isEdge = mark.shape === "polygon" && gap < this.reach && (mark === selected || mark.kind === "ground");
    // A large place that is not selected would leave nowhere to drag the view by.
    if (!isEdge && mark !== selected && gap > this.reach && areaOf(mark) * this.view.xScale ** 2 > (this.view.width * this.view.height) / 5) return { mark, corners: [] };
    return { mark, corners: isEdge ? [start, end] : mark.parts.flat(2), isEdge };
  }

  down(event) {
    if (!this.editor.draft) return;
    this.canvas.setPointerCapture(event.pointerId);
    this.isFitted = false;
    const point = this.view.pointAt(event), { shape } = this.editor.tool;
    this.grip = event.button === 0 && !shape ? this.gripAt(point) : null;
    this.press = { point, at: this.snappedAt(event), pixel: [event.offsetX, event.offsetY], isDrag: false, pans: event.button !== 0 || (!shape && !this.grip?.corners.length) };
  }

  move(event) {
    if (!this.editor.draft) return;
    const { press, grip } = this;
    if (press) press.isDrag ||= apart(press.pixel, [event.offsetX, event.offsetY]) > DRAG_PIXELS;
    if (press?.isDrag && press.pans) {
      this.view.drag(event.movementX, event.movementY);
    } else if (press?.isDrag && grip) grip.parts = this.dragged(event);
    this.cursor = this.snappedAt(event);
    this.draw();
  }

  /** The corner nearest to the press is what snaps. An edge moves only across itself. */
  dragged(event) {
    const { mark, corners, isEdge } = this.grip, { point } = this.press, now = this.view.pointAt(event);
    const lead = corners.reduce((best, corner) => (apart(corner, point) < apart(best, point) ? corner : best));
    let shift = this.snappedAt(event, lead.map((value, axis) => value + now[axis] - point[axis])).map((value, axis) => value - lead[axis]);
    if (isEdge) {
      const across = [corners[1][1] - corners[0][1], corners[0][0] - corners[1][0]].map((part) => part / apart(...corners));
      shift = across.map((part) => part * (shift[0] * across[0] + shift[1] * across[1]));
    }
    return shifted(mark, shift, new Set(corners));
  }

  up(event) {
    const { press, grip, editor } = this, { shape } = editor.tool;
    this.press = this.grip = null;
    if (!press || (press.pans && (press.isDrag || event.button !== 0))) return;
    if (!shape) return grip?.parts ? editor.reshape(grip.mark, grip.parts) : editor.click(grip?.mark ?? null);
    const at = this.snappedAt(event);
    if (shape === "point") this.finish([at]);
    else if (press.isDrag && !this.sketch.length) this.finish(shape === "polygon" ? rectangle(press.at, at) : [press.at, at]);
    else if (this.sketch.length > 1 && apart(at, this.sketch.at(-1)) < this.reach / 2) this.finish();
    else if (shape === "polygon" && this.sketch.length > 2 && apart(at, this.sketch[0]) < this.reach) this.finish();
    else if (!this.sketch.length || apart(at, this.sketch.at(-1)) > 0) this.sketch.push(at);
    if (shape === "line" && !editor.tool.bends && this.sketch.length === 2) this.finish();
    this.draw();
  }

  /** A shape without length or area is dropped. */
  finish(corners = this.sketch) {
    const { shape } = this.editor.tool, [left, bottom, right, top] = boxOf(corners);
    const isWhole = { point: true, line: right > left || top > bottom, polygon: corners.length > 2 && right > left && top > bottom }[shape];
    this.cancel();
    if (corners.length && isWhole) this.editor.create(corners);
  }

  cancel() {
    Object.assign(this, { sketch: [], press: null, grip: null });
    this.draw();
  }

  addOrDropCorner(event) {
    const mark = this.editor.selected, point = this.view.pointAt(event);
    if (!mark || FLIGHTS.includes(mark.kind) || !(mark.shape === "polygon" || ["wall", "queue"].includes(mark.kind))) return;
    const { part, ring, ends, at, gap } = nearestEdge(mark, point), parts = structuredClone(mark.parts), corners = parts[part][ring];
    const own = ends.find((index) => apart(corners[index], point) < this.reach);
    if (gap > this.reach || (own !== undefined && corners.length <= (mark.shape === "line" ? 2 : 3))) return;
    if (own === undefined) corners.splice(ends[0] + 1, 0, at); else corners.splice(own, 1);
    this.editor.reshape(mark, parts);
  }

  drawGrid() {
    const { view } = this, [left, bottom, right, top] = view.bounds, numbers = ticks(left, right, view.width / 70), every = numbers[1] - numbers[0] || 1;
    const step = every / (String(every).includes("2") ? 4 : 5);
    for (let x = Math.ceil(left / step) * step; x < right; x += step) view.trace([[x, bottom], [x, top]], false);
    for (let y = Math.ceil(bottom / step) * step; y < top; y += step) view.trace([[left, y], [right, y]], false);
    view.paint(null, "#1c243012");
    for (const x of numbers) view.text(x, view.x(x), 9, "center");
    for (const y of ticks(bottom, top, view.height / 70)) view.text(y, 4, view.y(y), "left");
  }

  outline(mark, colour, hasHandles) {
    const { view } = this, corners = mark.parts.flat(2);
    traceMark(view, mark, 7);
    view.paint(null, colour, 2.5);
    for (const [x, y] of hasHandles && corners.length < MOST_HANDLES ? corners : []) view.context.rect(view.x(x) - 3.5, view.y(y) - 3.5, 7, 7);
    view.paint("#fff", colour, 1.5);
  }

  drawSketch() {
    const { view, cursor, press, sketch, editor: { tool } } = this, isDragged = tool.shape && press?.isDrag && !press.pans && !sketch.length;
    if (!cursor && !sketch.length) return void (byId("cursor").value = "");
    const start = isDragged ? press.at : sketch.at(-1), isBox = isDragged && tool.shape === "polygon", end = cursor ?? start;
    const size = isBox ? [0, 1].map((axis) => Math.abs(end[axis] - start[axis]).toFixed(2)).join(" × ") : start && apart(start, end).toFixed(2);
    byId("cursor").value = `x ${end[0].toFixed(2)}, y ${end[1].toFixed(2)}`;
    if (!tool.shape) return;
    if (start && tool.shape !== "point") {
      view.trace(isBox ? rectangle(start, end) : [...(isDragged ? [start] : sketch), end], isBox);
      view.paint(tool.shape === "polygon" ? `${ACCENT}22` : null, ACCENT, 2);
      drawLabels(view.context, [{ text: `${size} m`, colour: ACCENT }], () => [view.x(end[0]), view.y(end[1]) - 20], [0, 0, view.width, view.height]);
    }
    view.disc(...end, 4);
    view.paint("#fff", ACCENT, 2);
  }

  draw() {
    const { view, grip, editor: { draft, floor, selected, backdrop, faulty } } = this;
    if (!draft || !this.canvas.clientWidth || !view.camera.scale) return;
    view.begin();
    view.drawKept([draft, floor, backdrop.layers], () => {
      view.drawGround(this.plan, () => {});
      backdrop.draw(view, draft, floor);
      this.drawGrid();
      drawMarks(view, draft.scenery, floor, draft.marks.map(({ kind, name }) => kind === "door" && draft.whole.doors[name].open === false));
      drawSourceCounts(view, draft, floor);
      drawLabelsFlat(view, labelsOf(draft.scenery, floor));
    });
    drawRoutes(view, draft, floor, this.editor.selectedSources);
    this.marks.forEach((mark) => faulty(mark) && this.outline(mark, ALERT, false));
    if (grip?.parts) this.outline({ ...grip.mark, parts: grip.parts }, ACCENT, true);
    else if (selected?.floors.includes(floor)) this.outline(selected, ACCENT, true);
    this.drawSketch();
  }
}
