import { defineConfig } from "vitest/config";

const END_TO_END = "test/**/*.e2e.test.ts";
const LONG = "test/**/*.long.test.ts";
/**
 * These write nothing in the checkout, so a second one can fill the cores while the first waits.
 * `own-setups` runs alone: older builds of Firefox race at their start, the more so on a busy machine.
 */
const IN_PAIRS = ["test/end-to-end/!(own-setups).long.test.ts", "test/analysis/**/*.long.test.ts"];

/** Each of these files keeps every core busy with browsers. */
const ONE_AT_A_TIME = { fileParallelism: false, testTimeout: 1_800_000, hookTimeout: 1_800_000 };

export default defineConfig({
  test: {
    env: { AWS_EC2_METADATA_DISABLED: "true", CDK_DISABLE_CLI_TELEMETRY: "true" },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: [END_TO_END, LONG],
          sequence: { groupOrder: 1 },
          maxWorkers: "100%",
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        extends: true,
        test: { name: "e2e", include: [END_TO_END], sequence: { groupOrder: 2 }, ...ONE_AT_A_TIME },
      },
      {
        extends: true,
        test: {
          name: "long",
          include: [LONG],
          exclude: IN_PAIRS,
          sequence: { groupOrder: 3 },
          ...ONE_AT_A_TIME,
        },
      },
      {
        extends: true,
        test: {
          name: "long-in-pairs",
          include: IN_PAIRS,
          sequence: { groupOrder: 4 },
          ...ONE_AT_A_TIME,
          fileParallelism: true,
          maxWorkers: 2,
        },
      },
    ],
  },
});
