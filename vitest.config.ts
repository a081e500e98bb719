import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const END_TO_END = "test/**/*.e2e.test.ts";
const LONG = "test/**/*.long.test.ts";

/** uBlock Origin and older builds of Firefox race at their start, the more so on a busy machine. */
const ALONE = {
  e2e: ["test/end-to-end/verdicts.e2e.test.ts"],
  // The first of these mostly leaves a core idle. The others start no browser, and take only that core.
  long: [
    "test/end-to-end/own-setups.long.test.ts",
    "test/analysis/review/chance.long.test.ts",
    "test/infra/options.long.test.ts",
  ],
};

/** One file's browsers leave the cores idle at times, and a second one fills them. A third would only cause time-outs. */
const IN_PAIRS = { maxWorkers: 2, testTimeout: 1_800_000, hookTimeout: 1_800_000 };

/** These begin first, so that none of them is left to run alone at the end. */
const LONGEST =
  /\/(rehearsal|install|findings|false-passes|linking|resist-fingerprinting|own-setups)\.long\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (LONGEST.test(moduleId) ? 0 : 1);
    const groupOf = ({ project }: TestSpecification): number => project.config.sequence.groupOrder;
    return (await super.sort(files)).sort((a, b) => groupOf(a) - groupOf(b) || rank(a) - rank(b));
  }
}

function withBrowsers(name: string, groupOrder: number, files: string[], exclude: string[] = []) {
  return {
    extends: true as const,
    test: { name, include: files, exclude, sequence: { groupOrder }, ...IN_PAIRS },
  };
}

export default defineConfig({
  test: {
    env: { AWS_EC2_METADATA_DISABLED: "true", CDK_DISABLE_CLI_TELEMETRY: "true" },
    sequence: { sequencer: LongestFirst },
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
      withBrowsers("e2e", 2, [END_TO_END], ALONE.e2e),
      withBrowsers("e2e-alone", 3, ALONE.e2e),
      withBrowsers("long", 4, [LONG], ALONE.long),
      withBrowsers("long-alone", 5, ALONE.long),
    ],
  },
});
