// Three libraries that PETs are known to break, as their makers publish them. Only a task fetches them.
import Konva from "konva";
import { DateTime } from "luxon";
import pica from "pica";
import type { Libraries } from "../../../analysis/costs/kit.ts";

const sampleLibraries: Libraries = { Konva, DateTime, pica };
Object.assign(window, { sampleLibraries });
