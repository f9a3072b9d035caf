import type { IconNode } from "lucide";

export interface MenuItem {
  readonly label: string;
  readonly run: () => unknown;
  readonly icon?: IconNode;
  /** Shown at the right, such as a keyboard shortcut. */
  readonly hint?: string;
  readonly checked?: boolean;
  readonly disabled?: boolean;
  readonly danger?: boolean;
  /** Whether a rule stands above the item. */
  readonly separated?: boolean;
}
