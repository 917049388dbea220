// The clicks so far. Each change shows at once, is sent to the server, and can be undone.
"use strict";

// Somebody is still awaited for so many pictures after they were last seen, since they may be hidden.
const AWAITED_PICTURES = 3, TRAIL_PICTURES = 6;

class Work {
  /** `onChange` hears of every change, and again once it is saved. */
  constructor({ state, fit, pictures }, onChange, onError) {
    Object.assign(this, { state, fit, pictures, onChange, past: [], future: [], unsaved: [], queue: new Queue(onError) });
  }

  /** Applies pairs of a path and a value, or null to remove. Returns the pairs that take them back. */
  apply(changes) {
    const undoing = changes.map(([path, value]) => {
      const table = path.slice(0, -1).reduce((outer, key) => (outer[key] ??= {}), this.state), before = table[path.at(-1)] ?? null;
      if (value === null) delete table[path.at(-1)]; else table[path.at(-1)] = value;
      return [path, before];
    });
    this.unsaved.push(...changes);
    this.save();
    this.onChange();
    return undoing.reverse();
  }

  /** What could not be saved goes along with the next change. */
  save() {
    return this.queue.add(async () => {
      const changes = [...this.unsaved];
      if (!changes.length) return;
      this.fit = await post("change", { revision: this.fit.revision, changes });
      this.unsaved.splice(0, changes.length);
      this.onChange();
    });
  }

  change(changes) {
    this.future = [];
    this.past.push([]);
    this.past.at(-1).push(...this.apply(changes));
  }

  /** Undoes or redoes, and returns the path of what changed. */
  travel(from, to) {
    const changes = this[from].pop();
    if (!changes) return null;
    this[to].push([]);
    this[to].at(-1).push(...this.apply(changes));
    return changes.find(([[table]]) => table === "feet")?.[0] ?? changes[0][0];
  }

  feetAt(number) { return this.state.feet[this.pictures[number]?.name] ?? {}; }
  personOf(id) { return this.state.people[id] ?? { gender: "", group: 0 }; }
  freshId(table) { return String(Object.keys(this.state[table]).reduce((most, id) => Math.max(most, id), 0) + 1); }

  companionsOf(id) {
    const { group } = this.personOf(id);
    return Object.keys(this.state.people).filter((other) => group && other !== id && this.personOf(other).group === group);
  }

  /** The last clicks on somebody before a picture, the newest first. */
  trailOf(id, number) {
    const trail = [];
    for (let at = number - 1; at >= Math.max(number - TRAIL_PICTURES, 0); at--) if (this.feetAt(at)[id]) trail.push({ pixel: this.feetAt(at)[id], frame: this.pictures[at].frame });
    return trail;
  }

  /** Those in a picture and those who were just before, by id. */
  rosterAt(number) {
    const ids = Array.from({ length: AWAITED_PICTURES + 1 }, (_, back) => Object.keys(this.feetAt(number - back)));
    return [...new Set(ids.flat())].sort((a, b) => a - b);
  }

  /** Those in the last picture that has anybody, since one may have been skipped. */
  lastSeenBefore(number) {
    return Array.from({ length: AWAITED_PICTURES }, (_, back) => Object.keys(this.feetAt(number - 1 - back))).find((ids) => ids.length) ?? [];
  }

  /** Straight on at the same speed: on the ground if that is known, and else in the picture. */
  predicted(id, number) {
    const [last, before] = this.trailOf(id, number), ground = Ground.of(this);
    if (!before) return last?.pixel ?? null;
    const share = (this.pictures[number].frame - before.frame) / (last.frame - before.frame), ends = [before, last].map(({ pixel }) => ground?.metresAt(pixel));
    return (ends.every(Boolean) && ground.pixelAt(between(...ends, share))) || between(before.pixel, last.pixel, share);
  }

  /** An id that is taken joins two tracks, which must not share a picture. */
  renaming(id, wanted) {
    if (!/^[1-9]\d{0,8}$/.test(wanted)) throw new Error("An id is a whole number from 1.");
    const own = Object.entries(this.state.feet).filter(([, feet]) => id in feet), clash = own.find(([, feet]) => wanted in feet);
    if (clash) throw new Error(`${id} and ${wanted} are both in ${clash[0]}, so they cannot be one person.`);
    const [mine, theirs] = [this.personOf(id), this.personOf(wanted)], group = theirs.group || mine.group;
    return [...own.flatMap(([name, feet]) => [[["feet", name, wanted], feet[id]], [["feet", name, id], null]]),
      ...this.companionsOf(id).map((other) => [["people", other], { ...this.personOf(other), group }]),
      [["people", wanted], { gender: theirs.gender || mine.gender, group }], [["people", id], null]];
  }

  /** Whoever is named brings their own companions along. Those no longer named stay together without them. */
  grouping(id, others) {
    const unknown = others.find((other) => !(other in this.state.people));
    if (unknown) throw new Error(`Nobody has the id ${unknown}.`);
    const { group: own } = this.personOf(id), brought = others.flatMap((other) => (this.personOf(other).group === own ? [] : this.companionsOf(other)));
    const members = new Set([id, ...others, ...brought]), left = this.companionsOf(id).filter((other) => !members.has(other));
    const group = members.size > 1 ? Math.max(...Object.values(this.state.people).map((person) => person.group)) + 1 : 0;
    const put = (to) => (member) => [["people", member], { ...this.personOf(member), group: to }];
    return [...[...members].map(put(group)), ...(left.length === 1 ? left.map(put(0)) : [])];
  }

  /** Somebody's last click takes the person along. */
  removing(id, number) {
    const isLast = Object.values(this.state.feet).filter((feet) => id in feet).length === 1;
    return [[["feet", this.pictures[number].name, id], null], ...(isLast ? [...this.grouping(id, []), [["people", id], null]] : [])];
  }
}
