import { hashBytes } from "../hash.ts";
import type { Routes } from "../read.ts";
import { MISSING, type Realm, UNKNOWN } from "../realm.ts";
import { draw } from "./canvas.ts";
import { webglContext } from "./webgl-scene.ts";

export const textureRoutes: Routes = { "webgl-texture": { canvas: hashTexture } };

/** The drawing's pixels, read back from a WebGL texture. */
function hashTexture(realm: Realm): unknown {
  const [drawing, gl] = [draw(realm)?.canvas, webglContext(realm)];
  if (!drawing || !gl) return MISSING;
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, drawing);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  const pixels = new Uint8Array(4 * drawing.width * drawing.height);
  gl.readPixels(0, 0, drawing.width, drawing.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  // The drawing is opaque, so nothing but zeros is a read that failed.
  return gl.isContextLost() || !pixels.some(Boolean) ? UNKNOWN : hashBytes(pixels);
}
