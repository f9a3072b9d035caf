/**
 * Wraps slow work so that only its newest input matters: one input is worked on at a time, and of those that
 * arrive meanwhile all but the last are dropped. The work must handle its own failures.
 */
export function latestOnly<Input = void>(work: (input: Input) => Promise<void>): (input: Input) => void {
  let waiting: { input: Input } | null = null;
  let busy = false;

  async function drain(): Promise<void> {
    busy = true;
    while (waiting) {
      const { input } = waiting;
      waiting = null;
      await work(input);
    }
    busy = false;
  }

  return (input) => {
    waiting = { input };
    if (!busy) void drain();
  };
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

/**
 * Wraps drawing so that each frame takes one input. Inputs come unevenly, so one may wait a frame behind another, but no longer:
 * where a third comes, the first is dropped.
 */
export function onePerFrame<Input>(draw: (input: Input) => void): (input: Input) => void {
  let waiting: Input[] = [];

  function takeNext(): void {
    const [next, ...later] = waiting;
    waiting = later;
    if (waiting.length > 0) requestAnimationFrame(takeNext);
    draw(next);
  }

  return (input) => {
    if (waiting.length === 0) requestAnimationFrame(takeNext);
    waiting = [...waiting.slice(-1), input];
  };
}
