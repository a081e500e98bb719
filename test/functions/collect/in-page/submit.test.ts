import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { submit } from "../../../../functions/collect/in-page/submit.ts";

test.each([
  ["text/plain; charset=utf-8", "This ticket is not valid.", /^403 This ticket is not valid\.$/],
  ["text/html", "<h1>Request blocked</h1>", /^403 from a server between the browser and the collector$/],
])("a refusal in %s is passed on only if it is the collector's", async (type, body, message) => {
  const server = createServer((_, response) => response.writeHead(403, { "content-type": type }).end(body));
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  await expect(submit(`http://127.0.0.1:${server.address().port}/result`, [])).rejects.toThrow(message);
});
