/** Files that the system asks the desktop shell to open. They may come before the page is ready for them. */
import { openFiles } from "../library/actions.ts";

declare global {
  var forallFiles: File[] | undefined;
}

export function openShellFiles(): void {
  const takeWaiting = (): void => {
    const files = globalThis.forallFiles?.splice(0) ?? [];
    if (files.length > 0) void openFiles(files);
  };
  addEventListener("forall-files", takeWaiting);
  takeWaiting();
}
