/**
 * Moves the focus among `items` as an arrow key, Home or End asks, and returns the item that took it.
 * Any other key is left alone.
 */
export function moveFocus(
  event: KeyboardEvent,
  items: Iterable<HTMLElement>,
  direction: "across" | "down",
): HTMLElement | undefined {
  const list = [...items];
  const at = list.findIndex((item) => item === document.activeElement);
  const [back, forward] = direction === "across" ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"];
  const target = { [back]: Math.max(at, 0) - 1, [forward]: at + 1, Home: 0, End: -1 }[event.key];
  if (target === undefined) return undefined;
  event.preventDefault();
  const item = list.at(target % list.length);
  item?.focus();
  return item;
}
