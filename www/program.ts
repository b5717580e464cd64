/** The wasm, which comes as a core and as pieces that are loaded when they are first needed. */

import bindings from "#bindings";
import { Unpacker } from "./packing/unpack.ts";

export type Engine = ReturnType<typeof bindings>;

/** The files go by number, and the core is 0. */
export interface Store {
  count: number;
  bytes(number: number): Promise<Uint8Array>;
  /** Blocks until it has them. A store that cannot do this has all its pieces loaded at the start. */
  bytesNow?(number: number): Uint8Array;
}

function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** How many milliseconds one task may spend on asking for pieces, or on unpacking one. */
const SLICE = 6;

/** Does `work` to the end, and lets input in between slices of it. */
async function inSlices<T>(work: Iterator<void, T>): Promise<T> {
  for (let until = performance.now() + SLICE; ; ) {
    const stint = work.next();
    if (stint.done) return stint.value;
    if (performance.now() < until) continue;
    await nextTask();
    until = performance.now() + SLICE;
  }
}

class Missed extends Error {}

export class Program {
  readonly #store: Store;
  readonly #unpacker = new Unpacker();
  readonly #modules = new Map<number, WebAssembly.Module>();
  readonly #loading = new Map<number, Promise<void>>();
  /** The instance for rehearsals. */
  #understudy: Engine | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  get #all(): number[] {
    return [...Array(this.#store.count).keys()];
  }

  async start(): Promise<void> {
    await Promise.all((this.#store.bytesNow ? [0] : this.#all).map((number) => this.#load(number)));
  }

  /** Loads these pieces, or all. One that does not arrive is asked for again when it is needed, and missed then. */
  async load(numbers = this.#all): Promise<void> {
    await Promise.all(await inSlices(this.#asking(numbers)));
  }

  /** Each request takes a slow machine a few milliseconds. */
  *#asking(numbers: number[]): Generator<void, Promise<void>[]> {
    const asked: Promise<void>[] = [];
    for (const number of numbers.filter((number) => number < this.#store.count && !this.#modules.has(number))) {
      asked.push(this.#load(number).catch(() => {}));
      yield;
    }
    return asked;
  }

  #load(number: number): Promise<void> {
    const load = async (): Promise<void> => {
      if (this.#modules.has(number)) return;
      const [bytes] = await Promise.all([this.#store.bytes(number), number > 0 && this.#load(0)]);
      // Pieces that have waited for the core would otherwise all be begun in one task.
      if (number > 0) await nextTask();
      const code = number > 0 ? await inSlices(this.#unpacker.unpacking(bytes)) : this.#unpacker.unpack(bytes);
      this.#modules.set(number, await WebAssembly.compile(code));
    };
    const loading = this.#loading.get(number) ?? load().finally(() => this.#loading.delete(number));
    this.#loading.set(number, loading);
    return loading;
  }

  /** A new instance. A call into a piece that nobody has loaded waits for it, so every call stays synchronous. */
  instantiate(): Engine {
    return this.#instantiate((number) => {
      const bytes = this.#store.bytesNow?.(number) ?? new Uint8Array();
      this.#modules.set(number, new WebAssembly.Module(this.#unpacker.unpack(bytes)));
    });
  }

  #instantiate(missed: (number: number) => void): Engine {
    return bindings(this.#modules.get(0) as WebAssembly.Module, (number, core) => {
      if (!this.#modules.has(number)) missed(number);
      new WebAssembly.Instance(this.#modules.get(number) as WebAssembly.Module, { core });
    });
  }

  /** Loads the pieces that `act` needs without blocking, by trying it on an instance that can be thrown away. */
  async rehearse(act: (engine: Engine) => void): Promise<void> {
    if (this.#modules.size === this.#store.count) return;
    try {
      this.#understudy ??= this.#instantiate((number) => {
        throw new Missed(String(number));
      });
      act(this.#understudy);
    } catch (thrown) {
      // A refusal or a trap will come again, where it can be shown.
      if (thrown instanceof Error) this.#understudy = undefined;
      if (thrown instanceof Missed)
        await this.#load(Number(thrown.message)).then(
          () => this.rehearse(act),
          () => {},
        );
    }
  }
}
