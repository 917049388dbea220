// Pictures of one person's spaces. The figures come from the library; this only shades.
"use strict";

const KEPT = "#9fd3f2", LOST = "#d55e00", TALK = "#009e73", FAR = 200, SIGHT = 8;

function nearestOf(poses, x, y) {
  const distance = (pose) => Math.hypot(pose.x - x, pose.y - y);
  return poses.reduce((best, pose) => (!best || distance(pose) < distance(best) ? pose : best), null);
}

function headingOf(samples, pose, poses) {
  const stored = samples.heading[pose.sample];
  if (stored !== NONE) return (stored / NONE) * 2 * Math.PI;
  const other = nearestOf(poses.filter((each) => each !== pose), pose.x, pose.y);
  return other ? Math.atan2(other.y - pose.y, other.x - pose.x) : 0;
}

/** The person's own Voronoi seed, and those of the strangers. */
function seedsOf(pose, poses, byCentres) {
  const parties = new Map();
  for (const each of poses) {
    const key = each.group && byCentres ? -each.group : each.person;
    if (!parties.has(key)) parties.set(key, []);
    parties.get(key).push(each);
  }
  const centre = (party) => ["x", "y"].map((axis) => party.reduce((sum, each) => sum + each[axis], 0) / party.length);
  const all = [...parties.values()], isOwn = (party) => party.includes(pose) || (pose.group && party[0].group === pose.group);
  return { own: centre(all.find((party) => party.includes(pose))), others: all.filter((party) => !isOwn(party)).map(centre) };
}

/** As in the library, a line of sight must go into a wall and out of one. */
function isHidden(from, to, plan) {
  const side = ([ax, ay], [bx, by], [x, y]) => (bx - ax) * (y - ay) - (by - ay) * (x - ax) > 0;
  const [a, b] = [[from.x, from.y], [to.x, to.y]];
  let crossings = 0;
  for (const ring of plan.flat()) {
    ring.forEach((c, i) => {
      const d = ring[(i + 1) % ring.length];
      crossings += side(a, b, c) !== side(a, b, d) && side(c, d, a) !== side(c, d, b);
    });
  }
  return crossings > 1;
}

function shadeBeyondBisector(chart, [x, y], [otherX, otherY]) {
  const length = Math.hypot(otherX - x, otherY - y) || 1, [dx, dy] = [((otherX - x) / length) * FAR, ((otherY - y) / length) * FAR];
  const [mx, my] = [(x + otherX) / 2, (y + otherY) / 2];
  chart.trace([[mx - dy, my + dx], [mx + dy, my - dx], [mx + dy + dx, my - dx + dy], [mx - dy + dx, my + dx + dy]]);
  chart.paint(LOST);
}

function shadeBehindWalls(chart, { x, y }, polygons) {
  const beyond = ([px, py]) => [x + (px - x) * FAR, y + (py - y) * FAR];
  for (const ring of polygons.flat()) {
    ring.forEach((corner, i) => {
      const next = ring[(i + 1) % ring.length];
      chart.trace([corner, next, beyond(next), beyond(corner)]);
      chart.paint(LOST);
    });
  }
}

function drawSpaces(chart, samples, pose, everybody) {
  const { plan } = samples.scenery.floors[pose.floor], isNear = ({ x, y }) => Math.hypot(x - pose.x, y - pose.y) < SIGHT;
  const poses = everybody.filter((each) => !isNear(each) || !isHidden(pose, each, plan));
  const { personal, communication } = samples.cells[samples.spaces[pose.person]], heading = headingOf(samples, pose, poses);
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const place = (cells, scale) => cells.forEach((cell) =>
    chart.trace(cell.map(([x, y]) => [pose.x + scale * (x * cos - y * sin), pose.y + scale * (x * sin + y * cos)])));
  const scale = samples.scale[pose.sample] / 100, { own, others } = seedsOf(pose, poses, samples.byCentres);
  chart.context.save();
  place(personal, scale);
  chart.context.clip();
  chart.paint(KEPT);
  others.forEach((other) => shadeBeyondBisector(chart, own, other));
  shadeBehindWalls(chart, pose, samples.walls);
  chart.context.restore();
  place(communication, 1);
  chart.paint(null, TALK, 0.8);
  chart.trace([[pose.x, pose.y], [pose.x + 0.4 * cos, pose.y + 0.4 * sin]], false);
  chart.paint(null, "#000", 1.5);
}
