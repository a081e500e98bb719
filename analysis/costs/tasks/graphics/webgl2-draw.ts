import type { Task } from "../../task.ts";

export const webgl2Draw: Task = {
  title: "running a modern 3D game",
  seen: "A game or a viewer says that WebGL 2 is missing, or draws wrongly.",
  async run({ looksLikePhoto, draw3d, read3d }) {
    const gl = draw3d(
      "webgl2",
      "#version 300 es\nin vec2 corner; void main() { gl_Position = vec4(corner, 0, 1); }",
      `#version 300 es
      precision highp float;
      out vec4 colour;
      void main() { ivec2 p = ivec2(gl_FragCoord.xy); colour = vec4(30 + 2 * p.x, 30 + 3 * p.y, 200 - p.x - p.y, 255) / 255.0; }`,
    );
    looksLikePhoto(read3d(gl));
  },
};
