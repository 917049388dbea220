// The settings that the inspector offers, and the controls for them.
"use strict";

// For each table: the key, the label, the kind of value or its choices, and what holds if it is left empty.
const FIELDS = {
  scene: [["name", "Name", "text"], ["until_seconds", "Ends at (s)", "number", "all left"], ["environment", "Environment", ["", "indoor", "outdoor"]],
    ["mix.preset", "Population", ["", "everyday", "pandemic"]], ["mix.scared", "Share scared", "number", "0 to 1"], ["mix.masked", "Share masked", "number", "0 to 1"],
    ["distance", "Distance wanted (m)", "number", "by person"], ["firmness", "Firmness", "number", "0 to 1"]],
  floors: [["elevation", "Height of this floor (m)", "number", "0"]],
  walls: [["thickness", "Thickness (m)", "number", "0.2"]],
  places: [["radius", "Radius (m)", "number"], ["capacity", "Holds", "number", "any"]],
  doors: [["open", "Open at the start", "flag", true], ["closes", "Shuts at (s)", "numbers", "as in 30, 90"], ["opens", "Opens at (s)", "numbers"], ["doorway", "Cuts a wall up to (m)", "number", "none"]],
  zones: [["cost", "A metre counts as (m)", "number", "1"], ["speed_factor", "Speed factor", "number", "1"], ["direction", "One way along x, y", "numbers", "as in 1, 0"]],
  services: [["seconds", "Seconds a person", "number"], ["open", "How many are open", "number", "all"]],
  vehicles: [["every_seconds", "Comes every (s)", "number"], ["dwell_seconds", "Stays for (s)", "number", "30"], ["capacity", "Holds", "number", "any"]],
  stairs: [["one_way", "One way", "flag", false]],
  lifts: [["capacity", "Holds", "number", "8"], ["travel_seconds", "Seconds a floor", "number", "5"]],
  areas: [["scale", "Rated as", ["", "walkway", "stairs", "queue"]]],
  sources: [["count", "People at once", "number", "0"], ["flow", "And people a second", "number", "0"], ["from_seconds", "From (s)", "number", "0"], ["until_seconds", "Flow until (s)", "number"],
    ["at_random", "Flow comes at random", "flag", false], ["group_size_weights", "Groups of 1, 2, 3", "numbers", "as in 3, 1"], ["speed", "Speed (m/s)", "number", "by person"],
    ["distance", "Distance wanted (m)", "number", "by person"], ["firmness", "Firmness", "number", "0 to 1"]],
};

/** The value that a control holds, or undefined if it is empty. */
function typedValue(kind, text) {
  const words = text.split(kind === "names" ? "," : /[,;\s]+/).map((word) => word.trim()).filter(Boolean);
  if (!words.length) return undefined;
  if (kind === "numbers" && words.some((word) => !Number.isFinite(Number(word)))) throw new Error(`“${text}” is not a list of numbers.`);
  return { number: Number(text), numbers: words.map(Number), names: words }[kind] ?? text.trim();
}

/** A labelled control. `onChange` gets undefined when it is emptied. A value that it could not hold is only shown. */
function fieldRow(label, kind, value, onChange, { placeholder = "" } = {}) {
  const control = element(Array.isArray(kind) ? "select" : "input", { name: label });
  if (Array.isArray(kind)) fillSelect(control, [...new Set([...kind, value ?? kind[0]])].map((choice) => [choice, choice || "default"]), value);
  else if (kind === "flag") Object.assign(control, { type: "checkbox", checked: value ?? placeholder });
  else if (kind === "number" && !["number", "undefined"].includes(typeof value)) Object.assign(control, { type: "text", value: "see Text", disabled: true, title: JSON.stringify(value) });
  else Object.assign(control, { type: kind === "number" ? "number" : "text", step: "any", placeholder, value: listed(value).join(", ") });
  control.onchange = () => {
    try {
      if (control.validity.badInput) throw new Error(`${label} must be a number.`);
      onChange(kind === "flag" ? control.checked : typedValue(kind, control.value));
    } catch (error) {
      showError(error);
    }
  };
  return element("label", {}, label, control);
}

/** The rows for the entry at `path`. */
function fieldRows(editor, path, fields) {
  return fields.map(([key, label, kind, placeholder]) => {
    const own = [...path, ...key.split(".")], apply = (value) => editor.change((draft) => [...draft.owning(path), value === undefined ? remove(own) : set(own, value), ...endingFlow(draft, own, value)]);
    return fieldRow(label, kind, valueAt(editor.draft.whole, own), apply, { placeholder });
  });
}

/** A flow without an end would be refused, so it gets one, and loses it with the flow. */
function endingFlow({ own }, [table, number, key], value) {
  if (table !== "sources" || key !== "flow") return [];
  const path = [table, number, "until_seconds"];
  if (value === undefined) return [remove(path)];
  return "until_seconds" in own || valueAt(own, path) !== undefined ? [] : [set(path, (own.sources[number].from_seconds ?? 0) + 60)];
}
