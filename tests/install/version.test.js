/** Every package and the changelog name one version. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { version } from "../../scripts/release/dist.ts";

const PLACES = {
  "Cargo.toml": /^version = "(.+)"/m,
  "python/Cargo.toml": /^version = "(.+)"/m,
  "package-lock.json": /"version": "(.+)"/,
  "quarto/_extension.yml": /^version: (.+)/m,
  "CHANGELOG.md": /^## (\S+)/m,
};

test("one version", () => {
  for (const [path, pattern] of Object.entries(PLACES))
    assert.equal(readFileSync(path, "utf8").match(pattern)?.[1], version, path);
});
