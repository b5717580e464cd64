/** Where the modules find the wasm. */

import { WASM } from "#files";

export const count: number = WASM.length;

export function addressOf(number: number): URL {
  return (WASM[number] as () => URL)();
}

export async function fetched(address: URL): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address.pathname}: HTTP ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
