// The frames that the server has sent of a live run, as the cast of a stage.
"use strict";

const COMFORT_MAP_CELLS = 12000;

/** The mean personal comfort in each cell of a floor, over the frames seen so far. */
class ComfortMap {
  constructor({ bounds: [left, bottom, right, top] }) {
    const cell = Math.max(0.5, Math.sqrt(((right - left) * (top - bottom)) / COMFORT_MAP_CELLS));
    const [columns, rows] = [right - left, top - bottom].map((side) => Math.floor(side / cell) + 1);
    Object.assign(this, { grid: { origin: [left, bottom], cell, columns }, sums: new Float64Array(columns * rows), counts: new Float64Array(columns * rows) });
  }

  add(x, y, comfort, seconds) {
    const { origin, cell, columns } = this.grid, at = Math.floor((y - origin[1]) / cell) * columns + Math.floor((x - origin[0]) / cell);
    this.sums[at] += comfort * seconds;
    this.counts[at] += seconds;
  }

  overlay(seconds) {
    if (this.madeAt !== Math.floor(seconds)) {
      const values = Array.from(this.sums, (sum, i) => (this.counts[i] ? sum / this.counts[i] : null));
      Object.assign(this, { madeAt: Math.floor(seconds), made: { ...this.grid, values, scale: COLOUR_SCALES.personal } });
    }
    return this.made;
  }
}

class Frames {
  constructor({ labels, fields }, scenery) {
    Object.assign(this, { labels, scenery, frames: [], used: {}, maps: scenery.floors.map((floor) => floor.isLevel && new ComfortMap(floor)) });
    this.overlays = [["comfort", "comfort so far"], ...fields.map((name) => [`field ${name}`, `field: ${name}`])];
  }

  get newest() { return this.frames.at(-1); }

  add(frame) {
    const table = new Float32Array(bytesOf(frame.table).buffer), count = table.length / frame.columns.length, [left, bottom] = this.scenery.origin;
    const people = Object.fromEntries(frame.columns.map((name, i) => [name, table.subarray(i * count, (i + 1) * count)]));
    const rows = new Map(), passed = frame.seconds - (this.newest?.seconds ?? 0);
    people.id.forEach((id, row) => {
      rows.set(id, row);
      if (this.maps[people.floor[row]]) this.maps[people.floor[row]].add(left + people.x[row], bottom + people.y[row], people.personal[row], passed);
    });
    for (const trait of ["origin", "activity"]) people[trait].forEach((value) => (this.used[trait] ??= new Set()).add(value));
    if (frame.field) frame.field.scale.ramp = "pale";
    if (!passed) this.frames.pop();
    this.frames = this.frames.filter(({ seconds }, i) => seconds > frame.seconds - 2 * TRAIL_SECONDS || i > this.frames.length - 4);
    this.frames.push({ ...frame, table: null, people, rows, stuck: new Set(frame.stuck) });
  }

  isUsed(trait, value) { return !["origin", "activity"].includes(trait) || Boolean(this.used[trait]?.has(value)); }

  valueOf({ people, row }, trait) { return people[trait]?.[row] ?? null; }

  overlayOf(name, floor) {
    const { seconds } = this.newest, field = this.shown?.field?.scale.label === this.newest.field?.scale.label ? this.shown?.field : this.newest.field;
    if (name === "comfort") return this.maps[floor].overlay(seconds);
    return field?.floor === floor && name === `field ${field.scale.label}` ? field : null;
  }

  trailOf({ person, x, y, z }, since) {
    const points = [[x, y, z]], [left, bottom] = this.scenery.origin;
    for (let i = this.frames.length - 1, next = since + TRAIL_SECONDS; i >= 0 && this.frames[i].seconds >= since; i--) {
      const { people, rows, seconds } = this.frames[i], row = seconds <= next ? rows.get(person) : undefined;
      if (row === undefined) continue;
      points.push([left + people.x[row], bottom + people.y[row], people.z[row]]);
      next = seconds - 0.39;
    }
    return points;
  }

  /** Between the two frames round that time. */
  momentAt(seconds) {
    const later = Math.max(this.frames.findLastIndex((frame) => frame.seconds <= seconds + 1e-9), 0);
    const frame = (this.shown = this.frames[later]), next = this.frames[later + 1] ?? frame, [left, bottom] = this.scenery.origin;
    const share = next === frame ? 0 : clamp((seconds - frame.seconds) / (next.seconds - frame.seconds), 0, 1), { people } = frame, goals = next.people, poses = [];
    for (let row = 0; row < people.id.length; row++) {
      const far = next.rows.get(people.id[row]), along = (name) => (far === undefined ? people[name][row] : people[name][row] + share * (goals[name][far] - people[name][row]));
      poses.push({
        person: people.id[row], people, row, x: left + along("x"), y: bottom + along("y"), z: along("z"), speed: along("speed"), floor: people.floor[row], look: people.look[row],
        heading: far === undefined ? people.heading[row] : turnedTowards(people.heading[row], goals.heading[far], share), colour: NO_VALUE, pixels: 0,
      });
    }
    return { seconds, poses, active: this.newest.active, stuck: this.newest.stuck, speech: frame.speech };
  }
}
