import type { Task } from "../../task.ts";

export const frameWriting: Task = {
  title: "showing a preview in a frame",
  seen: "An editor's preview, an e-mail or a print view stays empty.",
  async run({ same, add, hear }) {
    const blank = add("iframe");
    blank.contentDocument?.write("<p>written</p>");
    blank.contentDocument?.close();
    same(blank.contentWindow?.document.querySelector("p")?.textContent, "written", "the frame's text");
    const page = "<script>parent.postMessage({ sample: navigator.userAgent.length > 0 }, '*')</script>";
    const blob = URL.createObjectURL(new Blob([page], { type: "text/html" }));
    for (const way of [
      { srcdoc: page, sandbox: "allow-scripts" },
      { src: blob },
      { src: `data:text/html,${page}` },
    ]) {
      const frame = add("iframe");
      Object.assign(frame, way);
      await hear(() => frame.contentWindow);
    }
  },
};
