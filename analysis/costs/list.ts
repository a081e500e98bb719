import type { Task } from "./task.ts";
import { dateFormat } from "./tasks/dates/date-format.ts";
import { dateInput } from "./tasks/dates/date-input.ts";
import { dateParts } from "./tasks/dates/date-parts.ts";
import { dateSetters } from "./tasks/dates/date-setters.ts";
import { dateText } from "./tasks/dates/date-text.ts";
import { dateValues } from "./tasks/dates/date-values.ts";
import { daylightSaving } from "./tasks/dates/daylight-saving.ts";
import { languageChoice } from "./tasks/dates/language-choice.ts";
import { longList } from "./tasks/dates/long-list.ts";
import { numberFormat } from "./tasks/dates/number-format.ts";
import { webglDraw } from "./tasks/graphics/webgl-draw.ts";
import { webglExtensions } from "./tasks/graphics/webgl-extensions.ts";
import { webglLimits } from "./tasks/graphics/webgl-limits.ts";
import { webglPicking } from "./tasks/graphics/webgl-picking.ts";
import { webglTexture } from "./tasks/graphics/webgl-texture.ts";
import { webgl2Draw } from "./tasks/graphics/webgl2-draw.ts";
import { browserCheck } from "./tasks/layout/browser-check.ts";
import { fitWindow } from "./tasks/layout/fit-window.ts";
import { inputEvents } from "./tasks/layout/input-events.ts";
import { menuPlace } from "./tasks/layout/menu-place.ts";
import { stableLayout } from "./tasks/layout/stable-layout.ts";
import { textFits } from "./tasks/layout/text-fits.ts";
import { textSelection } from "./tasks/layout/text-selection.ts";
import { libraryKonva } from "./tasks/libraries/library-konva.ts";
import { libraryLuxon } from "./tasks/libraries/library-luxon.ts";
import { libraryPica } from "./tasks/libraries/library-pica.ts";
import { blankCanvas } from "./tasks/pictures/blank-canvas.ts";
import { colourPicking } from "./tasks/pictures/colour-picking.ts";
import { dataInPixels } from "./tasks/pictures/data-in-pixels.ts";
import { imageCompress } from "./tasks/pictures/image-compress.ts";
import { imageCrop } from "./tasks/pictures/image-crop.ts";
import { imageEdit } from "./tasks/pictures/image-edit.ts";
import { imageExport } from "./tasks/pictures/image-export.ts";
import { imageResize } from "./tasks/pictures/image-resize.ts";
import { imageUpload } from "./tasks/pictures/image-upload.ts";
import { largeCanvas } from "./tasks/pictures/large-canvas.ts";
import { pathHit } from "./tasks/pictures/path-hit.ts";
import { soundDecode } from "./tasks/sound/sound-decode.ts";
import { soundMeter } from "./tasks/sound/sound-meter.ts";
import { soundRead } from "./tasks/sound/sound-read.ts";
import { soundRender } from "./tasks/sound/sound-render.ts";
import { soundWrite } from "./tasks/sound/sound-write.ts";
import { animation } from "./tasks/timing/animation.ts";
import { clockSteps } from "./tasks/timing/clock-steps.ts";
import { pageStart } from "./tasks/timing/page-start.ts";
import { timers } from "./tasks/timing/timers.ts";
import { frozenPrototypes } from "./tasks/unusual-pages/frozen-prototypes.ts";
import { nativeChecks } from "./tasks/unusual-pages/native-checks.ts";
import { ownScripts } from "./tasks/unusual-pages/own-scripts.ts";
import { polyfills } from "./tasks/unusual-pages/polyfills.ts";
import { subclasses } from "./tasks/unusual-pages/subclasses.ts";
import { trustedTypes } from "./tasks/unusual-pages/trusted-types.ts";
import { wrappedNatives } from "./tasks/unusual-pages/wrapped-natives.ts";
import { appNavigation } from "./tasks/widgets/app-navigation.ts";
import { frameCookies } from "./tasks/widgets/frame-cookies.ts";
import { frameMessages } from "./tasks/widgets/frame-messages.ts";
import { frameName } from "./tasks/widgets/frame-name.ts";
import { frameStorage } from "./tasks/widgets/frame-storage.ts";
import { frameWriting } from "./tasks/widgets/frame-writing.ts";
import { popup } from "./tasks/widgets/popup.ts";
import { requests } from "./tasks/widgets/requests.ts";
import { siteCookies } from "./tasks/widgets/site-cookies.ts";
import { siteStorage } from "./tasks/widgets/site-storage.ts";
import { serviceWorker } from "./tasks/workers/service-worker.ts";
import { sharedWorker } from "./tasks/workers/shared-worker.ts";
import { webassembly } from "./tasks/workers/webassembly.ts";
import { worker } from "./tasks/workers/worker.ts";
import { workerFiles } from "./tasks/workers/worker-files.ts";
import { workerModule } from "./tasks/workers/worker-module.ts";
import { workerTransfer } from "./tasks/workers/worker-transfer.ts";

/** In the order in which they run. A new task takes a line here, and its id in docs/costs.md. */
export const TASKS: Readonly<Record<string, Task>> = {
  "page-start": pageStart,
  "image-upload": imageUpload,
  "image-export": imageExport,
  "image-compress": imageCompress,
  "image-crop": imageCrop,
  "image-resize": imageResize,
  "image-edit": imageEdit,
  "colour-picking": colourPicking,
  "path-hit": pathHit,
  "blank-canvas": blankCanvas,
  "data-in-pixels": dataInPixels,
  "large-canvas": largeCanvas,
  "date-parts": dateParts,
  "date-setters": dateSetters,
  "date-text": dateText,
  "date-values": dateValues,
  "date-input": dateInput,
  "date-format": dateFormat,
  "daylight-saving": daylightSaving,
  "long-list": longList,
  "number-format": numberFormat,
  "language-choice": languageChoice,
  "text-fits": textFits,
  "menu-place": menuPlace,
  "text-selection": textSelection,
  "stable-layout": stableLayout,
  "fit-window": fitWindow,
  "input-events": inputEvents,
  "browser-check": browserCheck,
  "webgl-draw": webglDraw,
  "webgl2-draw": webgl2Draw,
  "webgl-texture": webglTexture,
  "webgl-picking": webglPicking,
  "webgl-limits": webglLimits,
  "webgl-extensions": webglExtensions,
  "sound-decode": soundDecode,
  "sound-render": soundRender,
  "sound-write": soundWrite,
  "sound-read": soundRead,
  "sound-meter": soundMeter,
  worker,
  "worker-files": workerFiles,
  "worker-module": workerModule,
  "worker-transfer": workerTransfer,
  "shared-worker": sharedWorker,
  "service-worker": serviceWorker,
  webassembly,
  "frame-name": frameName,
  "frame-messages": frameMessages,
  "frame-storage": frameStorage,
  "frame-cookies": frameCookies,
  "frame-writing": frameWriting,
  popup,
  "site-cookies": siteCookies,
  "site-storage": siteStorage,
  "app-navigation": appNavigation,
  requests,
  timers,
  "clock-steps": clockSteps,
  animation,
  "library-pica": libraryPica,
  "library-konva": libraryKonva,
  "library-luxon": libraryLuxon,
  "own-scripts": ownScripts,
  subclasses,
  "native-checks": nativeChecks,
  "wrapped-natives": wrappedNatives,
  polyfills,
  "frozen-prototypes": frozenPrototypes,
  "trusted-types": trustedTypes,
};

export const TASK_IDS = Object.keys(TASKS);

export function taskNamed(id: string): Task | undefined {
  return Object.hasOwn(TASKS, id) ? TASKS[id] : undefined;
}
