/** Finds HTML Purifier, the filter that Moodle runs on untrusted text, and installs it first if need be. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { fail, installPackages } from "./system.ts";

/** The folder that holds `HTMLPurifier.auto.php`. */
export function findHtmlPurifier(): string {
  const folder = process.env.HTML_PURIFIER ?? "/usr/share/php";
  const isThere = (): boolean => existsSync(join(folder, "HTMLPurifier.auto.php"));
  const missing = "HTML Purifier was not found. Install it, or set HTML_PURIFIER to its folder “library”.";
  if (!isThere()) installPackages(["php-htmlpurifier"], missing);
  return isThere() ? folder : fail(missing);
}
