// The people of the 3D view: one instanced draw for each look of the mannequin.
"use strict";

const DISTANT = -1, LEAST_DETAILED_PIXELS = 16, STEP_SECONDS = 0.55;
const SHADOW = { corners: [0, 1, 2, 3, 4, 5].map((i) => [0.06 + 0.3 * Math.cos((i * Math.PI) / 3), 0.3 * Math.sin((i * Math.PI) / 3), 0.045]),
  triangles: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5], colour: "#000000", alpha: 0.16, swing: 0, pivot: 0 };

class Figures {
  constructor(gl, mannequin) {
    Object.assign(this, { gl, mannequin, use: compiled(gl, "figure"), meshes: new Map(), colours: new Map(), buffer: gl.createBuffer() });
    Object.assign(this, { useDistant: compiled(gl, "distant"), points: gl.createVertexArray(), mostDetailed: hasGraphicsCard() ? 10000 : 200 });
  }

  meshOf(look) {
    if (this.meshes.has(look)) return this.meshes.get(look);
    const { gl } = this, rows = [], indices = [], worn = this.mannequin.filter(({ looks }) => looks.includes(look));
    for (const { corners, normals, triangles, colour, alpha = 1, swing, pivot } of [SHADOW, ...worn]) {
      const paint = colour ? [...this.sharesOf(colour), alpha] : [0, 0, 0, 0];
      indices.push(...triangles.map((index) => index + rows.length));
      corners.forEach((corner, i) => rows.push([...corner, ...(normals?.[i] ?? [0, 0, 1]), ...paint, swing, pivot]));
    }
    const mesh = { array: gl.createVertexArray(), count: indices.length };
    gl.bindVertexArray(mesh.array);
    attributes(gl, new Float32Array(rows.flat()), [3, 3, 4, 2]);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(indices), gl.STATIC_DRAW);
    [4, 5].forEach((location) => gl.vertexAttribDivisor(location, 1));
    return this.meshes.set(look, mesh).get(look);
  }

  sharesOf(colour) {
    if (!this.colours.has(colour)) this.colours.set(colour, channelsOf(colour).map((channel) => channel / 255));
    return this.colours.get(colour);
  }

  /** Each pose has the `pixels` of its height. Those who are small, or too many, are drawn as points. */
  draw(poses, seconds, [left, bottom], camera) {
    const { gl } = this, byLook = new Map(), table = new Float32Array(8 * poses.length);
    const heights = poses.length > this.mostDetailed ? Float32Array.from(poses, (pose) => pose.pixels).sort() : [];
    const least = Math.max(LEAST_DETAILED_PIXELS, heights.at(-this.mostDetailed) ?? 0);
    for (const pose of poses) {
      const look = pose.pixels < least ? DISTANT : pose.look;
      if (!byLook.has(look)) byLook.set(look, []);
      byLook.get(look).push(pose);
    }
    [...byLook.values()].flat().forEach(({ x, y, z, heading, speed, colour, person }, row) => {
      const stride = Math.min(speed / 1.3, 1.2) * Math.sin((Math.PI * seconds) / STEP_SECONDS + 2.4 * person);
      table.set([x - left, y - bottom, z, heading, ...this.sharesOf(colour), stride], 8 * row);
    });
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
    gl.bufferData(gl.ARRAY_BUFFER, table, gl.DYNAMIC_DRAW);
    gl.enable(gl.CULL_FACE);
    let first = 0;
    for (const [look, { length }] of byLook) {
      const mesh = look === DISTANT ? null : this.meshOf(look);
      (mesh ? this.use : this.useDistant)(camera);
      gl.bindVertexArray(mesh?.array ?? this.points);
      gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
      pointAttributes(gl, [4, 4], 4, first);
      if (mesh) gl.drawElementsInstanced(gl.TRIANGLES, mesh.count, gl.UNSIGNED_SHORT, 0, length);
      else gl.drawArrays(gl.POINTS, 0, length);
      first += length;
    }
    gl.disable(gl.CULL_FACE);
  }
}
