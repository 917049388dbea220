// The floors, walls and stairs of the 3D view.
"use strict";

const CUT_HEIGHT = 1.0, GHOST = 0.2, NO_LIMIT = 1e9;

/** The sun never moves, so each triangle's light is worked out once. Either side may face it. */
function litCorners({ corners: [x, y, z], unit }) {
  const table = new Float32Array(4 * x.length);
  for (let i = 0; i < x.length; i += 3) {
    const [a, b] = [1, 2].map((far) => [x, y, z].map((axis) => (axis[i + far] | 0) - (axis[i] | 0)));
    const normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]], length = Math.hypot(...normal) || 1;
    const toSun = Math.abs(normal[0] * SUN[0] * 0.45 + normal[1] * SUN[1] * 1.3 + normal[2] * SUN[2]) / length;
    const light = 0.66 + 0.24 * toSun + (0.17 * Math.abs(normal[2])) / length;
    for (let own = i; own < i + 3; own++) table.set([unit * (x[own] | 0), unit * (y[own] | 0), unit * (z[own] | 0), light], 4 * own);
  }
  return table;
}

/** The picture on a floor: a grid, a shadow along the walls, and the marks. */
function floorPainting(scenery, floor, most) {
  const { bounds, plan } = scenery.floors[floor], [left, bottom, right, top] = bounds, longest = Math.max(right - left, top - bottom);
  const scale = Math.min(most / longest, 48), [width, height] = [right - left, top - bottom].map((side) => Math.ceil(side * scale));
  const pen = new Pen(element("canvas", { width, height }), { bounds, xScale: width / (right - left), yScale: height / (top - bottom) });
  pen.context.rect(0, 0, width, height);
  pen.paint(scenery.hasModel ? "#ffffff55" : "#f7f6f2");
  for (const x of ticks(left, right, ((right - left) / longest) * Math.min(longest / 2, 60))) pen.trace([[x, bottom], [x, top]], false);
  for (const y of ticks(bottom, top, ((top - bottom) / longest) * Math.min(longest / 2, 60))) pen.trace([[left, y], [right, y]], false);
  pen.paint(null, "#1c24300f");
  for (const metres of [1.1, 0.8, 0.55, 0.35, 0.18]) {
    pen.tracePolygons(plan);
    pen.paint(null, "#1c24300a", metres * scale);
  }
  scenery.marks.forEach((mark) => mark.floors.includes(floor) && !FLIGHTS.includes(mark.kind) && drawMark(pen, mark, false));
  return pen.canvas;
}

class Building {
  constructor(gl, scenery) {
    Object.assign(this, { gl, scenery, array: gl.createVertexArray(), paintings: new Map() });
    this.use = Object.fromEntries(["plain", "model", "ground"].map((name) => [name, compiled(gl, name)]));
    gl.bindVertexArray(this.array);
    attributes(gl, litCorners(scenery), [3, 1]);
    let first = 0;
    this.solids = scenery.solids.map((solid) => ({ ...solid, first: (first += 3 * solid.triangles) - 3 * solid.triangles, shares: channelsOf(solid.colour).map((channel) => channel / 255) }));
    this.overlayTexture = this.textureOf(element("canvas", { width: 1, height: 1 }));
  }

  textureOf(picture, texture = this.gl.createTexture()) {
    const { gl } = this, sharper = gl.getExtension("EXT_texture_filter_anisotropic");
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, picture);
    gl.generateMipmap(gl.TEXTURE_2D);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_NEAREST);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
    if (sharper && hasGraphicsCard()) gl.texParameterf(gl.TEXTURE_2D, sharper.TEXTURE_MAX_ANISOTROPY_EXT, 8);
    return texture;
  }

  /** Binds a floor's textures, and returns the uniforms that place them. */
  texturesOf(floor, overlay) {
    const { gl, scenery } = this, local = (box) => box.map((value, i) => value - scenery.origin[i % 2]);
    gl.activeTexture(gl.TEXTURE1);
    gl.bindTexture(gl.TEXTURE_2D, this.overlayTexture);
    if (overlay && overlay !== this.overlay) this.textureOf((this.overlay = overlay).picture, this.overlayTexture);
    gl.activeTexture(gl.TEXTURE0);
    if (!this.paintings.has(floor)) this.paintings.set(floor, this.textureOf(floorPainting(scenery, floor, this.paintings.size < 8 ? 2048 : 512)));
    gl.bindTexture(gl.TEXTURE_2D, this.paintings.get(floor));
    return { paintingBox: local(scenery.floors[floor].bounds), overlayBox: overlay ? local(extentOf(overlay)) : [-NO_LIMIT, -NO_LIMIT, -NO_LIMIT / 2, -NO_LIMIT / 2] };
  }

  /** Draws what is solid, or with `isGhost` what is seen through. `above` is "cut", "transparent" or "whole". */
  draw(camera, { floor, above, active, overlay }, isGhost) {
    const { gl } = this, { floors } = this.scenery, level = floors[floor].elevation, cut = above === "whole" ? NO_LIMIT : level + CUT_HEIGHT;
    gl.bindVertexArray(this.array);
    for (const solid of this.solids) {
      const { role, mark } = solid, own = floors[solid.floor].elevation, isAbove = above !== "whole" && own > level + 0.5;
      if ((mark !== null && !active[mark]) || (role !== "model" && isAbove !== isGhost)) continue;
      const top = role === "wall" && above !== "whole" ? own + CUT_HEIGHT + (mark === null ? 0 : 0.03) : NO_LIMIT;
      const uniforms = { ...camera, top, lift: 0, colour: [...solid.shares, isGhost ? GHOST : 1] };
      if (role === "model") this.use.model({ ...uniforms, span: isGhost ? [cut, NO_LIMIT] : [-NO_LIMIT, cut] });
      else if (role === "ground") this.use.ground({ ...uniforms, lift: this.scenery.hasModel ? 0.035 : 0, ...this.texturesOf(solid.floor, solid.floor === floor && overlay) });
      else this.use.plain(uniforms);
      gl.drawArrays(gl.TRIANGLES, solid.first, 3 * solid.triangles);
    }
  }
}
