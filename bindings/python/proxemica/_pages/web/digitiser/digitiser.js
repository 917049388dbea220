// The digitiser's page: which picture and person are in hand, and what the pointer and the keys do.
"use strict";

const GRIP_PIXELS = 9, DRAG_PIXELS = 4;

function showError(error) {
  Object.assign(byId("error"), { hidden: !error, textContent: error?.message ?? "" });
}

/** `chosen` is whom the next click marks, or null for somebody new. `edited` is whom the panel shows. */
class Page {
  constructor(loaded) {
    const work = new Work(loaded, () => this.changed(), (error) => { showError(error); this.changed(); });
    Object.assign(this, { loaded, work, pictures: loaded.pictures, number: 0, chosen: null, edited: null, cursor: null, comforts: [], images: new Map(), press: null });
    Object.assign(this, { sheet: new Sheet(byId("photo")), loupe: new Sheet(byId("loupe")), plan: new Sheet(byId("rectified"), true), skipped: new Set(loaded.skipped) });
    const photo = Object.assign(byId("photo"), { onpointerdown: (event) => this.down(event), onpointermove: (event) => this.move(event), onpointerup: () => this.up(), onpointercancel: () => (this.press = null) });
    photo.addEventListener("wheel", (event) => { event.preventDefault(); this.zoom(Math.exp(-clamp(event.deltaY, -120, 120) / 400), event); }, { passive: false });
    photo.after(zoomersFor(this));
    Object.assign(byId("picture"), { max: this.pictures.length - 1, onchange: () => this.goTo(byId("picture").valueAsNumber) });
    const clicks = { before: () => this.turn(-1), after: () => this.turn(1), undo: () => this.travel("past", "future"), redo: () => this.travel("future", "past"), "mode-controls": () => this.setMode(false), "mode-people": () => this.setMode(true) };
    for (const [name, act] of Object.entries(clicks)) byId(name).onclick = () => { act(); photo.focus(); };
    byId("grid").onchange = byId("spaces").onchange = () => this.changed();
    byId("above").onchange = () => this.fit();
    addEventListener("keydown", (event) => this.key(event));
    addEventListener("beforeunload", (event) => work.unsaved.length && event.preventDefault());
    setInterval(() => work.unsaved.length && !pendingRequests && work.save(), 3000);
    new ResizeObserver(() => (this.isFitted ? this.fit() : this.draw())).observe(photo);
    listenToPerson(this);
  }

  get marks() { return this.isMarkingPeople ? this.work.feetAt(this.number) : this.work.state.controls; }
  get ground() { return Ground.of(this.work); }

  attempt(act) {
    try {
      showError(null);
      act();
    } catch (error) {
      showError(error);
    }
  }

  /** Null for one that cannot be read. The neighbours are kept, so that the next step is quick. */
  imageAt(number) {
    const load = async () => {
      const response = await reach(`/picture/${number}`);
      if (response.ok) return createImageBitmap(await response.blob()).catch(() => void this.skipped.add(`${this.pictures[number].name} is skipped: the browser cannot show it`));
      this.skipped.add((await response.json()).error);
    };
    if (!this.images.has(number)) this.images.set(number, load().catch((error) => { this.images.delete(number); throw error; }));
    return this.images.get(number);
  }

  turn(way) { return this.goTo((this.goal ?? this.number) + way, way); }

  /** Goes on that `way` past what cannot be read. */
  goTo(wanted, way = 1) {
    if (wanted < 0 || wanted >= this.pictures.length) return;
    this.goal = wanted;
    return whilePending(async () => {
      const image = await this.imageAt(wanted);
      if (this.goal !== wanted) return;
      this.goal = null;
      if (!image) return this.goTo(wanted + way, way) ?? this.changed();
      const isOtherSize = image.width !== this.image?.width || image.height !== this.image.height;
      Object.assign(this, { image, number: wanted, comforts: [], cursor: this.cursor ?? [image.width / 2, image.height / 2] });
      for (const kept of this.images.keys()) if (Math.abs(kept - wanted) > 1) this.images.delete(kept);
      if (wanted + way in this.pictures) this.imageAt(wanted + way).catch(() => {});
      if (isOtherSize) this.fit();
      this.chooseAwaited(0);
    }).catch(showError);
  }

  setMode(isMarkingPeople) {
    this.isMarkingPeople = isMarkingPeople;
    [byId("mode-controls").ariaPressed, byId("mode-people").ariaPressed] = [byId("people-panel").hidden, byId("controls-panel").hidden] = [!isMarkingPeople, isMarkingPeople];
    this.edited = null;
    this.chooseAwaited(0);
  }

  /** The cursor goes to where they are, or are expected. */
  choose(id, edited = id) {
    const at = id === null ? null : this.marks[id]?.slice(0, 2) ?? this.work.predicted(id, this.number);
    Object.assign(this, { chosen: id, edited: this.isMarkingPeople ? edited : null, cursor: at ?? this.cursor });
    if (at) this.keepInSight();
    this.changed();
  }

  /** The next of those who were in the picture before and are not marked in this one, or else somebody new. */
  chooseAwaited(after, edited) {
    const awaited = this.isMarkingPeople ? this.work.lastSeenBefore(this.number).filter((id) => !(id in this.marks) && Number(id) > after) : [];
    this.choose(awaited[0] ?? null, edited ?? awaited[0] ?? null);
  }

  chooseNext(way) {
    const ids = [...(this.isMarkingPeople ? this.work.rosterAt(this.number) : Object.keys(this.marks)), null];
    this.choose(ids.at((ids.indexOf(this.chosen) + way) % ids.length));
  }

  mark(pixel, id = this.chosen) {
    const { work, image } = this, at = pixel.map((value) => Math.round(100 * value) / 100), isNew = id === null;
    if (this.goal !== null || !image) return;
    if (!(at[0] >= 0 && at[1] >= 0 && at[0] <= image.width && at[1] <= image.height)) throw new Error("That is outside the picture.");
    id ??= work.freshId(this.isMarkingPeople ? "people" : "controls");
    if (!this.isMarkingPeople) {
      work.change([[["controls", id], [...at, ...(this.marks[id]?.slice(2) ?? [null, null])]]]);
      return isNew ? byId("controls").querySelector("tbody tr:last-child input").focus() : this.choose(null);
    }
    if (this.ground && !this.ground.metresAt(at)) throw new Error("That is above the horizon, so nobody can stand there.");
    if (this.ground?.isFar(at)) throw new Error("That is too far from the control points to be measured; add one near it.");
    work.change([[["feet", this.pictures[this.number].name, id], at], ...(isNew ? [[["people", id], work.personOf(id)]] : [])]);
    this.chooseAwaited(isNew ? Infinity : Number(id), id);
  }

  remove() {
    const id = this.isMarkingPeople ? this.edited : this.chosen;
    if (!(id in this.marks)) return;
    this.work.change(this.isMarkingPeople ? this.work.removing(id, this.number) : [[["controls", id], null]]);
    this.choose(this.isMarkingPeople && this.work.rosterAt(this.number).includes(id) ? id : null);
  }

  /** Shows the picture in which it happened. */
  async travel(from, to) {
    const [table, name, id] = this.work.travel(from, to) ?? [], number = this.pictures.findIndex((picture) => picture.name === name);
    if (table && (table !== "controls") !== this.isMarkingPeople) this.setMode(table !== "controls");
    if (table === "feet" && number >= 0 && number !== this.number) await this.goTo(number);
    this.choose(table === "feet" && this.work.rosterAt(this.number).includes(id) ? id : null);
  }

  down(event) {
    const pixel = [event.offsetX, event.offsetY], gapTo = (id) => apart(this.sheet.project(...this.marks[id].slice(0, 2)), pixel);
    // While somebody is awaited, a click beside their companion must mark them, not take hold of the companion.
    const reach = this.chosen !== null && !(this.chosen in this.marks) ? GRIP_PIXELS / 3 : GRIP_PIXELS;
    byId("photo").setPointerCapture(event.pointerId);
    this.press = { pixel, isDrag: false, isMain: event.button === 0, held: event.button ? undefined : Object.keys(this.marks).filter((id) => gapTo(id) < reach).sort((a, b) => gapTo(a) - gapTo(b))[0] };
    this.move(event);
  }

  move(event) {
    const { press, sheet } = this;
    if (!this.image) return;
    if (press) press.isDrag ||= apart(press.pixel, [event.offsetX, event.offsetY]) > DRAG_PIXELS;
    if (press?.isDrag && !press.held) {
      sheet.view.drag(event.movementX, event.movementY);
      this.isFitted = false;
    } else this.cursor = sheet.pixelOf(sheet.view.pointAt(event)) ?? this.cursor;
    this.draw();
  }

  up() {
    const { held, isDrag, isMain } = this.press ?? {};
    this.press = null;
    if (held && !isDrag) this.choose(held);
    else if (held) this.attempt(() => this.mark(this.cursor, held));
    else if (isMain && !isDrag) this.attempt(() => this.mark(this.cursor, this.chosen in this.marks ? null : this.chosen));
  }

  nudge([right, down], event) {
    const { sheet } = this, step = event.shiftKey ? 20 : event.altKey ? 0.25 : 2, [x, y] = sheet.project(...this.cursor);
    this.cursor = sheet.pixelOf(sheet.view.pointAt({ offsetX: x + step * right, offsetY: y + step * down })) ?? this.cursor;
    this.keepInSight();
    this.draw();
  }

  key(event) {
    const { key, target } = event, focusOn = (name) => this.edited !== null && (byId(name).focus(), byId(name).select());
    const gender = () => this.work.change([[["people", this.edited], { ...this.work.personOf(this.edited), gender: { "": "female", female: "male", male: "" }[this.work.personOf(this.edited).gender] }]]);
    const ways = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }, isHeld = event.ctrlKey || event.metaKey;
    const acts = isHeld ? { z: () => (event.shiftKey ? this.travel("future", "past") : this.travel("past", "future")), y: () => this.travel("future", "past") } : {
      ",": () => this.turn(-1), pageup: () => this.turn(-1), ".": () => this.turn(1), pagedown: () => this.turn(1), "[": () => this.chooseNext(-1), "]": () => this.chooseNext(1),
      n: () => this.choose(null), escape: () => this.choose(null), delete: () => this.remove(), backspace: () => this.remove(), g: () => this.edited !== null && gender(),
      i: () => focusOn("id"), c: () => focusOn("companions"), 1: () => this.setMode(false), 2: () => this.setMode(true), "+": () => this.zoom(1.5), "-": () => this.zoom(1 / 1.5), 0: () => this.fit(),
    };
    if (target.matches("select, [type=text], [type=number]") || !this.image) return;
    const onPhoto = target === byId("photo") && (key in ways ? () => this.nudge(ways[key], event) : key === "Enter" && (() => this.mark(this.cursor)));
    const act = onPhoto || acts[key.toLowerCase()];
    if (!act) return;
    event.preventDefault();
    this.attempt(act);
  }

  fit() {
    if (!this.image) return;
    Object.assign(this.sheet, { isFromAbove: byId("above").checked && Boolean(this.ground), ground: this.ground });
    this.sheet.view.fit(this.sheet.boxOf(this.image), 4);
    this.isFitted = true;
    this.draw();
  }

  /** Towards the pointer, or else the cursor. */
  zoom(factor, event) {
    const [offsetX, offsetY] = this.sheet.project(...this.cursor);
    this.sheet.view.zoom(factor, event ?? { offsetX, offsetY });
    this.isFitted = false;
    this.draw();
  }

  keepInSight() {
    if (!this.image || this.isFitted) return;
    const { view } = this.sheet, [x, y] = this.sheet.project(...this.cursor);
    if (x < 30 || y < 30 || x > view.width - 30 || y > view.height - 30) view.drag(view.width / 2 - x, view.height / 2 - y);
  }

  async askComforts() {
    const { number, work: { fit } } = this, key = `${number} ${fit.revision}`;
    if (!byId("spaces").checked || !this.ground) return void Object.assign(this, { comforts: [], askedFor: null });
    if (key === this.askedFor) return;
    this.askedFor = key;
    const comforts = await whilePending(() => post("comfort", { frame: this.pictures[number].frame }));
    if (key === this.askedFor) this.comforts = comforts;
    this.draw();
  }

  advice() {
    if (!this.isMarkingPeople) return "Click spots on the ground whose coordinates you know, and type them. Four are needed; spread them over where people walk. Drag to move the picture, and scroll to zoom.";
    if (this.chosen === null) return "Click between the feet of somebody new, or go on to the next picture. Drag a mark to move it.";
    return this.chosen in this.marks ? `Drag ${this.chosen} to move them, or move the cursor and press Enter.` : `Click between the feet of ${this.chosen}. The dashed ring is where they are expected; ] skips them.`;
  }

  changed() {
    const { work, number, pictures, loaded } = this, { name, frame } = pictures[number];
    if (this.edited !== null && !(this.edited in work.state.people)) this.edited = null;
    if (!work.unsaved.length && this.wasUnsaved) showError(null);
    this.wasUnsaved = work.unsaved.length > 0 && !byId("error").hidden;
    byId("saved").textContent = work.unsaved.length ? "Not saved yet" : work.fit.revision ? `Saved in ${loaded.out}${work.fit.matrix ? "" : ", in pixels only"}` : "";
    [byId("undo").disabled, byId("redo").disabled, byId("above").disabled] = [!work.past.length, !work.future.length, !this.ground];
    byId("picture").value = number;
    byId("caption").value = `${number + 1} of ${pictures.length}, at ${Number((frame / loaded.fps).toFixed(2))} s: ${name}`;
    byId("skipped").replaceChildren(...[...this.skipped].map((said) => element("p", {}, said)));
    byId("skipped").hidden = !this.skipped.size;
    byId("advice").textContent = this.advice();
    showControls(this);
    showPeople(this);
    this.askComforts().catch(showError);
    if (this.sheet.isFromAbove && this.sheet.ground !== this.ground) this.fit();
    this.draw();
  }

  drawOn(sheet) {
    sheet.drawPicture(this.image, this.ground, byId("grid").checked);
    if (this.ground) sheet.drawSpaces(this.comforts);
    if (this.isMarkingPeople) sheet.drawPeople(this.work, this.number, this.chosen, this.comforts);
    else sheet.drawControls(this.work, this.chosen);
  }

  draw() {
    const { image, ground, cursor, sheet, loupe, plan } = this;
    if (!image || !sheet.view.camera.scale) return;
    Object.assign(loupe.view.camera, { x: cursor[0], y: -cursor[1], scale: clamp(LOUPE_ZOOM * (sheet.isFromAbove ? 0.4 : sheet.view.camera.scale), 1, 24) });
    for (const each of [sheet, loupe]) {
      this.drawOn(each);
      each.drawCursor(cursor);
    }
    const metres = ground?.metresAt(cursor);
    byId("cursor").value = `pixel ${cursor.map((value) => value.toFixed(1)).join(", ")}${metres ? `; ${metres.map((value) => value.toFixed(2)).join(", ")} m` : ""}`;
    byId("rectified").hidden = !ground;
    if (!ground || this.isMarkingPeople) return;
    plan.view.fit(ground.box, 0);
    this.drawOn(plan);
  }
}

let page;

/** Work that is resumed opens at the last picture with anybody in it. */
async function startDigitiser() {
  const loaded = await post("load");
  byId("title").textContent = loaded.name;
  page = new Page(loaded);
  page.setMode(Boolean(loaded.fit.matrix));
  await page.goTo(Math.max(loaded.pictures.findLastIndex((_, number) => Object.keys(page.work.feetAt(number)).length), 0));
  byId("photo").focus();
}

startDigitiser().catch(showError).then(() => (document.body.dataset.ready = "true"));
