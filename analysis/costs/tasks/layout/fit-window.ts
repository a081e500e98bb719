import type { Task } from "../../task.ts";

export const fitWindow: Task = {
  title: "fitting a page to the window",
  seen: "A page is cut off or has the layout for another size of window.",
  async run({ check, near, add }) {
    const cover = add("div", "width:100vw;height:100vh").getBoundingClientRect();
    near(innerWidth, cover.width, 20, "the window's width");
    near(innerHeight, cover.height, 20, "the window's height");
    check(
      matchMedia(`(min-width: ${innerWidth - 20}px) and (max-width: ${innerWidth + 20}px)`).matches,
      "the style sheets saw another width",
    );
    const query = matchMedia("(prefers-color-scheme: dark)");
    query.addEventListener("change", () => {}, { once: true });
    check(
      query.matches !== matchMedia("(prefers-color-scheme: light)").matches,
      "the page was both light and dark, or neither",
    );
    check(screen.width > 0 && screen.height > 0 && devicePixelRatio > 0, "the screen had no size");
  },
};
