import type { Task } from "../../task.ts";

export const imageUpload: Task = {
  title: "uploading a picture",
  seen: "A picture that a site prepares for upload arrives spoilt.",
  async run({ paper, blobOf, photo, looksLikePhoto, pixelsOf }) {
    const pen = paper(96, 64);
    pen.drawImage(await photo(), 0, 0);
    looksLikePhoto(await pixelsOf(await blobOf(pen.canvas)));
  },
};
