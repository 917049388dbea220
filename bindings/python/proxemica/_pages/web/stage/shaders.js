// The programs of the 3D view. Positions are in metres from the scenery's origin, with z up.
"use strict";

const SUN = [-0.42, -0.56, 0.71];

const PROJECT = `
  uniform vec3 eye, right, up, forward;
  uniform vec2 depth;
  vec4 projected(vec3 point) {
    vec3 seen = point - eye;
    float ahead = dot(seen, forward);
    return vec4(dot(seen, right), dot(seen, up), depth.x * ahead + depth.y, ahead);
  }`;

const SOLID_CORNERS = `${PROJECT}
  layout(location = 0) in vec3 corner;
  layout(location = 1) in float light;
  uniform float top, lift;
  out vec3 point;
  out float lit;
  void main() {
    point = vec3(corner.xy, min(corner.z, top) + lift);
    lit = light;
    gl_Position = projected(point);
  }`;

const SOLID_INPUTS = "in vec3 point; in float lit; uniform vec4 colour; out vec4 pixel;";

const SHADERS = {
  plain: [SOLID_CORNERS, `${SOLID_INPUTS} void main() { pixel = vec4(colour.rgb * lit, colour.a); }`],

  // A model is cut through, so the inside of its walls shows as dark.
  model: [SOLID_CORNERS, `${SOLID_INPUTS}
    uniform vec2 span;
    void main() {
      if (point.z < span.x || point.z > span.y) discard;
      pixel = vec4(colour.rgb * lit * (span.y - point.z < 0.07 ? 0.55 : 1.0), colour.a);
    }`],

  ground: [SOLID_CORNERS, `${SOLID_INPUTS}
    uniform sampler2D painting, overlay;
    uniform vec4 paintingBox, overlayBox;
    vec2 within(vec4 box) { return vec2(point.x - box.x, box.w - point.y) / (box.zw - box.xy); }
    void main() {
      vec4 paint = texture(painting, within(paintingBox));
      vec2 at = within(overlayBox);
      if (at == clamp(at, 0.0, 1.0)) {
        vec4 map = 0.8 * textureLod(overlay, at, 0.0);
        paint = map + (1.0 - map.a) * paint;
      }
      pixel = vec4(paint.rgb / max(paint.a, 0.001), paint.a * colour.a);
    }`],

  // A corner's paint has an alpha of 0 if it takes the person's colour, and one under 1 in a shadow.
  figure: [`${PROJECT}
    layout(location = 0) in vec3 corner;
    layout(location = 1) in vec3 normal;
    layout(location = 2) in vec4 paint;
    layout(location = 3) in vec2 limb;
    layout(location = 4) in vec4 stance;
    layout(location = 5) in vec4 clothes;
    out vec4 shade;
    vec2 turned(vec2 v, float angle) { return vec2(v.x * cos(angle) - v.y * sin(angle), v.x * sin(angle) + v.y * cos(angle)); }
    void main() {
      vec2 swung = turned(vec2(corner.x, corner.z - limb.y), limb.x * clothes.w);
      vec3 facing = vec3(turned(normal.xy, stance.w), normal.z);
      float lit = 0.72 + 0.36 * dot(facing, vec3(${SUN}));
      shade = paint.a == 0.0 ? vec4(clothes.rgb * lit, 1.0) : vec4(paint.rgb * lit, paint.a);
      gl_Position = projected(stance.xyz + vec3(turned(vec2(swung.x, corner.y), stance.w), swung.y + limb.y));
    }`, "in vec4 shade; out vec4 pixel; void main() { pixel = shade; }"],

  // Somebody far away is one point, on which a body and a head are painted. From above they get short.
  distant: [`${PROJECT}
    layout(location = 4) in vec4 stance;
    layout(location = 5) in vec4 clothes;
    uniform float focal;
    out vec3 colour;
    out float reach;
    void main() {
      gl_Position = projected(stance.xyz + vec3(0.0, 0.0, 0.88));
      gl_PointSize = max(1.8 * focal / gl_Position.w, 4.0);
      colour = clothes.rgb;
      reach = 0.75 * length(forward.xy);
    }`, `in vec3 colour; in float reach; out vec4 pixel;
    void main() {
      vec2 at = 1.8 * vec2(gl_PointCoord.x - 0.5, 0.5 - gl_PointCoord.y);
      bool isHead = length(at - vec2(0.0, reach)) < 0.14, isLeg = at.y < -0.1 * reach - 0.12;
      if (!isHead && length(at - vec2(0.0, clamp(at.y, -reach, 0.4 * reach))) > (isLeg ? 0.16 : 0.25)) discard;
      pixel = vec4(isHead ? vec3(0.45, 0.35, 0.28) : isLeg ? vec3(0.23, 0.26, 0.32) : colour * (0.9 - 0.5 * at.x), 1.0);
    }`],
};

/** Returns a function that selects the program, and sets the uniforms that it is given by name. */
function compiled(gl, name) {
  const program = gl.createProgram(), places = new Map();
  SHADERS[name].forEach((source, i) => {
    const shader = gl.createShader(i ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER);
    gl.shaderSource(shader, `#version 300 es\nprecision highp float;\n${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(`the ${name} shader fails: ${gl.getProgramInfoLog(program)}`);
  gl.useProgram(program);
  gl.uniform1i(gl.getUniformLocation(program, "overlay"), 1);
  return (uniforms) => {
    gl.useProgram(program);
    for (const [key, value] of Object.entries(uniforms)) {
      if (!places.has(key)) places.set(key, gl.getUniformLocation(program, key));
      gl[`uniform${value.length ?? 1}fv`](places.get(key), value.length ? value : [value]);
    }
  };
}

/** Fills a new buffer, whose rows are attributes of these sizes from `first` on. */
function attributes(gl, values, sizes, first = 0) {
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, values, gl.STATIC_DRAW);
  pointAttributes(gl, sizes, first);
}

function pointAttributes(gl, sizes, first, firstRow = 0) {
  const stride = 4 * sizes.reduce((sum, size) => sum + size);
  let offset = firstRow * stride;
  sizes.forEach((size, i) => {
    gl.enableVertexAttribArray(first + i);
    gl.vertexAttribPointer(first + i, size, gl.FLOAT, false, stride, offset);
    offset += 4 * size;
  });
}
