import type { Realm } from "../realm.ts";
import { newCanvas } from "./canvas.ts";

const SIDE = 48;

const VERTEX_SHADER = "attribute vec2 p;varying vec2 v;void main(){v=p;gl_Position=vec4(p,0.,1.);}";
const FRAGMENT_SHADER =
  "precision mediump float;varying vec2 v;void main(){gl_FragColor=vec4(.5+.4*sin(v.xyx*vec3(37.,23.,11.)+v.yxy*v.x*9.),1.);}";
/** Some PETs disturb only a shader that has few numbers in it, and others only one that has many. */
const PLAIN_SHADER = "precision mediump float;varying vec2 v;void main(){gl_FragColor=vec4(v,0,1);}";

/** Contexts are costly, so all WebGL probes share one. */
export function webglContext(realm: Realm): WebGLRenderingContext | null | undefined {
  return newCanvas(realm, SIDE, SIDE)?.getContext("webgl", { depth: false, preserveDrawingBuffer: true });
}

export function webgl2Context(realm: Realm): WebGL2RenderingContext | null | undefined {
  return newCanvas(realm, SIDE, SIDE)?.getContext("webgl2", { depth: false, preserveDrawingBuffer: true });
}

/** The shared context, with the scene drawn. */
export function webglScene(realm: Realm, make = webglContext): WebGLRenderingContext | undefined {
  const gl = realm.shared(make);
  if (!gl) return undefined;
  useShader(gl, FRAGMENT_SHADER);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  paintScene(gl);
  return gl;
}

export function paintScene(gl: WebGLRenderingContext): void {
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([-0.93, -0.81, 0.87, -0.59, 0.13, 0.97]), gl.STATIC_DRAW);
  gl.clearColor(0.2, 0.4, 0.6, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

export function scenePixels(gl: WebGLRenderingContext): Uint8Array {
  const pixels = new Uint8Array(SIDE * SIDE * 4);
  gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

/** The pixels of the same triangle with the plain shader. The context then holds its own scene again. */
export function plainScenePixels(gl: WebGLRenderingContext): Uint8Array {
  const own = gl.getParameter(gl.CURRENT_PROGRAM) as WebGLProgram;
  useShader(gl, PLAIN_SHADER);
  paintScene(gl);
  const pixels = scenePixels(gl);
  gl.useProgram(own);
  paintScene(gl);
  return pixels;
}

function useShader(gl: WebGLRenderingContext, fragmentShader: string): void {
  const program = gl.createProgram();
  attachShader(gl, program, gl.VERTEX_SHADER, VERTEX_SHADER);
  attachShader(gl, program, gl.FRAGMENT_SHADER, fragmentShader);
  gl.bindAttribLocation(program, 0, "p");
  gl.linkProgram(program);
  gl.useProgram(program);
}

function attachShader(gl: WebGLRenderingContext, program: WebGLProgram, type: number, source: string): void {
  const shader = gl.createShader(type) as WebGLShader;
  gl.shaderSource(shader, source);
  gl.compileShader(shader);
  gl.attachShader(program, shader);
}
