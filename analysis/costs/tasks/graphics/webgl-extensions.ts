import type { Task } from "../../task.ts";

export const webglExtensions: Task = {
  title: "using WebGL's common extensions",
  seen: "A 3D scene or a map lacks its text, its shadows or most of its objects.",
  async run({ same, add }) {
    // Nearly every card has these, so engines do not plan for their absence.
    const needs = {
      webgl2: ["EXT_color_buffer_float"],
      webgl: ["ANGLE_instanced_arrays", "OES_element_index_uint", "OES_standard_derivatives"],
    };
    for (const [type, names] of Object.entries(needs)) {
      const canvas = add("canvas");
      const gl = canvas.getContext(type) as WebGLRenderingContext | null;
      if (!gl) throw new Error(`there is no ${type} context`);
      canvas.dataset.task = type;
      const missing = names.filter(
        (name) => !gl.getSupportedExtensions()?.includes(name) || !gl.getExtension(name),
      );
      same(missing, [], `the list of what ${type} lacks`);
    }
  },
};
