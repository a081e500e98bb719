import { setFlagsFromString } from "node:v8";

/**
 * Left alone, V8 lets its heap grow to four times what is in use before it collects the garbage. Lambda lets the
 * heap have nearly all of a function's memory, and ends a function whose garbage and buffers together pass that.
 */
export function keepHeapSmall(): void {
  setFlagsFromString("--heap-growing-percent=30");
}
