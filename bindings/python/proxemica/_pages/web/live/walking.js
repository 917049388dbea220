// Steering the user's own visitor with the keyboard.
"use strict";

const WALKING_KEYS = { ArrowUp: [0, 1], KeyW: [0, 1], ArrowDown: [0, -1], KeyS: [0, -1], ArrowLeft: [-1, 0], KeyA: [-1, 0], ArrowRight: [1, 0], KeyD: [1, 0] };
const WALKING_SPEED = 1.4, HURRYING_SPEED = 2.6, TURNING_SPEED = 1.9;

class Steering {
  constructor(stage) {
    Object.assign(this, { stage, held: new Set(), hurries: false, sent: "0,0" });
    addEventListener("keyup", (event) => { this.held.delete(event.code); this.hurries = event.shiftKey; });
    addEventListener("blur", () => this.held.clear());
  }

  /** Whether the key is one of its own. */
  press(event) {
    this.hurries = event.shiftKey;
    return event.code in WALKING_KEYS && Boolean(this.held.add(event.code));
  }

  get wish() { return [0, 1].map((axis) => Math.sign([...this.held].reduce((sum, key) => sum + WALKING_KEYS[key][axis], 0))); }

  /** In 3D, left and right turn the view, and the visitor walks where it looks. */
  turn(seconds) {
    if (this.stage.is3d) this.stage.solidCamera.yaw -= this.wish[0] * TURNING_SPEED * seconds;
  }

  /** What to tell the server, which is nothing while the velocity stays the same. */
  news() {
    const [right, ahead] = this.wish, { yaw } = this.stage.solidCamera, speed = this.hurries ? HURRYING_SPEED : WALKING_SPEED;
    const way = this.stage.is3d ? [ahead * Math.cos(yaw), ahead * Math.sin(yaw)] : [right, ahead];
    const velocity = way.map((part) => (speed * part) / (Math.hypot(...way) || 1));
    return this.sent === (this.sent = String(velocity)) ? {} : { velocity };
  }
}
