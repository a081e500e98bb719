import { z } from "zod";
import { idSchema } from "./names.ts";

const SCREEN = /^(\d{3,4})x(\d{3,4})(?:x(16|24|30))?$/;
const margin = z.int().min(0).max(200).optional();

/** Launch-time browser settings, for attributes that the operating system cannot move. */
const emulationSchema = z.strictObject({
  os: z.enum(["windows", "macos"]).optional(),
  cores: z.int().min(1).max(256).optional(),
  addCores: z.boolean().optional().describe("Firefox gets `cores` even if the machine has fewer."),
  lowMemory: z.boolean().optional(),
  touch: z.boolean().optional(),
  pdfViewer: z.boolean().optional(),
  wideGamut: z.boolean().optional(),
  mediaDevices: z.boolean().optional(),
  slowNetwork: z.boolean().optional(),
  fewerCodecs: z.boolean().optional(),
  privacySignals: z.boolean().optional(),
});
export type Emulation = z.infer<typeof emulationSchema>;

export const platformSchema = z.strictObject({
  id: idSchema,
  timezone: z.string().refine(isTimezone, "use an IANA name such as Asia/Dhaka").optional(),
  locale: z
    .string()
    .regex(/^[a-z]{2,3}[_-][A-Z]{2}(\.UTF-8)?$/, "use a language and a country, such as de_DE")
    .optional(),
  screen: z
    .string()
    .regex(
      SCREEN,
      "use WIDTHxHEIGHT or WIDTHxHEIGHTxDEPTH, with sides from 100 to 9999 and a depth of 16, 24 or 30",
    )
    .optional(),
  pixelRatio: z.int().min(1).max(3).optional(),
  margins: z
    .strictObject({ top: margin, right: margin, bottom: margin, left: margin })
    .optional()
    .describe("Panels and docks: the part of the screen outside the work area."),
  fonts: z
    .array(z.string().min(1))
    .min(1)
    .optional()
    .describe("Font folders, by their name under /usr/share/fonts/truetype or by absolute path."),
  theme: z.enum(["light", "dark", "high-contrast"]).optional(),
  desktopFont: z
    .string()
    .regex(/^[\w ]+ \d{1,2}$/, 'use a family and a size, such as "Open Sans 11"')
    .optional(),
  reducedMotion: z.boolean().optional(),
  gl: z
    .strictObject({
      vendor: z.string().optional(),
      renderer: z.string().optional(),
      withoutExtensions: z
        .array(z.string().regex(/^GL_\w+$/, "use a name such as GL_EXT_texture_filter_anisotropic"))
        .optional(),
      version: z
        .string()
        .regex(/^[234]\.\d$/, 'use an OpenGL version in quotes, such as "3.3"')
        .optional(),
      rasterizer: z.enum(["default", "alternate"]).optional(),
    })
    .optional(),
  emulate: emulationSchema.optional(),
});
export type Platform = z.infer<typeof platformSchema>;

export interface Screen {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
}

export function screenOf(platform: Platform): Screen {
  const [, width = 1920, height = 1080, depth = 24] = SCREEN.exec(platform.screen ?? "") ?? [];
  return { width: Number(width), height: Number(height), depth: Number(depth) };
}

/** The platform's locale as a language tag, such as `de-DE`. */
export function languageTagOf(platform: Platform): string {
  return (platform.locale ?? "en_US").replace(".UTF-8", "").replace("_", "-");
}

function isTimezone(name: string): boolean {
  try {
    new Intl.DateTimeFormat("en", { timeZone: name });
    return /^[A-Z]/.test(name);
  } catch {
    return false;
  }
}
