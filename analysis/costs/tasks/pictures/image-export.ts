import type { Task } from "../../task.ts";

export const imageExport: Task = {
  title: "saving a drawing",
  seen: "A drawing or chart that is saved as a file comes out spoilt.",
  async run({ same, paper, photo, looksLikePhoto, pixelsOf }) {
    const pen = paper(96, 64);
    pen.drawImage(await photo(), 0, 0);
    const [head, text = ""] = pen.canvas.toDataURL().split(",");
    same(head, "data:image/png;base64", "the address's start");
    const saved = await pixelsOf(new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]));
    same([saved.width, saved.height], [96, 64], "the picture's size");
    looksLikePhoto(saved);
  },
};
