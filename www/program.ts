/** The wasm, which comes as a core and as pieces that are loaded when they are first needed. */

import bindings from "#bindings";

export type Engine = ReturnType<typeof bindings>;
export type Piece = "multipliers" | "minimax" | "proximal" | "splitting" | "data" | "views" | "files" | "links";

export interface Store {
  bytes(name: Piece | "core"): Promise<BufferSource>;
  /** Blocks until it has them. A store that cannot do this has all its pieces loaded at the start. */
  bytesNow?(name: Piece): BufferSource;
}

class Missed extends Error {}

export class Program {
  readonly #store: Store;
  readonly #modules = new Map<Piece | "core", WebAssembly.Module>();
  readonly #loading = new Map<Piece | "core", Promise<void>>();
  /** The instance for rehearsals. */
  #understudy: Engine | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  async start(): Promise<void> {
    await Promise.all([this.#load("core"), ...(this.#store.bytesNow ? [] : PIECES.map((name) => this.#load(name)))]);
  }

  /** A piece that does not arrive is asked for again when it is needed, and missed then. */
  async loadAll(): Promise<void> {
    await Promise.allSettled(PIECES.map((name) => this.#load(name)));
  }

  #load(name: Piece | "core"): Promise<void> {
    const load = async (): Promise<void> => {
      if (!this.#modules.has(name)) this.#modules.set(name, await WebAssembly.compile(await this.#store.bytes(name)));
    };
    const loading = this.#loading.get(name) ?? load().finally(() => this.#loading.delete(name));
    this.#loading.set(name, loading);
    return loading;
  }

  /** A new instance. A call into a piece that nobody has loaded waits for it, so every call stays synchronous. */
  instantiate(): Engine {
    return this.#instantiate((name) => {
      this.#modules.set(name, new WebAssembly.Module(this.#store.bytesNow?.(name) ?? new ArrayBuffer(0)));
    });
  }

  #instantiate(missed: (name: Piece) => void): Engine {
    return bindings(this.#modules.get("core") as WebAssembly.Module, (number, core) => {
      const name = PIECES[number] as Piece;
      if (!this.#modules.has(name)) missed(name);
      new WebAssembly.Instance(this.#modules.get(name) as WebAssembly.Module, { core });
    });
  }

  /** Loads the pieces that `act` needs without blocking, by trying it on an instance that can be thrown away. */
  async rehearse(act: (engine: Engine) => void): Promise<void> {
    if (PIECES.every((name) => this.#modules.has(name))) return;
    try {
      this.#understudy ??= this.#instantiate((name) => {
        throw new Missed(name);
      });
      act(this.#understudy);
    } catch (thrown) {
      // A refusal or a trap will come again, where it can be shown.
      if (thrown instanceof Error) this.#understudy = undefined;
      if (thrown instanceof Missed)
        await this.#load(thrown.message as Piece).then(
          () => this.rehearse(act),
          () => {},
        );
    }
  }
}
