import type { Task } from "../../task.ts";

export const imageEdit: Task = {
  title: "editing a picture",
  seen: "A picture gets worse with each filter that is applied or undone.",
  async run({ paper, photo, looksLikePhoto }) {
    const pen = paper(96, 64);
    pen.drawImage(await photo(), 0, 0);
    for (let edit = 0; edit < 8; edit++) {
      const image = pen.getImageData(0, 0, 96, 64);
      image.data.set(image.data.map((value, at) => (at % 4 === 3 ? value : 255 - value)));
      pen.putImageData(image, 0, 0);
    }
    looksLikePhoto(pen.getImageData(0, 0, 96, 64));
  },
};
