import { lstatSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { buffer } from "node:stream/consumers";
import { PutObjectCommand } from "@aws-sdk/client-s3";
import yazl from "yazl";
import type { ApiCall } from "./calls.ts";
import { startCloudFront } from "./cloudfront.ts";
import { Compute } from "./compute.ts";
import { startGateway } from "./gateway.ts";
import type { Answer } from "./serve.ts";
import { Stack } from "./stack.ts";
import { type Storage, startStorage } from "./storage.ts";
import { type Assembly, REGION } from "./synth.ts";
import { Workflow } from "./workflow.ts";

export const DUMMY_SECRET = "dummy-secret";

/** Stand-ins for the services that the template uses, all on loopback. */
export class Account {
  /** Calls that a policy refused, limits that were broken, and errors of the stand-ins. It must stay empty. */
  readonly faults: string[] = [];
  readonly calls: ApiCall[] = [];
  /** What the collector was asked, as the events it got. */
  readonly viewerRequests: { site: string; event }[] = [];
  readonly compute = new Compute(this);
  readonly workflow = new Workflow(this);
  readonly noteFault = (fault: string) => void this.faults.push(fault);
  /** May answer a call to DynamoDB or S3 itself. `pass` sends it on, optionally with another input. */
  meddle?: (call: ApiCall, pass: (input?: object) => Promise<Answer>) => Answer | Promise<Answer> | undefined;
  /** Sees each request on its way to the collector, and says whether Lambda has no room for it. */
  throttles?: (event) => boolean | Promise<boolean>;
  speaksTls: boolean;
  stack: Stack;
  storage: Storage;
  gateway: { port: number; close(): Promise<void> };
  cloudFront: { port: number; close(): Promise<void> };
  readonly #distributions: string[] = [];
  readonly #uploaded = new Set<string>();

  static async open({ speaksTls = false } = {}) {
    const account = new Account();
    account.speaksTls = speaksTls;
    account.storage = await startStorage();
    account.gateway = await startGateway(account);
    account.cloudFront = await startCloudFront(account);
    return account;
  }

  /** Creates or updates the stack. Tables and buckets keep what they hold. */
  async deploy(assembly: Assembly) {
    await this.compute.stopAll();
    const stack = new Stack(assembly, (id) => this.domainOf(id));
    this.stack = stack;
    for (const { ref, properties } of stack.all("DynamoDB::Table")) await this.storage.table(ref, properties);
    for (const { ref } of stack.all("S3::Bucket")) await this.storage.bucket(ref);
    // Code runs from the synth's folders. All other assets are the user's files.
    const code = [...stack.all("Lambda::Function"), ...stack.all("Lambda::LayerVersion")].map(
      ({ properties }) => (properties.Code ?? properties.Content).S3Key,
    );
    for (const { bucket, key, path, isFolder } of stack.fileAssets.filter(({ key }) => !code.includes(key))) {
      if (this.#uploaded.has(key)) continue;
      this.#uploaded.add(key);
      await this.storage.bucket(bucket);
      await this.storage.s3.send(
        new PutObjectCommand({
          Bucket: bucket,
          Key: key,
          Body: await (isFolder ? zip(path) : readFile(path)),
        }),
      );
    }
  }

  /** Each distribution gets a name under `localhost`, which browsers take for a site of its own. */
  domainOf(distribution: string) {
    if (!this.#distributions.includes(distribution)) this.#distributions.push(distribution);
    return `d${this.#distributions.indexOf(distribution)}.localhost:${this.cloudFront.port}`;
  }

  /** `localhost` is a secure context without TLS too. */
  toLoopback(value: string) {
    return this.speaksTls ? value : value.replace(/^https:(?=\/\/d\d+\.localhost:)/, "http:");
  }

  /** What AWS adds to a process's environment, and the loopback endpoint. */
  environmentFor(caller: string) {
    return {
      AWS_REGION: REGION,
      AWS_ACCESS_KEY_ID: caller,
      AWS_SECRET_ACCESS_KEY: DUMMY_SECRET,
      AWS_SESSION_TOKEN: DUMMY_SECRET,
      AWS_ENDPOINT_URL: `http://127.0.0.1:${this.gateway.port}`,
      AWS_EC2_METADATA_DISABLED: "true",
      // A developer's own profile must not redirect anything.
      AWS_CONFIG_FILE: "/dev/null",
      AWS_SHARED_CREDENTIALS_FILE: "/dev/null",
      AWS_PROFILE: undefined,
    };
  }

  async close() {
    await this.cloudFront.close();
    await this.compute.stopAll();
    await this.gateway.close();
    await this.storage.close();
  }
}

export function filesUnder(folder: string) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => lstatSync(path).isFile());
}

function zip(folder: string) {
  const archive = new yazl.ZipFile();
  for (const path of filesUnder(folder)) archive.addFile(path, relative(folder, path));
  archive.end();
  return buffer(archive.outputStream);
}
