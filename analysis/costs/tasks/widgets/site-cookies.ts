import type { Task } from "../../task.ts";

export const siteCookies: Task = {
  title: "staying signed in",
  seen: "A site forgets who you are.",
  async run({ check }) {
    const setCookie = (text: string): boolean => Reflect.set(document, "cookie", text);
    setCookie("sample=kept; SameSite=Lax");
    const cookies = document.cookie.split("; ");
    setCookie("sample=; Max-Age=0");
    check(cookies.includes("sample=kept"), "the cookie was not kept");
  },
};
