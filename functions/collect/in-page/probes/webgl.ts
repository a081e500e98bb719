import { hashBytes } from "../hash.ts";
import { hashDataUrl } from "../png.ts";
import type { Routes } from "../read.ts";
import { MISSING, type Probe, type Realm, UNKNOWN } from "../realm.ts";
import { offscreen } from "./canvas.ts";
import { plainScenePixels, scenePixels, webgl2Context, webglContext, webglScene } from "./webgl-scene.ts";
import { webgpu } from "./webgpu.ts";

const PARAMETERS = [
  "VERSION",
  "SHADING_LANGUAGE_VERSION",
  "ALIASED_LINE_WIDTH_RANGE",
  "ALIASED_POINT_SIZE_RANGE",
  "MAX_COMBINED_TEXTURE_IMAGE_UNITS",
  "MAX_CUBE_MAP_TEXTURE_SIZE",
  "MAX_FRAGMENT_UNIFORM_VECTORS",
  "MAX_RENDERBUFFER_SIZE",
  "MAX_TEXTURE_IMAGE_UNITS",
  "MAX_TEXTURE_SIZE",
  "MAX_VARYING_VECTORS",
  "MAX_VERTEX_ATTRIBS",
  "MAX_VERTEX_UNIFORM_VECTORS",
  "MAX_VIEWPORT_DIMS",
  "SAMPLES",
] as const;

export const webgl = {
  "webgl.image": ask(webglScene, (gl) => hashBytes(scenePixels(gl))),
  "webgl.plainImage": ask(webglScene, (gl) => hashBytes(plainScenePixels(gl))),
  "webgl.vendor": ask(webglContext, (gl) => driverString(gl, "VENDOR")),
  "webgl.renderer": ask(webglContext, (gl) => driverString(gl, "RENDERER")),
  "webgl.extensions": ask(webglContext, (gl) => gl.getSupportedExtensions()),
  "webgl.parameters": ask(webglContext, readParameters),
};

export const webglRoutes: Routes = {
  webgpu: { "webgl.vendor": adapterName, "webgl.renderer": adapterName },
  "to-data-url": {
    "webgl.image": ask(webglScene, (gl) => hashDataUrl((gl.canvas as HTMLCanvasElement).toDataURL())),
  },
  "webgl-plain": { "webgl.renderer": ask(webglContext, (gl) => gl.getParameter(gl.RENDERER)) },
  webgl2: {
    "webgl.vendor": ask(webgl2Context, (gl) => driverString(gl, "VENDOR")),
    "webgl.renderer": ask(webgl2Context, (gl) => driverString(gl, "RENDERER")),
    "webgl.image": ask(
      (realm) => webglScene(realm, webgl2Context),
      (gl) => hashBytes(scenePixels(gl)),
    ),
  },
  "offscreen-canvas": Object.fromEntries(Object.entries(webgl).map(([id, probe]) => [id, offscreen(probe)])),
};

async function adapterName(realm: Realm): Promise<unknown> {
  const { info = [] } = Object(await realm.shared(webgpu)) as { info?: unknown[] };
  return info.some(Boolean) ? info : MISSING;
}

/** The unmasked string where the browser offers one, and else the plain one. */
function driverString(gl: WebGLRenderingContext, name: "VENDOR" | "RENDERER"): unknown {
  const debug = gl.getExtension("WEBGL_debug_renderer_info");
  return gl.getParameter(debug ? debug[`UNMASKED_${name}_WEBGL`] : gl[name]);
}

function ask(
  make: (realm: Realm) => WebGLRenderingContext | null | undefined,
  read: (gl: WebGLRenderingContext) => unknown,
): Probe {
  return (realm) => {
    const gl = realm.shared(make);
    if (!gl) return MISSING;
    const value = read(gl);
    // A context that was lost to a lack of memory answers with nulls and zeros, which are not the PET's doing.
    return gl.isContextLost() ? UNKNOWN : value;
  };
}

function readParameters(gl: WebGLRenderingContext): object {
  const precision = gl.getShaderPrecisionFormat(gl.FRAGMENT_SHADER, gl.MEDIUM_FLOAT);
  return {
    ...Object.fromEntries(PARAMETERS.map((name) => [name, gl.getParameter(gl[name])])),
    MEDIUM_FLOAT: [precision?.rangeMin, precision?.rangeMax, precision?.precision],
  };
}
