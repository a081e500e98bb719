import type { Task } from "../../task.ts";

export const webglLimits: Task = {
  title: "starting a 3D engine",
  seen: "A 3D engine stops with an error while it asks what the graphics card can do.",
  async run({ check, same, draw3d }) {
    const gl = draw3d(
      "webgl",
      "attribute vec2 corner; void main() { gl_Position = vec4(corner, 0, 1); }",
      "precision mediump float; void main() { gl_FragColor = vec4(0.2, 0.4, 0.6, 1); }",
    );
    check(
      /WebGL \d/.test(gl.getParameter(gl.VERSION)) && typeof gl.getParameter(gl.RENDERER) === "string",
      "WebGL had no version",
    );
    const size = gl.getParameter(gl.MAX_TEXTURE_SIZE);
    check(
      size >= 2048 &&
        gl.getParameter(gl.MAX_VERTEX_ATTRIBS) >= 8 &&
        gl.getParameter(gl.MAX_TEXTURE_IMAGE_UNITS) >= 8,
      "a limit was too low to use",
    );
    same(
      [...gl.getParameter(gl.VIEWPORT), gl.getParameter(gl.MAX_VIEWPORT_DIMS).length],
      [0, 0, 96, 64, 2],
      "the viewport",
    );
    check(gl.getParameter(gl.CURRENT_PROGRAM) instanceof WebGLProgram, "the program in use was lost");
    check(
      (gl.getShaderPrecisionFormat(gl.VERTEX_SHADER, gl.HIGH_FLOAT)?.precision ?? 0) > 0,
      "shaders had no precision",
    );
    // An engine takes the limits at their word.
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, size, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    gl.activeTexture(gl.TEXTURE0 + gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1);
    gl.disableVertexAttribArray(gl.getParameter(gl.MAX_VERTEX_ATTRIBS) - 1);
    same(gl.getError(), 0, "WebGL's error at its own limits");
    const [listed, card] = [gl.getSupportedExtensions() ?? [], gl.getExtension("WEBGL_debug_renderer_info")];
    same(
      listed.filter((name) => !gl.getExtension(name)),
      [],
      "the list of extensions that are offered and missing",
    );
    check(
      !card || typeof gl.getParameter(card.UNMASKED_RENDERER_WEBGL) === "string",
      "the card's name was no text",
    );
  },
};
