/**
 * A packed file is a wasm module with one custom section. After `MAGIC` come that section's size in five bytes, its empty
 * name, and 32-bit numbers: the build's, the unpacked size, and the bounds of the streams. The rest is LZMA.
 */

import { decode } from "./lzma.ts";
import { joined, STREAMS } from "./streams.ts";

export const MAGIC: number[] = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 0];
const NUMBERS = MAGIC.length + 6;
const PAYLOAD = NUMBERS + 4 * (STREAMS + 3);

/** Unpacks the files of one build. The core must come first, for it is the dictionary of every piece. */
export class Unpacker {
  #core: [build: number, streams: Uint8Array] | undefined;

  unpack(file: Uint8Array): Uint8Array<ArrayBuffer> {
    const work = this.unpacking(file);
    for (let stint = work.next(); ; stint = work.next()) if (stint.done) return stint.value;
  }

  /** The same in stints of under a millisecond, between which the caller may do other things. */
  *unpacking(file: Uint8Array): Generator<void, Uint8Array<ArrayBuffer>> {
    if (
      !WebAssembly.validate(file as Uint8Array<ArrayBuffer>) ||
      file.length < PAYLOAD ||
      MAGIC.some((byte, i) => file[i] !== byte)
    )
      throw new Error("a wasm file has not arrived as it was built");
    const numbers = new Int32Array(Uint8Array.from(file.subarray(NUMBERS, PAYLOAD)).buffer);
    const [build = 0, size = 0] = numbers;
    if (this.#core && this.#core[0] !== build) throw new Error("the wasm files are from different builds");
    const streams = yield* decode(file.subarray(PAYLOAD), size, this.#core?.[1] ?? new Uint8Array());
    this.#core ??= [build, streams];
    yield;
    return joined(streams, numbers.subarray(2));
  }
}
