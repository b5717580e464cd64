/** Starts the system's Chromium, and installs it first if need be. */

import { type Browser, chromium } from "playwright-core";
import { fail, findOnPath, installPackages } from "./system.ts";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MISSING = "Chromium was not found. Install it, or set CHROMIUM to the path of Chromium or Chrome.";

export function findChromium(): string {
  const found = process.env.CHROMIUM ?? findOnPath(NAMES);
  if (found) return found;
  installPackages(["chromium", "fonts-dejavu-core"], MISSING);
  return findOnPath(NAMES) ?? fail(MISSING);
}

export function launch(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
}
