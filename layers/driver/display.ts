import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { MaskmeterError } from "../../analysis/errors.ts";
import { type Platform, screenOf } from "../../analysis/schemas/platform.ts";
import type { Size } from "../../analysis/schemas/tradeoff.ts";
import { type Child, type Environment, startChild } from "./child.ts";
import type { Machine } from "./machine.ts";
import { missingProgram } from "./system-packages.ts";

export interface Display {
  /** The value of `DISPLAY`. */
  readonly name: string;
  /** No larger than the platform's screen. Panels at the right and the bottom leave the work area. */
  resize(screen: Size, workArea: Size): Promise<void>;
  close(): Promise<void>;
}

type SetMargins = (margins: Platform["margins"]) => Promise<void>;

const START_SECONDS = 30;
const POLL_MS = 20;
/** Makes openbox read its config again. */
const RECONFIGURE = "SIGUSR2";

/** A virtual screen with a window manager, which is what reserves the platform's margins. Undefined without Xvfb. */
export async function openDisplay(
  machine: Machine,
  platform: Platform,
  folder: string,
  signal?: AbortSignal,
): Promise<Display | undefined> {
  if (!machine.xvfb) return undefined;
  const { width, height, depth } = screenOf(platform);
  const env: Environment = { PATH: "/usr/bin:/bin", HOME: folder };
  const children: Child[] = [];
  const close = async (): Promise<void> => {
    // Xvfb removes its socket only if it is asked to stop.
    for (const child of children.toReversed()) await child.stop(3);
  };
  try {
    const screen = `${width}x${height}x${depth}`;
    const xvfb = startChild(
      [machine.xvfb, "-displayfd", "1", "-screen", "0", screen, "-nolisten", "tcp", "-noreset"],
      env,
    );
    children.push(xvfb);
    const [, number] = await xvfb.announces(/^(\d+)\n/m, START_SECONDS, signal);
    const name = `:${number}`;
    let setMargins: SetMargins | undefined;
    if (machine.openbox) {
      const config = join(folder, "openbox.xml");
      await writeFile(config, openboxConfig(platform.margins));
      const openbox = startChild(
        [machine.openbox, "--sm-disable", "--config-file", config, "--startup", "echo managing"],
        { ...env, DISPLAY: name },
      );
      children.push(openbox);
      await openbox.announces(/^managing$/m, START_SECONDS, signal);
      setMargins = async (margins) => {
        await writeFile(config, openboxConfig(margins));
        openbox.process.kill(RECONFIGURE);
      };
    }
    return { name, close, resize: resizer(machine, { ...env, DISPLAY: name }, setMargins, signal) };
  } catch (error) {
    await close();
    throw error;
  }
}

function resizer(
  { xrandr, xprop }: Machine,
  env: Environment,
  setMargins: SetMargins | undefined,
  signal?: AbortSignal,
): Display["resize"] {
  const run = (program: string, args: string): Promise<{ stdout: string }> =>
    promisify(execFile)(program, args.split(" "), { env, signal, timeout: START_SECONDS * 1000 });
  let modes = 0;
  return async ([width, height], [workWidth, workHeight]) => {
    if (!xrandr) throw missingProgram("xrandr", "x11-xserver-utils");
    if (!xprop) throw missingProgram("xprop", "x11-utils");
    if (!setMargins) throw missingProgram("openbox", "openbox");
    const mode = `step${++modes}`;
    await run(xrandr, `--newmode ${mode} 0 ${width} 0 0 0 ${height} 0 0 0`);
    await run(xrandr, `--addmode screen ${mode}`);
    await run(xrandr, `--output screen --mode ${mode}`);
    await setMargins({ right: width - workWidth, bottom: height - workHeight });
    const announced = new RegExp(`= 0, 0, ${workWidth}, ${workHeight}\\b`);
    const deadline = performance.now() + START_SECONDS * 1000;
    while (!announced.test((await run(xprop, "-root _NET_WORKAREA")).stdout)) {
      if (performance.now() > deadline)
        throw new MaskmeterError(`openbox did not make the work area ${workWidth}x${workHeight}`);
      await setTimeout(POLL_MS, undefined, { signal });
    }
  };
}

function openboxConfig(margins: Platform["margins"] = {}): string {
  const sides = Object.entries(margins).map(([side, pixels]) => `<${side}>${pixels ?? 0}</${side}>`);
  return `<openbox_config xmlns="http://openbox.org/3.4/rc"><margins>${sides.join("")}</margins></openbox_config>`;
}
