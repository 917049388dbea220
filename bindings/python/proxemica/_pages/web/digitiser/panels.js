// The digitiser's side: the table of control points, and the people of this picture.
"use strict";

const KEY_HELP = [["arrows", "move the cursor; Shift faster, Alt finer"], ["Enter", "mark the cursor's spot"], [", and .", "the picture before, and the next"], ["[ and ]", "choose the one before, or the next"],
  ["N", "a new person or point"], ["Delete", "remove the chosen mark"], ["I, G, C", "id, gender, companions"], ["+, − and 0", "zoom, and show all"], ["1 and 2", "control points, people"]];

/** With a decimal point or a comma. A field for numbers would drop the one that its browser does not expect. */
function metresIn(text) {
  const value = Number(text.replace(",", ".").replace("−", "-"));
  if (!(Math.abs(value) < 1e9)) throw new Error(`${text} is no number of metres.`);
  return text.trim() ? value : null;
}

function controlRow(page, id) {
  const { work } = page, number = (axis) => element("input", {
    type: "text", inputMode: "decimal", name: `${"xy"[axis]} ${id}`, ariaLabel: `${"xy"[axis]} of point ${id} in metres`, onfocus: () => page.choose(id),
    onchange: ({ target }) => page.attempt(() => work.change([[["controls", id], work.state.controls[id].with(2 + axis, metresIn(target.value))]])),
    onkeydown: ({ key }) => {
      if (key !== "Enter") return;
      (axis ? byId("photo") : inputs[1]).focus();
      if (axis) page.choose(null);
    },
  });
  const inputs = [number(0), number(1)], remove = button("×", () => work.change([[["controls", id], null]]), { ariaLabel: `Remove point ${id}` });
  return element("tr", {}, element("th", {}, id), ...inputs.map((input) => element("td", {}, input)), element("td"), element("td", {}, remove));
}

/** Rows are made anew only when points come or go, so that typing is not disturbed. */
function showControls(page) {
  const { state: { controls }, fit: { residuals, problem, suspect } } = page.work, ids = Object.keys(controls), table = byId("controls");
  if (table.dataset.ids !== String(ids)) {
    fillTable(table, [], ["", "x (m)", "y (m)", "off by"]).tBodies[0].append(...ids.map((id) => controlRow(page, id)));
    table.dataset.ids = ids;
  }
  const errors = Object.values(residuals), worst = Math.max(...errors);
  [...table.tBodies[0].rows].forEach((row, i) => {
    const id = ids[i];
    row.className = id === page.chosen ? "chosen" : "";
    row.querySelectorAll("input").forEach((input, axis) => input !== document.activeElement && (input.value = controls[id][2 + axis] ?? ""));
    Object.assign(row.cells[3], { textContent: id in residuals ? `${(100 * residuals[id]).toFixed(residuals[id] < 1 ? 1 : 0)} cm` : "", className: (suspect ? id === suspect : residuals[id] === worst && worst > 0.1) ? "worst" : "" });
  });
  const mean = Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
  byId("fit").textContent = problem || (errors.length === 4 ? "Four points always fit. Add more, to see how good they are." : `They are off by ${(100 * mean).toFixed(1)} cm, as a root mean square.${suspect ? ` Without point ${suspect} the rest agree, so check it.` : ""}`);
}

function showPeople(page) {
  const { work, number, chosen } = page, feet = work.feetAt(number), pick = (id) => () => { page.choose(id); byId("photo").focus(); };
  byId("roster").replaceChildren(...work.rosterAt(number).map((id) => button(id, pick(id), { className: feet[id] ? "" : "awaited", ariaPressed: id === chosen })),
    button("New", pick(null), { ariaPressed: chosen === null }));
  byId("person").hidden = page.edited === null;
  if (page.edited === null) return;
  const values = { id: page.edited, gender: work.personOf(page.edited).gender, companions: work.companionsOf(page.edited).join(", ") };
  for (const [name, value] of Object.entries(values)) if (name === "gender" || byId(name) !== document.activeElement) byId(name).value = value;
  byId("remove").disabled = !feet[page.edited];
}

function listenToPerson(page) {
  const { work } = page, edit = (name, act) => {
    byId(name).onchange = () => page.attempt(() => act(page.edited, byId(name).value));
    byId(name).onkeydown = ({ key }) => { if (["Enter", "Escape"].includes(key)) byId("photo").focus(); };
    byId(name).onblur = () => showPeople(page);
  };
  edit("id", (id, wanted) => {
    if (wanted === id) return;
    work.change(work.renaming(id, wanted));
    page.choose(wanted);
  });
  edit("gender", (id, gender) => work.change([[["people", id], { ...work.personOf(id), gender }]]));
  edit("companions", (id, text) => work.change(work.grouping(id, text.split(/[\s,;]+/).filter((other) => other && other !== id))));
  byId("remove").onclick = () => page.remove();
  fillTable(byId("keys"), KEY_HELP);
}
