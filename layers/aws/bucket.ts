import { createReadStream, createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import {
  GetObjectCommand,
  type GetObjectCommandOutput,
  PutObjectCommand,
  type PutObjectCommandInput,
  S3Client,
} from "@aws-sdk/client-s3";
import { MaskmeterError } from "../../analysis/errors.ts";

export interface Content<Body = string | Buffer> {
  readonly body: Body;
  readonly contentType: string;
  readonly cacheControl?: string;
}

const MOST_TRIES = 10;

export function jsonContent(document: unknown): Content<string> {
  return { body: `${JSON.stringify(document)}\n`, contentType: "application/json" };
}

/** An S3 bucket. S3 shows an object whole or not at all, so a reader never sees half of one. */
export class Bucket {
  readonly name: string;
  readonly #client: S3Client;

  constructor(name: string, client = new S3Client({ maxAttempts: 6 })) {
    this.name = name;
    this.#client = client;
  }

  async read(key: string): Promise<string> {
    const text = await this.find(key);
    if (text === undefined) throw new MaskmeterError(`s3://${this.name}/${key} does not exist.`);
    return text;
  }

  /** The caller must be allowed to list the bucket, or S3 calls a missing object forbidden. */
  async find(key: string): Promise<string | undefined> {
    return (await this.#get(key))?.Body?.transformToString();
  }

  async write(key: string, content: Content): Promise<void> {
    await this.#put(key, content, {});
  }

  /** Writes only if nothing is there, and returns what is there afterwards. */
  async writeOnce<Body extends string | Buffer>(key: string, content: Content<Body>): Promise<Body | string> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const result = await this.#put(key, content, { IfNoneMatch: "*" });
      if (result === "written") return content.body;
      if (result === "outdated") return this.read(key);
      await pause(tries);
    }
    throw this.#contended(key);
  }

  /** Reads, changes and writes an object, and starts over if another writer came between. */
  update(key: string, change: (current: string | undefined) => Content | Promise<Content>): Promise<void> {
    return this.replace(key, async () => change(await this.find(key)));
  }

  /** Writes what `make` gives, and starts over if another writer came between. It does not fetch the old object. */
  async replace(key: string, make: () => Promise<Content>): Promise<void> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const current = await this.#get(key);
      (current?.Body as Readable | undefined)?.destroy();
      const condition = current ? { IfMatch: current.ETag } : { IfNoneMatch: "*" };
      if ((await this.#put(key, await make(), condition)) === "written") return;
      await pause(tries);
    }
    throw this.#contended(key);
  }

  async upload(key: string, path: string): Promise<void> {
    const { size } = await stat(path);
    // The SDK cannot rewind a stream, so it does not retry one.
    for (let tries = 1; ; tries++) {
      const Body = createReadStream(path);
      try {
        await this.#client.send(
          new PutObjectCommand({ Bucket: this.name, Key: key, Body, ContentLength: size }),
        );
        return;
      } catch (error) {
        if (tries === 4) throw error;
        await pause(tries);
      } finally {
        Body.destroy();
      }
    }
  }

  async open(key: string): Promise<Readable> {
    const { Body } = await this.#client.send(new GetObjectCommand({ Bucket: this.name, Key: key }));
    return Body as Readable;
  }

  async download(key: string, path: string): Promise<void> {
    await pipeline(await this.open(key), createWriteStream(path));
  }

  async #get(key: string): Promise<GetObjectCommandOutput | undefined> {
    try {
      return await this.#client.send(new GetObjectCommand({ Bucket: this.name, Key: key }));
    } catch (error) {
      if (nameOf(error) === "NoSuchKey") return undefined;
      throw error;
    }
  }

  async #put(
    key: string,
    { body, contentType, cacheControl }: Content,
    condition: Pick<PutObjectCommandInput, "IfMatch" | "IfNoneMatch">,
  ): Promise<"written" | "outdated" | "raced"> {
    const object = {
      Bucket: this.name,
      Key: key,
      Body: body,
      ContentType: contentType,
      CacheControl: cacheControl,
    };
    try {
      await this.#client.send(new PutObjectCommand({ ...object, ...condition }));
      return "written";
    } catch (error) {
      if (nameOf(error) === "PreconditionFailed") return "outdated";
      if (nameOf(error) === "ConditionalRequestConflict") return "raced";
      throw error;
    }
  }

  #contended(key: string): Error {
    return new MaskmeterError(
      `s3://${this.name}/${key} kept changing during ${MOST_TRIES} tries to write it.`,
    );
  }
}

function nameOf(error: unknown): string | undefined {
  return error instanceof Error ? error.name : undefined;
}

function pause(tries: number): Promise<void> {
  return sleep(Math.random() * 50 * 2 ** tries);
}
