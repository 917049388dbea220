// Okabe and Ito's colours, and viridis and magma: all safe for colour-blind readers.
"use strict";

const SERIES = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
const RAMPS = {
  comfort: ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"],
  levels: ["#4575b4", "#91bfdb", "#e0f3f8", "#fee090", "#fc8d59", "#d73027"],
  pale: ["#fffbe6", "#fee391", "#fec44f", "#ec9a3c"],
  amount: ["#fcfdbf", "#fec287", "#fb8761", "#e55064", "#b5367a", "#812581", "#4f127b", "#1c1044", "#000004"],
  speed: ["#b2182b", "#ef8a62", "#f3d9b1", "#67a9cf", "#2166ac"],
  gain: ["#b2182b", "#ef8a62", "#f4f1ec", "#67a9cf", "#2166ac"],
  loss: ["#2166ac", "#67a9cf", "#f4f1ec", "#ef8a62", "#b2182b"],
};
const NO_VALUE = "#ffffff", WALL = "#39424e", OUTSIDE = "#dde1e7", INK = "#1c2430", ALERT = "#d7191c", ACCENT = "#0072b2";

const channelsOf = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** 256 shades from a ramp's first colour to its last. */
function shadesOf(ramp) {
  return Array.from({ length: 256 }, (_, shade) => {
    const at = (shade / 255) * (ramp.length - 1), low = Math.min(Math.floor(at), ramp.length - 2);
    const [from, to] = [channelsOf(ramp[low]), channelsOf(ramp[low + 1])];
    return `#${from.map((value, i) => Math.round(value + (at - low) * (to[i] - value)).toString(16).padStart(2, "0")).join("")}`;
  });
}
const SHADES = Object.fromEntries(Object.entries(RAMPS).map(([name, ramp]) => [name, shadesOf(ramp)]));
SHADES.levels = SHADES.levels.map((_, shade) => RAMPS.levels[Math.floor((shade * RAMPS.levels.length) / 256)]);

function shadeFor({ ramp, low, high }, value) {
  return SHADES[ramp][clamp(Math.round((255 * (value - low)) / (high - low)), 0, 255)];
}

/** An entry of a legend, for a scale of colours. */
function scaleKey({ ramp, low, high, label }) {
  const ends = ramp === "levels" ? ["A", "F"] : [low, high].map((end) => String(Number(end.toPrecision(3))));
  return element("span", {}, `${label}: ${ends[0]} `, swatch(`linear-gradient(90deg, ${RAMPS[ramp]})`, "ramp"), ends[1]);
}

/** A picture with a pixel for each cell of a map. `values` run row by row from the bottom. */
function pictureOf({ values, columns, scale }) {
  const rows = values.length / columns, image = new ImageData(columns, rows), known = new Map();
  values.forEach((value, i) => {
    if (value === null) return;
    const shade = shadeFor(scale, value);
    if (!known.has(shade)) known.set(shade, [...channelsOf(shade), 255]);
    image.data.set(known.get(shade), 4 * ((rows - 1 - Math.floor(i / columns)) * columns + (i % columns)));
  });
  const canvas = element("canvas", { width: columns, height: rows });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}
