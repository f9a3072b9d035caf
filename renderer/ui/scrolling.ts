/** Lets the keyboard reach a box for as long as it has something to scroll to. */
export function keyboardScrollable(box: HTMLElement): () => void {
  const observer = new ResizeObserver(() => {
    const overflows = box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth;
    if (overflows) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  });
  for (const element of [box, ...box.children]) observer.observe(element);
  return () => observer.disconnect();
}
