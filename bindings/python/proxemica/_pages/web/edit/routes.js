// Putting a source's route together, and showing it on the plan.
"use strict";

const isRepeat = (stage) => typeof stage === "object" && "repeat" in stage;

/** A leg with one key changed. A bare name stays bare while it has no other. */
function legWith(leg, key, value) {
  const table = withValue(typeof leg === "string" ? { place: leg } : leg, key, value);
  return Object.keys(table).length === 1 ? goalOf(table) : table;
}

/** Legs with shares need brackets even when alone; a stage with one plain leg does not. */
const stageOf = (legs) => (legs.length === 1 ? legWith(legs[0], "share", undefined) : legs);

/** Shares are weights in the file, and percentages here. */
function percentsOf(legs) {
  const sum = legs.reduce((total, leg) => total + (leg.share ?? 0), 0);
  return legs.map((leg) => (sum ? Number(((100 * (leg.share ?? 0)) / sum).toFixed(1)) : undefined));
}

/** The others share what is left, as they did before. Without a percentage, each takes the quickest. */
function withPercent(legs, own, percent) {
  if (percent === undefined) return legs.map((leg) => legWith(leg, "share", undefined));
  const share = clamp(percent, 0, 100) / 100, weights = legs.map((leg, i) => (i === own ? 0 : leg.share ?? 0)), sum = weights.reduce((a, b) => a + b);
  return legs.map((leg, i) => legWith(leg, "share", Number((i === own ? share : (1 - share) * (sum ? weights[i] / sum : 1 / (legs.length - 1))).toFixed(3))));
}

class RouteForm {
  constructor(editor, number) {
    Object.assign(this, { editor, number, path: ["sources", number, "route"], stages: listed(editor.draft.sources[number].route) });
  }

  /** Only the stage that changes is written, so that the others keep their spelling. Without a value, it is removed. */
  write(index, stage, how = "set") {
    this.editor.change(({ own }) => {
      const route = valueAt(own, this.path), path = [...this.path, index];
      const asList = Array.isArray(route) ? [] : [set(this.path, listed(route))];
      if (stage === undefined) return [remove(listed(route).length > 1 ? path : this.path)];
      return [...asList, { do: how, path, value: stage }];
    });
  }

  /** A stop comes before the exits, unless it is one itself. */
  add(name) {
    const { exits } = this.editor.draft, endsAtExit = this.stages.length && listed(this.stages.at(-1)).every((leg) => exits.includes(goalOf(leg)));
    this.write(this.stages.length - (endsAtExit && !exits.includes(name) ? 1 : 0), name, "insert");
  }

  swap(index) {
    this.editor.change(() => [index, index - 1].map((at, i) => set([...this.path, at], this.stages[i ? index : index - 1])));
  }

  goalChoice(first, chosen, onChange) {
    const names = [...new Set([...this.editor.draft.goals, ...listed(chosen)])], select = element("select", { ariaLabel: first ?? "Goal", onchange: () => onChange(select.value) });
    return fillSelect(select, [...(first ? [["", first]] : []), ...names.map((name) => [name, name])], chosen ?? "");
  }

  legRow(index, legs, own) {
    const leg = legs[own], replace = (other) => this.write(index, stageOf(legs.with(own, other))), isPlace = goalOf(leg) in (this.editor.draft.whole.places ?? {});
    const number = (value, ariaLabel, unit, onChange) => element("label", { title: ariaLabel }, element("input", {
      type: "number", step: "any", ariaLabel, placeholder: unit === "s" ? "wait" : "share", value: typeof value === "number" ? value : "", disabled: typeof value === "object",
      onchange: ({ target }) => onChange(typedValue("number", target.value)),
    }), unit);
    const renamed = (name) => (typeof leg === "string" ? name : { place: name, ...withValue(withValue(withValue(leg, "place"), "service"), "vehicle") });
    return element("div", { className: "controls" },
      element("span", { className: "note" }, own ? "or" : `${index + 1}.`), this.goalChoice(null, goalOf(leg), (name) => replace(renamed(name))),
      isPlace && !this.editor.draft.exits.includes(goalOf(leg)) && number(leg.wait_seconds, "Seconds to wait there", "s", (value) => replace(legWith(leg, "wait_seconds", value))),
      legs.length > 1 && number(percentsOf(legs)[own], "The share who choose it; without shares, each takes the quickest", "%", (percent) => this.write(index, withPercent(legs, own, percent))),
      button("×", () => this.write(index, legs.length > 1 ? stageOf(legs.toSpliced(own, 1)) : undefined), { ariaLabel: `Remove ${goalOf(leg)}` }));
  }

  stageBox(stage, index) {
    const legs = listed(stage), alternative = (name) => this.write(index, [...legs, legs[0].share === undefined ? name : { place: name, share: 0 }]);
    const rows = isRepeat(stage) ? [element("p", { className: "note" }, `${stage.repeat} times: ${listed(stage.route).flat().map(goalOf).join(", ")}. Change it under Text.`)] : legs.map((_, own) => this.legRow(index, legs, own));
    return element("div", { className: "stage-of-route" }, ...rows, element("div", { className: "controls" },
      !isRepeat(stage) && this.goalChoice("or else…", undefined, alternative),
      index > 0 && button("↑", () => this.swap(index), { ariaLabel: "Go there earlier" })));
  }

  rows() {
    const { editor } = this, isPicking = editor.picking?.number === this.number;
    return [
      element("p", { className: "note" }, this.stages.length ? "Their route. They leave at its end." : "They have no route, and wait where they appear."),
      ...this.stages.map((stage, index) => this.stageBox(stage, index)),
      element("div", { className: "controls" }, Object.assign(this.goalChoice("add a stop…", undefined, (name) => this.add(name)), { name: "stop" }),
        button("Pick on the plan", () => editor.pickFor(isPicking ? null : this), { ariaPressed: isPicking })),
    ];
  }
}

function drawArrow(view, start, end) {
  const angle = Math.atan2(end[1] - start[1], end[0] - start[0]), tip = between(start, end, 0.6), size = 11 / view.xScale;
  view.trace([start, end], false);
  view.paint(null, `${ACCENT}bb`, 2, [6, 5]);
  view.trace([tip, ...[2.7, -2.7].map((turn) => [tip[0] + size * Math.cos(angle + turn), tip[1] + size * Math.sin(angle + turn)])]);
  view.paint(ACCENT);
}

/** Arrows from stage to stage. They show the order, not the way that people will take. */
function drawRoutes(view, draft, floor, numbers) {
  for (const { place, route } of numbers.map((number) => draft.sources[number])) {
    const stages = [place, ...listed(route).flatMap((stage) => (isRepeat(stage) ? listed(stage.route) : [stage]))];
    const marks = stages.map((stage) => listed(stage).map((leg) => draft.markOf(goalOf(leg))).filter((mark) => mark?.floors.includes(floor)));
    marks.slice(1).forEach((ends, i) => marks[i].forEach((start) => ends.forEach((end) => drawArrow(view, middleOf(cornersOf(start)), middleOf(cornersOf(end))))));
  }
}

function drawSourceCounts(view, draft, floor) {
  const amounts = new Map();
  for (const { place, count, flow, timetable, alighting } of draft.sources) {
    const mark = draft.markOf(place), words = [count && `${count} people`, flow && `${flow} a second`, (timetable || alighting) && "batches"];
    if (mark?.floors.includes(floor)) amounts.set(mark, [...(amounts.get(mark) ?? []), ...words.filter(Boolean)]);
  }
  for (const [mark, words] of amounts) {
    const [x, y] = middleOf(cornersOf(mark));
    view.text(words.join(" + "), view.x(x), view.y(y) + 15, "center");
  }
}
