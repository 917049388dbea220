// Plays recorded people on a stage: one scene, or several side by side on one clock.
"use strict";

class Replay {
  constructor(casts) {
    const [start, end] = [Math.min(...casts.map((cast) => cast.start)), Math.max(...casts.map((cast) => cast.end))];
    const stage = new Stage(byId("stage"), { scrolls: true }), thinned = casts.find((cast) => cast.thinned)?.thinned;
    Object.assign(this, { casts, stage, start, end, step: casts[0].stepSeconds, seconds: start, playing: null, spot: null, onShow() {} });
    Object.assign(byId("time"), { min: start, max: end + 1e-6, step: this.step, oninput: () => this.show(byId("time").valueAsNumber) });
    Object.assign(byId("thinned"), { textContent: thinned ?? "", hidden: !thinned });
    byId("play").onclick = () => this.toggle();
    stage.onKey = ({ key }) => key === " " && (this.toggle(), true);
    stage.load(casts);
    stage.onChange = () => this.count();
  }

  /** As high as the widest floor needs, within what a screen shows at once. */
  layOut() {
    const { ports } = this.stage, levels = this.casts.flatMap(({ scenery }) => scenery.floors.filter(({ isLevel }) => isLevel));
    const shape = Math.max(...levels.map(({ bounds: [left, bottom, right, top] }) => (top - bottom) / (right - left)));
    ports.style.height = `${Math.round(clamp((shape * ports.clientWidth) / this.casts.length + 60, 340, 560))}px`;
    if (this.stage.isFitted) this.stage.fit();
    this.show(this.seconds);
  }

  /** Rings the spot that an answer speaks of, until the time changes. */
  visit(spot) {
    if (this.playing) this.toggle();
    this.stage.choose(null);
    this.stage.goTo(spot.floor);
    this.stage.fit();
    this.show(spot.seconds, "x" in spot ? spot : null);
  }

  show(seconds, spot = seconds === this.seconds ? this.spot : null) {
    Object.assign(this, { seconds: clamp(seconds, this.start, this.end), spot });
    this.moments = this.casts.map((cast) => ({ ...cast.momentAt(this.seconds), spot }));
    const pose = this.stage.show(this.moments);
    byId("time").value = this.seconds;
    byId("clock").value = `${this.seconds.toFixed(1)} s`;
    byId("printed-time").textContent = `, at ${this.seconds.toFixed(0)} s${this.stage.controls.floor.length > 1 ? `, on ${this.stage.controls.floor.value}` : ""}`;
    this.count();
    this.onShow(pose);
  }

  count() {
    if (!this.moments) return;
    const counts = this.moments.map(({ poses }) => poses.length), [{ shownFloors }] = this.stage.viewports;
    const here = this.moments[0].poses.filter(({ floor }) => shownFloors.includes(floor)).length;
    byId("present").textContent = `${counts.join(" and ")} present${counts.length === 1 && this.stage.controls.floor.length > 1 ? `, ${here} here` : ""}.`;
  }

  toggle() {
    cancelAnimationFrame(this.playing);
    if (!this.playing && this.seconds >= this.end - this.step / 2) this.seconds = this.start;
    this.playing = this.playing ? null : requestAnimationFrame((now) => this.advance(now, now));
    byId("play").textContent = this.playing ? "Pause" : "Play";
  }

  advance(before, now) {
    this.show(this.seconds + (Math.min(now - before, 250) / 1000) * byId("speed").value);
    this.playing = requestAnimationFrame((next) => this.advance(now, next));
    if (this.seconds >= this.end) this.toggle();
  }
}

/** A card at the top of a report. */
function answerCard({ topic, figure, text }, tone, ...more) {
  return element("div", { className: `card ${tone}` }, element("span", { className: "kicker" }, topic), element("strong", {}, figure), element("p", {}, text), ...more);
}
