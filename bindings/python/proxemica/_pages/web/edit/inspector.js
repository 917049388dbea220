// The panel beside the plan: what is still missing, and the settings of what is selected.
"use strict";

const KIND_NAMES = { ground: "The ground", line: "Counting line", area: "Density area", beacon: "Source of a field", queue: "Line of a desk", vehicle: "Door of a vehicle" };
const heading = (text) => element("h3", {}, text);

/** An error names keys of the file. The editor has other words for them. */
function inPlainWords(problem, { sources }) {
  return problem.replace(/^sources\.(\d+):/, (all, number) => (sources[number - 1]?.place ? `The people from “${sources[number - 1].place}”:` : all))
    .replace(/^(?:measures\.)?[a-z]+\.([^:]+):/, "“$1”:").replaceAll("`obstacles`", "“Layers of walls”").replaceAll("`walkable`", "“Layers of ground”").replaceAll("`unit`", "“Unit”");
}

/** `problem` is null while the library has not yet said whether the scene runs. */
function showProgress({ draft, problem, run }) {
  const people = draft.sources.length || listed(draft.own.people).length;
  const steps = [[draft.hasGround, "Draw a Room, or start from a file."], [draft.goals.length > draft.sources.length || draft.exits.length, "Draw an Exit on a wall."], [people, "Draw a Source of people."]];
  const isBegun = steps.every(([isDone]) => isDone) || problem === "", isHopeless = problem && !draft.hasGround && originalOf(draft)?.key === "geometry";
  byId("progress").replaceChildren(...[
    heading(problem === "" ? "Ready to run" : isBegun && problem ? "It cannot run yet" : isBegun ? "Checking…" : "Three steps to a scene"),
    !isBegun && element("ol", {}, ...steps.map(([isDone, text]) => element("li", { className: isDone ? "done" : "" }, text))),
    problem && (isBegun || isHopeless || !/is missing|nobody/.test(problem)) && element("p", { id: "problem", className: "warning bad" }, inPlainWords(problem, draft)),
    problem === "" && draft.oddEnds.length > 0 && element("p", { className: "note" }, `People vanish at the end of their route, here at: ${draft.oddEnds.join(", ")}.`),
    problem === "" && button("Run it", run, { id: "run-it", className: "primary" }),
  ].filter(Boolean));
}

function sourceRows(editor, number) {
  return [
    heading(`People who start here${editor.selectedSources.length > 1 ? ` (source ${number + 1})` : ""}`),
    ...new RouteForm(editor, number).rows(),
    ...fieldRows(editor, ["sources", number], FIELDS.sources),
    element("div", { className: "controls" }, button("Remove these people", () => editor.change(() => [remove(["sources", number])]))),
  ];
}

/** Corners can be typed, for what must be exact. */
function cornerRows(editor, mark) {
  const corners = mark.parts.flat(2);
  return corners.length > 4 ? [] : corners.map((corner, i) => fieldRow(corners.length > 1 ? `Corner ${i + 1}: x, y` : "At x, y", "numbers", corner, (point) => {
    if (point?.length !== 2) throw new Error("A corner needs an x and a y, as in 3.5, 2.");
    editor.reshape(mark, shifted(mark, [point[0] - corner[0], point[1] - corner[1]], new Set([corner])));
  }));
}

function markRows(editor, mark) {
  const { draft } = editor, entry = entryOf(mark), isImported = draft.isImported(entry), isNamed = Boolean(mark.name) && mark.kind !== "beacon";
  const fields = mark.kind === "wall" && mark.shape !== "line" ? [] : (isNamed && FIELDS[entry.at(-2)]) || [];
  const rename = (name) => editor.change(() => [{ do: "rename", path: entry, name: name ?? "" }], [...entry.slice(0, -1), name]);
  const canStart = isNamed && ["place", "exit"].includes(mark.kind);
  return [
    heading(KIND_NAMES[mark.kind] ?? mark.kind[0].toUpperCase() + mark.kind.slice(1)),
    isNamed && fieldRow("Name", "text", mark.name, rename),
    ...editor.selectedSources.flatMap((number) => sourceRows(editor, number)),
    editor.selectedSources.length > 0 && heading("The place itself"),
    ...fieldRows(editor, entry, fields),
    ...cornerRows(editor, mark),
    ["desk", "gate"].includes(mark.kind) && element("p", { className: "note" }, "Only those whose route has it as a stop come here. Select their source to add it."),
    isImported && element("p", { className: "note" }, "It comes from the imported plan. To remove or rename it, first copy that into the scene."),
    element("div", { className: "controls" },
      canStart && button("Let people start here", () => editor.change((now) => [now.addingSource(mark.name)])),
      mark.kind !== "ground" && button("Delete", () => editor.removeSelected(), { id: "delete", disabled: isImported })),
  ];
}

function sceneRows(editor) {
  const { draft, floor } = editor, { name } = draft.floors[floor];
  const addFloor = () => editor.change((now) => [{ do: "add floor", path: now.groundPath(floor), name: now.freshName(["floors"], `floor ${now.floors.length}`) }]);
  return [
    heading("The plan"), ...planRows(editor),
    ...(name === null ? [] : fieldRows(editor, ["floors", name], FIELDS.floors)),
    draft.hasGround && element("div", { className: "controls" }, button("Add a floor", addFloor, { id: "add-floor" })),
    heading("The scene"), ...fieldRows(editor, [], FIELDS.scene),
  ];
}

function lengthRows(editor) {
  const rescale = (metres) => {
    if (!(metres > 0)) throw new Error("The length must be above 0.");
    const line = editor.measured;
    editor.pickTool(SELECT);
    editor.change((draft) => editor.backdrop.rescaling(draft, line, metres));
  };
  return [heading("The picture's scale"), fieldRow("That length in metres", "number", undefined, rescale)];
}

/** The focus stays on the control that had it, so that Tab goes on from there. */
function showInspector(editor) {
  const controls = () => [...byId("inspector").querySelectorAll("input, select, button")], { activeElement: active } = document, focused = controls().indexOf(active);
  const rows = editor.measured ? lengthRows(editor) : editor.selected ? markRows(editor, editor.selected) : sceneRows(editor);
  const isBeingTyped = focused >= 0 && active.isTyped;
  byId("inspector").replaceChildren(...rows.filter(Boolean));
  const named = focused < 0 || !active.name ? [] : controls().filter(({ name }) => name === active.name);
  const again = named.length === 1 && !editor.measured ? named[0] : controls()[editor.measured ? 0 : focused];
  if (again && isBeingTyped && again.name === active.name) Object.assign(again, { value: active.value, isTyped: true, onblur: () => again.isTyped && again.onchange({ target: again }) });
  again?.focus();
  if (!isBeingTyped) again?.select?.();
}
