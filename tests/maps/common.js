// Runs the release binary and other programs, in a scratch folder.

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** It starts as a copy of `data/`. */
export const folder = mkdtempSync(join(tmpdir(), "hedgerow-"));
cpSync(join(root, "data"), folder, { recursive: true });
after(() => rmSync(folder, { recursive: true }));

export const RATES = "--cost-per-metre village/rates.csv --drop-per-metre 25 --customer-prize revenue";
export const VILLAGE = `village/streets.geojson --customers village/buildings.geojson --sources village/plant.geojson ${RATES}`;

/** The standard output of a command whose words are split at blanks, with `more` words after them. */
export function run(command, ...more) {
  const [program, ...words] = command.trim().split(/ +/);
  const path = program === "hedgerow" ? join(root, "target/release/hedgerow") : program;
  return execFileSync(path, [...words, ...more], { cwd: folder, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}
