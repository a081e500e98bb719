import { Bucket } from "../../layers/aws/bucket.ts";
import { keepHeapSmall } from "../../layers/aws/heap.ts";
import { log, REPORTED } from "../../layers/aws/log.ts";
import { sendNotice } from "../../layers/aws/topic.ts";
import { optionalVariable, variable } from "../../layers/aws/variables.ts";
import { openDeployment } from "../plan/deployment.ts";
import type { VisitedState } from "../plan/documents.ts";
import { finishRun, type RunResult } from "./publish/finish-run.ts";

keepHeapSmall();

export async function handler(state: VisitedState): Promise<RunResult> {
  const result = await finishRun(state, {
    ...(await openDeployment()),
    reports: new Bucket(variable("REPORTS_BUCKET")),
    reportsUrl: optionalVariable("REPORTS_URL"),
    notify: (notice) => sendNotice(variable("ALERTS_TOPIC"), notice),
  });
  log(result.status === "ok" ? "INFO" : "WARN", REPORTED, result);
  return result;
}
