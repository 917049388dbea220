// The live run: its controls, and the clock that asks for frames just before they are needed.
"use strict";

const READOUT_MILLISECONDS = 400, FRAME_SECONDS = 0.15;
const HINTS = {
  watching: "Click a person to see them, or a door to open or shut it. Drag to move the view, and scroll to zoom.",
  walking: "Walk with the arrow keys or W, A, S and D; Shift hurries. In 3D, zoom all the way in to see through your own eyes.",
};

class Running {
  constructor(scene, onError) {
    const stage = new Stage(byId("stage"), { hasDoors: true });
    Object.assign(this, { scene, onError, stage, steering: new Steering(stage), dials: {}, seed: null, isPlaying: false, seconds: 0, drawnAt: 0 });
    this.queue = new Queue((error) => { this.play(false); onError(error); });
    stage.onClick = (picked) => this.click(picked);
    stage.onKey = (event) => this.press(event);
    stage.onChoose = () => this.show(true);
    stage.onChange = () => this.isOverlayStale() && this.advance(0);
    byId("play").onclick = () => this.play(!this.isPlaying);
    byId("step").onclick = () => { this.play(false); this.advance(1); };
    byId("restart").onclick = () => this.start();
    byId("seed").onchange = () => this.startWith(byId("seed").value === "" ? null : byId("seed").valueAsNumber);
    byId("reseed").onclick = () => this.startWith(this.run.seed + 1);
    byId("walk").onclick = () => this.walk(!stage.isSteering);
    byId("follow").onclick = () => { stage.follow(!stage.isFollowing); this.show(true); };
  }

  addDials(dials) {
    byId("dials").replaceChildren(...dials.map(({ name, label, value, low, high, step }) => {
      const slider = element("input", { id: name, type: "range", min: low, max: high, step, value }), shownValue = element("output");
      const set = (to) => {
        if (to === null) delete this.dials[name]; else this.dials[name] = to;
        [shownValue.value, reset.hidden, slider.value] = [to ?? "as in the scene", to === null, to ?? value];
      };
      const reset = button("reset", () => { set(null); this.start(); });
      Object.assign(slider, { oninput: () => set(slider.valueAsNumber), onchange: () => this.start() });
      set(null);
      return element("label", { htmlFor: name }, label, shownValue, reset, slider);
    }));
  }

  startWith(seed) {
    this.seed = seed;
    return this.start();
  }

  start() {
    return this.queue.add(async () => {
      const { text } = this.scene, run = await this.scene.ask("start", { text, seed: this.seed, dials: this.dials, session: this.run?.session });
      const frames = new Frames(run, await unpackedScenery(run.scenery));
      Object.assign(this, { run, frames, text, seconds: 0, readouts: new Readouts(frames), isAsking: false });
      this.setSteering(false);
      this.take(run.frame);
      this.onError(null);
      byId("seed").value = run.seed;
      byId("talk").hidden = !run.actions.length;
      byId("actions").replaceChildren(...run.actions.map((action) => button(action, () => { this.advance(0, { action }); this.play(true); })));
      this.stage.load([frames]);
      this.show(true);
    });
  }

  get field() { return this.stage.controls.overlay.value.match(/^field (.*)/s)?.[1]; }

  isOverlayStale() { return this.frames && this.field && !this.frames.overlayOf(`field ${this.field}`, this.stage.viewports[0].floor); }

  take(frame) {
    this.frames.add(frame);
    this.readouts.add(this.frames.newest);
  }

  /** Tells the server what the user did, and lets it take some steps. */
  advance(steps, done = {}) {
    const { run } = this;
    return this.queue.add(async () => {
      if (!run || run !== this.run) return;
      const steered = this.stage.isSteering ? this.steering.news() : {}, { floor } = this.stage.viewports[0];
      this.take(await this.scene.ask("advance", { session: run.session, steps, field: this.field, floor, ...steered, ...done }));
      if (Object.keys(done).length) this.onError(null);
      if (this.isPlaying) return;
      this.seconds = this.frames.newest.seconds;
      this.show(true);
    });
  }

  play(wanted) {
    if (wanted && !this.run) return;
    if (wanted && this.frames.newest.ending && this.seconds >= this.frames.newest.seconds) return void this.start().then(() => this.frames.newest.ending || this.play(true));
    cancelAnimationFrame(this.request);
    this.isPlaying = wanted;
    byId("play").textContent = wanted ? "Pause" : "Play";
    if (wanted) this.request = requestAnimationFrame((now) => this.tick(now, now));
    else if (this.frames) this.advance(0);
  }

  tick(before, now) {
    const { newest } = this.frames, speed = Number(byId("speed").value), passed = Math.min(now - before, 250) / 1000;
    const steps = clamp(Math.round((speed * FRAME_SECONDS) / this.run.stepSeconds), 1, 1000);
    // Frames are asked for early, so that the motion never waits; but a visitor must obey the keys soon.
    const lead = (this.stage.isSteering ? 0.6 : 1.5) * steps * this.run.stepSeconds;
    this.seconds = Math.min(this.seconds + passed * speed, newest.seconds);
    if (!this.isAsking && !newest.ending && newest.seconds - this.seconds < lead) {
      this.isAsking = true;
      this.advance(steps).then(() => (this.isAsking = false));
    }
    if (this.stage.isSteering) this.steering.turn(passed);
    this.show(now - this.drawnAt > READOUT_MILLISECONDS);
    if (!newest.ending || this.seconds < newest.seconds) return void (this.request = requestAnimationFrame((next) => this.tick(now, next)));
    this.setSteering(false);
    this.play(false);
  }

  show(withReadouts) {
    if (!this.frames || byId("run").hidden) return;
    const { stage, frames } = this, { ending, speech, stuck } = frames.newest, pose = stage.show([frames.momentAt(this.seconds)]);
    byId("clock").value = `${this.seconds.toFixed(1)} s`;
    if (!withReadouts) return;
    this.drawnAt = performance.now();
    this.readouts.draw();
    this.readouts.showPerson(stage, pose);
    stage.showLegend();
    byId("heard").textContent = speech ? `“${speech.words}”` : "";
    byId("tour").textContent = speech?.note ?? "";
    const notes = [HINTS[stage.isSteering ? "walking" : "watching"], this.run.click, ...this.run.warnings, this.run.hasDefaultMix ? "The scene does not say who comes, so each has an even chance of being scared or masked." : ""];
    Object.assign(byId("hint"), { textContent: ending || notes.join(" "), className: ending ? `warning${stuck.size ? " bad" : ""}` : "note" });
  }

  click({ door, pose, point }) {
    if (door) this.advance(0, { door: door.name });
    else if (!pose && point && this.run.click && (this.stage.chosen === null || this.stage.isSteering)) this.advance(0, { point });
    else this.stage.choose(pose?.person ?? null);
  }

  press(event) {
    if (event.key === " ") this.play(!this.isPlaying);
    else if (this.stage.isSteering && event.key === "Escape") this.walk(false);
    else if (!this.stage.isSteering || !this.steering.press(event)) return false;
    else if (!this.isPlaying) this.play(true);
    return true;
  }

  setSteering(isSteering) {
    Object.assign(byId("walk"), { ariaPressed: (this.stage.isSteering = isSteering), textContent: isSteering ? "Stop walking" : "Walk in it" });
    this.steering.sent = "0,0";
  }

  /** The visitor appears in the middle of the view. */
  async walk(wanted) {
    const { stage } = this, { x, y } = stage.is3d ? stage.solidCamera : stage.flatCamera;
    this.setSteering(false);
    stage.choose(null);
    if (wanted && this.frames?.newest.ending) await this.start();
    await this.advance(0, wanted ? { enter: [x, y] } : { leave: true });
    if (!wanted || !this.frames?.newest.you) return stage.fit();
    this.seconds = this.frames.newest.seconds;
    stage.setMode(true);
    stage.choose(this.frames.newest.you);
    stage.solidCamera.yaw = this.frames.momentAt(this.seconds).poses.find(({ person }) => person === stage.chosen)?.heading ?? 0;
    stage.follow(true);
    this.setSteering(true);
    byId("speed").value = "1";
    stage.viewports[0].canvas.focus();
    this.play(true);
  }
}
