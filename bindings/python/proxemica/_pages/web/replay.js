// The replay of a report, and the panel of the chosen person.
"use strict";

const BODY_RADIUS = 0.2, FLIGHT = "#f3ead7";
const COMFORTS = [["personal", SERIES[0]], ["communication", SERIES[1]]];
const COMFORT_LEGEND = COMFORTS.map(([label, colour]) => ({ label, colour, shape: "square" }));

class Replay {
  constructor(report, samples) {
    Object.assign(this, { report, samples, seconds: samples.start, chosen: null, playing: null, floor: 0, stuck: new Set(report.stuck) });
    byId("floor").append(...report.maps.map(({ floor }, value) => element("option", { value }, floor ?? "")));
    byId("floor-choice").hidden = report.maps.length < 2;
    byId("floor").onchange = () => this.goTo(byId("floor").selectedIndex, null);
    Object.assign(byId("time"), { min: samples.start, max: samples.end + 1e-6, step: samples.stepSeconds });
    byId("play").onclick = () => this.toggle();
    byId("time").oninput = () => this.show(byId("time").valueAsNumber);
    byId("colouring").onchange = () => this.layOut();
    byId("who").onchange = () => this.find(byId("who").value.trim());
    byId("replay").onclick = (event) => this.pick(...this.chart.pointAt(event));
    byId("replay").onkeydown = (event) => this.press(event);
    for (const option of byId("colouring").options) {
      option.disabled = option.value in samples.labels && !samples.labels[option.value].length;
    }
    fillLegend(byId("history-legend"), COMFORT_LEGEND);
    fillLegend(byId("spaces-legend"), [[KEPT, "space kept"], [LOST, "lost"], [TALK, "communication"]]
      .map(([colour, label]) => ({ colour, label, shape: "square" })));
  }

  /** The chosen floor, and the flights that lead off it. */
  get shownFloors() { return [this.floor, ...this.report.flights[this.floor]]; }

  goTo(floor, chosen) {
    this.floor = byId("floor").selectedIndex = floor;
    this.chosen = chosen;
    if (chosen === null) byId("who").value = "";
    this.layOut();
  }

  layOut() {
    const boxes = this.shownFloors.map((floor) => this.report.maps[floor].bounds);
    const bounds = [Math.min, Math.min, Math.max, Math.max].map((extreme, i) => extreme(...boxes.map((box) => box[i])));
    this.onLayOut(this.report.maps[this.floor]);
    const by = byId("colouring").value, isComfort = by === "personal" || by === "communication";
    this.scale = { ramp: "comfort", low: 0, high: 1, label: isComfort ? `${by} comfort` : "" };
    this.chart = new Chart(byId("replay"), bounds, { scale: this.scale });
    const legends = {
      personal: [],
      communication: [{ label: "no companion", colour: NO_VALUE }],
      group: [{ label: "alone; companions share a colour", colour: NO_VALUE }],
    };
    fillLegend(byId("legend"), legends[by] ?? this.samples.labels[by].map((label, i) => ({ label, colour: SERIES[i % SERIES.length] })));
    this.show(this.seconds);
  }

  colourOf(pose, by) {
    if (by === "group") return pose.group ? SERIES[pose.group % SERIES.length] : NO_VALUE;
    if (by in this.samples.labels) return SERIES[this.samples[by][pose.sample] % SERIES.length];
    const comfort = this.samples.comfortOf(by, pose.sample);
    return comfort === null ? NO_VALUE : shadeFor(this.scale, comfort);
  }

  drawScene(chart, pose, bodyRadius) {
    const by = byId("colouring").value;
    chart.drawPlan(this.report.maps[this.floor].plan);
    for (const flight of this.report.flights[this.floor]) {
      this.report.maps[flight].plan.flat().forEach((ring) => chart.trace(ring));
      chart.paint(FLIGHT, WALL);
    }
    if (pose) drawSpaces(chart, this.report, this.samples, pose, this.poses.filter((each) => each.floor === pose.floor));
    for (const each of this.poses) {
      chart.disc(each.x, each.y, Math.max(bodyRadius * chart.xScale, 2));
      chart.paint(this.colourOf(each, by), "#222", each === pose ? 2 : 0.5);
      if (!this.stuck.has(this.samples.names[each.person])) continue;
      chart.disc(each.x, each.y, Math.max(bodyRadius * chart.xScale, 2) + 4);
      chart.paint(null, "#d7191c", 2);
    }
  }

  show(seconds) {
    this.seconds = Math.min(seconds, this.samples.end);
    const everybody = this.samples.posesAt(this.seconds), floors = this.shownFloors;
    const pose = everybody.find((each) => each.person === this.chosen);
    // The view follows the chosen person from floor to floor.
    if (pose && !floors.includes(pose.floor)) return this.goTo(pose.floor, this.chosen);
    this.poses = everybody.filter((each) => floors.includes(each.floor));
    this.chart.draw((chart) => this.drawScene(chart, pose, BODY_RADIUS));
    byId("time").value = this.seconds;
    byId("clock").value = `${this.seconds.toFixed(1)} s`;
    byId("present").textContent = `${everybody.length} present${this.report.maps.length > 1 ? `, ${this.poses.length} here` : ""}.`;
    byId("person").hidden = this.chosen === null;
    if (this.chosen !== null) this.showPerson(pose);
  }

  showPerson(pose) {
    const { samples, chosen } = this, [first, end] = samples.first.subarray(chosen, chosen + 2);
    const now = (kind) => (pose ? shown(samples.comfortOf(kind, pose.sample)) : "absent");
    const traits = Object.entries(samples.labels).filter(([name, labels]) => labels.length || !["type", "state"].includes(name)).map(([name, labels]) =>
      [name.replace("_", " "), labels[samples[name][pose?.sample ?? first]] ?? "not recorded"]);
    fillTable(byId("tuple"), [...traits, ["group", samples.group[chosen] || "alone"],
      ["personal comfort", now("personal")], ["communication comfort", now("communication")]]);
    byId("spaces").hidden = byId("spaces-legend").hidden = !pose;
    if (pose) {
      const reach = this.report.spaces[samples.spaces[chosen]].personal.flat().map((corner) => Math.hypot(...corner));
      const half = Math.max(2.1, (1.05 * Math.max(...reach) * samples.scale[pose.sample]) / 100);
      new Chart(byId("spaces"), [pose.x - half, pose.y - half, pose.x + half, pose.y + half], { tallest: 240 })
        .draw((chart) => this.drawScene(chart, pose, 0.06));
    }
    const own = Array.from({ length: end - first }, (_, i) => first + i), times = own.map((sample) => samples.timeOf(sample));
    new Chart(byId("history"), [times[0], 0, Math.max(times.at(-1), times[0] + 1), 1.02], { xLabel: "time (s)", yLabel: "comfort", height: 100 })
      .draw((chart) => {
        COMFORTS.forEach(([kind, colour]) => chart.drawLine(times, own.map((sample) => samples.comfortOf(kind, sample)), colour));
        chart.drawLine([this.seconds, this.seconds], [0, 1.02], "#000");
      });
  }

  choose(person, seconds = this.seconds) {
    this.chosen = person;
    byId("who").value = person === null ? "" : this.samples.names[person];
    byId("who-note").textContent = "";
    this.show(seconds);
  }

  pick(x, y) {
    const pose = nearestOf(this.poses, x, y), reach = Math.max(0.6, 12 / this.chart.xScale);
    this.choose(pose && Math.hypot(pose.x - x, pose.y - y) < reach ? pose.person : null);
  }

  find(name) {
    const { samples } = this, person = samples.names.findIndex((each) => String(each) === name);
    if (person < 0) byId("who-note").textContent = "Nobody has this id.";
    else this.choose(person, samples.poseOf(person, this.seconds) ? this.seconds : samples.timeOf(samples.first[person]));
  }

  press(event) {
    const turn = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (event.key === " ") this.toggle();
    else if (event.key === "Escape") this.choose(null);
    else if (turn && this.poses.length) {
      const at = this.poses.findIndex((pose) => pose.person === this.chosen);
      this.choose(this.poses.at(at < 0 ? 0 : (at + turn) % this.poses.length).person);
    } else return;
    event.preventDefault();
  }

  toggle() {
    cancelAnimationFrame(this.playing);
    if (!this.playing && this.seconds >= this.samples.end - this.samples.stepSeconds / 2) this.seconds = this.samples.start;
    this.playing = this.playing ? null : requestAnimationFrame((now) => this.advance(now, now));
    byId("play").textContent = this.playing ? "Pause" : "Play";
  }

  advance(before, now) {
    this.show(this.seconds + (Math.min(now - before, 250) / 1000) * byId("speed").value);
    this.playing = requestAnimationFrame((next) => this.advance(now, next));
    if (this.seconds >= this.samples.end) this.toggle();
  }
}
