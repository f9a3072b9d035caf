import { untrack } from "svelte";
import { ApiError } from "../api/client.ts";

export interface Toast {
  readonly message: string;
  readonly failed: boolean;
  readonly undo?: () => unknown;
  /** Names the action that failed, whose later success takes the toast away. */
  readonly action?: string;
  /** Whether the failure was that the application did not answer. */
  readonly unanswered?: boolean;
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

  /** Says why an action failed, until it is dismissed or the action works. */
  fail(error: unknown, action?: string): void {
    const unanswered = error instanceof ApiError && error.kind === "unreachable";
    this.#add({ message: messageOf(error), failed: true, action, unanswered });
  }

  dismissFailuresOf(action: string): void {
    this.#dismissAll((toast) => toast.action === action);
  }

  dismissUnanswered(): void {
    this.#dismissAll((toast) => toast.unanswered === true);
  }

  dismiss(toast: Toast): void {
    this.#dismissAll((other) => other === toast);
  }

  undo(toast = this.shown.findLast(({ undo }) => undo)): void {
    if (!toast?.undo) return;
    this.dismiss(toast);
    void attempt(toast.undo);
  }

  #dismissAll(isOver: (toast: Toast) => boolean): void {
    const shown = untrack(() => this.shown);
    if (shown.some(isOver)) this.shown = shown.filter((toast) => !isOver(toast));
  }

  #add(toast: Toast): Toast {
    const others = this.shown.filter((other) => other.undo || other.message !== toast.message);
    this.shown = [...others, toast].slice(-MOST_SHOWN);
    return toast;
  }
}

export const toasts = new Toasts();

/**
 * Runs an action that has no place of its own for an error, and shows a failure as a toast until a retry works.
 * A retry is a new closure of the same code, so by default the code is the action's name.
 */
export async function attempt<Value>(action: () => Value, name = String(action)): Promise<Awaited<Value> | undefined> {
  try {
    const value = await action();
    toasts.dismissFailuresOf(name);
    return value;
  } catch (error) {
    toasts.fail(error, name);
    return undefined;
  }
}
