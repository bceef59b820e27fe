const STEPS = {
  vertical: new Map([
    ['ArrowUp', -1],
    ['ArrowDown', 1],
  ]),
  horizontal: new Map([
    ['ArrowLeft', -1],
    ['ArrowRight', 1],
  ]),
};

/** Moves the focus round the elements under the listener that match. Returns the one reached. */
export function moveFocus(
  event: KeyboardEvent,
  direction: keyof typeof STEPS,
  selector: string,
): HTMLElement | undefined {
  const step = STEPS[direction].get(event.key);
  if (step === undefined || event.altKey) return undefined;
  event.preventDefault();
  const stops = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>(selector)];
  const from = stops.findIndex((stop) => stop.contains(event.target as Node));
  const reached = stops.at((from + step) % stops.length);
  reached?.focus();
  return reached;
}
