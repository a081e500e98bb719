import type { Task } from "../../task.ts";

export const languageChoice: Task = {
  title: "choosing the user's language",
  seen: "A page stops with an error while it picks a translation.",
  async run({ check, same }) {
    check(Array.isArray(navigator.languages), "the languages were no list");
    const tags = [navigator.language, ...navigator.languages];
    check(
      tags.every((tag) => tag.split("-")[0]),
      "a language had no name",
    );
    same(["b", "a"].sort(new Intl.Collator(tags).compare), ["a", "b"], "a sorted list");
  },
};
