// Building a page's elements. Users' text only ever becomes text.
"use strict";

const byId = (id) => document.getElementById(id);

/** Strings among the children become text, never markup. Children that are false or null are left out. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== null && child !== undefined));
  return made;
}

const button = (label, onclick, more = {}) => element("button", { type: "button", onclick, ...more }, label);
const shown = (value, digits = 2) => (value === null || Number.isNaN(value) ? "none" : value.toFixed(digits));
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** `choices` are pairs of a value and its label. The chosen value stays if it is still among them. */
function fillSelect(select, choices, wanted = select.value) {
  select.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
  if (choices.some(([value]) => String(value) === String(wanted))) select.value = wanted;
  return select;
}

function fillTable(table, rows, header) {
  const line = (cells, isHeader) =>
    element("tr", {}, ...cells.map((cell, i) => element(isHeader || i === 0 ? "th" : "td", {}, String(cell))));
  table.replaceChildren(element("tbody", {}, ...rows.map((row) => line(row, false))));
  if (header) table.prepend(element("thead", {}, line(header, true)));
  return table;
}

function fillFigures(list, pairs) {
  list.replaceChildren(...pairs.map(([name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, String(value)))));
}

function swatch(background, className = "") {
  const made = element("i", { className });
  made.style.background = background;
  return made;
}

function fillLegend(legend, entries) {
  legend.replaceChildren(...entries.map(({ label, colour, shape }) => element("span", {}, swatch(colour, shape), label)));
  return legend;
}

/** Calls `draw` now, and whenever the page's width changes. */
function drawToFit(draw) {
  let width = document.body.clientWidth;
  draw();
  new ResizeObserver(() => {
    if (width !== document.body.clientWidth) draw();
    width = document.body.clientWidth;
  }).observe(document.body);
}
