// Three libraries that PETs are known to break, as their makers publish them. Only a task fetches them.
import Konva from "konva";
import { DateTime } from "luxon";
import pica from "pica";
import type { Libraries } from "../../../analysis/costs/kit.ts";

// pica's declarations are read as those of a CommonJS module, which the bundle does not use.
const sampleLibraries: Libraries = { Konva, DateTime, pica: pica as unknown as Libraries["pica"] };
Object.assign(window, { sampleLibraries });
