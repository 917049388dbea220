// The scene as the server last read it, and the changes that the editor asks for.
"use strict";

const set = (path, value) => ({ do: "set", path, value });
const remove = (path) => ({ do: "remove", path });
const listed = (value) => (value === undefined ? [] : Array.isArray(value) ? value : [value]);
const goalOf = (leg) => (typeof leg === "string" ? leg : leg?.place ?? leg?.service ?? leg?.vehicle);
const valueAt = (settings, path) => path.reduce((inner, key) => (inner && typeof inner === "object" && Object.hasOwn(inner, key) ? inner[key] : undefined), settings);

/** The path of the entry that a mark belongs to, such as ["services", "tickets"] for one of its desks. */
const entryOf = ({ path }) => path.slice(0, { measures: 3, fields: 4 }[path[0]] ?? 2);

class Draft {
  /** `own` is what the text says, and `whole` also has what an imported plan adds. */
  constructor({ own, whole, scenery, files }) {
    Object.assign(this, { own, whole, scenery, files, marks: scenery.marks, floors: scenery.floors });
  }

  get hasGround() { return this.floors.some(({ plan }) => plan.length); }
  get sources() { return Array.isArray(this.own.sources) ? this.own.sources : []; }
  get exits() { return this.marks.filter(({ kind, name }) => kind === "exit" && name).map(({ name }) => name); }
  get goals() { return ["places", "services", "vehicles"].flatMap((table) => Object.keys(this.whole[table] ?? {})); }

  isEnd(name) { return this.exits.includes(name) || name in (this.whole.vehicles ?? {}); }

  /** The places, other than exits and vehicles, at which routes end. */
  get oddEnds() { return [...new Set(this.sources.flatMap(({ route, trips }) => (trips ? [] : listed(listed(route).at(-1)).map(goalOf))))].filter((name) => name && !this.isEnd(name)); }

  groundPath(floor) { return this.floors[floor].name === null ? ["geometry"] : ["floors", this.floors[floor].name, "geometry"]; }

  markOf(name) { return this.marks.find((mark) => mark.name === name && ["place", "exit", "desk", "gate", "vehicle"].includes(mark.kind)); }

  isImported(path) { return valueAt(this.own, path) === undefined && valueAt(this.whole, path) !== undefined; }

  freshName(table, word) {
    const taken = new Set([...Object.keys(valueAt(this.whole, table) ?? {}), ...this.goals]);
    for (let number = 1; ; number++) if (!taken.has(number > 1 ? `${word} ${number}` : word)) return number > 1 ? `${word} ${number}` : word;
  }

  /** What is imported must be copied into the scene before it is changed. */
  owning(entry) { return this.isImported(entry) ? [set(entry, valueAt(this.whole, entry))] : []; }

  reshaped(mark, parts) {
    const corners = parts[0][0].map(rounded);
    if (FLIGHTS.includes(mark.kind)) {
      const ends = { from: corners.slice(0, 2), to: corners.slice(2).reverse() };
      return [...this.owning(mark.path), ...Object.entries(ends).map(([key, line]) => set([...mark.path, key, "geometry"], wktOf("line", [[line]])))];
    }
    return [...this.owning(entryOf(mark)), set(mark.path, ["person", "beacon"].includes(mark.kind) ? corners[0] : wktOf(mark.shape, parts)), ...this.carried(mark, parts)];
  }

  /** Doors and exits go along with a wall that moves whole. */
  carried(wall, parts) {
    if (!["wall", "ground"].includes(wall.kind) || parts.flat(2).length !== wall.parts.flat(2).length) return [];
    const openings = this.marks.filter(({ kind, floors }) => ["door", "exit"].includes(kind) && floors[0] === wall.floors[0]);
    return openings.flatMap((opening) => {
      const { part, ring, ends, start, end } = nearestEdge(wall, middleOf(cornersOf(opening)));
      const shifts = ends.map((i) => parts[part][ring][i].map((value, axis) => value - wall.parts[part][ring][i][axis]));
      const isOn = cornersOf(opening).every((corner) => apart(nearestOn(start, end, corner), corner) < wall.size / 2 + 0.02);
      return isOn && apart(...shifts) < 1e-6 && shifts[0].some(Boolean) ? this.reshaped(opening, shifted(opening, shifts[0])) : [];
    });
  }

  /** One of several desks goes alone. A place also goes from every route. */
  removing(mark) {
    const entry = entryOf(mark), isOneOfMany = Number.isInteger(mark.path.at(-1)) && valueAt(this.whole, mark.path.slice(0, -1)).length > 1;
    if (isOneOfMany || mark.kind === "queue" || mark.path.includes("route")) return [remove(mark.path)];
    return [...(["places", "services", "vehicles"].includes(entry[0]) ? [{ do: "forget", name: mark.name }] : []), remove(entry)];
  }

  /** A new exit joins the routes that ended at all the others, and gives one to those who had none. */
  leadingTo(exit) {
    const hasRules = "triggers" in this.own || "transports" in this.own;
    return this.sources.flatMap(({ route, trips }, number) => {
      const path = ["sources", number, "route"], stages = listed(route), last = listed(stages.at(-1));
      if (trips || (!stages.length && hasRules)) return [];
      const asList = Array.isArray(route) ? [] : [set(path, stages)];
      if (!stages.some((stage) => listed(stage).some((leg) => this.isEnd(goalOf(leg))))) return this.exits.length && stages.length ? [] : [...asList, { do: "insert", path: [...path, stages.length], value: exit }];
      const endsAtAll = last.length === this.exits.length && last.every((leg) => this.exits.includes(leg));
      return endsAtAll ? [...asList, set([...path, stages.length - 1], [...last, exit])] : [];
    });
  }

  addingSource(place) {
    const ways = this.exits.filter((exit) => exit !== place), route = ways.length ? { route: [ways.length > 1 ? ways : ways[0]] } : {};
    return { do: "insert", path: ["sources", this.sources.length], value: { place, count: 20, ...route } };
  }
}
