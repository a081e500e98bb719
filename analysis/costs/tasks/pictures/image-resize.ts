import type { Task } from "../../task.ts";

export const imageResize: Task = {
  title: "making a thumbnail",
  seen: "A picture that a site shrinks comes out spoilt.",
  async run({ photo, looksLikePhoto, pixelsOf }) {
    const small = new OffscreenCanvas(48, 32);
    small.getContext("2d")?.drawImage(await createImageBitmap(await photo()), 0, 0, 48, 32);
    looksLikePhoto(await pixelsOf(await small.convertToBlob()), 0, 0, 2);
  },
};
