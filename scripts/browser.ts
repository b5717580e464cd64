/** Finds the system's browsers, and installs them first if need be. */

import { type Browser, chromium } from "playwright-core";
import { fail, findOnPath, installPackages } from "./system.ts";

/** The first of `names` is the Debian package. */
function find(variable: string, names: [string, ...string[]]): string {
  const found = process.env[variable] ?? findOnPath(names);
  if (found) return found;
  const missing = `${names[0]} was not found. Install it, or set ${variable} to its path.`;
  installPackages([names[0], "fonts-dejavu-core"], missing);
  return findOnPath(names) ?? fail(missing);
}

export function findChromium(): string {
  return find("CHROMIUM", ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]);
}

export function findFirefox(): string {
  return find("FIREFOX", ["firefox-esr", "firefox"]);
}

/** WebKitGTK's WebDriver. Its browser needs a display, which `xvfb-run` gives it. */
export function findWebKit(): { driver: string; xvfbRun: string } {
  const missing = "WebKitWebDriver, xvfb-run or xauth was not found. Install WebKitGTK's driver and Xvfb.";
  if (["WebKitWebDriver", "xvfb-run", "xauth"].some((name) => !findOnPath([name])))
    installPackages(["webkit2gtk-driver", "xvfb", "xauth", "fonts-dejavu-core"], missing);
  return {
    driver: findOnPath(["WebKitWebDriver"]) ?? fail(missing),
    xvfbRun: findOnPath(["xvfb-run"]) ?? fail(missing),
  };
}

export function launch(...flags: string[]): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic", ...flags] });
}
