/** A static file server for this machine alone. */

import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";
import { root } from "./system.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

export function contentType(path: string): string {
  return TYPES[extname(path)] ?? "text/plain";
}

export function requestedPath(request: IncomingMessage): string {
  const path = decodeURIComponent(new URL(request.url ?? "/", "http://localhost").pathname);
  return path.endsWith("/") ? `${path}index.html` : path;
}

/** Returns the server's address. Port 0 takes any free one. */
export function listen(server: Server, port: number): Promise<string> {
  return new Promise((resolve, reject) => {
    server.once("error", reject);
    server.listen(port, "127.0.0.1", () => resolve(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
  });
}

/** Serves `folder`, and `extra` files by their paths. */
export async function serve(
  port: number,
  extra: Record<string, string> = {},
  folder = join(root, "dist"),
): Promise<{ server: Server; url: string }> {
  const server = createServer(async (request, response) => {
    try {
      const name = requestedPath(request);
      const body = extra[name] ?? (await readFile(join(folder, normalize(name))));
      response.writeHead(200, { "content-type": contentType(name), "cache-control": "no-cache" });
      response.end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  return { server, url: await listen(server, port) };
}
