/** Tells apart the things that a call into the wasm can throw. */

import type { Refusal } from "#wasm";

/** The wasm refuses input by throwing a plain object. It is then as sound as before. */
export function isRefusal(thrown: unknown): thrown is Refusal {
  return !(thrown instanceof Error) && typeof (thrown as Refusal | null)?.message === "string";
}

/** A panic, a failed allocation or an overflow of the stack. After one, nothing in the instance can be trusted. */
export function isTrap(thrown: unknown): thrown is Error {
  if (thrown instanceof WebAssembly.RuntimeError) return true;
  // Browsers report an overflow of their own stack as a RangeError or, in Firefox, an InternalError.
  return thrown instanceof Error && /call stack size|too much recursion/.test(thrown.message);
}
