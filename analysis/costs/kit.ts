// What tasks share. A snippet holds the source of those that its task names, so none may call another.
import type Konva from "konva";
import type { DateTime } from "luxon";

export interface Libraries {
  readonly Konva: typeof Konva;
  readonly DateTime: typeof DateTime;
  pica(options: object): { resize(from: HTMLImageElement, to: HTMLCanvasElement): Promise<unknown> };
}

type Pixels = Pick<ImageData, "width" | "height"> & { readonly data: ArrayLike<number> };

const check = (isRight: unknown, fault: string): void => {
  if (!isRight) throw new Error(fault);
};

const same = (actual: unknown, right: unknown, what: string): void => {
  const [shown, wanted] = [JSON.stringify(actual), JSON.stringify(right)];
  if (shown !== wanted) throw new Error(`${what} was ${shown}, not ${wanted}`);
};

const near = (actual: number, right: number, slack: number, what: string): void => {
  if (!(Math.abs(actual - right) <= slack)) throw new Error(`${what} was ${actual}, not ${right}`);
};

/** An element in the page's top left corner, which is removed when the task ends. */
const add = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag, style = ""): HTMLElementTagNameMap[Tag] => {
  const element = document.createElement(tag);
  element.style.cssText = `position:fixed;left:0;top:0;margin:0;border:0;z-index:2147483647;${style}`;
  element.dataset.task = "";
  return document.body.appendChild(element);
};

const next = <Heard extends Event = MessageEvent>(target: EventTarget, type = "message"): Promise<Heard> =>
  new Promise((resolve, reject) => {
    target.addEventListener(type, (event) => resolve(event as Heard), { once: true });
    target.addEventListener("error", (event) =>
      reject(new Error((event as ErrorEvent).message || "it did not load")),
    );
  });

/** The next message from another window. Extensions post their own, so ours have `sample`. */
const hear = (source: () => Window | null): Promise<MessageEvent> =>
  new Promise((resolve) =>
    addEventListener("message", (event) => event.source === source() && event.data?.sample && resolve(event)),
  );

const scriptAt = (source: string): string =>
  URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

const paper = (width: number, height: number): CanvasRenderingContext2D => {
  const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  if (!pen) throw new Error("there is no canvas to draw on");
  return pen;
};

const blobOf = (canvas: HTMLCanvasElement, type?: string, quality?: number): Promise<Blob> =>
  new Promise((resolve, reject) =>
    canvas.toBlob(
      (blob) => (blob ? resolve(blob) : reject(new Error("the canvas gave no file"))),
      type,
      quality,
    ),
  );

/** A user's picture of 96 by 64 smooth colours, from a BMP file that no canvas had a part in. */
const photo = async (): Promise<HTMLImageElement> => {
  const file = new DataView(new ArrayBuffer(54 + 96 * 64 * 3));
  const header = { 0: 0x4d42, 2: file.byteLength, 10: 54, 14: 40, 18: 96, 22: -64, 26: 1, 28: 24 };
  for (const [at, value] of Object.entries(header)) file.setInt32(Number(at), value, true);
  for (let pixel = 0; pixel < 96 * 64; pixel++) {
    const [x, y] = [pixel % 96, Math.floor(pixel / 96)];
    new Uint8Array(file.buffer).set([200 - x - y, 30 + 3 * y, 30 + 2 * x], 54 + 3 * pixel);
  }
  const image = new Image();
  await new Promise((resolve, reject) => {
    const src = URL.createObjectURL(new Blob([file], { type: "image/bmp" }));
    Object.assign(image, {
      onload: resolve,
      onerror: () => reject(new Error("the picture did not load")),
      src,
    });
  });
  return image;
};

/** Passes noise that an eye cannot see. The pixels show the photo from `left` and `top` on, shrunk by `scale`. */
const looksLikePhoto = ({ width, height, data }: Pixels, left = 0, top = 0, scale = 1): void => {
  let [error, blots] = [0, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const x = left + ((pixel % width) + 0.5) * scale - 0.5;
    const y = top + (Math.floor(pixel / width) + 0.5) * scale - 0.5;
    const right = [30 + 2 * x, 30 + 3 * y, 200 - x - y, 255];
    const off = Math.max(...right.map((value, at) => Math.abs(value - (data[4 * pixel + at] ?? 1000))));
    error += off / (width * height);
    blots += Number(off > 48) / (width * height);
  }
  if (width * height === 0 || error > 12 || blots > 0.002)
    throw new Error(
      `its colours are off by ${error.toFixed(0)} of 255 on average, and ${(blots * 100).toFixed(1)}% of it is far off`,
    );
};

/** Opens a PNG file as a server would, with no canvas for a PET to change. */
const pixelsOf = async (png: Blob): Promise<Pixels> => {
  const file = new DataView(await png.arrayBuffer());
  if (file.byteLength < 33 || file.getUint32(0) !== 0x89504e47) throw new Error("the file is no PNG");
  const [width, height, step] = [file.getUint32(16), file.getUint32(20), file.getUint8(25) === 6 ? 4 : 3];
  const parts: ArrayBuffer[] = [];
  for (let at = 8; at < file.byteLength; at += 12 + file.getUint32(at))
    if (file.getUint32(at + 4) === 0x49444154)
      parts.push(file.buffer.slice(at + 8, at + 8 + file.getUint32(at)));
  const inflated = new Blob(parts).stream().pipeThrough(new DecompressionStream("deflate"));
  const rows = new Uint8Array(await new Response(inflated).arrayBuffer());
  const data = new Uint8Array(width * height * 4).fill(255);
  for (let y = 0, at = 0; y < height; y++) {
    const filter = rows[at++] ?? 0;
    for (let byte = 0; byte < width * step; byte++) {
      const [x, part] = [Math.floor(byte / step), byte % step];
      const earlier = (dx: number, dy: number): number =>
        x < dx || y < dy ? 0 : (data[4 * ((y - dy) * width + x - dx) + part] ?? 0);
      const [a, b, c] = [earlier(1, 0), earlier(0, 1), earlier(1, 1)];
      const [paeth] = [a, b, c].sort((one, other) => Math.abs(a + b - c - one) - Math.abs(a + b - c - other));
      data[4 * (y * width + x) + part] = (rows[at++] ?? 0) + ([0, a, b, (a + b) >> 1, paeth][filter] ?? 0);
    }
  }
  return { width, height, data };
};

/** Compiles two shaders, and draws one triangle that covers a canvas of 96 by 64. `prepare` runs just before. */
const draw3d = (
  type: "webgl" | "webgl2",
  vertexShader: string,
  fragmentShader: string,
  prepare?: (gl: WebGLRenderingContext, program: WebGLProgram) => void,
): WebGLRenderingContext => {
  // A browser allows only so many contexts, so the runner gives up that of each canvas in the page.
  const canvas = Object.assign(document.createElement("canvas"), { width: 96, height: 64, hidden: true });
  const gl = canvas.getContext(type, {
    antialias: false,
    preserveDrawingBuffer: true,
  }) as WebGLRenderingContext | null;
  if (!gl) throw new Error(`there is no ${type} context`);
  canvas.dataset.task = type;
  document.body.append(canvas);
  const program = gl.createProgram();
  for (const [kind, source] of [
    [gl.VERTEX_SHADER, vertexShader],
    [gl.FRAGMENT_SHADER, fragmentShader],
  ] as const) {
    const shader = gl.createShader(kind) as WebGLShader;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS))
      throw new Error(`a shader did not compile: ${gl.getShaderInfoLog(shader)}`);
    gl.attachShader(program, shader);
  }
  gl.bindAttribLocation(program, 0, "corner");
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS))
    throw new Error(`the shaders did not link: ${gl.getProgramInfoLog(program)}`);
  gl.useProgram(program);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([-1, -1, 3, -1, -1, 3]), gl.STATIC_DRAW);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  prepare?.(gl, program);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  return gl;
};

const read3d = (gl: WebGLRenderingContext, x = 0, y = 0, width = 96, height = 64): Pixels => {
  const data = new Uint8Array(width * height * 4);
  gl.readPixels(x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
  return { width, height, data };
};

/** Passes noise that an ear cannot hear. The tone has 441 Hz at 44,100 samples a second. */
const soundsLikeTone = (samples: ArrayLike<number>, loudness: number): void => {
  let error = samples.length > 0 ? 0 : Number.NaN;
  for (let at = 0; at < samples.length; at++)
    error += ((samples[at] ?? 0) - loudness * Math.sin((at * Math.PI) / 50)) ** 2 / samples.length;
  if (!(Math.sqrt(error) <= 0.03 * loudness))
    throw new Error(`its samples are off by ${Math.sqrt(error).toPrecision(2)} on average`);
};

/** One of our sample files, on this site or on another. A page of `maskmeter serve` has them too. */
const sampleAt = (name: string, isThirdParty = false): string => {
  const other = document.documentElement.dataset.otherSite ?? location.origin.replace(/\/\/(\w\.)?/, "//c.");
  return `${isThirdParty ? other : location.origin}/samples/${name}`;
};

const sampleLibraries = (): Promise<Libraries> =>
  new Promise((resolve, reject) => {
    const page = window as { sampleLibraries?: Libraries };
    const finish = (): void =>
      page.sampleLibraries ? resolve(page.sampleLibraries) : reject(new Error("the libraries did not start"));
    if (page.sampleLibraries) return finish();
    const script = { src: "/samples/libraries.js", onload: finish, onerror: finish };
    document.head.append(Object.assign(document.createElement("script"), script));
  });

/**
 * Makes a change to the page, and then calls the APIs that PETs most often patch, and the task's `more`.
 * One that failed before the change is left to its own task, since the change is not to blame.
 */
const commonApisSurvive = async (
  change: () => void,
  more: Record<string, () => unknown> = {},
): Promise<void> => {
  const pen = (): CanvasRenderingContext2D | null => document.createElement("canvas").getContext("2d");
  const calls = Object.entries({
    canvas: () => {
      const drawn = pen();
      drawn?.fillText("sample", 10, 20);
      return drawn?.canvas.toDataURL().startsWith("data:image/png");
    },
    pixel: () => pen()?.getImageData(0, 0, 8, 8).width === 8,
    text: () => (pen()?.measureText("sample").width ?? 0) > 0,
    date: () => new Date(2026, 0, 15).toLocaleDateString() && Number.isFinite(new Date().getTimezoneOffset()),
    navigator: () =>
      `${navigator.userAgent}${navigator.languages}${navigator.hardwareConcurrency}${screen.width}`,
    rectangle: () => document.documentElement.getBoundingClientRect().width > 0,
    frame: () => {
      const frame = document.body.appendChild(document.createElement("iframe"));
      const isRight = frame.contentWindow?.document === frame.contentDocument;
      frame.remove();
      return isRight;
    },
    sound: () =>
      new OfflineAudioContext(1, 8, 44100).createBuffer(1, 8, 44100).getChannelData(0).length === 8,
    ...more,
  });
  // A second try finds the page changed already, so it keeps the first one's list.
  const { dataset } = document.documentElement;
  if (dataset.workedBefore === undefined) {
    const worked: string[] = [];
    for (const [name, call] of calls) if (await (async () => call())().catch(() => false)) worked.push(name);
    dataset.workedBefore = worked.join();
  }
  change();
  for (const [name, call] of calls)
    if (dataset.workedBefore.split(",").includes(name) && !(await call()))
      throw new Error(`the ${name} API gave a wrong answer`);
};

export const KIT = {
  ...{ check, same, near, add, next, hear, scriptAt, sampleAt, sampleLibraries, commonApisSurvive },
  ...{ paper, blobOf, photo, looksLikePhoto, pixelsOf, draw3d, read3d, soundsLikeTone },
};
export type Kit = typeof KIT;
