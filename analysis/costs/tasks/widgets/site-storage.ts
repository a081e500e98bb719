import type { Task } from "../../task.ts";

export const siteStorage: Task = {
  title: "saving a draft or a basket",
  seen: "A site loses drafts, baskets or settings.",
  async run({ same, next }) {
    for (const storage of [localStorage, sessionStorage]) {
      storage.setItem("sample", "kept");
      same([storage.getItem("sample"), storage.sample], ["kept", "kept"], "what was stored");
      storage.removeItem("sample");
    }
    const opening = indexedDB.open("sample");
    opening.onupgradeneeded = () => opening.result.createObjectStore("drafts").put({ at: new Date(5) }, 1);
    await next(opening, "success");
    const reading = opening.result.transaction("drafts").objectStore("drafts").get(1);
    await next(reading, "success");
    opening.result.close();
    await next(indexedDB.deleteDatabase("sample"), "success");
    same(+reading.result.at, 5, "the draft's time");
  },
};
