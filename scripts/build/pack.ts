/** Packs the wasm files, in the form that `www/packing/unpack.ts` describes. */

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { split } from "../../www/packing/streams.ts";
import { MAGIC, Unpacker } from "../../www/packing/unpack.ts";
import { fail } from "../system.ts";
import { bindgen, glue } from "./wasm.ts";

const CODE_SECTION = 10;

/** Where the code section starts and ends. */
function codeOf(wasm: Buffer): [number, number] {
  for (let at = 8; at < wasm.length; ) {
    const id = wasm.readUInt8(at++);
    let size = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = wasm.readUInt8(at++);
      size |= (byte & 127) << shift;
    }
    if (id === CODE_SECTION) return [at, at + size];
    at += size;
  }
  return [0, 0];
}

function inStreams(wasm: Buffer): { bytes: Buffer; bounds: number[] } {
  const [start, end] = codeOf(wasm);
  const streams = split(wasm.subarray(start, end)).map((stream) => Buffer.from(stream));
  const bounds = [start];
  for (const { length } of streams) bounds.push((bounds.at(-1) ?? 0) + length);
  return { bytes: Buffer.concat([wasm.subarray(0, start), ...streams, wasm.subarray(end)]), bounds };
}

function asModule(numbers: number[], payload: Buffer): Buffer {
  const section = Buffer.concat([Buffer.of(0), Buffer.from(Int32Array.from(numbers).buffer), payload]);
  const size = [0, 7, 14, 21, 28].map((shift) => ((section.length >> shift) & 127) | (shift < 28 ? 128 : 0));
  return Buffer.concat([Buffer.from([...MAGIC, ...size]), section]);
}

/** The first file is the core. */
export function packed(files: Buffer[]): Buffer[] {
  const build = createHash("sha256").update(Buffer.concat(files)).digest().readInt32LE();
  const parts = files.map((file, number) => ({ file, path: join(glue, `${number}.streams`), ...inStreams(file) }));
  for (const { path, bytes } of parts) writeFileSync(path, bytes);
  bindgen("compress", ...parts.map(({ path }) => path));
  const unpacker = new Unpacker();
  return parts.map(({ file, path, bounds }) => {
    const module = asModule([build, file.length, ...bounds], readFileSync(`${path}.lzma`));
    return file.equals(unpacker.unpack(module)) ? module : fail(`${path} does not unpack to what was packed.`);
  });
}
