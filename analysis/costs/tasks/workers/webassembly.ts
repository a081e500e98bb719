import type { Task } from "../../task.ts";

export const webassembly: Task = {
  title: "running WebAssembly",
  seen: "A game, a video call or an editor fails to start.",
  async run({ same }) {
    // A module with a memory, and a function that gives the number at an address of it.
    const code = "AGFzbQEAAAABBgFgAX8BfwMCAQAFAwEAAQcOAgNtZW0CAARsb2FkAAAKCQEHACAAKAIACw==";
    const { instance } = await WebAssembly.instantiate(
      Uint8Array.from(atob(code), (letter) => letter.charCodeAt(0)),
    );
    const { mem, load } = instance.exports as { mem: WebAssembly.Memory; load(address: number): number };
    new Int32Array(mem.buffer, 8, 2)[1] = 42;
    new DataView(mem.buffer).setInt32(16, 7, true);
    same(
      [load(12), load(16), new Uint8Array(mem.buffer).subarray(12)[0]],
      [42, 7, 42],
      "the numbers in its memory",
    );
  },
};
