import type { Task } from "../../task.ts";

export const requests: Task = {
  title: "loading a site's own data",
  seen: "A page stays empty, since its own requests fail.",
  async run({ check, same, next, sampleAt }) {
    const address = sampleAt("part.js");
    const answer = await fetch(new Request(address, { headers: { "x-sample": "1" } }));
    check(answer.ok && (await answer.text()).includes("42"), "a fetch gave a wrong answer");
    const request = new XMLHttpRequest();
    request.open("GET", address);
    request.send();
    await next(request, "load");
    same([request.status, request.readyState], [200, XMLHttpRequest.DONE], "an XMLHttpRequest's ending");
  },
};
