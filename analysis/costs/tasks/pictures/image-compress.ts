import type { Task } from "../../task.ts";

export const imageCompress: Task = {
  title: "compressing a picture",
  seen: "A photo that a site compresses comes out spoilt, or in another format.",
  async run({ check, same, paper, blobOf, photo, looksLikePhoto }) {
    const pen = paper(96, 64);
    pen.drawImage(await photo(), 0, 0);
    const [fine, coarse] = [
      await blobOf(pen.canvas, "image/jpeg", 0.95),
      await blobOf(pen.canvas, "image/jpeg", 0.1),
    ];
    same(
      [fine.type, pen.canvas.toDataURL("image/jpeg").slice(5, 15)],
      ["image/jpeg", "image/jpeg"],
      "the format",
    );
    check(coarse.size < fine.size, "a lower quality gave no smaller file");
    pen.drawImage(await createImageBitmap(fine), 0, 0);
    looksLikePhoto(pen.getImageData(0, 0, 96, 64));
  },
};
