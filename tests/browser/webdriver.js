/** WebKit, through as much of plain WebDriver as the tests need. */

import { spawn } from "node:child_process";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { findWebKit } from "../../scripts/browser.ts";
import { listen } from "../../scripts/server.ts";

const PATIENCE_MS = 60_000;
/** WebDriver's codes for keys that type nothing. */
export const KEYS = { Enter: "\uE007", Escape: "\uE00C", ArrowRight: "\uE014" };

async function freeAddress() {
  const server = createServer();
  const address = new URL(await listen(server, 0));
  await new Promise((closed) => server.close(closed));
  return address;
}

/** Asks until the answer is truthy. */
async function eventually(ask, what) {
  let fault;
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(100)) {
    const answer = await ask().catch((thrown) => {
      fault = thrown;
    });
    if (answer) return answer;
  }
  throw new Error(`Gave up waiting for ${what}`, { cause: fault });
}

export async function launchWebKit() {
  const [{ driver, xvfbRun }, address] = [findWebKit(), await freeAddress()];
  // Xvfb has no GPU. The display, the driver and the browser share a process group, and are ended together.
  const { pid } = spawn(xvfbRun, ["-a", "-s", "-screen 0 1920x1200x24", driver, `--port=${address.port}`], {
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
    stdio: "ignore",
    detached: true,
  });
  const end = () => process.kill(-pid);
  process.once("exit", end);
  const send = async (path, body, method = body ? "POST" : "GET") => {
    const response = await fetch(new URL(path, address), { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  };
  await eventually(() => send("status"), "WebKitWebDriver");
  const { sessionId } = await send("session", { capabilities: { alwaysMatch: { timeouts: { script: PATIENCE_MS } } } });
  const command = (path, body) => send(`session/${sessionId}/${path}`, body);
  const evaluate = (act, ...args) => command("execute/sync", { script: `return (${act})(...arguments)`, args });
  const act = (type, actions) => command("actions", { actions: [{ type, id: type, actions }] });
  const moveTo = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 0 });
  const [down, up] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));

  return {
    evaluate,
    goto: (url) => command("url", { url }),
    reload: () => command("refresh", {}),
    enterFrame: (id) => command("frame", { id }),
    waitForFunction: (ask, ...args) => eventually(() => evaluate(ask, ...args), ask),
    resize: (width, height) => command("window/rect", { width, height }),
    screenshot: async () => Buffer.from(await command("screenshot"), "base64"),
    click: (at) => act("pointer", [moveTo(at), down, up]),
    drag: (from, to) =>
      act("pointer", [moveTo(from), down, moveTo(from.map((v, i) => (v + to[i]) / 2)), moveTo(to), up]),
    type: (text) =>
      act(
        "key",
        [...text].flatMap((value) => ["keyDown", "keyUp"].map((type) => ({ type, value }))),
      ),
    async close() {
      await send(`session/${sessionId}`, undefined, "DELETE").catch(() => {});
      process.off("exit", end);
      end();
    },
  };
}
