/**
 * Decodes Igor Pavlov's LZMA, as a raw stream with lc = 3 and lp = pb = 0. Browsers have no decoder that can be waited
 * for synchronously, and the libraries have none that starts from a given dictionary.
 */

/** Where each family of probabilities starts. The first four have one for each of the twelve states. */
const IS_MATCH = 0;
const IS_REPEAT = 12;
const IS_LONG = 24;
const IS_OLDER = 36;
const SLOT = 72;
const MIDDLE_BITS = SLOT + 4 * 64;
const LOW_BITS = MIDDLE_BITS + 128;
const MATCH_LENGTH = LOW_BITS + 16;
const REPEAT_LENGTH = MATCH_LENGTH + 280;
const LITERAL = REPEAT_LENGTH + 280;

/** A range decoder, with adaptive probabilities. */
class Bits {
  readonly #input: Uint8Array;
  readonly #chances = new Uint16Array(LITERAL + 8 * 768).fill(1024);
  /** The range and the code, which as fields would be boxed at every change. Both are read as unsigned. */
  readonly #span = Int32Array.of(-1, 0);
  #at = 5;

  constructor(input: Uint8Array) {
    this.#input = input;
    this.#span[1] = input.subarray(1, 5).reduce((code, byte) => (code << 8) | byte, 0);
  }

  #narrow(range: number, code: number): void {
    const isNarrow = range >>> 24 === 0;
    this.#span[0] = isNarrow ? range << 8 : range;
    this.#span[1] = isNarrow ? (code << 8) | (this.#input[this.#at++] as number) : code;
  }

  /** It chooses by masks, for a branch on a compressed bit cannot be foreseen. */
  one(index: number): number {
    const range = this.#span[0] as number;
    const code = this.#span[1] as number;
    const chance = this.#chances[index] as number;
    const bound = Math.imul(range >>> 11, chance);
    const bit = +(code >>> 0 >= bound >>> 0);
    this.#chances[index] = chance - ((chance - (2017 & (bit - 1))) >> 5);
    this.#narrow(bound ^ ((bound ^ (range - bound)) & -bit), (code - (bound & -bit)) | 0);
    return bit;
  }

  /** Bits that are as often 0 as 1. */
  even(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) {
      const half = (this.#span[0] as number) >>> 1;
      const code = this.#span[1] as number;
      const bit = +(code >>> 0 >= half);
      this.#narrow(half, (code - (half & -bit)) | 0);
      value = (value << 1) | bit;
    }
    return value;
  }

  highFirst(tree: number, count: number): number {
    let node = 1;
    for (let i = 0; i < count; i++) node = (node << 1) | this.one(tree + node);
    return node - (1 << count);
  }

  lowFirst(tree: number, count: number): number {
    let value = 0;
    for (let i = 0, node = 1; i < count; i++) {
      node = (node << 1) | this.one(tree + node);
      value |= (node & 1) << i;
    }
    return value;
  }

  /** The bits of `guess` choose the probabilities for as long as they are right. `trust` is 256, or 0 for no guess. */
  literal(previous: number, guess: number, trust: number): number {
    const tree = LITERAL + 768 * (previous >> 5);
    let node = 1;
    while (node < 256) {
      guess <<= 1;
      const guessed = guess & trust;
      const bit = this.one(tree + trust + guessed + node);
      node = (node << 1) | bit;
      trust &= guessed ^ (bit - 1);
    }
    return node & 255;
  }

  length(tree: number): number {
    if (!this.one(tree)) return 2 + this.highFirst(tree + 8, 3);
    return this.one(tree + 1) ? 18 + this.highFirst(tree + 24, 8) : 10 + this.highFirst(tree + 16, 3);
  }

  distance(length: number): number {
    const slot = this.highFirst(SLOT + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot + 1;
    const count = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << count;
    if (slot < 14) return base + this.lowFirst(MIDDLE_BITS + base - slot, count) + 1;
    return base + (this.even(count - 4) << 4) + this.lowFirst(LOW_BITS, 4) + 1;
  }
}

/** Decoding pauses after about this many bytes. */
const STINT = 4096;

/** The `size` bytes that `input` stands for. Damaged input gives wrong bytes, and takes no longer. */
export function* decode(input: Uint8Array, size: number, dictionary: Uint8Array): Generator<void, Uint8Array> {
  const decoder = new Decoder(input, size, dictionary);
  for (let end = STINT; decoder.advance(Math.min(end, size)) < size; end += STINT) yield;
  return decoder.output;
}

class Decoder {
  readonly output: Uint8Array;
  /** It counts as standing before the output. A copy of it for each piece would keep the collector busy. */
  readonly #dictionary: Uint8Array;
  readonly #bits: Bits;
  /** The last four distances, the latest first. */
  readonly #recent = Int32Array.of(1, 1, 1, 1);
  #at = 0;
  /** States below 7 follow a literal. */
  #state = 0;

  constructor(input: Uint8Array, size: number, dictionary: Uint8Array) {
    [this.#bits, this.output, this.#dictionary] = [new Bits(input), new Uint8Array(size), dictionary];
  }

  #byte(at: number): number {
    return (at < 0 ? this.#dictionary[this.#dictionary.length + at] : this.output[at]) ?? 0;
  }

  /** Decodes at least as far as `end`, and says how far. */
  advance(end: number): number {
    const [bits, output, recent] = [this.#bits, this.output, this.#recent];
    let [at, state] = [this.#at, this.#state];
    while (at < end) {
      let distance = recent[0] as number;
      if (!bits.one(IS_MATCH + state)) {
        output[at] = bits.literal(this.#byte(at - 1), state < 7 ? 0 : this.#byte(at - distance), state < 7 ? 0 : 256);
        at++;
        state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
        continue;
      }
      let length = 1;
      let age = 0;
      if (bits.one(IS_REPEAT + state)) {
        while (age < 3 && bits.one(IS_OLDER + 12 * age + state)) age++;
        if (age > 0 || bits.one(IS_LONG + state)) length = bits.length(REPEAT_LENGTH);
        distance = recent[age] as number;
        state = state >= 7 ? 11 : length > 1 ? 8 : 9;
      } else {
        length = bits.length(MATCH_LENGTH);
        distance = bits.distance(length);
        age = 3;
        state = state < 7 ? 7 : 10;
      }
      for (; age > 0; age--) recent[age] = recent[age - 1] as number;
      recent[0] = distance;
      for (; length > 0; length--, at++) output[at] = this.#byte(at - distance);
    }
    this.#at = at;
    this.#state = state;
    return at;
  }
}
