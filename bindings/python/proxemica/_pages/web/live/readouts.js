// The figures, plots and chosen person beside a live run.
"use strict";

const MOST_PLOTTED = 400;

class Readouts {
  constructor(frames) {
    byId("plots").replaceChildren();
    const plot = (title) => new Plot(byId("plots"), title, { height: 84 });
    Object.assign(this, { frames, people: plot("People"), means: plot("Mean personal comfort"), waiting: plot("Waiting at services and vehicles"), crossed: plot("Have crossed each line") });
    Object.assign(this, { log: { seconds: [], present: [], left: [], held_up: [] }, waits: [], seen: [] });
  }

  add({ log, waiting, seconds, people, crossed }) {
    for (const [name, values] of Object.entries(log)) this.log[name].push(...values);
    waiting.forEach(([label, values], i) => (this.waits[i] ??= { label, values: [] }).values.push(...values));
    const comfort = people.personal.length ? people.personal.reduce((sum, value) => sum + value, 0) / people.personal.length : null;
    if (log.seconds.length) this.seen.push({ seconds, comfort, crossed });
  }

  draw() {
    const { totals, crossed } = this.frames.newest, seconds = (value) => (value === null ? "none" : `${value.toFixed(1)} s`);
    this.wasFull ||= totals.held_back > 0;
    fillFigures(byId("figures"), [["inside", totals.present], ["have left", totals.left], ["personal comfort", shown(totals.comfort)],
      ["mean journey", seconds(totals.journey)], ["mean delay", seconds(totals.delay)], ["mean contact", seconds(totals.contact)],
      ...(this.wasFull ? [["held back", totals.held_back]] : [])]);
    const thinned = (values) => values.filter((_, i) => (values.length - 1 - i) % Math.ceil(values.length / MOST_PLOTTED) === 0);
    const draw = (plot, times, curves) => {
      plot.figure.hidden = !curves.length;
      if (curves.length) plot.draw(thinned(times), curves.slice(0, SERIES.length).map(({ label, values }) => ({ label, values: thinned(values) })));
    };
    const { log, seen } = this, times = seen.map((own) => own.seconds);
    draw(this.people, log.seconds, [["inside", log.present], ["have left", log.left], ["held up", log.held_up]].map(([label, values]) => ({ label, values })));
    draw(this.means, times, [{ label: "of those inside", values: seen.map(({ comfort }) => comfort) }]);
    draw(this.waiting, log.seconds, this.waits);
    draw(this.crossed, times, Object.keys(crossed).map((label) => ({ label, values: seen.map((own) => own.crossed[label]) })));
  }

  showPerson({ chosen, isFollowing, isSteering }, pose) {
    byId("person").hidden = chosen === null || isSteering;
    if (byId("person").hidden) return;
    byId("person-name").textContent = `Person ${chosen}${pose ? "" : " has left"}`;
    Object.assign(byId("follow"), { ariaPressed: isFollowing, disabled: !pose });
    if (!pose) return;
    const { frames } = this, value = (name) => frames.valueOf(pose, name);
    const traits = Object.entries(frames.labels).filter(([, labels]) => labels.length).map(([name, labels]) => [name.replace("_", " "), labels[value(name)] ?? "visiting"]);
    fillTable(byId("tuple"), [...traits, ["speed", `${shown(value("speed"))} m/s`], ["distance wanted", `${shown(value("distance"))} m`],
      ["inside for", `${shown(value("journey"), 0)} s`], ["personal comfort", shown(value("personal"))], ["communication comfort", shown(value("communication"))]]);
  }
}
