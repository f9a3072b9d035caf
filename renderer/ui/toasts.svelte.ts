export interface Toast {
  readonly message: string;
  readonly failed: boolean;
  readonly undo?: () => unknown;
}

const PLAIN_MS = 3000;
const UNDO_MS = 15_000;
const MOST_SHOWN = 3;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

class Toasts {
  shown = $state.raw<readonly Toast[]>([]);

  /** Says that something was done. With `undo` it stays longer, and offers to take it back. */
  show(message: string, undo?: () => unknown): void {
    const toast = this.#add({ message, failed: false, undo });
    setTimeout(() => this.dismiss(toast), undo ? UNDO_MS : PLAIN_MS);
  }

  /** Says why an action failed, until dismissed. */
  fail(error: unknown): void {
    this.#add({ message: messageOf(error), failed: true });
  }

  dismiss(toast: Toast): void {
    this.shown = this.shown.filter((other) => other !== toast);
  }

  undo(toast = this.shown.findLast(({ undo }) => undo)): void {
    if (!toast?.undo) return;
    this.dismiss(toast);
    void attempt(toast.undo);
  }

  #add(toast: Toast): Toast {
    const others = this.shown.filter((other) => other.undo || other.message !== toast.message);
    this.shown = [...others, toast].slice(-MOST_SHOWN);
    return toast;
  }
}

export const toasts = new Toasts();

/** Runs an action that has no place of its own for an error, and shows a failure as a toast. */
export async function attempt<Value>(action: () => Value): Promise<Awaited<Value> | undefined> {
  try {
    return await action();
  } catch (error) {
    toasts.fail(error);
    return undefined;
  }
}
