/**
 * Wasm code compresses better with its opcodes in one stream and each kind of operand in another. A small automaton
 * says which stream the next byte belongs to. It sees the same bytes in both directions, so where it misreads an
 * instruction it costs a few bits and loses nothing.
 */

/** The states. Each of the first `STREAMS` has its own stream; `FIXED + n` has n + 1 bytes of a literal to go. */
const [OPCODE, LOCAL, OFFSET, INTEGER, FUNCTION, DEPTH, FIXED] = [0, 1, 2, 3, 4, 5, 6];
const [ALIGNMENT, VECTOR, DETAIL] = [FIXED + 16, FIXED + 17, FIXED + 18];
export const STREAMS = FIXED + 1;

function afterOpcode(byte: number): number {
  if (byte >= 0x20 && byte <= 0x22) return LOCAL;
  if (byte >= 0x28 && byte <= 0x3e) return ALIGNMENT;
  if (byte === 0x41 || byte === 0x42) return INTEGER;
  if (byte === 0x43 || byte === 0x44) return FIXED + (byte === 0x43 ? 3 : 7);
  if (byte === 0x0c || byte === 0x0d) return DEPTH;
  if ([0x02, 0x03, 0x04, 0x11, 0x23, 0x24, 0xfc].includes(byte)) return DETAIL;
  return byte === 0x10 ? FUNCTION : byte === 0xfd ? VECTOR : OPCODE;
}

function after(state: number, byte: number): number {
  if (state === OPCODE) return afterOpcode(byte);
  if (state === ALIGNMENT) return OFFSET;
  if (state === VECTOR && byte <= 13) return byte <= 11 ? ALIGNMENT : FIXED + 15;
  if (state === VECTOR) return byte >= 128 || (byte >= 21 && byte <= 34) ? DETAIL : OPCODE;
  if (state >= FIXED && state < ALIGNMENT) return state === FIXED ? OPCODE : state - 1;
  return byte >= 128 ? state : OPCODE;
}

const NEXT = /* @__PURE__ */ new Uint8Array(256 * (DETAIL + 1)).map((_, i) => after(i >> 8, i & 255));

function streamOf(state: number): number {
  return state < ALIGNMENT ? Math.min(state, FIXED) : OPCODE;
}

export function split(code: Uint8Array): number[][] {
  const streams = Array.from({ length: STREAMS }, (): number[] => []);
  let state = OPCODE;
  for (const byte of code) {
    streams[streamOf(state)]?.push(byte);
    state = NEXT[256 * state + byte] as number;
  }
  return streams;
}

/** `file` with its code put together again. Its streams lie side by side between the `bounds`. */
export function joined(file: Uint8Array, bounds: Int32Array): Uint8Array<ArrayBuffer> {
  const [whole, cursors] = [file.slice(), bounds.slice()];
  const end = Math.min(bounds[STREAMS] as number, file.length);
  for (let at = bounds[0] as number, state = OPCODE; at < end; at++) {
    const byte = file[(cursors[streamOf(state)] as number)++] as number;
    whole[at] = byte;
    state = NEXT[256 * state + byte] as number;
  }
  return whole;
}
