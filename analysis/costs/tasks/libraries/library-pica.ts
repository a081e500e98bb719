import type { Task } from "../../task.ts";

export const libraryPica: Task = {
  title: "resizing a picture with pica",
  seen: "A site that resizes uploads with pica gives an error or a spoilt picture.",
  async run({ sampleLibraries, paper, blobOf, photo, looksLikePhoto, pixelsOf }) {
    const { pica } = await sampleLibraries();
    const small = paper(48, 32).canvas;
    await pica({ features: ["js"] }).resize(await photo(), small);
    looksLikePhoto(await pixelsOf(await blobOf(small)), 0, 0, 2);
  },
};
