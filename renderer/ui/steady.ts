/** Keeps an element from getting lower at the same width, so that what follows it stays put while its text comes and goes. */
export function keepsHeight(element: HTMLElement): () => void {
  let width: number | undefined;
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const least = contentRect.width === (width ?? contentRect.width) ? `${contentRect.height}px` : "";
    width = contentRect.width;
    element.style.minHeight = least;
  });
  observer.observe(element);
  return () => {
    observer.disconnect();
    element.style.minHeight = "";
  };
}
