import type { Task } from "../../task.ts";

export const appNavigation: Task = {
  title: "moving around in an app",
  seen: "An app loses its place, or its Back button does nothing.",
  async run({ same }) {
    const [earlier, name] = [history.state, window.name];
    history.replaceState({ view: 2 }, "");
    window.name = "app";
    const kept = [history.state, history.length > 0, window.name];
    history.replaceState(earlier, "");
    window.name = name;
    same(kept, [{ view: 2 }, true, "app"], "the app's state");
  },
};
