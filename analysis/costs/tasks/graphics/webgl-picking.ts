import type { Task } from "../../task.ts";

export const webglPicking: Task = {
  title: "clicking on a 3D object",
  seen: "A click in a 3D view or a map picks the wrong object, or none.",
  async run({ same, draw3d, read3d }) {
    const gl = draw3d(
      "webgl",
      "attribute vec2 corner; void main() { gl_Position = vec4(corner, 0, 1); }",
      "precision mediump float; void main() { gl_FragColor = vec4(0.2, 0.4, 0.6, 1); }",
    );
    for (let x = 4; x < 96; x += 8)
      same(Array.from(read3d(gl, x, 30, 1, 1).data), [51, 102, 153, 255], "the object's colour");
  },
};
