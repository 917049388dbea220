// The recorded people of a report, as the cast of a stage.
"use strict";

/** Comfort and heading are stored in a byte, with this for none. */
const NONE = 255;

class Samples {
  /** `scales` are those of the maps that can lie on the floor. */
  static async from({ samples, scenery, stuck, ...rest }, scales) {
    const columns = await Promise.all(Object.entries(samples.columns).map(async ([name, column]) => [name, await unpack(column)]));
    const stuckNames = new Set(stuck), overlays = Object.entries(scales).map(([kind, { label }]) => [kind, label]);
    return Object.assign(new Samples(), rest, samples, Object.fromEntries(columns), {
      scales, overlays, cells: rest.spaces, scenery: await unpackedScenery(scenery), pictured: new Map(),
      stuck: new Set(samples.names.flatMap((name, person) => (stuckNames.has(name) ? [person] : []))),
    });
  }

  timeOf(sample) { return this.start + this.tick[sample] * this.tickSeconds; }

  comfortOf(kind, sample) { return this[kind][sample] === NONE ? null : this[kind][sample] / (NONE - 1); }

  valueOf(pose, trait) {
    if (trait === "speed" || trait === "group") return pose[trait];
    return trait in this.labels ? this[trait][pose.sample] : this.comfortOf(trait, pose.sample);
  }

  overlayOf(kind, floor) {
    const map = this.maps[floor], key = `${kind} ${floor}`;
    if (map && !this.pictured.has(key)) this.pictured.set(key, { ...map, values: map[kind], scale: this.scales[kind] });
    return this.pictured.get(key) ?? null;
  }

  pointOf(sample) {
    return [this.corner[0] + this.unit * this.x[sample], this.corner[1] + this.unit * this.y[sample], this.corner[2] + this.z[sample] / 100];
  }

  trailOf({ person, x, y, z, before }, since) {
    const points = [[x, y, z]], stride = Math.ceil(0.4 / (this.longestGap * this.tickSeconds));
    for (let sample = before; sample >= this.first[person] && this.timeOf(sample) >= since; sample -= stride) points.push(this.pointOf(sample));
    return points;
  }

  /** A person between two samples, or null while absent. */
  poseOf(person, seconds) {
    const tick = (seconds - this.start) / this.tickSeconds + 1e-6, end = this.first[person + 1];
    let low = this.first[person];
    if (tick < this.tick[low] || tick > this.tick[end - 1] + this.hold) return null;
    for (let high = end; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.tick[middle] <= tick) low = middle; else high = middle;
    }
    const joined = low + 1 < end && this.tick[low + 1] - this.tick[low] <= this.longestGap;
    if (!joined && tick > this.tick[low] + this.hold) return null;
    const next = joined ? low + 1 : low, part = joined ? (tick - this.tick[low]) / (this.tick[next] - this.tick[low]) : 0;
    const from = this.pointOf(low), to = this.pointOf(next), sample = part > 0.5 ? next : low;
    const earlier = joined || low === this.first[person] ? low : low - 1, came = earlier === low ? from : this.pointOf(earlier);
    const speed = Math.hypot(to[0] - came[0], to[1] - came[1]) / (this.timeOf(next) - this.timeOf(earlier) || 1);
    const facing = (own) => (this.heading[own] === NONE ? Math.atan2(to[1] - came[1], to[0] - came[0]) : (this.heading[own] / NONE) * 2 * Math.PI);
    return {
      person, sample, before: low, speed, floor: this.floor[sample], group: this.group[person], look: this.look[sample], colour: NO_VALUE, pixels: 0,
      x: from[0] + part * (to[0] - from[0]), y: from[1] + part * (to[1] - from[1]), z: from[2] + part * (to[2] - from[2]),
      heading: turnedTowards(facing(low), facing(next), part),
    };
  }

  momentAt(seconds) {
    const poses = [];
    for (let person = 0; person < this.names.length; person++) {
      const pose = this.poseOf(person, seconds);
      if (pose) poses.push(pose);
    }
    const active = this.changes.map((times) => times.filter((time) => time <= seconds + 1e-6).length % 2 === 1);
    return { seconds, poses, active, stuck: this.stuck };
  }
}
