// The samples of a report: unpacking them, and where everybody is at a time.
"use strict";

/** Comfort and heading are stored in a byte, with this for none. */
const NONE = 255;

async function unpack({ bytes, width, summed }) {
  const packed = Uint8Array.from(atob(bytes), (character) => character.charCodeAt(0));
  const plain = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
  const values = new { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[width](plain);
  for (let i = 1; summed && i < values.length; i++) values[i] += values[i - 1];
  return values;
}

class Samples {
  static async from(replay) {
    const columns = await Promise.all(Object.entries(replay.columns).map(async ([name, column]) => [name, await unpack(column)]));
    return Object.assign(new Samples(), replay, Object.fromEntries(columns));
  }

  timeOf(sample) { return this.start + this.tick[sample] * this.tickSeconds; }

  comfortOf(kind, sample) { return this[kind][sample] === NONE ? null : this[kind][sample] / (NONE - 1); }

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
    const along = (axis, origin) => origin + this.unit * (axis[low] + part * (axis[next] - axis[low]));
    const sample = part > 0.5 ? next : low;
    return { person, sample, floor: this.floor[sample], group: this.group[person], x: along(this.x, this.origin[0]), y: along(this.y, this.origin[1]) };
  }

  posesAt(seconds) {
    const poses = [];
    for (let person = 0; person < this.names.length; person++) {
      const pose = this.poseOf(person, seconds);
      if (pose) poses.push(pose);
    }
    return poses;
  }
}
