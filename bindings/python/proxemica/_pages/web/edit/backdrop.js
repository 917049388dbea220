// The drawing or picture beneath the plan, and the controls that choose it.
"use strict";

const PICTURE = /\.(png|jpe?g|webp|bmp)$/i, NEEDS_SCALE = /\.(png|jpe?g|webp|bmp|tiff?|pgm|svg)$/i, GUESSED_WIDTH = 30;

/** The file that the scene shows or imports: the key that names it, and its table. */
function originalOf({ own }) {
  const key = "backdrop" in own ? "backdrop" : "geometry", given = own[key];
  if (typeof given === "string") return /^\s*(SRID=|(MULTI)?(POLYGON|GEOMETRYCOLLECTION))/i.test(given) ? null : { key, table: { file: given } };
  return given?.file ? { key, table: given } : null;
}

function scaleOf({ scale, known_length: known }) {
  return Number(scale) || (known && known[4] / apart(known.slice(0, 2), known.slice(2, 4))) || null;
}

async function imageOf({ url, grey, size }) {
  if (url) {
    const image = element("img", { src: url });
    return image.decode().then(() => image, () => Promise.reject(new Error("The backdrop is not a picture that this browser can show.")));
  }
  const shades = await unpack(grey), data = new ImageData(...size), canvas = element("canvas", { width: size[0], height: size[1] });
  shades.forEach((shade, i) => data.data.set([shade, shade, shade, 255], 4 * i));
  canvas.getContext("2d").putImageData(data, 0, 0);
  return canvas;
}

class Backdrop {
  constructor(scene) { Object.assign(this, { scene, layers: [], key: "[null,[]]" }); }

  /** Returns whether it has changed. */
  async update(draft) {
    const original = originalOf(draft), floors = Object.values(draft.own.floors ?? {}).map((floor) => floor.geometry).filter((given) => !/^\s*(MULTI)?POLY/i.test(given));
    const key = JSON.stringify([original?.table ?? null, floors]);
    if (key === this.key) return false;
    Object.assign(this, { key, layers: [] });
    const layers = await this.scene.ask("backdrops", { text: this.scene.text });
    this.layers = await Promise.all(layers.map(async (layer) => {
      if (layer.segments) return { ...layer, box: layer.segments.length ? boxOf(layer.segments.flat()) : null };
      const image = await imageOf(layer), table = layer.floor === null ? original.table : draft.own.floors[layer.floor].geometry;
      const scale = scaleOf(table) ?? GUESSED_WIDTH / image.width, [left, right, bottom, top] = layer.extent ?? [0, scale * image.width, 0, scale * image.height];
      return { ...layer, image, scale, box: [left, bottom, right, top] };
    }));
    return true;
  }

  get extents() { return this.layers.filter(({ image }) => image).map(({ box }) => box); }

  draw(view, { floors }, floor) {
    for (const { image, box, segments } of this.layers.filter((layer) => [null, floors[floor].name].includes(layer.floor))) {
      if (image) view.picture(image, box, 0.45, true);
      segments?.forEach((segment) => view.trace(segment, false));
      view.paint(null, "#5b667588", 0.7);
    }
  }

  /** The changes by which two points of the picture come to lie so many metres apart. */
  rescaling(draft, [start, end], metres) {
    const { key, table: { known_length, ...table } } = originalOf(draft), now = scaleOf({ known_length, ...table }) ?? this.layers[0]?.scale ?? 1;
    return [set([key], { ...table, scale: Number(((now * metres) / apart(start, end)).toPrecision(5)) })];
  }
}

/** The rows of the inspector that say where the plan comes from. */
function planRows(editor) {
  const { draft } = editor, original = originalOf(draft), { key, table } = original ?? {};
  const use = (file) => (PICTURE.test(file) || (draft.hasGround && !/\.wkt$/i.test(file)) ? "backdrop" : "geometry");
  const chooser = fillSelect(element("select", { id: "plan-file", onchange: () => editor.change(() => [set([use(chooser.value)], chooser.value)]) }), [["", "choose a file"], ...draft.files.map((file) => [file, file])]);
  if (!original) {
    return [draft.files.length ? element("label", {}, "Start from", chooser) : null, element("p", { className: "note" }, "A drawing, a model or a picture that lies in the scene's folder can be imported, or traced.")];
  }
  const isTraced = key === "backdrop", isPicture = PICTURE.test(table.file), needsScale = NEEDS_SCALE.test(table.file);
  const option = (name, label, kind, more) => fieldRow(label, kind, table[name], (value) => editor.change(() => [set([key], withValue(table, name, value))]), more);
  return [
    element("p", {}, `${isTraced ? "Beneath the plan" : "The plan comes from"}: ${table.file}`),
    needsScale ? option("scale", "Metres a pixel", "number", { placeholder: "not set" }) : option("unit", "Unit", ["", "m", "cm", "mm", "in", "ft"]),
    /\.dxf$/i.test(table.file) && option("obstacles", "Layers of walls", "names"),
    /\.dxf$/i.test(table.file) && option("walkable", "Layers of ground", "names"),
    element("div", { className: "controls" },
      isPicture && button("Set the scale", () => editor.pickTool(RULER), { id: "ruler", className: scaleOf(table) ? "" : "primary" }),
      isTraced && !draft.hasGround && button("Find its walls", () => editor.change(() => [remove(["backdrop"]), set(["geometry"], table)]), { id: "import", disabled: needsScale && !scaleOf(table) }),
      !isTraced && draft.hasGround && button("Copy into the scene", () => editor.change(() => [{ do: "copy in" }]), { id: "copy-in", title: "Then its outline can be changed, and its doors and places removed" }),
      button("Remove", () => editor.change(() => [remove([key])]))),
  ];
}

function withValue(table, name, value) {
  return Object.fromEntries(Object.entries({ ...table, [name]: value }).filter(([, own]) => own !== undefined));
}
