// One invocation of the review or report step. S3 is the parent's stand-in, and the table's items come from files.
import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { S3Client } from "@aws-sdk/client-s3";
import { resolveSuite } from "../../../analysis/suite.ts";
import { finishRun } from "../../../functions/report/publish/finish-run.ts";
import { planNextRound } from "../../../functions/review/next-round.ts";
import { Bucket } from "../../../layers/aws/bucket.ts";
import { keepHeapSmall } from "../../../layers/aws/heap.ts";

keepHeapSmall();
const { step, run, folder, port } = JSON.parse(process.argv[2]);
const s3 = new S3Client({
  endpoint: `http://127.0.0.1:${port}`,
  region: "us-east-1",
  credentials: { accessKeyId: "test", secretAccessKey: "dummy" },
});
const deployment = {
  deployed: { suite: resolveSuite({ aws: { tasks: 40 } }), files: [] },
  sites: ["https://a.example", "https://b.example"],
  data: new Bucket("data", s3),
  reports: new Bucket("reports", s3),
  table: {
    outcomes: async () => JSON.parse(readFileSync(join(folder, "outcomes.json"), "utf8")),
    async *observations() {
      const input = createReadStream(join(folder, "observations.jsonl"));
      for await (const line of createInterface({ input })) yield JSON.parse(line);
    },
    putGrants: async () => {},
  },
  notify: async () => {},
};
await { review: planNextRound, report: finishRun }[step]({ run, headless: [], desktop: [] }, deployment);
const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
console.log(JSON.stringify({ megabytes: maxRSS / 1024, seconds: (userCPUTime + systemCPUTime) / 1e6 }));
s3.destroy();
