import type { Task } from "../../task.ts";

export const menuPlace: Task = {
  title: "opening a menu beside its button",
  seen: "A menu or a tooltip opens in the wrong place.",
  async run({ check, near, add }) {
    const button = add("div", "left:40px;top:30px;width:120px;height:24px");
    const { left, bottom, width } = button.getBoundingClientRect();
    const menu = add("div", `left:${left}px;top:${bottom}px;width:${width}px;height:40px`);
    check(
      document.elementFromPoint(42, 56) === menu && document.elementFromPoint(158, 92) === menu,
      "the menu was not under its button",
    );
    check(document.elementFromPoint(100, 52) === button, "the menu covered its button");
    near(menu.offsetWidth + menu.offsetHeight, 160, 2, "the menu's width and height together");
  },
};
