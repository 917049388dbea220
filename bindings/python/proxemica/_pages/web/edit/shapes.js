// The editor's geometry: writing WKT, finding what lies under the pointer, and snapping.
"use strict";

const REACH_PIXELS = 9, THICKEST_WALL = 0.9;

const rounded = (point) => point.map((value) => Math.round(value * 1000) / 1000 + 0);

function wktOf(shape, parts) {
  const listed = (points) => `(${points.map((point) => rounded(point).join(" ")).join(", ")})`;
  if (shape !== "polygon") return `${shape === "point" ? "POINT" : "LINESTRING"} ${listed(parts[0][0])}`;
  const polygons = parts.map((rings) => `(${rings.map((ring) => listed([...ring, ring[0]])).join(", ")})`);
  return polygons.length > 1 ? `MULTIPOLYGON (${polygons.join(", ")})` : `POLYGON ${polygons[0]}`;
}

const rectangle = ([x, y], [farX, farY]) => [[x, y], [farX, y], [farX, farY], [x, farY]];

/** Each edge of a mark, with the numbers of its part and ring, and of the corners at its ends. */
function* edgesOf({ shape, parts }) {
  for (const [part, rings] of parts.entries()) {
    for (const [ring, corners] of rings.entries()) {
      for (let i = 0; i < corners.length - (shape === "line"); i++) {
        const next = (i + 1) % corners.length;
        yield { part, ring, ends: [i, next], start: corners[i], end: corners[next] };
      }
    }
  }
}

function isInside(parts, [x, y]) {
  return parts.some((rings) => [...edgesOf({ parts: [rings] })].filter(({ start, end }) =>
    start[1] > y !== end[1] > y && x < start[0] + ((y - start[1]) / (end[1] - start[1])) * (end[0] - start[0])).length % 2);
}

/** The edge of a mark that is nearest to a point, with its `gap` and the nearest point on it as `at`. */
function nearestEdge(mark, point) {
  let best = { gap: Infinity };
  for (const edge of edgesOf(mark)) {
    const at = nearestOn(edge.start, edge.end, point), gap = apart(at, point);
    if (gap < best.gap) best = { ...edge, at, gap };
  }
  return best;
}

function areaOf(mark) {
  const [left, bottom, right, top] = boxOf(cornersOf(mark));
  return (right - left) * (top - bottom) + Math.PI * mark.size ** 2;
}

/** Points come before lines, lines before areas, and small areas before large. The ground is taken by its edge. */
function markAt(marks, point, reach) {
  const ranked = marks.map((mark) => {
    const { gap } = nearestEdge(mark, point), isHit = gap < reach + (mark.kind === "wall" ? mark.size / 2 : 0);
    if (mark.kind === "ground") return [isHit ? 4 : null, 0, mark];
    if (isHit && mark.shape !== "polygon") return [mark.shape === "point" ? 0 : mark.kind === "wall" ? 2 : 1, gap, mark];
    if (isHit) return [3, areaOf(mark), mark];
    return [(mark.shape === "polygon" ? isInside(mark.parts, point) : gap < mark.size) ? 5 : null, areaOf(mark), mark];
  });
  return ranked.filter(([rank]) => rank !== null).sort((a, b) => a[0] - b[0] || a[1] - b[1])[0]?.[2] ?? null;
}

/** To a corner, else onto an edge, and else to the grid. Along a level or upright edge, the grid still holds. */
function snapped(point, marks, reach, grid) {
  const onGrid = grid ? point.map((value) => Math.round(value / grid) * grid) : point;
  const edges = marks.map((mark) => nearestEdge(mark, point)).filter(({ gap }) => gap < reach);
  const corner = edges.flatMap(({ start, end }) => [start, end]).filter((own) => apart(own, point) < reach).sort((a, b) => apart(a, point) - apart(b, point))[0];
  const [edge] = edges.sort((a, b) => a.gap - b.gap);
  if (corner || !edge) return rounded(corner ?? onGrid);
  return rounded(edge.start.some((value, axis) => value === edge.end[axis]) ? nearestOn(edge.start, edge.end, onGrid) : edge.at);
}

/** How deep a doorway must be to lead through the wall that a door lies in. Null if it lies in none. */
function doorwayFor([start, end], plan) {
  const middle = between(start, end, 0.5), across = [end[1] - start[1], start[0] - end[0]].map((part) => part / apart(start, end));
  const isGround = (metres) => isInside(plan, middle.map((value, axis) => value + metres * across[axis]));
  const depths = [-1, 1].map((side) => {
    for (let metres = 0.01; metres < THICKEST_WALL; metres += 0.05) if (isGround(side * metres)) return metres;
    return null;
  });
  return depths.includes(null) || Math.max(...depths) < 0.02 ? null : Math.ceil(20 * Math.max(...depths) + 0.5) / 10;
}

/** The parts of a mark with some of its corners moved; by default all. */
function shifted(mark, [right, up], corners = null) {
  return mark.parts.map((rings) => rings.map((ring) => ring.map((corner) => (!corners || corners.has(corner) ? [corner[0] + right, corner[1] + up] : corner))));
}
