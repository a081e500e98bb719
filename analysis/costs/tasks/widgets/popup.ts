import type { Task } from "../../task.ts";

export const popup: Task = {
  title: "signing in through a pop-up",
  seen: "Signing in or paying in a pop-up never comes back to the site.",
  async run({ check, same, hear, sampleAt }) {
    const popup = open(sampleAt("embedded.html", true), "sign-in");
    check(popup, "no window opened");
    // One that never answers must not stay in front of the page.
    setTimeout(() => popup?.close(), 10_000);
    try {
      same((await hear(() => popup)).data.name, "sign-in", "the window's name, as it sees it");
    } finally {
      popup?.close();
    }
  },
};
