import type { Task } from "../../task.ts";

export const webglTexture: Task = {
  title: "putting a picture on a 3D surface",
  seen: "A map's labels or a model's surfaces are garbled.",
  async run({ paper, photo, looksLikePhoto, draw3d, read3d }) {
    const pen = paper(96, 64);
    pen.drawImage(await photo(), 0, 0);
    const gl = draw3d(
      "webgl",
      "attribute vec2 corner; varying vec2 at; void main() { at = corner / 2.0 + 0.5; gl_Position = vec4(corner, 0, 1); }",
      "precision mediump float; varying vec2 at; uniform sampler2D image; void main() { gl_FragColor = texture2D(image, at); }",
      (context) => {
        const { TEXTURE_2D, RGBA } = context;
        context.bindTexture(TEXTURE_2D, context.createTexture());
        context.texParameteri(TEXTURE_2D, context.TEXTURE_MIN_FILTER, context.NEAREST);
        for (const side of [context.TEXTURE_WRAP_S, context.TEXTURE_WRAP_T])
          context.texParameteri(TEXTURE_2D, side, context.CLAMP_TO_EDGE);
        context.texImage2D(TEXTURE_2D, 0, RGBA, RGBA, context.UNSIGNED_BYTE, pen.canvas);
      },
    );
    looksLikePhoto(read3d(gl));
  },
};
