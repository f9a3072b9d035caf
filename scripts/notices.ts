/** The licences of the packages whose code is copied into the bundles, as those licences ask. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { OUT, ROOT } from "./folders.ts";

const PACKAGE_FOLDER = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/;

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), "utf8").trim();
  const { name, version, license } = JSON.parse(read("package.json")) as Record<string, string>;
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return [`${"=".repeat(78)}\n${name} ${version} (${license})`, ...texts.map(read)].join("\n\n");
}

export function writeNotices(bundledFiles: readonly string[]): void {
  const folders = bundledFiles
    .flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? [])
    .map((folder) => resolve(ROOT, folder));
  const notices = [...new Set(folders)].sort().map(noticeOf);
  writeFileSync(join(OUT, "NOTICES.txt"), `Forall includes these packages.\n\n${notices.join("\n\n")}\n`);
}
