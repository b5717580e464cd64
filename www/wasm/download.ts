/** Downloads the wasm, compiles it as it streams in, and checks that it belongs to this script. */

/** Takes the share of the download that has arrived, from 0 to 1. */
export type OnProgress = (share: number) => void;

/** The wasm did not arrive whole. */
export class DownloadError extends Error {}

/** The server has the wasm of another build: the site was published anew, and one of the two files is old. */
export class BuildMismatchError extends Error {}

export function isOfThisBuild(module: WebAssembly.Module): boolean {
  return WebAssembly.Module.customSections(module, WASM_BUILD_ID).length > 0;
}

/** The build says how large the file is, since `Content-Length` counts the bytes after compression. */
async function countBytes(response: Response, onProgress: OnProgress): Promise<number> {
  const reader = response.body?.getReader();
  let count = 0;
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    count += chunk.value.length;
    onProgress(Math.min(1, count / WASM_SIZE));
  }
  return count;
}

/** Browsers compile a stream only if the server calls it wasm. */
async function compile(response: Response): Promise<WebAssembly.Module> {
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

async function fetchModule(address: URL, cache: RequestCache, onProgress: OnProgress): Promise<WebAssembly.Module> {
  const response = await fetch(address, { cache }).catch(() => undefined);
  if (!response?.ok) throw new DownloadError(address.pathname + (response ? `: HTTP ${response.status}` : ""));
  const [size, module] = await Promise.allSettled([countBytes(response.clone(), onProgress), compile(response)]);
  if (module.status === "fulfilled") return module.value;
  // If all of it came, the browser has refused it. If not, it was cut short or is a server's error page.
  const isWhole = size.status === "fulfilled" && size.value === WASM_SIZE;
  throw isWhole ? module.reason : new DownloadError(address.pathname);
}

/** A file that is broken or from another build may have come from a cache, so it is fetched once more past that. */
export async function downloadWasm(address: URL, onProgress: OnProgress = () => {}): Promise<WebAssembly.Module> {
  const cached = await fetchModule(address, "default", onProgress).catch((thrown) => {
    if (!(thrown instanceof DownloadError)) throw thrown;
  });
  if (cached && isOfThisBuild(cached)) return cached;
  const fresh = await fetchModule(address, "reload", onProgress);
  if (isOfThisBuild(fresh)) return fresh;
  throw new BuildMismatchError(address.pathname);
}
