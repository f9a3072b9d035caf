import type { ExportRequest } from "../../main/api/contract.ts";
import { fetchExport } from "../api/client.ts";
import { attempt, toasts } from "./toasts.svelte.ts";

/** A name that every system accepts for a file. */
export function fileName(title: string, extension: string): string {
  const stem = title.replace(/[\p{Cc}\s<>:"/\\|?*]+/gu, " ").replace(/^[\s.]+|[\s.]+$/g, "");
  return `${[...stem].slice(0, 80).join("") || "untitled"}.${extension}`;
}

/** Saves a file. A browser downloads it, and Electron asks where to put it. */
export function download(name: string, content: Blob | string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(typeof content === "string" ? new Blob([content]) : content);
  link.download = name;
  link.click();
  // The download starts after this task, and a save dialog may hold it up.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}

/** Asks for files. The list is empty where the user cancels. */
export function chooseFiles(accept: string, multiple = false): Promise<File[]> {
  const input = Object.assign(document.createElement("input"), { type: "file", accept, multiple, hidden: true });
  // Outside the document, the input could be collected as garbage before the choice reaches it.
  document.body.append(input);
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => {
      input.remove();
      resolve([...(input.files ?? [])]);
    };
    input.click();
  });
}

/** Copies to the clipboard, and says so. */
export async function copyText(text: string, what: string): Promise<void> {
  await attempt(async () => {
    await navigator.clipboard.writeText(text);
    toasts.show(`Copied ${what}.`);
  });
}

export async function downloadExport(request: ExportRequest, signal?: AbortSignal): Promise<void> {
  const file = await fetchExport(request, signal);
  download(file.name, file);
}
