// The 3D view: its camera, and the order of drawing.
"use strict";

const FOCAL_LENGTH = 2.4, EYE_HEIGHT = 1.6, NEAREST_ORBIT = 1.5;
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

let isAccelerated;
function hasGraphicsCard() {
  if (isAccelerated === undefined) {
    const gl = element("canvas").getContext("webgl2"), facts = gl?.getExtension("WEBGL_debug_renderer_info");
    isAccelerated = Boolean(gl) && !/swiftshader|llvmpipe|software|basic render/i.test(facts ? gl.getParameter(facts.UNMASKED_RENDERER_WEBGL) : "");
    gl?.getExtension("WEBGL_lose_context")?.loseContext();
  }
  return isAccelerated;
}

/** `camera` looks at (x, y, z) from `distance`, along `yaw` and down by `pitch`. Views may share one. */
class SolidView {
  constructor(canvas, scenery, camera) {
    const gl = canvas.getContext("webgl2", { alpha: false, antialias: true, preserveDrawingBuffer: true });
    if (!gl) throw new Error("This browser has no WebGL 2, which the 3D view needs.");
    Object.assign(this, { canvas, gl, scenery, camera, building: new Building(gl, scenery), figures: new Figures(gl, scenery.mannequin) });
    gl.enable(gl.DEPTH_TEST);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.clearColor(0.886, 0.91, 0.941, 1);
  }

  close() { this.gl.getExtension("WEBGL_lose_context")?.loseContext(); }

  /** Backs away until all the corners are in sight, and keeps them in the middle. */
  fit(corners, z) {
    const [x, y] = middleOf(corners), [left, bottom, right, top] = boxOf(corners);
    const camera = Object.assign(this.camera, { x, y, z, yaw: 1.3, pitch: 0.72, distance: 4 + 2 * Math.hypot(right - left, top - bottom) });
    for (let round = 0; round < 20; round++) {
      this.aim();
      const pixels = corners.flatMap(([ownX, ownY, ownZ]) => [0, 2].map((above) => this.project(ownX, ownY, ownZ + above))).filter(Boolean), box = boxOf(pixels);
      const [across, down] = middleOf(pixels), fill = Math.max((box[2] - box[0]) / this.width, (box[3] - box[1]) / this.height) / 0.93;
      this.drag(this.width / 2 - across, this.height / 2 - down);
      camera.distance = Math.max(camera.distance * Math.sqrt(fill), 4);
    }
  }

  turn(right, down) {
    this.camera.yaw -= 0.006 * right;
    this.camera.pitch = clamp(this.camera.pitch + 0.006 * down, this.isAtEyeLevel ? -0.6 : 0.03, 1.55);
  }

  drag(right, down) {
    const { camera } = this, step = (2 * camera.distance) / FOCAL_LENGTH / this.height, [cos, sin] = [Math.cos(camera.yaw), Math.sin(camera.yaw)];
    camera.x += step * (down * cos - right * sin);
    camera.y += step * (down * sin + right * cos);
  }

  zoom(factor) { this.camera.distance = clamp(this.camera.distance / factor, NEAREST_ORBIT, 1e5); }

  get isAtEyeLevel() { return this.camera.distance === 0; }

  aim() {
    const { x, y, z, yaw, pitch, distance } = this.camera, [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
    [this.width, this.height] = [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
    this.focal = ((this.isAtEyeLevel ? 0.65 : 1) * FOCAL_LENGTH * this.height) / 2;
    this.forward = [cos * Math.cos(pitch), sin * Math.cos(pitch), -Math.sin(pitch)];
    this.right = [sin, -cos, 0];
    this.up = [cos * Math.sin(pitch), sin * Math.sin(pitch), Math.cos(pitch)];
    this.eye = [x, y, z].map((value, i) => value - distance * this.forward[i]);
  }

  /** The pixel of a point and the pixels of a metre there, or null behind the eye. */
  project(x, y, z) {
    const seen = [x - this.eye[0], y - this.eye[1], z - this.eye[2]], scale = this.focal / dot(seen, this.forward);
    return scale > 0 && scale < 5 * this.focal ? [this.width / 2 + scale * dot(seen, this.right), this.height / 2 - scale * dot(seen, this.up), scale] : null;
  }

  /** Where the ray through a pixel meets a height, or null. */
  pointAt({ offsetX, offsetY }, z) {
    const ray = this.forward.map((part, i) => part * this.focal + (offsetX - this.width / 2) * this.right[i] + (this.height / 2 - offsetY) * this.up[i]);
    const reach = (z - this.eye[2]) / ray[2];
    return reach > 0 ? [this.eye[0] + reach * ray[0], this.eye[1] + reach * ray[1]] : null;
  }

  uniforms() {
    const near = Math.max(0.15, this.camera.distance / 15), far = 3 * this.camera.distance + 1500, [left, bottom] = this.scenery.origin;
    return {
      eye: [this.eye[0] - left, this.eye[1] - bottom, this.eye[2]],
      right: this.right.map((part) => (2 * part * this.focal) / this.width),
      up: this.up.map((part) => (2 * part * this.focal) / this.height),
      forward: this.forward,
      depth: [(far + near) / (far - near), (2 * far * near) / (near - far)],
    };
  }

  /** `look` has the floor, how to show what is above it, the active marks and the overlay. */
  draw(poses, seconds, look) {
    const { gl, canvas } = this, ratio = hasGraphicsCard() ? devicePixelRatio : 1, camera = this.uniforms();
    const size = [this.width, this.height].map((pixels) => Math.round(pixels * ratio));
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    const inSight = poses.filter((pose) => {
      const [x, y, scale] = this.project(pose.x, pose.y, pose.z + 0.9) ?? [0, 0, 0];
      pose.pixels = 1.75 * scale;
      return scale && x > -scale && y > -scale && x < this.width + scale && y < this.height + scale;
    });
    gl.viewport(0, 0, ...size);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl[this.scenery.hasModel ? "enable" : "disable"](gl.BLEND);
    this.building.draw(camera, look, false);
    gl.enable(gl.BLEND);
    this.figures.draw(inSight, seconds, this.scenery.origin, { ...camera, focal: this.focal * ratio });
    if (look.above !== "transparent") return;
    // A first pass finds the nearest ghost, so that many layers do not add up to a fog.
    for (const paints of [false, true]) {
      gl.colorMask(paints, paints, paints, paints);
      gl.depthFunc(paints ? gl.LEQUAL : gl.LESS);
      this.building.draw(camera, look, true);
    }
    gl.depthFunc(gl.LESS);
  }
}
