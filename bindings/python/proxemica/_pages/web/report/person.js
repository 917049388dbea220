// The panel of the person who is chosen in a report's replay.
"use strict";

class PersonPanel {
  constructor(replay) {
    const { stage, casts: [samples] } = replay;
    Object.assign(this, { replay, stage, samples, history: new Plot(byId("person"), "Their comfort", { height: 150 }) });
    fillLegend(byId("spaces-legend"), [[KEPT, "space kept"], [LOST, "lost"], [TALK, "communication"]].map(([colour, label]) => ({ colour, label, shape: "square" })));
    samples.drawUnder = (pen, { poses }) => this.drawSpaces(pen, poses);
    replay.onShow = (pose) => this.show(pose);
    stage.onChoose = (person) => this.enter(person);
    byId("who").onchange = () => this.find(byId("who").value.trim());
    byId("follow").onclick = () => { stage.follow(!stage.isFollowing); replay.show(replay.seconds); };
  }

  drawSpaces(pen, poses) {
    const pose = poses.find(({ person }) => person === this.stage.chosen);
    if (pose) drawSpaces(pen, this.samples, pose, poses.filter(({ floor }) => floor === pose.floor));
  }

  find(name) {
    const { samples, replay } = this, person = samples.names.indexOf(name);
    if (person < 0) return void (byId("who-note").textContent = "Nobody has this id.");
    if (!samples.poseOf(person, replay.seconds)) replay.show(samples.timeOf(samples.first[person]));
    this.stage.choose(person);
  }

  enter(person) {
    byId("who").value = person === null ? "" : this.samples.names[person];
    byId("who-note").textContent = "";
    byId("person").hidden = byId("follow").disabled = person === null;
    this.replay.show(this.replay.seconds);
  }

  show(pose) {
    const { samples, stage: { chosen, isFollowing } } = this;
    byId("follow").ariaPressed = isFollowing;
    if (chosen === null) return;
    const [first, end] = samples.first.subarray(chosen, chosen + 2), kinds = ["personal", "communication"];
    const now = (kind) => (pose ? shown(samples.comfortOf(kind, pose.sample)) : "absent");
    const traits = Object.entries(samples.labels).filter(([name, labels]) => labels.length || !["type", "state", "origin"].includes(name))
      .map(([name, labels]) => [name.replace("_", " "), labels[samples[name][pose?.sample ?? first]] ?? "not recorded"]);
    fillTable(byId("tuple"), [...traits, ["group", samples.group[chosen] || "alone"], ...kinds.map((kind) => [`${kind} comfort`, now(kind)])]);
    byId("spaces").hidden = byId("spaces-legend").hidden = !pose;
    if (pose) this.drawCloseUp(pose);
    const own = Array.from({ length: end - first }, (_, i) => first + i);
    this.history.draw(own.map((sample) => samples.timeOf(sample)), kinds.map((label) => ({ label, values: own.map((sample) => samples.comfortOf(label, sample)) })));
  }

  drawCloseUp(pose) {
    const { samples } = this, [{ poses }] = this.replay.moments;
    const reach = samples.cells[samples.spaces[pose.person]].personal.flat().map((corner) => Math.hypot(...corner));
    const half = Math.max(2.1, (1.05 * Math.max(...reach) * samples.scale[pose.sample]) / 100);
    new Chart(byId("spaces"), [pose.x - half, pose.y - half, pose.x + half, pose.y + half], { tallest: 220 }).draw((chart) => {
      chart.drawPlan(samples.scenery.floors[pose.floor].plan);
      this.drawSpaces(chart, poses);
      poses.forEach(({ x, y, floor }) => floor === pose.floor && chart.disc(x, y, 3));
      chart.paint(INK);
    });
  }
}
