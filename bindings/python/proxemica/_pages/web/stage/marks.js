// How places, doors and the other marks of a scene look from above.
"use strict";

const FLIGHTS = ["stairs", "ramp", "escalator"];
// For each kind: its colour, and the order in which its name gets room on a crowded plan.
const MARK_LOOKS = {
  exit: ["#00845f", 0], gate: ["#a86f00", 1], desk: ["#a86f00", 1], door: ["#c25400", 2], vehicle: ["#2f6fa3", 2],
  stairs: ["#7a6a48", 3], ramp: ["#7a6a48", 3], escalator: ["#56606d", 3], lift: ["#56606d", 3], place: ["#0072b2", 4],
  beacon: ["#b0568a", 5], line: ["#7b4fb0", 6], area: ["#7b4fb0", 7], zone: ["#5c8a32", 8],
  queue: ["#a86f00"], wall: [WALL], person: [INK], ground: [WALL],
};

const cornersOf = (mark) => mark.parts[0][0];
const between = ([x, y], [farX, farY], share) => [x + share * (farX - x), y + share * (farY - y)];

function boxOf(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) [box[0], box[1], box[2], box[3]] = [Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y)];
  return box;
}

function middleOf(points) {
  const box = boxOf(points);
  return between(box.slice(0, 2), box.slice(2), 0.5);
}

/** The point of the segment from `start` to `end` that is nearest to (x, y). */
function nearestOn(start, end, [x, y]) {
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  return between(start, end, clamp(((x - start[0]) * dx + (y - start[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1));
}

const apart = ([x, y], [farX, farY]) => Math.hypot(farX - x, farY - y);

function traceMark(pen, mark, leastRadius = 4) {
  if (["desk", "lift", "beacon"].includes(mark.kind)) {
    const [[x, y]] = cornersOf(mark), half = Math.max(0.3 * pen.xScale, leastRadius);
    pen.context.rect(pen.x(x) - half, pen.y(y) - half, 2 * half, 2 * half);
  } else if (mark.shape === "point") pen.disc(...cornersOf(mark)[0], Math.max(mark.size * pen.xScale, leastRadius));
  else if (mark.shape === "line") pen.trace(cornersOf(mark), false);
  else pen.tracePolygons(mark.parts);
}

function drawFlight(pen, mark, colour) {
  const [a, b, c, d] = cornersOf(mark), treads = mark.kind === "ramp" ? 1 : Math.max(1, Math.min(apart(a, d) / 0.3, (apart(a, d) * pen.xScale) / 5) | 0);
  traceMark(pen, mark);
  pen.paint(mark.kind === "escalator" ? "#e6e9ed" : "#f3ecdc", colour);
  for (let tread = 1; tread < treads; tread++) pen.trace([between(a, d, tread / treads), between(b, c, tread / treads)], false);
  pen.paint(null, `${colour}66`);
}

/** `isActive` says that a door is shut, or a vehicle there. */
function drawMark(pen, mark, isActive) {
  const [colour] = MARK_LOOKS[mark.kind], thick = clamp(0.22 * pen.xScale, 3, 7);
  if (FLIGHTS.includes(mark.kind)) return drawFlight(pen, mark, colour);
  traceMark(pen, mark);
  switch (mark.kind) {
    case "zone": return pen.paint("#8cc15a44", `${colour}88`);
    case "place": return pen.paint(`${colour}12`, `${colour}77`);
    case "exit": return mark.shape === "line" ? pen.paint(null, colour, thick) : pen.paint(`${colour}44`, colour, 1.5);
    case "door": return isActive ? pen.paint(null, colour, thick) : pen.paint(null, colour, 1.5, [3, 3]);
    case "vehicle": return pen.paint(null, isActive ? colour : "#a5bdd1", isActive ? thick + 2 : 3);
    case "gate": return pen.paint(null, "#e69f00", 3);
    case "desk": return pen.paint("#e69f0066", colour);
    case "queue": return pen.paint(null, colour, 1.5, [2, 4]);
    case "line": return pen.paint(null, colour, 2, [7, 4]);
    case "area": return pen.paint(null, `${colour}aa`, 1, [7, 4]);
    case "lift": case "beacon": case "person": return pen.paint(`${colour}88`, colour);
    default: return pen.paint();
  }
}

/** Of places and zones, only what lies on the ground counts. */
function drawMarks(pen, { marks, floors }, floor, active = []) {
  const draw = (areas) => marks.forEach((mark, i) => mark.floors.includes(floor) && ["place", "zone"].includes(mark.kind) === areas && drawMark(pen, mark, active[i]));
  pen.within(floors[floor].plan, () => draw(true));
  draw(false);
}

/** One for each name on a floor, the most telling first. Several gates or doors of a train share one. */
function labelsOf({ marks }, floor) {
  const found = new Map();
  for (const mark of marks) {
    const [colour, rank] = MARK_LOOKS[mark.kind], key = mark.kind === "beacon" ? mark : `${mark.kind} ${mark.name}`;
    if (!mark.name || rank === undefined || !mark.floors.includes(floor)) continue;
    if (!found.has(key)) found.set(key, { text: mark.name.length > 26 ? `${mark.name.slice(0, 25)}…` : mark.name, colour, rank, corners: [], isArea: mark.shape === "polygon" });
    found.get(key).corners.push(...cornersOf(mark));
  }
  return [...found.values()].sort((a, b) => a.rank - b.rank).map((label) => ({ ...label, at: middleOf(label.corners), top: boxOf(label.corners)[3] }));
}

/** `placeOf` gives a label's pixel, or null. One that would cover another is moved a little, or left out. */
function drawLabels(context, labels, placeOf, [left, top, right, bottom]) {
  const taken = [];
  Object.assign(context, { font: `600 ${FONT}`, textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3.5, strokeStyle: "#ffffffdd" });
  for (const label of labels) {
    const at = placeOf(label);
    if (!at || at[0] < left - 5 || at[0] > right + 5 || at[1] < top - 15 || at[1] > bottom + 5 || taken.length > 80) continue;
    const half = (label.half ??= context.measureText(label.text).width / 2 + 2), x = clamp(at[0], left + half, right - half);
    const isFree = (y) => taken.every(([otherX, otherY, otherHalf]) => Math.abs(otherX - x) > half + otherHalf || Math.abs(otherY - y) > 13);
    const y = [0, 14, -14].map((shift) => clamp(at[1] + shift, top + 8, bottom - 8)).find(isFree);
    if (y === undefined) continue;
    taken.push([x, y, half]);
    context.strokeText(label.text, x, y);
    context.fillStyle = label.colour;
    context.fillText(label.text, x, y);
  }
}

function drawLabelsFlat(pen, labels) {
  const placeOf = ({ at, top, isArea }) => [pen.x(at[0]), isArea ? pen.y(at[1]) : pen.y(top) - 11];
  drawLabels(pen.context, labels, placeOf, [pen.left, pen.top, pen.left + pen.width, pen.top + pen.height]);
}
