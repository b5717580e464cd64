/** `npm run dev`: serves the app from the sources, and reloads the open pages when one of those is saved. */

import { existsSync, readdirSync, watch } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import { join } from "node:path";
import { Site } from "./build/site.ts";
import { readWasm } from "./build/wasm.ts";
import { contentType, listen, requestedPath } from "./server.ts";
import { attempt, fail, root } from "./system.ts";

const RELOAD_PATH = "/reload";
const RELOAD_SCRIPT = `<script>new EventSource("${RELOAD_PATH}").onmessage = () => location.reload();</script>`;
/** An editor's one save is several events, which come within so many milliseconds. */
const SETTLE_MS = 30;

/** In a process of its own, since a failed build ends that. */
function compileRust(): boolean {
  return attempt(process.execPath, ["--import", "tsx", "scripts/build.ts", "--dev"]);
}

if (!compileRust()) fail("The first build failed.");
let wasm = readWasm();
let site = new Site(wasm, { isDev: true });
const pages = new Set<ServerResponse>();

const server = createServer(async (request, response) => {
  try {
    const path = requestedPath(request);
    if (path === RELOAD_PATH) {
      response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders();
      pages.add(response.on("close", () => pages.delete(response)));
    } else if (site.names.includes(path.slice(1))) {
      const content = await site.file(path.slice(1));
      response.writeHead(200, { "content-type": contentType(path), "cache-control": "no-store" });
      response.end(["/index.html", "/embed.html"].includes(path) ? content + RELOAD_SCRIPT : content);
    } else response.writeHead(404).end("Not found");
  } catch (thrown) {
    // The page stays broken until the next save mends it.
    console.error(String(thrown));
    response.writeHead(500).end(String(thrown));
  }
});

let timer: ReturnType<typeof setTimeout> | undefined;
let rustHasChanged = false;

function rebuild(): void {
  if (rustHasChanged) {
    rustHasChanged = false;
    if (!compileRust()) return;
    wasm = readWasm();
  }
  site = new Site(wasm, { isDev: true });
  for (const page of pages) page.write("data: reload\n\n");
}

function noteChange(path: string): void {
  rustHasChanged ||= /\.rs$|Cargo\.toml$/.test(path);
  clearTimeout(timer);
  timer = setTimeout(rebuild, SETTLE_MS);
}

const watched = new Set<string>();

/** Each folder has its own watcher: on Linux, a recursive one loses a file that an editor saves by replacing it. */
function watchTree(folder: string): void {
  if (!existsSync(folder)) return void watched.delete(folder);
  if (!watched.has(folder)) {
    watched.add(folder);
    watch(folder, (event, name) => {
      if (event === "rename") watchTree(folder);
      if (name && /\.(rs|ts|css|html|svg|md|json)$/.test(name)) noteChange(name);
    });
  }
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) watchTree(join(folder, entry.name));
}

for (const folder of ["src", "www", "lessons", "lang"]) watchTree(join(root, folder));
watch(root, (_, name) => (name === "index.html" || name === "Cargo.toml") && noteChange(name));

const url = await listen(server, Number(process.env.PORT ?? 8080)).catch(() => listen(server, 0));
console.log(`proxlab is at ${url}, and reloads when you save.`);
