/** The second click of a double click, or a held key. It would land on whatever has taken the place of the first's target. */
export function isRepeat(event: MouseEvent | KeyboardEvent): boolean {
  return event instanceof KeyboardEvent ? event.repeat : event.detail > 1;
}
