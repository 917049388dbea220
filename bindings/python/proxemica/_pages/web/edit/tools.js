// The editor's tools. Each draws one shape, and `make` turns it into changes and the path to select.
"use strict";

const HOW_TO_DRAW = {
  polygon: "Drag a rectangle, or click corner after corner and then the first again.",
  line: "Drag from one end to the other, or click both.",
  bent: "Drag from one end to the other, or click corner after corner and the last twice.",
  point: "Click the spot.",
};

/** A tool that adds a named entry to a table. `more` gives its other keys. */
function adding(table, word, more = () => ({}), key = "geometry") {
  return ({ draft, onFloor, wkt, ...drawn }) => {
    const name = draft.freshName(table, word), keys = { ...onFloor, [key]: key === "geometry" ? wkt : [wkt], ...more({ draft, ...drawn }) };
    const isShort = ["places", "walls", "measures"].includes(table[0]) && Object.keys(keys).length === 1;
    return { name, select: [...table, name], changes: [set([...table, name], isShort ? wkt : keys)] };
  };
}

/** Another desk or gate joins the service that is selected. */
function addingToService(kind, word, seconds) {
  return (drawn) => {
    const { selected, draft, wkt } = drawn, key = `${kind}s`;
    if (selected?.kind !== kind && !(kind === "desk" && selected?.kind === "queue")) return adding(["services"], word, () => ({ seconds }), key)(drawn);
    const path = [...entryOf(selected), key], all = listed(valueAt(draft.own, path));
    return { select: [...path, all.length], changes: [set(path, [...all, wkt])] };
  };
}

function withChanges(make, more) {
  return (drawn) => {
    const made = make(drawn);
    return { ...made, changes: [...made.changes, ...more(drawn.draft, made.name)] };
  };
}

function makeDoorway({ draft, floor, corners }) {
  const doorway = doorwayFor(corners, draft.floors[floor].plan);
  return doorway ? { doorway } : {};
}

/** A gate in a wall needs a door to cut its way. */
function makeGate(drawn) {
  const made = addingToService("gate", "gates", 2)(drawn), door = makeDoorway(drawn).doorway ? adding(["doors"], "gateway", makeDoorway)(drawn).changes : [];
  return { ...made, changes: [...door, ...made.changes] };
}

/** The flight rises or falls along the longer side of the rectangle, the way that it was dragged. */
function makeStairs({ draft, floor, corners }) {
  const own = draft.floors[floor], gap = ({ elevation }) => Math.abs(elevation - own.elevation - 0.01);
  const [other] = draft.floors.filter((each) => each !== own).sort((a, b) => gap(a) - gap(b)), name = draft.freshName(["stairs"], "stairs");
  if (!other) throw new Error("Stairs need a second floor. With nothing selected, press “Add a floor”.");
  if (corners.length !== 4) throw new Error("Stairs have four corners. Drag a rectangle.");
  const [a, b, c, d] = corners, [from, to] = apart(a, b) > apart(b, c) ? [[a, d], [b, c]] : [[a, b], [d, c]];
  const end = (level, line) => ({ floor: level.name, geometry: wktOf("line", [[line]]) });
  return { select: ["stairs", name], changes: [set(["stairs", name], { from: end(own, from), to: end(other, to) })] };
}

function makeQueue({ selected, wkt }) {
  if (selected?.kind !== "desk") throw new Error("First select the desk that the line leads to.");
  return { select: [...entryOf(selected), "queue"], changes: [set([...entryOf(selected), "queue"], wkt)] };
}

const SELECT = { name: "Select", about: "Click something to change it, and drag it, a corner or a side to move it. A double click adds or removes a corner. Drag the floor to move the view." };
const RULER = { name: "Scale", shape: "line", isFree: true, about: "Mark a length in the picture that you know." };
const TOOLS = {
  Building: [
    { name: "Room", kind: "ground", shape: "polygon", about: "Ground that people can walk on. Rooms that touch are joined.", make: ({ draft, floor, wkt }) => ({ changes: [{ do: "add ground", path: draft.groundPath(floor), value: wkt }] }) },
    { name: "Wall", kind: "wall", shape: "line", bends: true, about: "A wall, 20 cm thick.", make: adding(["walls"], "wall") },
    { name: "Obstacle", kind: "wall", shape: "polygon", about: "A column, a counter or a kiosk.", make: adding(["walls"], "obstacle") },
    { name: "Door", kind: "door", shape: "line", about: "Draw it along a wall, and it cuts its doorway; or across a passage.", make: adding(["doors"], "door", makeDoorway) },
    { name: "Stairs", kind: "stairs", shape: "polygon", about: "A flight from this floor to the next. Drag from its start to its end.", make: makeStairs },
    { name: "Zone", kind: "zone", shape: "polygon", about: "Ground that people avoid or cross slowly, such as a lawn.", make: adding(["zones"], "zone", () => ({ cost: 3 })) },
  ],
  People: [
    { name: "Exit", kind: "exit", shape: "line", about: "Where people leave. Draw it on an outer wall.", make: withChanges(adding(["places"], "exit"), (draft, name) => draft.leadingTo(name)) },
    { name: "Source", kind: "place", shape: "polygon", about: "Where people appear.", make: withChanges(adding(["places"], "start"), (draft, name) => [draft.addingSource(name)]) },
    { name: "Place", kind: "place", shape: "polygon", about: "An area that a route can lead to.", make: adding(["places"], "place") },
    { name: "Spot", kind: "place", shape: "point", about: "A point that a route can lead to.", make: adding(["places"], "spot") },
  ],
  Services: [
    { name: "Desk", kind: "desk", shape: "point", about: "Where a customer stands. It shares the line of the desk that is selected.", make: addingToService("desk", "desk", 20) },
    { name: "Gate", kind: "gate", shape: "line", about: "Draw it across a narrow passage, or along a wall. It joins the row of the gate that is selected.", make: makeGate },
    { name: "Queue", kind: "queue", shape: "line", bends: true, about: "The line of the selected desk, from its head to its tail.", make: makeQueue },
  ],
  Measures: [
    { name: "Counting line", kind: "line", shape: "line", about: "It counts those who cross it. Keep it half a metre from an exit.", make: adding(["measures", "lines"], "line") },
    { name: "Density area", kind: "area", shape: "polygon", about: "Density and speed are measured in it.", make: adding(["measures", "areas"], "area") },
  ],
};

function adviceFor({ about, shape, bends }) {
  return shape ? `${about} ${HOW_TO_DRAW[bends ? "bent" : shape]} Alt turns snapping off, and Escape stops.` : about;
}
