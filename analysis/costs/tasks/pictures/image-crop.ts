import type { Task } from "../../task.ts";

export const imageCrop: Task = {
  title: "cropping a picture",
  seen: "The part that is cut out of a picture comes out spoilt.",
  async run({ paper, blobOf, photo, looksLikePhoto, pixelsOf }) {
    const [whole, part] = [paper(96, 64), paper(40, 30)];
    whole.drawImage(await photo(), 0, 0);
    part.putImageData(whole.getImageData(20, 10, 40, 30), 0, 0);
    looksLikePhoto(await pixelsOf(await blobOf(part.canvas)), 20, 10);
  },
};
