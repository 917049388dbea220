// The survey's picture, as SVG in metres: x to the right from the stranger, and y up from the ground.
"use strict";

const VIEW = { left: -5.6, right: 0.7, top: 2.55, bottom: -0.62 };
const HEIGHTS = { male: 1.77, female: 1.64 }, DRAWN_HEIGHT = 1.75;
const SKIN = "#d9b08f", HAIR = { young: "#3a2a20", young_adult: "#2b211b", adult: "#7d7168", elderly: "#b4b7bd" };

function svg(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.flat().filter(Boolean));
  return made;
}

const box = (x, y, width, height, fill, rx = 0) => svg("rect", { x, y, width, height, fill, rx });
const oval = (cx, cy, rx, ry, fill) => svg("ellipse", { cx, cy, rx, ry, fill });
const shape = (d, fill) => svg("path", { d, fill });
const line = (d, stroke, width) => svg("path", { d, stroke, "stroke-width": width, fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" });

/** Text is drawn large and scaled down, since browsers will not set letters a tenth of a unit high. */
function caption(words, x, y, fill) {
  return svg("text", { transform: `translate(${x} ${y}) scale(0.01 -0.01)`, "font-size": 19, "text-anchor": "middle", fill }, words);
}

function headOf({ gender, age, isMasked }) {
  const hair = HAIR[age], long = age === "elderly" ? oval(-0.11, 1.68, 0.055, 0.055, hair) : shape("M-0.03 1.72Q-0.17 1.68-0.16 1.38L-0.04 1.42Z", hair);
  return [
    box(-0.04, 1.43, 0.08, 0.1, SKIN), oval(0.005, 1.625, 0.098, 0.12, SKIN), shape("M0.095 1.65L0.125 1.6L0.09 1.59Z", SKIN),
    gender === "female" && long, shape("M0.09 1.69Q0.03 1.785-0.06 1.735Q-0.125 1.68-0.085 1.56Q-0.03 1.6-0.02 1.67Z", hair),
    oval(0.06, 1.652, 0.01, 0.011, "#2b211b"), !isMasked && line("M0.06 1.56H0.085", "#9a5b4a", 0.01),
    age === "young" && shape("M-0.1 1.68Q-0.08 1.775 0.02 1.76Q0.08 1.75 0.095 1.705L0.19 1.69L0.19 1.675Z", "#c8372d"),
    age === "elderly" && line("M-0.02 1.66H0.04M0.04 1.67V1.635H0.09V1.67Z", "#333", 0.008),
    isMasked && [line("M0.03 1.61L-0.025 1.635M0.03 1.535L-0.025 1.6", "#fff", 0.009),
      svg("path", { d: "M0.02 1.615L0.115 1.632Q0.15 1.57 0.075 1.503L0.02 1.53Z", fill: "#3fb5e8", stroke: "#17506a", "stroke-width": 0.008 })],
  ].flat();
}

/** Seen from the side and facing right, with the middle of the body at x = 0. */
function figureOf(person, clothes) {
  const { gender, age } = person, isOld = age === "elderly", legs = gender === "female" ? SKIN : "#39424e", thigh = gender === "female" ? 0.095 : 0.135;
  const trunk = [
    age === "young" && box(-0.26, 1.0, 0.17, 0.38, "#4b5563", 0.06),
    shape("M-0.11 0.86L-0.125 1.33Q-0.11 1.47 0 1.47Q0.1 1.46 0.125 1.27L0.11 0.86Z", clothes), ...headOf(person),
    line(isOld ? "M0 1.37L0.02 1.1L0.13 0.96" : "M0 1.37L-0.02 1.1L0.03 0.88", "#00000030", 0.095), isOld ? oval(0.15, 0.93, 0.04, 0.04, SKIN) : oval(0.04, 0.82, 0.036, 0.045, SKIN),
  ];
  return svg("g", { transform: `scale(${(HEIGHTS[gender] - (isOld ? 0.03 : 0)) / DRAWN_HEIGHT})` },
    oval(0.02, 0, 0.28, 0.035, "#00000026"),
    line("M-0.02 0.88L-0.04 0.48L-0.07 0.08M0.02 0.88L0.05 0.48L0.04 0.08", legs, thigh), box(-0.13, 0, 0.21, 0.065, "#22262d", 0.03), box(-0.02, 0, 0.21, 0.065, "#2f353e", 0.03),
    gender === "female" && shape("M-0.115 0.98L-0.19 0.5H0.19L0.115 0.98Z", clothes),
    svg("g", { transform: isOld ? "rotate(-5 0 0.9)" : "" }, trunk), isOld && line("M0.21 0.02L0.17 0.92H0.11", "#6b4a2f", 0.025),
    age === "adult" && [line("M0 0.74V0.8H0.08V0.74", "#4a321f", 0.018), box(-0.13, 0.5, 0.34, 0.25, "#6b4a2f", 0.025)]);
}

/** The furniture has its true size too, and is spread evenly so as to suggest no place to stop. */
function restaurant() {
  const chair = (x, way) => line(`M${x} 0.2V1.05M${x} 0.62H${x + 0.36 * way}V0.2`, "#c9ae8c", 0.035);
  const table = (x) => [box(x - 0.62, 1.15, 1.24, 0.95, "#fbf8f1"), box(x - 0.57, 1.2, 1.14, 0.85, "#dcecf5"), line(`M${x} 1.2V2.05`, "#fbf8f1", 0.04),
    line(`M${x} 0.2V0.9M${x - 0.2} 0.2H${x + 0.2}`, "#c9ae8c", 0.05), box(x - 0.4, 0.78, 0.8, 0.16, "#e9bfb4", 0.02), chair(x - 0.72, 1), chair(x + 0.72, -1),
    oval(x - 0.2, 0.955, 0.11, 0.015, "#fff"), oval(x + 0.2, 0.955, 0.11, 0.015, "#fff"), box(x - 0.03, 0.94, 0.06, 0.2, "#b5cdb0", 0.02),
    line(`M${x + 1} 2.6V2.3`, "#b9a992", 0.015), shape(`M${x + 0.8} 2.14L${x + 0.92} 2.32H${x + 1.08}L${x + 1.2} 2.14Z`, "#f2d48a")];
  return [box(-6, 0.3, 7, 2.4, "#f3e9d8"), box(-6, -0.1, 7, 0.42, "#dcc7a8"), ...[-4.75, -2.75, -0.75].flatMap(table)];
}

function park() {
  const tree = (x) => [box(x - 0.09, 0.3, 0.18, 1.9, "#c4b199"), oval(x, 2.6, 0.95, 0.62, "#bcdcae"), oval(x + 0.45, 2.35, 0.5, 0.32, "#b0d6a2"),
    line(`M${x + 0.45} 0.25V0.68M${x + 1.55} 0.25V0.68`, "#aab2ba", 0.04), ...[0.66, 0.84, 0.98].map((y) => box(x + 0.35, y, 1.3, 0.07, "#d6bf9c", 0.02))];
  return [box(-6, 0.3, 7, 2.4, "#e3f1fa"), shape("M-6 0.2V1.25Q-4.5 1.6-3 1.3T1 1.35V0.2Z", "#d6eac9"), box(-6, -0.1, 7, 0.34, "#e8dfcc"), ...[-5.75, -3.75, -1.75, 0.25].flatMap(tree)];
}

function ruler(metresText) {
  const marks = Array.from({ length: 51 }, (_, i) => `M${-i / 10} -0.16v${i % 10 ? (i % 5 ? -0.05 : -0.09) : -0.14}`).join("");
  return [box(-6, -0.7, 7, 0.6, "#fff"), line(`M0 -0.16H-5${marks}`, "#47515f", 0.012), ...[0, 1, 2, 3, 4, 5].map((metres) => caption(metresText(metres), -metres, -0.52, "#47515f"))];
}

/** Returns the picture, and the part of it that moves. */
function drawSituation({ environment, own, other }, youText, metresText) {
  const mover = svg("g", {}, figureOf(own, "#0072b2"), caption(youText, 0, 1.92, "#005a8c"), shape("M0 -0.16L-0.07 -0.04H0.07Z", "#0072b2"));
  const world = svg("g", { transform: "scale(1 -1)" }, environment === "indoor" ? restaurant() : park(), ruler(metresText),
    svg("g", { transform: "scale(-1 1)" }, figureOf(other, "#8a6d9c")), shape("M0 -0.16L-0.07 -0.04H0.07Z", "#8a6d9c"), mover);
  return { mover, picture: svg("svg", { viewBox: `${VIEW.left} ${-VIEW.top} ${VIEW.right - VIEW.left} ${VIEW.top - VIEW.bottom}`, "aria-hidden": true }, world) };
}
