import type { Task } from "../../task.ts";

export const webglDraw: Task = {
  title: "showing a 3D view or a map",
  seen: "A map, a game or a 3D view stays blank or has wrong colours.",
  async run({ same, looksLikePhoto, draw3d, read3d }) {
    const gl = draw3d(
      "webgl",
      "attribute vec2 corner; varying vec2 at; void main() { at = (corner + 1.0) * vec2(48, 32) - 0.5; gl_Position = vec4(corner, 0, 1); }",
      `#ifdef GL_ES
      precision highp float; // A comment that says main() { }
      #endif
      varying vec2 at;
      uniform float full;
      vec3 colourAt(vec2 p) { return vec3(30.0 + 2.0 * p.x, 30.0 + 3.0 * p.y, 2e2 - p.x - p.y); }
      void main(void) { if (full < 1.0) discard; gl_FragColor = vec4(colourAt(at) / full, 1); }`,
      (context, program) => context.uniform1f(context.getUniformLocation(program, "full"), 255),
    );
    same(gl.getError(), 0, "WebGL's error");
    looksLikePhoto(read3d(gl));
  },
};
