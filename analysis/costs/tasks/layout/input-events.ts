import type { Task } from "../../task.ts";

export const inputEvents: Task = {
  title: "using the mouse and the keyboard",
  seen: "A drag lands beside the pointer, or a shortcut does nothing.",
  async run({ same, near, add, next }) {
    const field = add("input");
    const [pressed, typed] = [next<MouseEvent>(field, "mousedown"), next<KeyboardEvent>(field, "keydown")];
    field.dispatchEvent(new MouseEvent("mousedown", { clientX: 30, clientY: 10, button: 2 }));
    field.dispatchEvent(new KeyboardEvent("keydown", { key: "s", ctrlKey: true }));
    const [mouse, key] = [await pressed, await typed];
    near(mouse.clientX + mouse.clientY, 40, 2, "the pointer's place");
    same([mouse.button, key.key, key.ctrlKey], [2, "s", true], "the button and the key");
  },
};
